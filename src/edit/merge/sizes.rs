//! Telling apart two units that were added under one name, by how large they are.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use uuid::Uuid;

use crate::convert::Converter;
use crate::edit::linear::line_between;
use crate::formula::Affine;
use crate::model::EntryId;
use crate::store::Folder;

/// Either side may have rounded its factor.
const ROUNDING: f64 = 1e-6;

/// Measures a scale of ours and one of theirs by the scales that they convert with.
pub struct SizeGauge {
    ours: Arc<Converter>,
    theirs: Arc<Converter>,
}

impl SizeGauge {
    pub fn new(ours: &Folder, theirs: &Folder) -> Self {
        let [ours, theirs] = [ours, theirs].map(|folder| Converter::new(folder.index(None)));
        Self { ours, theirs }
    }

    /// Whether the two are shown to be one unit. Two that cannot be compared are not.
    ///
    /// They are measured by the nearest scales that `is_common` to both sides. Two that convert
    /// with the same scale are left to the merge, which asks for the factor.
    pub fn shows_alike(
        &self,
        own: EntryId,
        twin: EntryId,
        is_common: &dyn Fn(Uuid) -> bool,
    ) -> bool {
        let sides = [(&*self.ours, own), (&*self.theirs, twin)];
        let [aspects, twin_aspects] = sides.map(|(side, scale)| {
            let declared = side.registry().declared_aspects(scale);
            let known = declared.filter_map(|aspect| uuid_of(side, aspect));
            Vec::from_iter(known.filter(|&uuid| is_common(uuid)))
        });
        let is_shared = |left: &[Uuid], right: &[Uuid]| left.iter().any(|own| right.contains(own));
        if !aspects.is_empty() && !twin_aspects.is_empty() && !is_shared(&aspects, &twin_aspects) {
            return false;
        }
        let [near, twin_near] = sides.map(|(side, scale)| measures(side, scale, is_common));
        let agree_in = |&measure: &Uuid| {
            let sizes = size(&self.ours, own, measure).zip(size(&self.theirs, twin, measure));
            sizes.is_some_and(|(ours, theirs)| ours.agrees_with(&theirs, ROUNDING))
        };
        if near.is_empty() && twin_near.is_empty() {
            // All that either says of its size is its place in a system, if that.
            let [place, twin_place] = sides.map(|(side, scale)| {
                let place = side.registry().placement(scale)?;
                Some((
                    uuid_of(side, place.system),
                    place.dimensions.clone(),
                    place.size.clone(),
                ))
            });
            return place == twin_place;
        }
        is_shared(&near, &twin_near) || near.iter().chain(&twin_near).any(agree_in)
    }
}

fn uuid_of(side: &Converter, id: EntryId) -> Option<Uuid> {
    Some(side.registry()[id].uid()?.uuid)
}

/// The common scales that conversions lead to, directly or by way of other additions.
fn measures(side: &Converter, scale: EntryId, is_common: &dyn Fn(Uuid) -> bool) -> Vec<Uuid> {
    let (mut seen, mut pending, mut found) =
        (FxHashSet::from_iter([scale]), vec![scale], Vec::new());
    while let Some(scale) = pending.pop() {
        for conversion in side
            .registry()
            .mappings_at(scale)
            .filter(|own| !own.is_cast)
        {
            let next = if conversion.from == scale {
                conversion.to
            } else {
                conversion.from
            };
            match uuid_of(side, next).filter(|&uuid| is_common(uuid)) {
                _ if !seen.insert(next) => {}
                Some(common) => found.push(common),
                None => pending.push(next),
            }
        }
    }
    found
}

fn size(side: &Converter, scale: EntryId, measure: Uuid) -> Option<Affine> {
    let measure = side.registry().by_uuid(measure)?;
    let aspects = [scale, measure]
        .map(|id| side.network().own_aspects(id))
        .concat();
    line_between(side, [scale, measure], &aspects)
}
