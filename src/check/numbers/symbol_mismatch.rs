//! A unit whose dimensions or size are not what its symbol spells.

use crate::check::audit::{Audit, Check};
use crate::check::fault::{NumberFault, Remedy};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::convert::Term;
use crate::formula::constant;
use crate::model::{
    Dimensions, EntryId, Field, Kind, Placement, Registry, SystemDimensions, Value,
};
use crate::number::Number;

pub const RULE: Rule = Rule::error(
    "symbol-mismatch",
    "A unit is not what its symbol spells",
    "The symbol of a compound or prefixed unit spells its dimensions and size, and the entry \
     states others.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

/// What the terms of a symbol come to.
struct Spelt {
    dimensions: SystemDimensions,
    /// Known only if every term is systematic.
    size: Option<Number>,
}

fn run(audit: &mut Audit<'_>) {
    for (scale, _) in audit.registry.scales() {
        let Some(placement) = audit.sound_placement(scale) else {
            continue;
        };
        if let Some(prefixed) = &placement.prefixed
            && let Some(spelt) = prefix_in_symbol(audit.registry, scale, prefixed.root)
            && spelt != prefixed.factor
        {
            let fault = NumberFault::SymbolPrefix {
                scale,
                spelt: spelt.clone(),
                stated: prefixed.factor.clone(),
            };
            raise_with_fix(
                audit,
                placement.stated_by,
                fault,
                Field::PrefixedFactor,
                spelt,
            );
        } else if let Some(terms) = audit.converter.reader().symbol_terms(scale)
            && let Some(spelt) = product(audit, terms, placement.system)
        {
            compare(audit, scale, placement, spelt);
        }
    }
}

fn compare(audit: &mut Audit<'_>, scale: EntryId, placement: &Placement, spelt: Spelt) {
    let (id, stated) = (placement.stated_by, placement.system_dimensions());
    if spelt.dimensions != stated {
        audit
            .raise(
                &RULE,
                id,
                NumberFault::SymbolDimensions {
                    scale,
                    spelt: spelt.dimensions,
                    stated,
                },
            )
            .in_field(Field::Dimensions);
    } else if let (Some(stated), Some(size)) = (&placement.size, spelt.size)
        && !stated.equals(&size)
    {
        let fault = NumberFault::SymbolSize {
            scale,
            spelt: size.clone(),
            stated: stated.clone(),
        };
        raise_with_fix(audit, id, fault, Field::Prefix, size);
    }
}

fn raise_with_fix(
    audit: &mut Audit<'_>,
    id: EntryId,
    fault: NumberFault,
    field: Field,
    right: Number,
) {
    let repair = Value::from_fraction(&right).map(|value| Repair::Set(id, field, value));
    audit
        .raise(&RULE, id, fault)
        .in_field(field)
        .offer(Remedy::SetNumber(right), repair);
}

/// The factor of what stands before the root's symbol in a scale's own.
fn prefix_in_symbol(registry: &Registry, scale: EntryId, root: EntryId) -> Option<Number> {
    let symbol = registry.symbol(scale);
    if !symbol.chars().all(|c| c.is_alphabetic() || c == '°') {
        return None;
    }
    let start = symbol.strip_suffix(&registry.symbol(root))?;
    let prefix = registry
        .table(Kind::Prefix)
        .find(|prefix| prefix.text(Field::Symbol) == start)?;
    constant(prefix.text(Field::Factor)).ok()
}

fn product(audit: &Audit<'_>, terms: &[Term], system: EntryId) -> Option<Spelt> {
    let (mut exponents, mut size) = (Dimensions::default(), Some(Number::one()));
    for term in terms {
        let scale = term.scale()?;
        let placement = audit
            .sound_placement(scale)
            .filter(|placement| placement.system == system)?;
        exponents = exponents.times(&placement.dimensions, term.exponent)?;
        size = match (size, &placement.size) {
            (Some(so_far), Some(own)) if audit.registry.is_systematic(scale) => (own
                * &term.prefix_factor())
                .powr(term.exponent)
                .ok()
                .map(|power| &so_far * &power),
            _ => None,
        };
    }
    Some(Spelt {
        dimensions: SystemDimensions { system, exponents },
        size,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_compound_symbol_spells_dimensions_and_size() {
        let speed = |dimensions, size| {
            system_with("v")
                .on_unit("v", Field::Symbol, text("km/s"))
                .placed("v", dimensions, size)
        };
        fires(
            &RULE,
            speed("[1, -2]", "1000"),
            "unit v",
            "spells the dimensions m·s⁻¹, but the entry states m·s⁻²",
        );
        fires_with_fix(
            &RULE,
            speed("[1, -1]", "1"),
            "unit v",
            "km/s is 1000 coherent units",
        );
        spares(&RULE, speed("[1, -1]", "1000"));
    }

    #[test]
    fn a_prefix_in_the_symbol_has_its_factor() {
        let kilometre = |factor| {
            let unit = system_with("km").placed("km", "[1, 0]", "1000").on_unit(
                "km",
                Field::PrefixedRoot,
                link("local_m"),
            );
            unit.on_unit("km", Field::PrefixedFactor, words(factor))
        };
        fires_with_fix(
            &RULE,
            kilometre("1 1000"),
            "unit km",
            "the prefix in km stands for 1000",
        );
        spares(&RULE, kilometre("1E3 1"));
    }
}
