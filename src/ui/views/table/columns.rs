//! What the table of each kind shows.

use crate::check::{Confirmation, Report};
use crate::convert::{Converter, Term, coherent_size};
use crate::model::{EntryId, Field, Kind, Placement, Registry, Type};

/// How many scales are tried for the dimensions of one that states none.
const NEAREST_SCALES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shows {
    Name,
    Symbol,
    Dimensions,
    Formula,
    /// What bears a conversion out.
    Checked,
    /// A conversion's scale, by symbol and name.
    End(Field),
    Plain(Field),
}

/// The columns of a table, the most important first.
pub struct Columns {
    pub all: &'static [Shows],
    /// How many of the first it takes to tell one row from another. They are never left out.
    pub identifying: usize,
}

pub fn columns(kind: Kind) -> Columns {
    use Field as F;
    use Shows::{Checked, Dimensions, End, Formula, Name, Plain, Symbol};
    let (all, identifying): (&[Shows], _) = match kind {
        Kind::Aspect => (&[Name, Symbol, Dimensions, Plain(F::Definition)], 2),
        Kind::Reference => (&[Name, Symbol, Dimensions, Plain(F::Source)], 2),
        Kind::Scale => (
            &[
                Name,
                Symbol,
                Plain(F::ScaleType),
                Plain(F::Aspects),
                Dimensions,
            ],
            2,
        ),
        Kind::Conversion => (
            &[
                End(F::From),
                End(F::To),
                Formula,
                Checked,
                Plain(F::Accuracy),
            ],
            3,
        ),
        Kind::AspectConversion => (
            &[End(F::From), End(F::To), Plain(F::Aspect), Formula, Checked],
            3,
        ),
        Kind::Cast => (
            &[
                End(F::From),
                Plain(F::FromAspect),
                End(F::To),
                Plain(F::ToAspect),
                Formula,
                Checked,
            ],
            4,
        ),
        Kind::UnitSystem | Kind::QuantitySystem => (
            &[
                Name,
                Plain(F::Version),
                Plain(F::EffectiveDate),
                Plain(F::EndDate),
            ],
            2,
        ),
        Kind::Prefix => (&[Name, Symbol, Plain(F::Factor)], 3),
        Kind::Alias => (&[Name, Plain(F::Target), Plain(F::QuantitySystem)], 2),
        Kind::BaseDimension => (&[Name, Symbol, Plain(F::Index), Plain(F::Reference)], 2),
        Kind::ScaleType => (&[Name, Plain(F::DataType), Plain(F::Definition)], 2),
        Kind::ScaleOperation => (
            &[
                Plain(F::Operation),
                Plain(F::FirstOperand),
                Plain(F::SecondOperand),
                Plain(F::ResultType),
            ],
            4,
        ),
        Kind::AspectRelation => (&[Name, Formula], 2),
        Kind::Waiver => (&[Plain(F::About), Plain(F::Rule), Plain(F::Reason)], 2),
    };
    Columns { all, identifying }
}

/// What a table is sorted by until the user chooses.
pub fn first_order(kind: Kind) -> Shows {
    match kind {
        Kind::Prefix => Shows::Plain(Field::Factor),
        Kind::BaseDimension => Shows::Plain(Field::Index),
        _ => columns(kind).all[0],
    }
}

/// What the entries of a kind are for.
pub fn purpose(kind: Kind) -> &'static str {
    match kind {
        Kind::Aspect => "Kinds of quantity, such as length or torque.",
        Kind::Reference => "The units themselves, with their names and symbols.",
        Kind::Scale => "A reference with a scale type. Values are expressed on scales.",
        Kind::Conversion => "From one scale to another, under any aspect.",
        Kind::AspectConversion => "From one scale to another, under one aspect only.",
        Kind::Cast => "Changes that may alter the aspect or lose information.",
        Kind::UnitSystem => "Systems of units, with the base units that dimensions refer to.",
        Kind::QuantitySystem => "Systems of quantities, and their editions.",
        Kind::Prefix => "The multiples that any prefixable unit may take.",
        Kind::Alias => "Further names for aspects and units, for typing and searching.",
        Kind::BaseDimension => "What the dimensions of aspects are stated in.",
        Kind::ScaleType => "Whether the tokens of each type of scale are numbers or text.",
        Kind::ScaleOperation => "The arithmetic that is legal on each type of scale.",
        Kind::AspectRelation => "Equations between aspects, which suggest the aspect of a result.",
        Kind::Waiver => "Findings that were silenced under Problems, each with its reason.",
    }
}

