//! What every command is given, how it prints, and how it ends.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::path::Path;

use serde_json::Value as Json;

use crate::edit::{Version, Workspace};
use crate::store::{self, Folder, Irregularity, disk};
use crate::{printable, printable_json};

pub struct Context<'a> {
    pub registry: Option<&'a Path>,
    pub is_json: bool,
    /// The first failure to write to standard output.
    pub write_error: OnceCell<io::Error>,
}

pub type Exit = Result<Status, Failure>;

/// The exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    /// Refused, errors found, or differences found.
    Negative = 1,
    /// Wrong usage, unreadable input or a failed write.
    Unusable = 2,
}

/// A command that could not do its work.
pub struct Failure {
    pub status: Status,
    pub message: String,
}

impl Context<'_> {
    /// Reads a registry, or the one that `--registry` names, or the built-in one.
    pub fn read(&self, path: Option<&Path>) -> Result<&'static Version, Failure> {
        let Some(path) = path.or(self.registry) else {
            return Ok(Version::builtin());
        };
        let version = Version::new(disk::read(&disk::find_root(path)?));
        // The process is about to end, and freeing a large registry would only delay that.
        Ok(Box::leak(Box::new(version)))
    }

    /// Reads the chosen registry, and warns of anything that had to be left out.
    pub fn open(&self) -> Result<&'static Version, Failure> {
        self.read_with_warnings(None)
    }

    pub fn read_with_warnings(&self, path: Option<&Path>) -> Result<&'static Version, Failure> {
        let version = self.read(path)?;
        warn_of_omissions(&version.folder);
        Ok(version)
    }

    /// The registry that a change starts from, and its workspace if the change is to be saved.
    pub fn open_for_change(&self, is_saved: bool) -> Result<(Version, Option<Workspace>), Failure> {
        if !is_saved {
            return Ok((self.open()?.clone(), None));
        }
        let workspace = self.open_for_editing(None)?;
        Ok((Version::new(workspace.folder().clone()), Some(workspace)))
    }

    /// A registry, or the one that `--registry` names, if it is one that can be changed.
    pub fn open_for_editing(&self, path: Option<&Path>) -> Result<Workspace, Failure> {
        let mut workspace = path
            .or(self.registry)
            .map_or_else(|| Ok(Workspace::builtin()), Workspace::open)?;
        match workspace.read_only_reason() {
            Some(reason) => Err(Failure::unusable(format!(
                "{reason} Start your own with “mlayer init NEW_DIR”, and name that with --registry."
            ))),
            None => {
                workspace.hold()?;
                if workspace.has_undone_a_save {
                    warn(&format!("note: {}", store::UNDONE_SAVE));
                }
                warn_of_omissions(workspace.folder());
                Ok(workspace)
            }
        }
    }

    /// Prints the result in the form that was asked for.
    pub fn print(&self, json: impl FnOnce() -> Json, lines: impl FnOnce() -> Vec<String>) {
        let text = if self.is_json {
            printable_json(&format!("{:#}\n", json()))
        } else {
            lines().iter().map(|line| printable(line) + "\n").collect()
        };
        self.print_text(&text);
    }

    fn print_text(&self, text: &str) {
        // A reader that has seen enough of a listing, as `head` does, is no error.
        match write_out(text.as_bytes()) {
            Err(error) if self.is_json || error.kind() != io::ErrorKind::BrokenPipe => {
                let _ = self.write_error.set(error);
            }
            _ => {}
        }
    }

    /// Prints what is of no use unless it is whole, such as a patch.
    pub fn print_document(&self, bytes: &[u8]) {
        if let Err(error) = write_out(bytes) {
            let _ = self.write_error.set(error);
        }
    }
}

impl Status {
    pub fn negative_if(is_negative: bool) -> Self {
        if is_negative {
            Self::Negative
        } else {
            Self::Done
        }
    }
}

impl Failure {
    pub fn unusable(message: impl Into<String>) -> Self {
        Self {
            status: Status::Unusable,
            message: message.into(),
        }
    }

    pub fn refused(message: impl Into<String>) -> Self {
        Self {
            status: Status::Negative,
            message: message.into(),
        }
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::unusable(error.to_string())
    }
}

pub fn write_out(bytes: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(bytes)?;
    output.flush()
}

pub fn warn(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

fn warn_of_omissions(folder: &Folder) {
    store::warnings(folder).iter().for_each(|line| warn(line));

    if folder
        .irregularities()
        .iter()
        .any(Irregularity::awaits_decision)
    {
        warn("note: “mlayer restore” shows what restoring from that save would change");
    }
}
