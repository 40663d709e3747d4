//! Git's own merge of lines, for a file whose entries cannot be told apart.

use std::path::Path;
use std::process::Stdio;

use super::GitError;
use super::command::{failed, start};
use crate::store::merge::{Sides, Winner};

pub struct MergedLines {
    pub bytes: Vec<u8>,
    pub has_conflicts: bool,
}

pub fn merge_file(
    paths: Sides<&Path>,
    marker_size: usize,
    winner: Option<Winner>,
) -> Result<MergedLines, GitError> {
    let size = format!("--marker-size={marker_size}");
    let mut arguments = vec!["merge-file", "--stdout", &size];
    arguments.extend(["-L", "mine", "-L", "original", "-L", "theirs"]);
    arguments.extend(winner.map(|side| match side {
        Winner::Mine => "--ours",
        Winner::Theirs => "--theirs",
    }));
    let files = [paths.ours, paths.base, paths.theirs].map(Path::to_string_lossy);
    arguments.push("--");
    arguments.extend(files.iter().map(|own| &**own));
    let child = start(Path::new("."), &arguments, Stdio::piped())?;
    let output = child.wait_with_output().map_err(failed)?;
    // The status is the number of conflicts, up to 127.
    match output.status.code() {
        Some(conflicts @ 0..=127) => Ok(MergedLines {
            bytes: output.stdout,
            has_conflicts: conflicts > 0,
        }),
        _ => Err(GitError::Failed(
            String::from_utf8_lossy(&output.stderr).trim().into(),
        )),
    }
}
