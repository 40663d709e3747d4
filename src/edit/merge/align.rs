//! Making three versions agree on what each identifier stands for.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use uuid::Uuid;

use super::{Adjustment, MergeNote};
use crate::convert::Converter;
use crate::edit::Edit;
use crate::edit::matcher::{self, Agreement, Candidate};
use crate::edit::rename::relink_all;
use crate::edit::succession::{Lookalikes, Successions, labelled, namesake};
use crate::model::{EntryId, Kind, Labels, Registry, ScaleType, Uid};
use crate::store::merge::{self, Sides, say_the_same};
use crate::store::{Folder, StoreError};

/// The identifier that an entry is to have.
#[derive(Clone)]
struct NewIdentity {
    uuid: Uuid,
    /// In an mlayer.org layout.
    row: Option<SmolStr>,
    /// None if the name stays.
    name: Option<SmolStr>,
}

type Moves = FxHashMap<Uuid, NewIdentity>;

/// An entry that we have added, and what they have added that bears on it.
struct Addition {
    id: EntryId,
    /// The same thing.
    twin: Option<EntryId>,
    /// What has the same UUID.
    rival: Option<EntryId>,
}

struct Aligner<'a> {
    folders: Sides<&'a Folder>,
    converters: Sides<Arc<Converter>>,
    /// The ids for rows that have been given out here.
    given: FxHashSet<SmolStr>,
    notes: Vec<MergeNote>,
}

pub fn align(sides: &mut Sides<Folder>) -> Result<Vec<MergeNote>, StoreError> {
    follow_our_moves(sides)?;
    let mut aligner = Aligner::new(sides.each_ref());
    let shared = aligner.follow_heirs();
    let mut own = aligner.match_additions(&shared);
    own.extend(shared.clone());
    let mut notes = aligner.notes;
    apply(&mut sides.base, &shared)?;
    apply(&mut sides.ours, &own)?;
    merge::align_parts(sides)?;
    notes.extend(part_names(sides)?);
    Ok(notes)
}

/// Where it is we who have moved a thing to another identifier, the original and theirs move too.
fn follow_our_moves(sides: &mut Sides<Folder>) -> Result<(), StoreError> {
    let mut aligner = Aligner::new(sides.each_ref().swapped());
    let shared = aligner.follow_heirs();
    let mut own = shared.clone();
    for NewIdentity { uuid, .. } in shared.values() {
        let Sides {
            base,
            ours: followers,
            ..
        } = aligner.registries();
        if let Some(occupant) = followers
            .by_uuid(*uuid)
            .filter(|_| base.by_uuid(*uuid).is_none())
        {
            own.insert(
                *uuid,
                aligner.fresh_identity(followers[occupant].kind(), *uuid),
            );
        }
    }
    apply(&mut sides.base, &shared)?;
    apply(&mut sides.theirs, &own)
}

impl<'a> Aligner<'a> {
    fn new(folders: Sides<&'a Folder>) -> Self {
        Self {
            folders,
            converters: folders.map(|folder| Converter::new(folder.index(None))),
            given: FxHashSet::default(),
            notes: Vec::new(),
        }
    }

    fn registries(&self) -> Sides<&Registry> {
        self.converters.each_ref().map(|side| side.registry())
    }

    /// Where they have moved a thing to another identifier, the original and ours move too. What
    /// has lost its identifier to another thing gets a new one, and so counts as deleted by them.
    fn follow_heirs(&mut self) -> Moves {
        let Sides { base, ours, theirs } = self.registries();
        let Successions {
            mut reassigned,
            mut heirs,
        } = Successions::between(&self.converters.base, &self.converters.theirs);
        // Only a row's id is used again. Elsewhere new labels are just that, as are those we share.
        let is_relabelled = |id: &EntryId| {
            let labels = |side: &Registry| Some(side.labels(namesake(base, *id, side)?));
            let is_row = self
                .folders
                .base
                .record(*id)
                .is_some_and(|own| own.is_imported());
            let is_shared = |new: &Labels| labels(ours).is_some_and(|own| own.overlap(new));
            let scale_type = |side: &Registry| side.scale_type(namesake(base, *id, side)?);
            labels(theirs).is_some_and(|new| {
                !is_row || is_shared(&new) && scale_type(ours) == scale_type(theirs)
            })
        };
        reassigned.retain(|id| !is_relabelled(id));
        heirs.retain(|id, heir| {
            let is_free =
                namesake(theirs, *heir, base).is_none_or(|holder| reassigned.contains(&holder));
            !is_relabelled(id) && is_free && !self.have_we_too(*heir)
        });

        let moved = labelled(base).filter(|id| reassigned.contains(id) || heirs.contains_key(id));
        let moved: Vec<_> = moved
            .filter_map(|id| Some((id, base[id].uid()?.uuid)))
            .collect();

        let mut moves = Moves::default();
        for (id, uuid) in moved {
            let new = match heirs.get(&id) {
                Some(&heir) => self.identity_of_theirs(heir),
                None => self.fresh_identity(self.converters.base.registry()[id].kind(), uuid),
            };
            let base = self.converters.base.registry();
            let adjustment = Adjustment::Moved {
                old: label(self.folders.base, base, id),
                new: heirs.get(&id).map(|&heir| self.label_of_theirs(heir)),
                is_reused: reassigned.contains(&id),
            };
            self.notes.push(MergeNote::new(base, id, adjustment));
            moves.insert(uuid, NewIdentity { name: None, ..new });
        }
        moves
    }

