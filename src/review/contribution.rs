//! Some of a registry's local changes, made to its upstream and in the upstream's own layout.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::export::Submission;
use super::{Both, Change, ChangeType, Review, Snapshot};
use crate::edit::{Adoption, Edit, Facet, Version, delete_with_dependents};
use crate::model::{Entry, EntryId, Field, Identity, Kind, Registry, conventional_name};
use crate::sorting::Arrange;
use crate::store::{Draft, Folder, Layout, Loss, Spread, StoreError, Upstream};
use crate::work::Progress;

pub struct Contribution {
    /// From the upstream to the upstream with the changes.
    pub review: Review,
}

struct Contributor<'a> {
    own: &'a Version,
    folder: Folder,
    left_out: Vec<String>,
}

impl Contribution {
    /// `local` is the review [against the upstream](super::against_upstream). Each of its changes
    /// that is not withheld is taken, with the new entries that it needs.
    pub fn new(
        upstream: &Upstream,
        local: &Review,
        submission: &Submission,
        progress: &Progress,
    ) -> Result<Self, StoreError> {
        let mut contributor = Contributor {
            own: &local.versions.new,
            folder: upstream.snapshot.clone(),
            left_out: Vec::new(),
        };
        let mut chosen: Vec<_> = local
            .changes
            .iter()
            .filter(|own| !submission.is_withheld(&own.key()))
            .collect();
        // New entries keep their order, and are there before anything links to them.
        chosen.arrange_by_key(|own| {
            (
                own.change_type != ChangeType::Added,
                own.kind.is_mapping(),
                own.entry.new,
            )
        });
        for change in chosen
            .iter()
            .filter(|own| own.change_type != ChangeType::Removed)
        {
            contributor.take(change)?;
        }
        contributor.join_dependencies(&upstream.snapshot, local, submission)?;
        contributor.settle(&upstream.snapshot)?;
        contributor.remove(
            chosen
                .iter()
                .filter(|own| own.entry.new.is_none())
                .filter_map(|own| own.entry.old),
        )?;

        contributor.leave_out_stranded(&upstream.snapshot)?;
        contributor.folder.require_constraints()?;

        let side = |folder: Folder, name: String| {
            Snapshot::new(Version::new(folder), name).placed_at(&upstream.place)
        };
        let sides = Both {
            old: side(upstream.snapshot.clone(), upstream.source.to_string()),
            new: side(contributor.folder, "the same with these changes".into()),
        };
        let mut review = Review::new(sides, progress);
        review.left_out = contributor.left_out;
        Ok(Self { review })
    }

    /// With each remark under the key that its change has here, where new entries have rows' ids.
    pub fn carry_remarks(&self, local: &Review, submission: &Submission) -> Submission {
        with_remarks_carried(submission, local, &self.review)
    }
}

