//! Looking a tree's words up in the registry. A tree may have several readings.

mod coded_mentions;
mod codes;
mod compounds;
mod error;
mod fold;
mod lexicon;
mod mention;
mod mentions;
mod near;
mod outline;
mod phrase;
mod scales;
mod spellings;
mod terms;
mod value;
mod written;

use std::sync::{Arc, OnceLock};

use codes::{CodeIndex, Decoder};
pub use codes::{cited_name, squeezed};
use compounds::Compounds;
pub use error::LookupError;
pub use fold::fold_symbol;
use lexicon::Lexicon;
pub use lexicon::Meaning;
pub use mention::Mention;
pub use near::{near_aspects, near_units};
pub use outline::{RaisedWord, outlines};
pub use scales::{Preference, choose_scales};
pub use terms::Purpose;
pub use value::{number_text, range_warning, token};

use super::choices::{Choices, explore};
use super::network::Network;
use super::request::UnitSyntax;
use super::syntax::tree::Factor;
use super::unit::{Origin, Prefix, Term, Unit};
use super::{syntax, time};
use crate::model::{EntryId, Kind, Mapping, Registry, Uid};

/// The words of a registry, and what they may stand for.
pub struct Reader {
    network: Arc<Network>,
    lexicon: Lexicon,
    /// Reading these symbols takes time that a request for two plain units need not spend.
    compounds: OnceLock<Compounds>,
    codes: OnceLock<CodeIndex>,
}

impl Reader {
    pub(super) fn new(network: Arc<Network>) -> Self {
        Self {
            lexicon: Lexicon::new(network.registry()),
            network,
            compounds: OnceLock::new(),
            codes: OnceLock::new(),
        }
    }

    pub(super) fn prepare(&self) {
        self.compounds();
        self.decoder();
    }

    pub fn registry(&self) -> &Registry {
        self.network.registry()
    }

    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The aspect with this identifier name, name or alias. Empty text is no aspect.
    pub fn aspect(&self, text: &str) -> Result<Option<EntryId>, LookupError> {
        let name = text.trim().trim_matches('"');
        if ["", "no aspect", "ml_no_aspect"].contains(&name) {
            return Ok(None);
        }
        let registry = self.registry();
        let by_identifier = |name: &str| {
            registry
                .by_name(name)
                .filter(|&id| registry[id].kind() == Kind::Aspect)
        };
        let aspect = match (by_identifier(name), self.lexicon.aspects(name)) {
            (Some(aspect), _) | (None, &[aspect]) => aspect,
            (None, []) => by_identifier(&format!("ml_{}", name.replace(' ', "_")))
                .ok_or_else(|| LookupError::UnknownAspect(name.into()))?,
            (None, several) => {
                return Err(LookupError::SharedAspectName {
                    name: name.into(),
                    aspects: several.into(),
                });
            }
        };
        let is_none = registry[aspect].uid().is_some_and(Uid::is_no_aspect);
        Ok(if is_none { None } else { Some(aspect) })
    }

    /// Every reading that needs no repair, likeliest first. There is at least one.
    pub fn units(&self, text: &str, preference: Preference) -> Result<Vec<Unit>, LookupError> {
        self.units_in(UnitSyntax::Ordinary, text, preference)
    }

    pub fn units_in(
        &self,
        syntax: UnitSyntax,
        text: &str,
        preference: Preference,
    ) -> Result<Vec<Unit>, LookupError> {
        let written = syntax::unit(text, syntax, self)?;
        let readings = explore(false, |choices| {
            self.look_up(&written, preference.into(), choices)
        });
        let (units, errors): (Vec<_>, Vec<_>) = readings
            .into_iter()
            .map(|own| own.outcome)
            .partition(Result::is_ok);
        if units.is_empty() { errors } else { units }
            .into_iter()
            .collect()
    }

    /// The likeliest reading of a unit expression.
    pub fn first_unit(&self, text: &str) -> Option<Unit> {
        self.first_unit_in(UnitSyntax::Ordinary, text)
    }

    pub fn first_unit_in(&self, syntax: UnitSyntax, text: &str) -> Option<Unit> {
        self.units_in(syntax, text, Preference::Points)
            .ok()?
            .into_iter()
            .next()
    }

