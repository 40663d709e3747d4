//! Running git so that it only reads.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::GitError;
use crate::store::familiar;

/// A repository's configuration could otherwise start a program, fetch, or swap objects.
const SAFEGUARDS: [&str; 5] = [
    "-c",
    "core.fsmonitor=false",
    "-c",
    "protocol.allow=never",
    "--no-replace-objects",
];

/// Runs a command in `folder` to its end, and gives its output.
pub fn git(folder: &Path, arguments: &[&str], input: &[u8]) -> Result<Vec<u8>, GitError> {
    let mut child = start(folder, arguments, Stdio::piped())?;
    let stdin = child.stdin.take();
    // Written from another thread, because git answers while it is still being asked.
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.map(|mut stdin| stdin.write_all(input)));
        child.wait_with_output()
    });
    let output = output.map_err(failed)?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(GitError::Failed(
            String::from_utf8_lossy(&output.stderr).trim().into(),
        ))
    }
}

pub fn start(folder: &Path, arguments: &[&str], errors: Stdio) -> Result<Child, GitError> {
    let mut command = Command::new("git");
    command
        .arg("-C")
        .arg(familiar(folder))
        .args(SAFEGUARDS)
        .args(arguments)
        .env("GIT_OPTIONAL_LOCKS", "0")
        .env("GIT_NO_LAZY_FETCH", "1")
        .env("GIT_ALLOW_PROTOCOL", "")
        .env("LC_ALL", "C");
    // A git hook sets these for its own repository, which need not be the registry's.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        /* CREATE_NO_WINDOW */ 0x0800_0000,
    );
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(errors)
        .spawn()
        .map_err(failed)
}

/// The output of a command that prints one line.
pub fn line(output: &[u8]) -> String {
    String::from_utf8_lossy(output).trim().into()
}

/// The output of a command that was given `-z`.
pub fn fields(output: &[u8]) -> impl Iterator<Item = String> {
    let ended = output.split_inclusive(|&byte| byte == 0);
    ended.map(|field| String::from_utf8_lossy(field).trim_end_matches('\0').into())
}

pub fn failed(error: io::Error) -> GitError {
    if error.kind() == io::ErrorKind::NotFound {
        GitError::NotInstalled
    } else {
        GitError::Failed(error.to_string())
    }
}