impl Contributor<'_> {
    fn take(&mut self, change: &Change) -> Result<(), StoreError> {
        let Some(theirs) = change.entry.new else {
            return Ok(());
        };
        let facet = match change.change_type {
            ChangeType::Renamed => Facet::Name,
            ChangeType::Moved if self.folder.layout().is_tables() => return Ok(()),
            ChangeType::Moved => Facet::File,
            _ => Facet::Content,
        };
        if change.entry.old.is_some() || change.kind.is_mapping() {
            self.adopt(theirs, change.entry.old, facet)?;
        } else {
            self.add_if_new(theirs)?;
        }
        if change.change_type == ChangeType::Added
            && change.kind == Kind::Conversion
            && self.folder.layout().is_tables()
        {
            self.put_under_aspects(theirs)?;
        }
        Ok(())
    }

    /// A new scale that came along unasked brings its conversions towards the upstream's units.
    fn join_dependencies(
        &mut self,
        upstream: &Folder,
        local: &Review,
        submission: &Submission,
    ) -> Result<(), StoreError> {
        let registry = self.own.registry();
        let withheld = local.changes.iter().filter(|change| {
            change.change_type == ChangeType::Added && submission.is_withheld(&change.key())
        });
        let withheld: FxHashMap<_, _> = withheld
            .filter_map(|change| Some((change.entry.new?, change)))
            .collect();
        let mut farther = BTreeSet::new();
        for layer in reach(registry, &upstream.index(None))
            .layers
            .into_iter()
            .rev()
        {
            farther.extend(layer.iter().copied());
            let is_nearer = |scale| !farther.contains(&scale);
            for scale in layer
                .into_iter()
                .filter(|scale| withheld.contains_key(scale))
            {
                if self.find(registry[scale].identity()).is_none() {
                    continue;
                }
                let joins = registry
                    .mappings_at(scale)
                    .filter(|own| is_nearer(own.from) || is_nearer(own.to));
                for change in joins.filter_map(|own| withheld.get(&own.id)) {
                    self.take(change)?;
                }
            }
        }
        Ok(())
    }

    fn adopt(
        &mut self,
        theirs: EntryId,
        ours: Option<EntryId>,
        facet: Facet,
    ) -> Result<(), StoreError> {
        let source = self.own.clone();
        Edit::Adopt(Box::new(Adoption {
            source,
            theirs,
            ours,
            facet,
        }))
        .apply_to_entries(&mut self.folder)?;
        Ok(())
    }

    fn add_if_new(&mut self, id: EntryId) -> Result<(), StoreError> {
        match self.find(self.own.registry()[id].identity()) {
            Some(_) => Ok(()),
            None => self.adopt(id, None, Facet::Content),
        }
    }

    fn find(&self, identity: Identity) -> Option<EntryId> {
        let same = self
            .folder
            .entries()
            .filter(|(_, entry)| entry.identity() == identity);
        same.map(|(id, _)| id).max()
    }

    /// The register states a conversion once for each aspect that its scales share.
    fn put_under_aspects(&mut self, id: EntryId) -> Result<(), StoreError> {
        let own = self.own;
        let (registry, network) = (own.registry(), own.converter.network());
        let Some(mapping) = registry.mapping(id) else {
            return Ok(());
        };
        let mut aspects = network.aspects_of(mapping.from);
        aspects.retain(|&aspect| network.is_known_to_express(mapping.to, aspect));
        let Some(general) = self
            .find(registry[id].identity())
            .filter(|_| !aspects.is_empty())
        else {
            return Ok(());
        };
        self.folder.remove(&BTreeSet::from([general]));
        for aspect in aspects {
            self.add_if_new(aspect)?;
            let link = (Field::Aspect, registry[aspect].get(Field::Uid).clone());
            let values = [&[link], registry[id].values()].concat();
            if self
                .find(Entry::new(Kind::AspectConversion, values.clone()).identity())
                .is_none()
            {
                let draft = Draft::new(Kind::AspectConversion, &values);
                Edit::Create { path: None, draft }.apply_to_entries(&mut self.folder)?;
            }
        }
        Ok(())
    }

    fn settle(&mut self, upstream: &Folder) -> Result<(), StoreError> {
        let wanted = self.folder.index(None);
        let losses = self.folder.settle_what_fits(Spread::Alone)?;
        let is_new = |id: &EntryId| upstream.entry(*id).is_none();
        // A new row that lacks what it needs is of no use to anyone.
        let is_broken = |id: &EntryId| {
            is_new(id)
                && self
                    .folder
                    .record(*id)
                    .is_some_and(|own| !own.flaws.is_empty())
        };
        let broken: BTreeSet<_> = losses
            .iter()
            .map(|loss| loss.entry)
            .filter(is_broken)
            .collect();
        let mut told = FxHashSet::default();
        for loss in &losses {
            let is_whole = loss.is_whole() || broken.contains(&loss.entry);
            let text = left_out(&wanted, loss, is_whole);
            if told.insert(text.clone()) {
                self.left_out.push(text);
            }
        }
        self.remove(broken.into_iter())?;
        self.name_as_the_register_does(upstream)
    }

    /// A unit is of no use to the upstream without the conversions that join it to the others.
    fn leave_out_stranded(&mut self, upstream: &Folder) -> Result<(), StoreError> {
        let (old, new, own) = (
            upstream.index(None),
            self.folder.index(None),
            self.own.registry(),
        );
        // New rows have other ids than in the lab, so they are known by their names.
        let apart_in_lab: BTreeSet<_> = reach(own, &old)
            .apart
            .into_iter()
            .map(|id| own.name(id))
            .collect();
        let mut stranded = reach(&new, &old).apart;
        stranded.retain(|&id| !apart_in_lab.contains(&new.name(id)));
        self.left_out.extend(stranded.iter().map(|&id| {
            let name = new.name(id);
            format!("The scale {name} is left out, as are the conversions that join it to the upstream's units")
        }));
        let has_scales_in_lab = |unit| {
            let mut namesakes = own
                .ids(Kind::Reference)
                .iter()
                .filter(|&&id| own.labels(id) == new.labels(unit));
            namesakes.any(|&id| !own.scales_of(id).is_empty())
        };
        let units = new.ids(Kind::Reference).iter().copied().filter(|&unit| {
            upstream.entry(unit).is_none()
                && new.scales_of(unit).iter().all(|own| stranded.contains(own))
                && has_scales_in_lab(unit)
        });
        self.remove(stranded.iter().copied().chain(units))
    }

    fn name_as_the_register_does(&mut self, upstream: &Folder) -> Result<(), StoreError> {
        let registry = self.folder.index(None);
        let is_foreign =
            |id: EntryId| upstream.entry(id).is_none() && registry.uid_name(id).starts_with("ml_");
        let mut taken = FxHashSet::default();
        for (id, entry) in registry
            .all()
            .filter(|(id, _)| self.folder.layout() == Layout::Org2025 && is_foreign(*id))
            .collect::<Vec<_>>()
        {
            let name = conventional_name(&registry, entry);
            if registry.by_name(&name).is_none() && taken.insert(name.clone()) {
                Edit::Rename { id, name }.apply_to_entries(&mut self.folder)?;
            }
        }
        self.folder.settle(Spread::Alone)
    }

    fn remove(&mut self, ids: impl Iterator<Item = EntryId>) -> Result<(), StoreError> {
        let registry = self.folder.index(None);
        for id in ids.filter(|&id| registry.get(id).is_some()) {
            // Where an entry only mentions several of them, each deletion must see the last one's.
            let current = (!registry.users(id).is_empty()).then(|| self.folder.index(None));
            delete_with_dependents(current.as_ref().unwrap_or(&registry), &[id].into())
                .apply_to_entries(&mut self.folder)?;
        }
        self.folder.settle_what_fits(Spread::Alone).map(drop)
    }
}