    pub fn mentions<'t>(
        &self,
        factors: &[Factor<'t>],
        choices: &mut Choices,
    ) -> Result<Vec<Mention<'t>>, LookupError> {
        mentions::of(self, factors, choices)
    }

    pub fn unit_of(
        &self,
        mentions: &[Mention<'_>],
        purpose: Purpose,
        choices: &mut Choices,
    ) -> Unit {
        self.with_spelt_scale(terms::unit(self, mentions, purpose, choices))
    }

    /// What one symbol or name may stand for.
    pub fn meanings(&self, word: &str) -> Vec<Meaning> {
        self.lexicon.meanings(self.registry(), word)
    }

    /// What a name in lower case may stand for, if it is taken for no symbol.
    pub fn meanings_of_name(&self, name: &str) -> Vec<Meaning> {
        self.lexicon.meanings_of_name(self.registry(), name)
    }

    /// Each spelling of each prefix's symbol.
    pub fn prefix_symbols(&self) -> impl Iterator<Item = (&str, &Arc<Prefix>)> {
        let spellings = self.lexicon.prefix_symbols.iter();
        spellings.map(|own| (own.spelling.as_str(), &own.prefix))
    }

    /// The units with a symbol or name that starts with `start`, best first.
    pub fn completions(&self, start: &str) -> Vec<Meaning> {
        [
            self.meanings(start),
            near::completions(&self.lexicon, start),
        ]
        .concat()
    }

    /// Whether a reference takes prefixes, by its own word or by default.
    pub fn is_prefixable(&self, reference: EntryId) -> bool {
        self.lexicon.is_prefixable(self.registry(), reference)
    }

    /// The terms that a scale's compound symbol consists of.
    pub fn symbol_terms(&self, scale: EntryId) -> Option<&[Term]> {
        self.compounds().terms_of(scale)
    }

    /// The same, for the first scale of a family that has a compound symbol.
    pub fn family_terms(&self, family: EntryId) -> Option<&[Term]> {
        self.symbol_terms(self.spelt_member(family)?)
    }

    /// The same, if the family says more than its dimensions do and only its symbol tells what. A
    /// family that has a coherent unit, as that of W·h has the joule, is known by that.
    pub fn defining_terms(&self, scale: EntryId) -> Option<&[Term]> {
        let (registry, families) = (self.registry(), &self.network.families);
        let spelt = self
            .spelt_member(families.of(scale))
            .filter(|_| families.is_restricted(scale))?;
        let leads_straight_down =
            |own: &Mapping| own.is_general() && registry.is_systematic(own.to);
        let is_bare = registry.placement(spelt).is_none()
            && registry.leaving(spelt).iter().any(leads_straight_down);
        self.symbol_terms(spelt).filter(|_| is_bare)
    }

    /// The scale whose symbol [`Self::family_terms`] are.
    pub fn spelt_member(&self, family: EntryId) -> Option<EntryId> {
        self.compounds().spelt_member(family)
    }

    /// The unit in which instants are counted.
    pub fn second(&self) -> Result<Unit, LookupError> {
        let units = self
            .units(time::SECOND, Preference::Differences)
            .unwrap_or_default();
        units.into_iter().next().ok_or(LookupError::NoSecond)
    }

    /// The unit in which circular functions take and give angles.
    pub fn radian(&self) -> Option<Unit> {
        self.named_in_si("radian")
    }

    /// The other unit that the argument of a circular function may be in.
    pub fn degree(&self) -> Option<Unit> {
        self.named_in_si("degree")
    }

    pub fn calendar(&self) -> Result<Unit, LookupError> {
        Ok(Unit {
            origin: Origin::Calendar,
            ..self.second()?
        })
    }

    fn named_in_si(&self, name: &str) -> Option<Unit> {
        let meanings = self.decoder().named(name)?.meanings;
        let scales = choose_scales(self.registry(), &meanings, Preference::Differences);
        Some(Unit::of(scales.first()?.scale))
    }

    fn decoder(&self) -> Decoder<'_> {
        let (registry, lexicon) = (self.registry(), &self.lexicon);
        Decoder {
            registry,
            lexicon,
            index: self.codes.get_or_init(|| CodeIndex::new(registry, lexicon)),
        }
    }

    fn compounds(&self) -> &Compounds {
        self.compounds.get_or_init(|| Compounds::new(self))
    }

    /// Notes the registered scale, if any, that a compound spells.
    fn with_spelt_scale(&self, mut unit: Unit) -> Unit {
        if unit.is_compound() {
            unit.spelt = self.compounds().spelt_by(&self.network, &unit);
        }
        unit
    }

    /// The scale or reference with this identifier name, or the scale with this mlayer.org id.
    fn by_identifier(&self, name: &str) -> Option<EntryId> {
        let registry = self.registry();
        let id = match registry.by_name(name) {
            None if name.starts_with("SC") => registry.by_uuid(Uid::of_row(name))?,
            found => found?,
        };
        let is_unit = registry[id].kind() == Kind::Scale || !registry.scales_of(id).is_empty();
        is_unit.then_some(id)
    }
}
