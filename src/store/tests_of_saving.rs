use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::recovery::{RecoveryFile, Unsaved};
use super::*;
use crate::edit::{Edit, Workspace};
use crate::testing::{bytes_of, on_disk, plant_journal, put, small_registry};

/// A registry, and the same with three files changed and one added in a new folder.
pub fn before_and_after() -> (Folder, Folder) {
    let before = small_registry("ab", &["a b 2"]);
    let index = before.index(None);
    let mut after = before.clone();
    Edit::Rename {
        id: index.by_name("ml_a_ratio").unwrap(),
        name: "x".into(),
    }
    .apply(&mut after)
    .unwrap();
    Edit::Move {
        id: index.by_name("local_a").unwrap(),
        path: "references/new/a.json".into(),
    }
    .apply(&mut after)
    .unwrap();
    (before, after)
}

/// Every file and folder below `root`, hidden ones too. A folder has no bytes.
pub fn everything(root: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let mut found = BTreeMap::new();
    let mut pending = vec![root.to_owned()];
    while let Some(folder) = pending.pop() {
        for path in fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            found.insert(
                path.strip_prefix(root).unwrap().to_owned(),
                fs::read(&path).ok(),
            );
            pending.extend(path.is_dir().then_some(path));
        }
    }
    found
}

#[test]
fn a_write_error_at_any_step_leaves_the_old_registry_and_nothing_else() {
    let (before, after) = before_and_after();
    for failing in 0.. {
        let directory = on_disk(&before);
        let original = everything(directory.path());
        let mut step = 0;
        let outcome = save::save_with(directory.path(), &before, &after, &mut || {
            step += 1;
            if step > failing {
                Err(io::ErrorKind::StorageFull.into())
            } else {
                Ok(())
            }
        });
        let Err(error) = outcome else {
            assert!(failing > 15, "only {failing} steps");
            assert_eq!(
                everything(directory.path()),
                everything(on_disk(&after).path())
            );
            break;
        };
        assert!(error.to_string().contains("no storage space"), "{error}");
        assert_eq!(everything(directory.path()), original, "step {failing}");
    }
}

/// A killed process leaves the disk as it was at that step, so a copy taken there stands in for it.
#[test]
fn a_kill_at_any_step_leaves_wholly_the_old_or_wholly_the_new_registry() {
    let (before, after) = before_and_after();
    let directory = on_disk(&before);
    let mut states = Vec::new();
    let root = directory.path();
    let mut record = || {
        let receipts = Journal::all(root)
            .into_iter()
            .filter_map(|own| own.receipt_path());
        let receipts: Vec<_> = receipts
            .map(|path| (fs::read(&path).unwrap(), path))
            .collect();
        states.push((everything(root), receipts));
        Ok(())
    };
    save::save_with(root, &before, &after, &mut record).unwrap();
    let last = states.len() - 1;
    for (step, (state, receipts)) in states.into_iter().enumerate() {
        fs::remove_dir_all(root).unwrap();
        fs::create_dir(root).unwrap();
        for (path, bytes) in state {
            match bytes {
                Some(bytes) => fs::write(root.join(path), bytes).unwrap(),
                None => fs::create_dir(root.join(path)).unwrap(),
            }
        }
        for (bytes, path) in &receipts {
            fs::write(path, bytes).unwrap();
        }
        // Before the journal is made there is only the lock, which the next save takes away.
        if receipts.is_empty() {
            fs::remove_file(root.join(".mlayer-lock")).unwrap();
        }
        // The last two steps come after every file has been replaced.
        let expected = if step + 1 >= last { &after } else { &before };
        assert_eq!(
            bytes_of(&disk::read(root)),
            bytes_of(expected),
            "reading only, step {step}"
        );
        assert_eq!(
            bytes_of(Workspace::open(root).unwrap().folder()),
            bytes_of(expected),
            "step {step}"
        );
        assert_eq!(
            everything(root),
            everything(on_disk(expected).path()),
            "left behind at step {step}"
        );
    }
}

