//! The scale that a new unit is joined to, which is added too if the registry lacks it.

use std::collections::BTreeMap;

use num_rational::Rational32;

use super::DefineError;
use super::additions::{Additions, FieldValues, Under, labels, list_of};
use crate::convert::{CoherentSize, Converter, Term, Unit, coherent_size, fold_symbol, present};
use crate::formula::{Affine, Source};
use crate::model::{
    EntryId, Field, Kind, Placement, ScaleType, Uid, Value, Word, add_exponents, typeset_symbol,
};
use crate::number::Number;
use crate::sorting::Arrange;

/// How far from a scale the coherent unit of its family is looked for.
const NEAREST_SCALES: usize = 8;

pub struct Anchor {
    pub link: Uid,
    /// None if it is being added.
    pub scale: Option<EntryId>,
    /// How many of it the unit of the definition is.
    pub factor: Number,
    pub aspects: Vec<EntryId>,
    /// Whether the new scale should list those, because conversions alone would not tell them.
    pub lists_aspects: bool,
}

/// The unit that is being defined, which may itself be the scale that has to be added.
#[derive(Clone, Copy)]
pub struct Newcomer<'a> {
    pub labels: &'a FieldValues,
    pub symbol: &'a str,
    /// Whether it is exactly one of the unit of its definition.
    pub is_the_unit: bool,
    pub aspect: Option<EntryId>,
}

impl Anchor {
    pub fn of(
        additions: &mut Additions<'_>,
        unit: &Unit,
        newcomer: Newcomer<'_>,
    ) -> Result<Self, DefineError> {
        let (converter, registry) = (&additions.version.converter, additions.registry());
        let mut aspects = unit
            .terms
            .iter()
            .filter_map(|term| term.aspect)
            .chain(newcomer.aspect);
        if let Some(mark) = aspects.find(|&aspect| registry.wider_aspect(aspect).is_some()) {
            return Err(DefineError::Qualified(registry.name(mark)));
        }
        let one = unit
            .terms
            .is_empty()
            .then(|| converter.reader().first_unit("1"))
            .flatten();
        let mut anchor = match one.as_ref().unwrap_or(unit).single() {
            Some(single) => Self::existing(additions, single.scale, single.factor)?,
            None => Self::of_compound(additions, unit, newcomer)?,
        };
        if let Some(aspect) = newcomer.aspect {
            // A compound may express any aspect, and so may the scale that it comes down to.
            let is_open = |scale| unit.single().is_none() && registry.is_systematic(scale);
            if let Some(scale) = anchor
                .scale
                .filter(|&scale| !is_open(scale) && !converter.network().expresses(scale, aspect))
            {
                return Err(DefineError::OtherAspect {
                    unit: registry.name(scale),
                    aspect: registry.name(aspect),
                });
            }
            (anchor.aspects, anchor.lists_aspects) = (vec![aspect], true);
        }
        Ok(anchor)
    }

    pub fn existing(
        additions: &Additions<'_>,
        scale: EntryId,
        factor: Number,
    ) -> Result<Self, DefineError> {
        let registry = additions.registry();
        let link = registry[scale]
            .uid()
            .ok_or_else(|| DefineError::UnknownSize(registry.name(scale)))?;
        Ok(Self {
            link: link.clone(),
            scale: Some(scale),
            factor,
            aspects: additions.version.converter.network().own_aspects(scale),
            lists_aspects: registry.declared_aspects(scale).next().is_some(),
        })
    }

    fn of_compound(
        additions: &mut Additions<'_>,
        unit: &Unit,
        newcomer: Newcomer<'_>,
    ) -> Result<Self, DefineError> {
        let converter = &additions.version.converter;
        let size = coherent_size(converter.network(), &unit.terms)
            .ok_or_else(|| DefineError::UnknownSize(present::unit(converter.registry(), unit)))?;
        let (registry, network) = (converter.registry(), converter.network());
        let related = converter.aspects_of_product(unit);
        let aspects = newcomer
            .aspect
            .map_or(related.clone(), |aspect| vec![aspect]);
        let namesakes = spelt_with_same_names(converter, unit, &size);
        let expresses_them = |(scale, _): &&(EntryId, Number)| {
            aspects
                .iter()
                .all(|&aspect| network.expresses(*scale, aspect))
        };
        if let Some((scale, own)) = namesakes.iter().find(expresses_them) {
            return Self::existing(additions, *scale, size.size.divide(own)?);
        }
        let is_at_risk = unit.scales().any(|scale| network.has_rival(scale));
        let spelt = converter.spell(unit);
        if let Some(aspect) = newcomer
            .aspect
            .filter(|own| is_at_risk && !related.is_empty() && !related.contains(own))
        {
            return Err(DefineError::OtherAspect {
                unit: spelt,
                aspect: registry.name(aspect),
            });
        }
        let mut anchor = Self::systematic(
            additions,
            &size,
            Newcomer {
                is_the_unit: newcomer.is_the_unit && size.size.is_one(),
                ..newcomer
            },
        )?;
        // In the tables every conversion is under an aspect, which must be the right one of the rivals'.
        match (is_at_risk, additions.layout().is_tables()) {
            (true, true) if aspects.is_empty() => return Err(DefineError::NeedsAspect),
            (true, false) => anchor = anchor.spelt_out(additions, &spelt, &aspects, newcomer)?,
            _ => {}
        }
        if !aspects.is_empty() {
            (anchor.aspects, anchor.lists_aspects) = (aspects, true);
        }
        Ok(anchor)
    }

