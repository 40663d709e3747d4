//! Saving under the rules that only Windows has.

use std::fs::{self, File};
use std::io::Write;
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::tests_of_saving::{before_and_after, everything};
use super::*;
use crate::testing::on_disk;

/// Opens a file as a spreadsheet does: others may read it, and nothing more.
fn hold_open(path: &Path) -> File {
    const FILE_SHARE_READ: u32 = 1;
    let mut options = File::options();
    options.read(true).share_mode(FILE_SHARE_READ);
    options.open(path).unwrap()
}

/// The file that a save replaces last, so that the others have to be put back if it fails.
fn last_changed(before: &Folder, after: &Folder) -> String {
    after.differing_paths(before).pop().unwrap()
}

#[test]
fn a_file_that_another_program_holds_stops_the_whole_save_and_is_named() {
    let (before, after) = before_and_after();
    let directory = on_disk(&before);
    let (root, path) = (directory.path(), last_changed(&before, &after));
    let original = everything(root);
    let held = hold_open(&below(root, &path));
    let message = save::save(root, &before, &after).unwrap_err().to_string();
    assert!(message.contains(&path.replace('/', "\\")), "{message}");
    assert!(message.contains("another program"), "{message}");
    assert_eq!(everything(root), original);

    drop(held);
    save::save(root, &before, &after).unwrap();
    assert_eq!(everything(root), everything(on_disk(&after).path()));
}

#[test]
fn a_save_outlasts_a_program_that_holds_a_file_for_a_moment() {
    let (before, after) = before_and_after();
    let directory = on_disk(&before);
    let root = directory.path();
    let held = hold_open(&below(root, &last_changed(&before, &after)));
    std::thread::scope(|scope| {
        scope.spawn(move || {
            std::thread::sleep(Duration::from_millis(500));
            drop(held);
        });
        save::save(root, &before, &after).unwrap();
    });
    assert_eq!(everything(root), everything(on_disk(&after).path()));
}

#[test]
fn a_table_that_is_open_in_a_spreadsheet_is_kept_and_nothing_is_left_beside_it() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("readings.csv");
    fs::write(&path, "old").unwrap();
    let original = everything(directory.path());
    let _held = hold_open(&path);
    let error = own_file::write_atomically(&path, |file| file.write_all(b"new")).unwrap_err();
    assert!(error.to_string().contains("another program"), "{error}");
    assert_eq!(everything(directory.path()), original);
}

#[test]
fn a_registry_is_copied_read_and_saved_beyond_260_characters() {
    let (before, after) = before_and_after();
    let directory = tempfile::tempdir().unwrap();
    let root = below(
        directory.path(),
        &vec!["calibration".repeat(5); 6].join("/"),
    );
    export(&before, None, &root).unwrap();
    assert_eq!(disk::find_root(&root).unwrap(), root);
    save::save(&root, &disk::read(&root), &after).unwrap();
    assert_eq!(disk::read(&root).differing_paths(&after), [""; 0]);

    let table = root.join("readings.csv");
    own_file::write_atomically(&table, |file| file.write_all(b"new")).unwrap();
    assert_eq!(fs::read(table).unwrap(), b"new");
}

#[test]
fn a_registry_is_saved_through_a_path_in_another_letter_case() {
    let (before, after) = before_and_after();
    let directory = on_disk(&before);
    let typed = directory.path().to_str().unwrap().to_uppercase();
    let root = disk::find_root(Path::new(&typed)).unwrap();
    save::save(&root, &disk::read(&root), &after).unwrap();
    assert_eq!(
        everything(directory.path()),
        everything(on_disk(&after).path())
    );
}

#[test]
fn paths_are_shown_as_people_write_them() {
    let shown = |path: PathBuf| path.display().to_string();
    assert_eq!(
        shown(below(Path::new("lab"), "references/length.json")),
        r"lab\references\length.json"
    );
    for (real, written) in [
        (r"\\?\C:\lab\scales", r"C:\lab\scales"),
        (r"\\?\UNC\files\units\lab", r"\\files\units\lab"),
        (r"\\files\units\lab", r"\\files\units\lab"),
        (r"lab\scales", r"lab\scales"),
    ] {
        assert_eq!(shown(familiar(Path::new(real))), written);
    }
}