    /// What we have added becomes what they have added, if it is the same thing, and gives way if it
    /// only has the same id.
    fn match_additions(&mut self, shared: &Moves) -> Moves {
        let Sides { base, ours, theirs } = self.registries();
        let heirs: FxHashSet<_> = shared.values().map(|new| new.uuid).collect();
        let is_candidate = |&id: &EntryId| {
            let is_heir = theirs[id]
                .uid()
                .is_some_and(|uid| heirs.contains(&uid.uuid));
            namesake(theirs, id, base).is_none() && !is_heir && !self.have_we_too(id)
        };
        let mut candidates = Lookalikes::among(theirs, labelled(theirs).filter(is_candidate));
        let added = labelled(ours).filter(|&id| namesake(ours, id, base).is_none());
        let mut added: Vec<_> = added
            .filter_map(|id| {
                let rival = namesake(ours, id, theirs);
                let twin = match rival.filter(|&own| self.have_we_too(own)) {
                    // Only a row's id can be shared by chance.
                    Some(_) if !self.folders.ours.record(id)?.is_imported() => return None,
                    Some(same) => Some(same),
                    None => candidates.take(ours, id),
                };
                Some(Addition { id, twin, rival })
            })
            .collect();
        self.part_other_sizes(&mut added, shared);
        let mut moves = Moves::default();
        for Addition { id, twin, rival } in added {
            let ours = self.converters.ours.registry();
            let Some(uuid) = ours[id].uid().map(|uid| uid.uuid) else {
                continue;
            };
            let old = label(self.folders.ours, ours, id);
            let (identity, adjustment) = match (twin, rival) {
                (Some(twin), Some(rival)) if twin == rival && self.have_we_too(twin) => continue,
                (Some(twin), _) => (
                    self.identity_of_theirs(twin),
                    Adjustment::Adopted {
                        old,
                        new: self.label_of_theirs(twin),
                    },
                ),
                (None, Some(_)) => {
                    let fresh = self.fresh_identity(ours[id].kind(), uuid);
                    let new = fresh.row.clone().unwrap_or_else(|| "another UUID".into());
                    (fresh, Adjustment::GaveWay { old, new })
                }
                (None, None) => continue,
            };
            self.notes.push(MergeNote::new(
                self.converters.ours.registry(),
                id,
                adjustment,
            ));
            moves.insert(uuid, identity);
        }
        moves
    }

    /// A unit that looks like theirs but is not shown to be of its size has no twin, and nor have its scales.
    fn part_other_sizes(&mut self, added: &mut [Addition], shared: &Moves) {
        let [base, ours] =
            [&self.converters.base, &self.converters.ours].map(|side| side.registry());
        let is_common = |uuid| base.by_uuid(uuid).is_some() && !shared.contains_key(&uuid);
        let are_one = |own, twin| {
            let pair = [
                (&self.converters.ours, own),
                (&self.converters.theirs, twin),
            ];
            let pair = pair.map(|(converter, scale)| Candidate { converter, scale });
            let has_same_labels =
                ours.labels(own) == self.converters.theirs.registry().labels(twin);
            match matcher::compare(pair, &is_common) {
                Agreement::Same => true,
                // The merge then asks which of the two factors holds.
                Agreement::Disputed => has_same_labels,
                Agreement::Unknown => has_same_labels && pair.iter().all(|side| side.is_bare()),
                Agreement::Different => false,
            }
        };
        let bearer_of = |id| ours.label_bearer(id).unwrap_or(id);
        let are_alike = |own, twin| match ours[own].kind() {
            Kind::Scale => are_one(own, twin),
            Kind::Reference => {
                has_points(ours, own) == has_points(self.converters.theirs.registry(), twin)
            }
            _ => true,
        };
        let mut parted = FxHashSet::default();
        for &Addition { id, twin, .. } in added.iter() {
            if twin.is_some_and(|twin| !are_alike(id, twin)) && parted.insert(bearer_of(id)) {
                self.notes
                    .push(MergeNote::new(ours, bearer_of(id), Adjustment::KeptApart));
            }
        }
        for addition in added {
            if parted.contains(&bearer_of(addition.id)) {
                addition.twin = None;
            }
        }
    }

    /// Whether we have added one of their entries as well, under the same UUID. Two rows get the same
    /// id by chance, so they must look alike too.
    fn have_we_too(&self, id: EntryId) -> bool {
        let Sides { base, ours, theirs } = self.registries();
        let Some(own) = namesake(theirs, id, ours).filter(|_| namesake(theirs, id, base).is_none())
        else {
            return false;
        };
        let Some((left, right)) = self
            .folders
            .ours
            .record(own)
            .zip(self.folders.theirs.record(id))
        else {
            return false;
        };
        let labels = ours.labels(own);
        let look_alike = !labels.is_blank()
            && labels.overlap(&theirs.labels(id))
            && ours.scale_type(own) == theirs.scale_type(id);
        !left.is_imported()
            || look_alike
            || ours[own].kind() != Kind::Scale && say_the_same(left, right)
    }

