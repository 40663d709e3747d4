//! Telling apart two units that were added under one name, by how large they are.

use std::sync::Arc;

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

    /// Whether they differ by every scale that `is_common` to both sides and that either converts
    /// with. Two that convert with the same scale are left to the merge, which asks for the factor.
    pub fn tells_apart(
        &self,
        own: EntryId,
        twin: EntryId,
        is_common: &dyn Fn(Uuid) -> bool,
    ) -> bool {
        let [near_own, near_twin] =
            [(&self.ours, own), (&self.theirs, twin)].map(|(side, scale)| {
                let mut near = neighbours(side, scale);
                near.retain(|&uuid| is_common(uuid));
                near
            });
        if near_own.iter().any(|uuid| near_twin.contains(uuid)) {
            return false;
        }
        let agree_in = |&measure: &Uuid| {
            let ours = size(&self.ours, own, measure)?;
            Some(ours.agrees_with(&size(&self.theirs, twin, measure)?, ROUNDING))
        };
        let agreements: Vec<_> = near_own
            .iter()
            .chain(&near_twin)
            .filter_map(agree_in)
            .collect();
        !agreements.is_empty() && !agreements.contains(&true)
    }
}

fn neighbours(side: &Converter, scale: EntryId) -> Vec<Uuid> {
    let registry = side.registry();
    let conversions = registry.mappings_at(scale).filter(|own| !own.is_cast);
    conversions
        .map(|own| if own.from == scale { own.to } else { own.from })
        .filter_map(|id| Some(registry[id].uid()?.uuid))
        .collect()
}

fn size(side: &Converter, scale: EntryId, measure: Uuid) -> Option<Affine> {
    let measure = side.registry().by_uuid(measure)?;
    let aspects = [scale, measure]
        .map(|id| side.network().own_aspects(id))
        .concat();
    line_between(side, [scale, measure], &aspects)
}