impl Shows {
    pub fn title(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Symbol => "Symbol",
            Self::Dimensions => "Dimensions",
            Self::Formula => "Formula",
            Self::Checked => "Checked",
            Self::End(field) | Self::Plain(field) => field.label(),
        }
    }

    /// What is added to a cell where there is room: the name of a scale, after its symbol.
    pub fn remark(self, registry: &Registry, id: EntryId) -> String {
        let Self::End(field) = self else {
            return String::new();
        };
        let scale = registry
            .follow(&registry[id], field)
            .filter(|&scale| !registry.symbol(scale).is_empty());
        let name = scale
            .and_then(|scale| registry.label_bearer(scale))
            .map(|unit| registry.name(unit));
        name.filter(|name| Some(name) != scale.map(|scale| registry.symbol(scale)).as_ref())
            .unwrap_or_default()
    }

    /// The entry and the field that hold a cell's text, if it can be typed over.
    pub fn text_field(self, registry: &Registry, id: EntryId) -> Option<(EntryId, Field)> {
        let field = match self {
            Self::Name => Field::Name,
            Self::Symbol => Field::Symbol,
            Self::Plain(field)
                if matches!(field.value_type(), Type::Text | Type::Date | Type::Integer) =>
            {
                field
            }
            _ => return None,
        };
        let is_its_unit_s =
            registry.scale(id).is_some() && registry.get(id)?.text(field).is_empty();
        Some((
            if is_its_unit_s {
                registry.label_bearer(id)?
            } else {
                id
            },
            field,
        ))
    }

    pub fn text(self, converter: &Converter, report: Option<&Report>, id: EntryId) -> String {
        let registry = converter.registry();
        let entry = &registry[id];
        match self {
            Self::Name => registry.name(id),
            Self::Symbol => registry.symbol(id),
            Self::Checked => match report.and_then(|report| report.confirmation(id)) {
                Some(Confirmation::Definition) => "by definition".into(),
                Some(Confirmation::Route) => "by route only".into(),
                Some(other) => other.label().into(),
                None => String::new(),
            },
            Self::Dimensions => dimensions(converter, id).unwrap_or_default(),
            Self::Formula if entry.kind() == Kind::AspectRelation => {
                registry.typeset_equation(id).unwrap_or_default()
            }
            Self::Formula => entry
                .function()
                .map_or_else(ToString::to_string, |function| function.typeset()),
            Self::End(field) => match registry.follow(entry, field) {
                Some(scale) => registry.short_name(scale),
                None => Self::Plain(field).text(converter, report, id),
            },
            Self::Plain(field) => entry.get(field).describe(&|link| registry.link_name(link)),
        }
    }
}

/// In base units for a reference or scale, and in base dimensions for an aspect.
fn dimensions(converter: &Converter, id: EntryId) -> Option<String> {
    let registry = converter.registry();
    let size = || coherent_size(converter.network(), &[Term::of(registry.main_scale(id)?)]);
    let dimensions = placement(converter, id).map(|own| own.system_dimensions());
    Some(match dimensions.or_else(|| Some(size()?.dimensions)) {
        Some(dimensions) => registry.typeset_dimensions(&dimensions),
        None => registry.typeset_base_dimensions(&registry.aspect_dimension(id)?),
    })
}

/// Where a reference or scale stands in a system, or else where the unit that it converts to does.
fn placement(converter: &Converter, id: EntryId) -> Option<Placement> {
    let registry = converter.registry();
    registry.stated_placement(id).or_else(|| {
        let start = registry.main_scale(id)?;
        let mut nearest = converter.network().search(start, None).take(NEAREST_SCALES);
        nearest.find_map(|scale| registry.placement(scale)).cloned()
    })
}