    fn identity_of_theirs(&self, id: EntryId) -> NewIdentity {
        let uid = self.converters.theirs.registry()[id]
            .uid()
            .cloned()
            .unwrap_or_default();
        NewIdentity {
            uuid: uid.uuid,
            row: self.folders.theirs.citation(id).map(Into::into),
            name: Some(uid.name),
        }
    }

    /// It follows from the old one, so that each run of the merge gives the same.
    fn fresh_identity(&mut self, kind: Kind, old: Uuid) -> NewIdentity {
        let is_in_tables = self.folders.ours.layout().is_tables();
        let mut rows = merge::unused_ids(self.folders, kind);
        let row = is_in_tables
            .then(|| rows.find(|id| !self.given.contains(id)))
            .flatten();
        self.given.extend(row.clone());
        NewIdentity {
            uuid: row
                .as_deref()
                .map_or_else(|| self.unused_uuid(old), Uid::of_row),
            row,
            name: None,
        }
    }

    fn unused_uuid(&self, mut uuid: Uuid) -> Uuid {
        while self
            .registries()
            .iter()
            .any(|own| own.by_uuid(uuid).is_some())
        {
            uuid = Uuid::new_v5(&uuid, b"gave way");
        }
        uuid
    }

    fn label_of_theirs(&self, id: EntryId) -> SmolStr {
        label(self.folders.theirs, self.converters.theirs.registry(), id)
    }
}

/// A unit with a zero of its own is another than one that only has its step.
fn has_points(registry: &Registry, unit: EntryId) -> bool {
    let mut types = registry
        .scales_of(unit)
        .iter()
        .map(|&scale| registry.scale_type(scale));
    types.any(|scale_type| scale_type == Some(ScaleType::Interval))
}

fn label(folder: &Folder, registry: &Registry, id: EntryId) -> SmolStr {
    let row = folder.record(id).and_then(|own| own.kept_cell("id"));
    row.unwrap_or_else(|| registry.uid_name(id).into())
}

fn apply(folder: &mut Folder, moves: &Moves) -> Result<(), StoreError> {
    if moves.is_empty() {
        return Ok(());
    }
    if !folder.layout().is_tables() {
        return relink_all(folder, &|link| match moves.get(&link.uuid) {
            Some(new) => Uid {
                name: new.name.clone().unwrap_or_else(|| link.name.clone()),
                uuid: new.uuid,
            },
            None => link.clone(),
        });
    }
    let (mut rows, mut renames) = (BTreeMap::new(), Vec::new());
    for (id, entry) in folder.entries() {
        if let Some(new) = entry.uid().and_then(|uid| moves.get(&uid.uuid)) {
            rows.extend(folder.citation(id).map(SmolStr::from).zip(new.row.clone()));
            let name = new
                .name
                .as_ref()
                .filter(|name| entry.uid().is_some_and(|uid| uid.name != **name));
            renames.extend(name.map(|name| Edit::Rename {
                id,
                name: name.to_string(),
            }));
        }
    }
    folder.renumber(&rows)?;
    for rename in renames
        .iter()
        .filter(|_| folder.layout().has_identifier_names())
        .collect::<Vec<_>>()
    {
        // A name that cannot be had is left to the merge, which then asks.
        let mut renamed = folder.clone();
        if rename.apply(&mut renamed).is_ok() {
            *folder = renamed;
        }
    }
    Ok(())
}

/// Renames those of our entries whose new name they have given to another.
fn part_names(sides: &mut Sides<Folder>) -> Result<Vec<MergeNote>, StoreError> {
    let Sides { base, ours, theirs } = sides.each_ref().map(|folder| folder.index(None));
    let mut notes = Vec::new();
    for (id, uid) in ours
        .all()
        .filter_map(|(id, entry)| Some((id, entry.uid()?)))
    {
        let holder = |registry: &Registry| Some(registry[registry.by_name(&uid.name)?].uid()?.uuid);
        let is_taken =
            holder(&theirs).is_some_and(|other| other != uid.uuid && holder(&base) != Some(other));
        if is_taken && holder(&base) != Some(uid.uuid) && sides.ours.layout().has_identifier_names()
        {
            let is_free =
                |name: &String| ours.by_name(name).is_none() && theirs.by_name(name).is_none();
            let name = (2..)
                .map(|number| format!("{}_{number}", uid.name))
                .find(is_free)
                .unwrap_or_default();
            let (old, new) = (uid.name.clone(), name.as_str().into());
            Edit::Rename { id, name }.apply(&mut sides.ours)?;
            notes.push(MergeNote::new(&ours, id, Adjustment::GaveWay { old, new }));
        }
    }
    Ok(notes)
}