#[test]
fn a_file_changed_by_someone_else_is_not_overwritten() {
    let (before, after) = before_and_after();
    let directory = on_disk(&before);
    fs::write(directory.path().join("scales/units.json"), "[]").unwrap();
    let state = everything(directory.path());
    let Err(StoreError::ChangedOnDisk(paths)) = save::save(directory.path(), &before, &after)
    else {
        panic!("the other change was not noticed");
    };
    assert_eq!(paths, ["scales/units.json"]);
    assert_eq!(everything(directory.path()), state);
    assert!(disk::read_if_changed(directory.path(), &before).is_some());
}

#[cfg(unix)]
#[test]
fn permissions_and_links_are_kept_and_a_read_only_folder_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (before, after) = before_and_after();
    let (directory, elsewhere) = (on_disk(&before), tempfile::tempdir().unwrap());
    let (link, target) = (
        directory.path().join("scales/units.json"),
        elsewhere.path().join("real.json"),
    );
    fs::rename(&link, &target).unwrap();
    symlink(&target, &link).unwrap();
    let set_mode =
        |path: &Path, mode| fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    set_mode(&target, 0o640);

    set_mode(&directory.path().join("conversion"), 0o555);
    assert!(
        save::save(directory.path(), &before, &after)
            .unwrap_err()
            .to_string()
            .ends_with("conversion: it is read-only")
    );
    assert_eq!(bytes_of(&disk::read(directory.path())), bytes_of(&before));

    set_mode(&directory.path().join("conversion"), 0o755);
    save::save(directory.path(), &before, &after).unwrap();
    assert!(link.is_symlink());
    assert_eq!(
        target.metadata().unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert_eq!(
        fs::read(&target).unwrap(),
        bytes_of(&after)["scales/units.json"]
    );
}

#[test]
fn a_registry_is_found_from_above_and_from_within() {
    let outer = tempfile::tempdir().unwrap();
    assert!(
        disk::find_root(outer.path())
            .unwrap_err()
            .to_string()
            .contains("Expected a folder with the subfolders aspects")
    );
    let root = outer.path().join("m_layer/json");
    export(&before_and_after().0, None, &root).unwrap();
    assert_eq!(disk::find_root(outer.path()).unwrap(), root);
    assert_eq!(
        disk::find_root(&root.join("scales/units.json")).unwrap(),
        root
    );
}

#[test]
fn unsaved_edits_are_offered_only_once_their_window_is_gone() {
    let (before, after) = before_and_after();
    let data = tempfile::tempdir().unwrap();
    let mut slot = RecoveryFile::new(data.path());
    slot.keep(&Unsaved::capture(Path::new("somewhere"), &before, &after))
        .unwrap();
    assert!(RecoveryFile::abandoned(data.path()).is_empty());
    drop(slot);
    // A child process of another test may hold a copy of the lock for an instant.
    let attempt = |_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        RecoveryFile::abandoned(data.path()).pop()
    };
    let unsaved = (0..200).find_map(attempt).unwrap().unsaved;
    // Whatever has become of the files, the edits come back with what they were made to.
    for on_disk in [&before, &after] {
        let revived = unsaved.revive(on_disk);
        assert_eq!(bytes_of(&revived.saved), bytes_of(&before));
        assert_eq!(bytes_of(&revived.edited), bytes_of(&after));
        assert!(revived.without_base.is_empty());
    }
}

#[test]
fn edits_that_release_1_kept_without_their_base_count_as_additions() {
    let (before, after) = before_and_after();
    let mut json =
        serde_json::to_value(Unsaved::capture(Path::new("somewhere"), &before, &after)).unwrap();
    for file in json["files"].as_array_mut().unwrap() {
        file.as_object_mut().unwrap().remove("base_content");
    }
    let on_disk = crate::testing::replaced(&before, "references", "unit a", "theirs");
    let revived = serde_json::from_value::<Unsaved>(json)
        .unwrap()
        .revive(&on_disk);
    assert_eq!(revived.without_base, ["references/units.json"]);
    assert_eq!(revived.saved.bytes("references/units.json"), None);
    assert_eq!(bytes_of(&revived.edited), bytes_of(&after));
}

