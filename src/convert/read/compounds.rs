//! The registered scales whose symbols are compound expressions, such as N·m.

use num_rational::Rational32;
use rustc_hash::FxHashMap;

use super::scales::Preference;
use super::{Reader, terms};
use crate::convert::choices::Choices;
use crate::convert::network::Network;
use crate::convert::request::UnitSyntax;
use crate::convert::syntax;
use crate::convert::unit::{Multiple, Term, Unit};
use crate::model::{EntryId, Field, typeset_symbol};
use crate::number::Number;
use crate::sorting::Arrange;

#[derive(Default)]
pub struct Compounds {
    /// Each factor is the product of the prefixes in that scale's symbol.
    by_roots: FxHashMap<RootPowers, Vec<Multiple>>,
    terms: FxHashMap<EntryId, Vec<Term>>,
    /// For a family of scales, the first member that is spelt as a compound.
    by_family: FxHashMap<EntryId, EntryId>,
}

/// Terms without their prefixes, in a fixed order.
type RootPowers = Vec<(EntryId, Rational32)>;

impl Compounds {
    pub fn new(reader: &Reader) -> Self {
        let (registry, network) = (reader.registry(), reader.network());
        let mut compounds = Self::default();
        for &reference in &reader.lexicon.compounds {
            let symbol = typeset_symbol(registry[reference].text(Field::Symbol));
            let Some(unit) = literal_unit(reader, &symbol).filter(Unit::is_compound) else {
                continue;
            };
            let Some((roots, factor)) = without_prefixes(network, &unit) else {
                continue;
            };
            for &scale in registry
                .scales_of(reference)
                .iter()
                .filter(|&&scale| registry.is_ratio(scale))
            {
                let multiple = Multiple {
                    scale,
                    factor: factor.clone(),
                };
                compounds
                    .by_roots
                    .entry(roots.clone())
                    .or_default()
                    .push(multiple);
                compounds.terms.insert(scale, unit.terms.clone());
                compounds
                    .by_family
                    .entry(network.families.of(scale))
                    .or_insert(scale);
            }
        }
        compounds
    }

    pub fn terms_of(&self, scale: EntryId) -> Option<&[Term]> {
        self.terms.get(&scale).map(Vec::as_slice)
    }

    pub fn spelt_member(&self, family: EntryId) -> Option<EntryId> {
        self.by_family.get(&family).copied()
    }

    /// The registered scale that a compound spells when prefixes and order are ignored.
    pub fn spelt_by(&self, network: &Network, unit: &Unit) -> Option<Multiple> {
        let (roots, factor) = without_prefixes(network, unit)?;
        let registered = self.by_roots.get(&roots)?;
        let nearest = registered
            .iter()
            .find(|own| own.factor == factor)
            .or(registered.first())?;
        Some(Multiple {
            scale: nearest.scale,
            factor: factor.divide(&nearest.factor).ok()?,
        })
    }
}

/// A symbol as a product of its words, whether or not they are known.
fn literal_unit(reader: &Reader, symbol: &str) -> Option<Unit> {
    let written = syntax::unit(symbol, UnitSyntax::Ordinary, reader).ok()?;
    let choices = &mut Choices::default();
    let mentions = reader.mentions(written.factors(), choices).ok()?;
    let unit = terms::unit(reader, &mentions, Preference::Differences.into(), choices);
    Some(unit).filter(|unit| !unit.terms.is_empty())
}

/// A unit's terms without their prefixes, and the product of those.
fn without_prefixes(network: &Network, unit: &Unit) -> Option<(RootPowers, Number)> {
    let mut product = Number::one();
    let mut roots = Vec::new();
    for term in &unit.terms {
        let scale = term.scale()?;
        let (root, prefix) = match network.prefixes.root(scale) {
            Some(root) => (root.scale, &root.factor * &term.prefix_factor()),
            None => (scale, term.prefix_factor()),
        };
        product = (&product * &prefix.powr(term.exponent).ok()?)
            .within_limit()
            .ok()?;
        roots.push((root, term.exponent));
    }
    roots.arrange();
    Some((roots, product))
}
