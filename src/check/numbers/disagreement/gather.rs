//! Collects the claims that a registry's conversions, sizes and definitions make.

use rustc_hash::FxHashMap;

use super::claim::{Claim, Ground, Vertex};
use super::definition::{CoherentUnit, Definition};
use crate::check::audit::Audit;
use crate::check::fault::NumberFault;
use crate::formula::Affine;
use crate::model::{EntryId, Field, Placement, Scale};
use crate::number::Number;
use crate::recognition::Recognised;

#[derive(Default)]
pub struct Gathered {
    pub claims: Vec<Claim>,
    /// The entries whose dimensions are not those of their definition.
    pub misplaced: Vec<(EntryId, NumberFault)>,
    coherent_units: FxHashMap<CoherentUnit, usize>,
}

pub fn claims(audit: &Audit<'_>) -> Gathered {
    let mut gathered = Gathered::default();
    for (mapping, function) in audit.sound_conversions() {
        if let Some(line) = function.line() {
            gathered.claims.push(Claim {
                from: mapping.from,
                to: Vertex::Scale(mapping.to),
                line: line.clone(),
                allowance: function.rounding_allowance(),
                ground: Ground::Conversion,
                entry: mapping.id,
                aspect: mapping.from_aspect,
            });
        }
    }
    let definitions = audit.recognised();
    for (id, scale) in audit.registry.scales().filter(|(id, _)| audit.covers(*id)) {
        gathered.add_scale(audit, definitions.as_deref(), id, scale);
    }
    gathered.misplaced.dedup_by_key(|(id, _)| *id);
    gathered
}

impl Gathered {
    fn add_scale(
        &mut self,
        audit: &Audit<'_>,
        definitions: Option<&Recognised<'_>>,
        id: EntryId,
        scale: &Scale,
    ) {
        let placement = audit.sound_placement(id);
        let stated =
            placement.and_then(|own| CoherentUnit::of(audit.registry, &own.system_dimensions()));
        if let (Some(definitions), Some(reference)) = (definitions, scale.reference)
            && let Some(definition) = Definition::of(audit.registry, definitions, id)
        {
            if let Some(placement) = placement
                && stated
                    .as_ref()
                    .is_some_and(|unit| unit.contradicts(&definition.unit))
            {
                self.misplaced.push((
                    placement.stated_by,
                    definition.other_dimensions(definitions),
                ));
                return;
            }
            let (to, line, allowance) = (
                self.vertex(definition.unit),
                definition.line,
                definition.allowance,
            );
            self.claims.push(Claim {
                from: id,
                to,
                line,
                allowance,
                ground: Ground::Definition,
                entry: reference,
                aspect: None,
            });
        }
        if let Some(placement) = placement
            && scale.is_ratio()
        {
            self.add_sizes(audit, id, placement, stated);
        }
    }

    fn add_sizes(
        &mut self,
        audit: &Audit<'_>,
        scale: EntryId,
        placement: &Placement,
        unit: Option<CoherentUnit>,
    ) {
        let entry = placement.stated_by;
        let claim = |to, factor: &Number, ground| Claim {
            from: scale,
            to,
            line: Affine::scaling(factor.clone()),
            allowance: 0.0,
            ground,
            entry,
            aspect: None,
        };
        // Without a size of its own a prefixed unit takes its root's, which is no further claim.
        let has_own_size =
            placement.prefixed.is_none() || !audit.registry[entry].get(Field::Prefix).is_absent();
        if has_own_size && let (Some(unit), Some(size)) = (unit, &placement.size) {
            let to = self.vertex(unit);
            self.claims.push(claim(to, size, Ground::Size));
        }
        if let Some(root) = audit.converter.network().prefixes.root(scale) {
            self.claims
                .push(claim(Vertex::Scale(root.scale), &root.factor, Ground::Root));
        }
    }

    fn vertex(&mut self, unit: CoherentUnit) -> Vertex {
        let next = self.coherent_units.len();
        Vertex::Coherent(*self.coherent_units.entry(unit).or_insert(next))
    }
}