    /// The scale that compounds of some dimensions come down to.
    fn systematic(
        additions: &mut Additions<'_>,
        CoherentSize { dimensions, size }: &CoherentSize,
        newcomer: Newcomer<'_>,
    ) -> Result<Self, DefineError> {
        let (registry, prefixes) = (
            additions.registry(),
            &additions.version.converter.network().prefixes,
        );
        if let Some(known) = prefixes
            .systematic(dimensions.system, &dimensions.exponents)
            .first()
        {
            return Self::existing(additions, known.scale, size.divide(&known.factor)?);
        }
        let placement = vec![
            (
                Field::System,
                registry[dimensions.system].get(Field::Uid).clone(),
            ),
            (
                Field::Dimensions,
                Value::text(dimensions.exponents.to_string()),
            ),
            (
                Field::Prefix,
                Value::from_fraction(&Number::one()).unwrap_or_default(),
            ),
        ];
        let symbol = registry.typeset_dimensions(dimensions);
        let link = add_helper(
            additions,
            &symbol,
            newcomer,
            placement,
            (Field::Systematic, Value::Flag(true)),
        );
        Ok(Self {
            link,
            scale: None,
            factor: size.clone(),
            aspects: Vec::new(),
            lists_aspects: false,
        })
    }

    /// A scale that is spelt as the compound, and leads down to this systematic one but not back.
    /// It keeps a unit that is defined in Sv/h from converting to Gy/h.
    fn spelt_out(
        self,
        additions: &mut Additions<'_>,
        symbol: &str,
        aspects: &[EntryId],
        newcomer: Newcomer<'_>,
    ) -> Result<Self, DefineError> {
        let aspects = additions.links(aspects);
        let link = add_helper(
            additions,
            symbol,
            newcomer,
            Vec::new(),
            (Field::Aspects, list_of(&aspects)),
        );
        let down = Source::of_line(&Affine::scaling(self.factor)).ok_or(DefineError::Inexact)?;
        additions.add_conversion([&link, &self.link], &down, Under::Any(&[]), &[])?;
        if !aspects.is_empty() {
            let up = down.inverse().ok_or(DefineError::Inexact)?;
            additions.add_conversion([&self.link, &link], &up, Under::Only(&aspects), &[])?;
        }
        Ok(Self {
            link,
            scale: None,
            factor: Number::one(),
            aspects: Vec::new(),
            lists_aspects: false,
        })
    }
}

/// A reference that is known by its compound symbol, and its ratio scale, to which the link is.
fn add_helper(
    additions: &mut Additions<'_>,
    symbol: &str,
    newcomer: Newcomer<'_>,
    of_unit: FieldValues,
    of_scale: (Field, Value),
) -> Uid {
    let converter = &additions.version.converter;
    let terms = |symbol| {
        converter
            .reader()
            .first_unit(&typeset_symbol(symbol))
            .map(|unit| unit.terms)
    };
    let is_newcomer = newcomer.is_the_unit
        && (fold_symbol(symbol) == fold_symbol(newcomer.symbol)
            || terms(symbol).is_some_and(|own| Some(own) == terms(newcomer.symbol)));
    let labels = if is_newcomer {
        newcomer.labels.clone()
    } else {
        labels(symbol, symbol)
    };
    let reference = additions.add_named(Kind::Reference, [labels, of_unit].concat());
    additions.main = is_newcomer
        .then(|| reference.clone())
        .or(additions.main.take());
    let ratio = (Field::ScaleType, Value::text(ScaleType::Ratio.word()));
    additions.add_named(
        Kind::Scale,
        vec![(Field::Reference, Value::Uid(reference)), ratio, of_scale],
    )
}

/// The registered compounds with the same dimensions and the same named units, such as Sv/s for
/// mSv/h, each with its size in coherent units. The coherent ones come first.
fn spelt_with_same_names(
    converter: &Converter,
    unit: &Unit,
    size: &CoherentSize,
) -> Vec<(EntryId, Number)> {
    let wanted = named_powers(converter, &unit.terms);
    let namesake = |(scale, _)| {
        let terms = converter
            .reader()
            .symbol_terms(scale)
            .filter(|_| !wanted.is_empty())?;
        let own = coherent_size(converter.network(), &[Term::of(scale)])?;
        (own.dimensions == size.dimensions && named_powers(converter, terms) == wanted)
            .then_some((scale, own.size))
    };
    let mut namesakes: Vec<_> = converter.registry().scales().filter_map(namesake).collect();
    namesakes.arrange_by_key(|(_, size)| !size.is_one());
    namesakes
}

/// The power of each family that has a coherent unit with a name of its own.
fn named_powers(converter: &Converter, terms: &[Term]) -> BTreeMap<EntryId, Rational32> {
    let (mut powers, network) = (BTreeMap::<_, Rational32>::new(), converter.network());
    for term in terms {
        let Some(scale) = term
            .scale()
            .filter(|&scale| network.families.is_restricted(scale))
        else {
            continue;
        };
        // A register, which converts only under aspects, makes every unit a family of its own.
        let is_coherent = |own| {
            network.families.of(own) == network.families.of(scale)
                && converter
                    .registry()
                    .placement(own)
                    .is_some_and(Placement::is_coherent)
        };
        if network
            .search(scale, None)
            .take(NEAREST_SCALES)
            .any(is_coherent)
            || network.has_rival(scale)
        {
            let sum = powers.entry(network.families.of(scale)).or_default();
            *sum = add_exponents(*sum, term.exponent).unwrap_or(term.exponent);
        }
    }
    powers
}
