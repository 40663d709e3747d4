//! The registry's units, by their UCUM codes and their names in D-SI and the SI Reference Point.
//!
//! An entry answers to its own UCUM code, to the address that it cites, and to its name.

use smol_str::{SmolStr, format_smolstr};

use super::lexicon::{Lexicon, Meaning, WordIndex};
use crate::convert::codes::{self, CodedPrefix, NAMED_UNITS, PREFIXES, UcumSymbol};
use crate::model::{Entry, EntryId, Field, Kind, Registry};

#[derive(Default)]
pub struct CodeIndex {
    codes: WordIndex,
    addresses: WordIndex,
    names: WordIndex,
}

/// What a code stands for: a power of a registered unit, times powers of whole numbers.
pub struct Decoded {
    pub meanings: Vec<Meaning>,
    pub power: i32,
    /// Each base with its exponent. They stand in for a prefix that the unit does not take.
    pub multipliers: Vec<(u32, i32)>,
}

/// A unit without a prefix, under all that it is called.
struct CodedRoot {
    /// Empty if UCUM lacks it.
    atom: &'static str,
    names: Vec<SmolStr>,
}

pub struct Decoder<'a> {
    pub registry: &'a Registry,
    pub lexicon: &'a Lexicon,
    pub index: &'a CodeIndex,
}

impl CodeIndex {
    pub fn new(registry: &Registry, lexicon: &Lexicon) -> Self {
        let mut index = Self::default();
        let references = registry
            .of_kind(Kind::Reference)
            .filter(|(id, _)| !registry.scales_of(*id).is_empty());
        for (id, entry) in references {
            index
                .codes
                .add(entry.text(Field::UcumCode).trim().into(), id);
            if lexicon.compounds.binary_search(&id).is_err() {
                index.names.add(squeezed(entry.text(Field::Name)), id);
                index
                    .addresses
                    .add(cited_name(entry).unwrap_or_default(), id);
            }
        }
        index
    }
}

impl Decoder<'_> {
    pub fn ucum(&self, symbol: UcumSymbol) -> Option<Decoded> {
        let own = |symbol: UcumSymbol| self.decode(symbol.prefix, &CodedRoot::of_atom(symbol.atom));
        own(symbol).or_else(|| {
            let (synonym, power) = symbol.synonym()?;
            Some(Decoded {
                power,
                ..own(synonym)?
            })
        })
    }

    /// `name` is a prefix and a unit, run together in lower case.
    pub fn named(&self, name: &str) -> Option<Decoded> {
        let of_name = |name: &str| CodedRoot {
            atom: "",
            names: vec![name.into()],
        };
        let Some((prefix, unit)) = codes::named_unit(name) else {
            let after =
                |prefix| self.decode(Some(prefix), &of_name(name.strip_prefix(prefix.name)?));
            return self
                .decode(None, &of_name(name))
                .or_else(|| PREFIXES.iter().find_map(after));
        };
        match codes::ucum_symbol(unit.ucum) {
            Some(symbol) if symbol.prefix.is_none() => self.ucum(UcumSymbol { prefix, ..symbol }),
            _ if unit.ucum.is_empty() => self.decode(prefix, &of_name(&squeezed(unit.name))),
            _ => self.decode(prefix, &CodedRoot::of_atom(unit.ucum)),
        }
    }

    fn decode(&self, prefix: Option<&'static CodedPrefix>, root: &CodedRoot) -> Option<Decoded> {
        let decoded = |meanings, multipliers| Decoded {
            meanings,
            power: 1,
            multipliers,
        };
        if let Some(entries) = self.entries(prefix, root) {
            return Some(decoded(Meaning::unprefixed(&entries), Vec::new()));
        }
        let mut multipliers = Vec::from_iter(prefix.map(|own| (own.base, own.power)));
        if let Some((prefix, entries)) = prefix.zip(self.entries(None, root)) {
            let factor = prefix.factor()?;
            return Some(
                match self.lexicon.with_factor(self.registry, &entries, &factor) {
                    meanings if meanings.is_empty() => {
                        decoded(Meaning::unprefixed(&entries), multipliers)
                    }
                    meanings => decoded(meanings, Vec::new()),
                },
            );
        }
        // A registry may have the millimetre of mercury, and not the metre of it.
        let (other, entries) = PREFIXES
            .iter()
            .find_map(|other| Some((other, self.entries(Some(other), root)?)))?;
        match multipliers.first_mut() {
            Some((base, power)) if *base == other.base => *power -= other.power,
            _ => multipliers.push((other.base, -other.power)),
        }
        Some(decoded(Meaning::unprefixed(&entries), multipliers))
    }

    /// Those that are just this unit with just this prefix.
    fn entries(
        &self,
        prefix: Option<&'static CodedPrefix>,
        root: &CodedRoot,
    ) -> Option<Vec<EntryId>> {
        let index = self.index;
        let code = UcumSymbol {
            prefix,
            atom: root.atom,
        }
        .text();
        // A centiday would be `cd`, which is the candela.
        let is_its_code =
            prefix.is_none() || codes::ucum_symbol(&code).is_some_and(|own| own.prefix == prefix);
        let mut found = Vec::from(if is_its_code {
            index.codes.get(&code)
        } else {
            &[]
        });
        for name in &root.names {
            if found.is_empty() {
                let name = format_smolstr!("{}{name}", prefix.map_or("", |own| own.name));
                let (citing, called) = (index.addresses.get(&name), index.names.get(&name));
                found.extend(citing.iter().filter(|id| called.contains(id)));
                if found.is_empty() {
                    found.extend(if called.is_empty() { citing } else { called });
                }
            }
        }
        (!found.is_empty()).then_some(found)
    }
}

impl CodedRoot {
    fn of_atom(atom: &'static str) -> Self {
        let named = NAMED_UNITS.iter().filter(|unit| unit.ucum == atom);
        Self {
            atom,
            names: named.map(|unit| squeezed(unit.name)).collect(),
        }
    }
}

/// A name in lower case, without its spaces and hyphens.
pub fn squeezed(name: &str) -> SmolStr {
    let letters = name.chars().filter(|c| !" -_".contains(*c));
    letters.flat_map(char::to_lowercase).collect()
}

/// The name of the one unit whose address in the SI Reference Point an entry cites.
pub fn cited_name(entry: &Entry) -> Option<SmolStr> {
    let cited = [Field::Url, Field::Source].map(|field| entry.text(field).trim());
    let name = cited.into_iter().find_map(codes::unit_in_address)?;
    name.chars()
        .all(char::is_alphabetic)
        .then(|| squeezed(name))
}