#[test]
fn a_recovery_file_of_format_1_opens() {
    let unsaved: Unsaved = own_file::read(Path::new("tests/data/format-1/recovery.json")).unwrap();
    let folder = unsaved.revive(&Folder::default()).edited;
    assert_eq!(
        folder.index(None).name(folder.entries().next().unwrap().0),
        "dureté"
    );
}

#[test]
fn of_many_savers_of_one_file_only_one_succeeds() {
    let before = small_registry("ab", &["a b 2"]);
    for _ in 0..10 {
        let directory = on_disk(&before);
        let start = std::sync::Barrier::new(4);
        let save = |factor: usize| {
            let edited = small_registry("ab", &[&format!("a b {factor}")]);
            start.wait();
            match save::save(directory.path(), &before, &edited) {
                Ok(_) => Some(edited),
                Err(StoreError::ChangedOnDisk(_)) => None,
                Err(error) => panic!("{error}"),
            }
        };
        let saved: Vec<_> = std::thread::scope(|scope| {
            let savers = [3, 4, 5, 6].map(|factor| scope.spawn(move || save(factor)));
            savers
                .into_iter()
                .filter_map(|own| own.join().unwrap())
                .collect()
        });
        assert_eq!(saved.len(), 1);
        assert_eq!(
            everything(directory.path()),
            everything(on_disk(&saved[0]).path())
        );
    }
}

#[test]
fn nothing_is_saved_without_the_lock() {
    let (before, after) = before_and_after();
    let directory = on_disk(&before);
    fs::create_dir(directory.path().join(".mlayer-lock")).unwrap();
    let state = everything(directory.path());
    let outcome = save::save(directory.path(), &before, &after);
    assert!(matches!(outcome, Err(StoreError::NotLocked { .. })));
    assert_eq!(everything(directory.path()), state);
}

#[test]
fn a_stranger_s_journal_changes_nothing_and_hides_nothing() {
    let (before, after) = before_and_after();
    let claims = [
        ("README.md", None, 0),
        ("../outside.json", Some("[]"), 0),
        ("conversion/units.json", None, 1),
        ("conversion/units.json", Some("[]"), 1),
    ];
    for (path, old_text, replaced) in claims {
        let outer = tempfile::tempdir().unwrap();
        let root = &outer.path().join("registry");
        export(&before, None, root).unwrap();
        put(root, "README.md", "Read me");
        plant_journal(root, path, old_text);
        let state = everything(outer.path());
        let workspace = Workspace::open(root).unwrap();
        assert_eq!(bytes_of(workspace.folder()), bytes_of(&before), "{path}");
        assert_eq!(everything(outer.path()), state, "{path}");
        assert!(matches!(
            workspace.folder().irregularities(),
            [Irregularity::ForeignJournal { replaced: paths, .. }] if paths.len() == replaced
        ));

        save::save(root, &before, &after).unwrap();
        assert_eq!(bytes_of(&disk::read(root)), bytes_of(&after));
        assert!(root.join("README.md").exists() && root.join(".mlayer-save/0.new").exists());
    }
}

#[test]
fn a_journal_that_cannot_be_read_is_reported_and_kept() {
    for manifest in [r#"{"format": 2}"#, "{"] {
        let directory = on_disk(&before_and_after().0);
        put(directory.path(), ".mlayer-save/manifest.json", manifest);
        put(directory.path(), ".mlayer-save/0.old", "[]");
        let state = everything(directory.path());
        let workspace = Workspace::open(directory.path()).unwrap();
        assert_eq!(workspace.folder().irregularities().len(), 1);
        assert_eq!(everything(directory.path()), state);
    }
}