/// How conversions join the new scales to those of `upstream`, or to a systematic one.
struct Reach {
    /// Those that are one conversion away, then two, and so on.
    layers: Vec<BTreeSet<EntryId>>,
    apart: BTreeSet<EntryId>,
}

fn reach(registry: &Registry, upstream: &Registry) -> Reach {
    let is_new = |&id: &EntryId| {
        let uid = registry[id].uid();
        !registry.is_systematic(id) && uid.is_none_or(|uid| upstream.by_uuid(uid.uuid).is_none())
    };
    let mut apart: BTreeSet<_> = registry.scales().map(|(id, _)| id).filter(is_new).collect();
    let mut layers = Vec::new();
    loop {
        let is_joined = |&id: &EntryId| {
            (registry.mappings_at(id))
                .any(|own| !apart.contains(&own.from) || !apart.contains(&own.to))
        };
        let joined: BTreeSet<_> = apart.iter().copied().filter(is_joined).collect();
        if joined.is_empty() {
            return Reach { layers, apart };
        }
        apart = &apart - &joined;
        layers.push(joined);
    }
}

fn left_out(registry: &Registry, loss: &Loss, is_whole: bool) -> String {
    let entry = &registry[loss.entry];
    let (noun, name) = (entry.kind().noun(), registry.name_of(entry));
    if is_whole {
        format!("The {noun} {name} is left out: {loss}")
    } else {
        format!("A part of the {noun} {name} is left out: {loss}")
    }
}

fn with_remarks_carried(submission: &Submission, local: &Review, review: &Review) -> Submission {
    let stem = |review: &Review, change: &Change| {
        let registry = review.versions.new.registry();
        let ends = |id| match registry.mapping(id) {
            Some(mapping) => [mapping.from, mapping.to].map(|scale| registry.name(scale)),
            None => [registry.name(id), registry.symbol(id)],
        };
        (
            change.change_type.word(),
            change.kind.table(),
            change.entry.old,
            change.entry.new.map(ends),
        )
    };
    let remarks = local
        .changes
        .iter()
        .filter_map(|own| Some((stem(local, own), submission.remarks.get(&own.key())?)));
    let remarks: FxHashMap<_, _> = remarks.collect();
    let carried =
        |change: &Change| Some((change.key(), (*remarks.get(&stem(review, change))?).clone()));
    Submission {
        remarks: review.changes.iter().filter_map(carried).collect(),
        ..submission.clone()
    }
}
