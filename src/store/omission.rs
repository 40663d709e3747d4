//! What reading a registry passed over, for callers that do not run the checks.

use super::{FileFault, Folder};

/// One line for each file or element that was left out, and for each irregularity.
pub fn warnings(folder: &Folder) -> Vec<String> {
    let mut lines = Vec::new();
    for file in folder.own_files() {
        if let Some(FileFault {
            message,
            line,
            column,
        }) = file.fault()
        {
            let path = &file.path;
            lines.push(format!(
                "{path}:{line}:{column}: warning: {message}; the file was left out"
            ));
        }
    }
    for file in folder.files() {
        for (_, record) in file.records() {
            if let Err(reason) = &record.entry {
                lines.push(format!("{}: warning: {reason}; it was left out", file.path));
            }
        }
    }
    for irregularity in folder.irregularities() {
        lines.push(format!("{}: warning: {irregularity}", irregularity.path()));
    }
    lines
}