#[test]
fn one_s_own_journal_is_foreign_once_it_is_altered_copied_or_built_on() {
    let (before, after) = before_and_after();
    let directory = on_disk(&before);
    let root = directory.path();
    let mut sealed_steps = 0;
    let mut meddle = || {
        let Some(journal) = Journal::all(root)
            .pop()
            .filter(|own| own.manifest_path().exists())
        else {
            return Ok(());
        };
        sealed_steps += 1;
        assert!(Journal::foreign(root).is_empty());
        let copy = tempfile::tempdir().unwrap();
        for (path, bytes) in everything(root) {
            if let Some(bytes) = bytes {
                put(copy.path(), path.to_str().unwrap(), bytes);
            }
        }
        assert_eq!(Journal::foreign(copy.path()).len(), 1);
        let old = journal.folder().join("0.old");
        let bytes = fs::read(&old)?;
        fs::write(&old, "[]")?;
        assert_eq!(Journal::foreign(root).len(), 1);
        fs::write(&old, bytes)?;
        let colleague_s = root.join("scales/more.json");
        fs::write(&colleague_s, "[]")?;
        assert_eq!(Journal::foreign(root).len(), 1);
        fs::remove_file(colleague_s)
    };
    save::save_with(root, &before, &after, &mut meddle).unwrap();
    assert!(sealed_steps > 4);
}

#[cfg(unix)]
#[test]
fn a_link_to_what_is_no_registry_s_is_not_read_written_or_copied() {
    use std::os::unix::fs::symlink;
    let (directory, private) = (
        on_disk(&small_registry("ab", &[])),
        tempfile::tempdir().unwrap(),
    );
    let root = directory.path();
    put(private.path(), "token.json", r#"{"token": "secret"}"#);
    put(root, ".git/config", "secret");
    put(root, "notes.txt", "plain");
    let token = private.path().join("token.json");
    for (link, target) in [
        ("casting", private.path()),
        ("documents", private.path()),
        ("scales/more.json", &token),
        ("licence.txt", &token),
        ("config.txt", ".git/config".as_ref()),
        ("same-notes.txt", "notes.txt".as_ref()),
    ] {
        symlink(target, root.join(link)).unwrap();
    }
    let outside = everything(private.path());

    let folder = disk::read(root);
    let unread = folder.files().filter(|file| !file.has_bytes());
    let unread: Vec<_> = unread.map(|file| file.path.as_str()).collect();
    assert_eq!(unread, ["casting", "scales/more.json"]);

    for path in ["casting/local.json", "scales/more.json"] {
        let mut edited = folder.clone();
        edited.put_file(path, Some(b"[]"));
        let outcome = save::save(root, &folder, &edited);
        assert!(matches!(outcome, Err(StoreError::BadPath { .. })), "{path}");
    }
    assert_eq!(everything(private.path()), outside);

    let copy = tempfile::tempdir().unwrap();
    let notes = export(&folder, Some(root), copy.path()).unwrap();
    let left_out = [
        "config.txt",
        "documents",
        "licence.txt",
        "casting",
        "scales/more.json",
    ];
    assert_eq!(notes, left_out.map(|path| ExportNote::LeftOut(path.into())));
    let copied: Vec<u8> = everything(copy.path())
        .into_values()
        .flatten()
        .flatten()
        .collect();
    assert!(!String::from_utf8_lossy(&copied).contains("secret"));
    assert_eq!(
        fs::read(copy.path().join("same-notes.txt")).unwrap(),
        b"plain"
    );
}

#[cfg(unix)]
#[test]
fn entries_that_are_copied_from_outside_are_named() {
    let registry = small_registry("ab", &["a b 2"]);
    let (directory, elsewhere) = (on_disk(&registry), tempfile::tempdir().unwrap());
    let target = elsewhere.path().canonicalize().unwrap().join("shared");
    crate::testing::move_and_link(&directory.path().join("conversion"), &target);
    let copy = tempfile::tempdir().unwrap();
    let notes = export(
        &disk::read(directory.path()),
        Some(directory.path()),
        copy.path(),
    );
    let path = "conversion".into();
    assert_eq!(
        notes.unwrap(),
        [ExportNote::CopiedFromOutside { path, target }]
    );
    assert_eq!(bytes_of(&disk::read(copy.path())), bytes_of(&registry));
}
