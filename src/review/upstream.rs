//! Reading an upstream, and comparing a registry with it.

use std::fs;
use std::path::Path;

use super::{Both, Snapshot};
use crate::edit::Version;
use crate::store::{AtPath, StoreError, Upstream, UpstreamSource, below, builtin, disk, familiar};

/// Where this program's repository keeps the built-in registry.
const BUILT_IN_PLACE: &str = "registry/";

/// The upstream, as it is now, of the registry in `own`. A folder may be given by one above or
/// below it.
pub fn read_upstream(source: &UpstreamSource, own: Option<&Path>) -> Result<Upstream, StoreError> {
    let UpstreamSource::Folder(chosen) = source else {
        return Ok(Upstream {
            source: UpstreamSource::BuiltIn,
            place: BUILT_IN_PLACE.into(),
            snapshot: builtin::folder().clone(),
        });
    };
    let root = disk::find_root(chosen)?;
    let root = fs::canonicalize(&root).at(&root)?;
    if own.is_some_and(|own| fs::canonicalize(own).is_ok_and(|own| own == root)) {
        return Err(StoreError::OwnUpstream);
    }
    let snapshot = disk::read(&root).without_upstream().with_irregularities([]);
    // Its entries would pass for deleted.
    if let Some((file, fault)) = snapshot
        .own_files()
        .find_map(|file| Some((file, file.fault()?)))
    {
        return Err(StoreError::UnreadableUpstream {
            path: below(&familiar(&root), &file.path),
            line: fault.line,
            reason: fault.message.clone(),
        });
    }
    if let Some(mismatch) = snapshot.manifest_mismatches().first() {
        return Err(StoreError::UntrueManifest {
            path: below(&familiar(&root), &mismatch.path),
            line: mismatch.line,
            reason: mismatch.to_string(),
        });
    }
    if let Some(table) = snapshot.missing_table() {
        return Err(StoreError::IncompleteUpstream(table.into()));
    }
    Ok(Upstream {
        place: place_in_repository(&root),
        source: UpstreamSource::Folder(familiar(&root)),
        snapshot,
    })
}

/// Git is not asked, since it will not look at a repository of another user's.
fn place_in_repository(root: &Path) -> String {
    let top = root.ancestors().find(|own| own.join(".git").exists());
    let within = top.and_then(|top| root.strip_prefix(top).ok());
    let folders = within.into_iter().flatten();
    folders.map(|name| format!("{}/", name.display())).collect()
}

/// The two sides of a review of what is local in a registry.
pub fn against_upstream(upstream: &Upstream, own: &Version, name: &str) -> Both<Snapshot> {
    let old = upstream.snapshot.comparable_with(&own.folder);
    Both {
        old: Snapshot::new(
            Version::new(old),
            format!("the upstream, {}", upstream.source),
        ),
        new: Snapshot::new(own.clone(), name).without_upstream(),
    }
}
