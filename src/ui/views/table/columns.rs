//! What the table of each kind shows.

use crate::check::{Confirmation, Report};
use crate::convert::Converter;
use crate::model::{EntryId, Field, Kind, Placement};

/// How many scales are tried for the dimensions of one that states none.
const NEAREST_SCALES: usize = 8;

#[derive(Clone, Copy)]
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

pub struct TableColumn {
    pub shows: Shows,
    /// Its width, relative to the others.
    pub share: f32,
}

/// The most important first.
pub fn columns(kind: Kind) -> Vec<TableColumn> {
    let column = |&(shows, share)| TableColumn { shows, share };
    layout(kind).iter().map(column).collect()
}

fn layout(kind: Kind) -> &'static [(Shows, f32)] {
    use Field as F;
    use Shows::{Checked, Dimensions, End, Formula, Name, Plain, Symbol};
    match kind {
        Kind::Aspect => &[
            (Name, 3.0),
            (Symbol, 1.2),
            (Dimensions, 2.0),
            (Plain(F::Definition), 5.0),
        ],
        Kind::Reference => &[
            (Name, 3.5),
            (Symbol, 2.0),
            (Dimensions, 2.0),
            (Plain(F::Source), 3.0),
        ],
        Kind::Scale => &[
            (Name, 3.5),
            (Symbol, 2.0),
            (Plain(F::ScaleType), 1.6),
            (Plain(F::Aspects), 4.0),
            (Dimensions, 2.0),
        ],
        Kind::Conversion => &[
            (End(F::From), 3.0),
            (End(F::To), 3.0),
            (Formula, 3.5),
            (Checked, 2.0),
            (Plain(F::Accuracy), 1.5),
        ],
        Kind::AspectConversion => &[
            (End(F::From), 3.0),
            (End(F::To), 3.0),
            (Plain(F::Aspect), 2.5),
            (Formula, 3.0),
            (Checked, 2.0),
        ],
        Kind::Cast => &[
            (End(F::From), 3.0),
            (End(F::To), 3.0),
            (Plain(F::ToAspect), 2.5),
            (Plain(F::FromAspect), 2.5),
            (Formula, 3.0),
            (Checked, 2.0),
        ],
        Kind::UnitSystem | Kind::QuantitySystem => &[
            (Name, 3.0),
            (Plain(F::Version), 2.5),
            (Plain(F::EffectiveDate), 2.0),
            (Plain(F::EndDate), 2.0),
        ],
        Kind::Prefix => &[(Name, 1.0), (Symbol, 1.0), (Plain(F::Factor), 1.0)],
        Kind::Alias => &[
            (Name, 1.0),
            (Plain(F::Target), 1.0),
            (Plain(F::QuantitySystem), 1.0),
        ],
        Kind::BaseDimension => &[
            (Name, 3.0),
            (Symbol, 1.5),
            (Plain(F::Index), 1.5),
            (Plain(F::Reference), 2.0),
        ],
        Kind::ScaleType => &[
            (Name, 1.0),
            (Plain(F::DataType), 1.0),
            (Plain(F::Definition), 4.0),
        ],
        Kind::ScaleOperation => &[
            (Plain(F::Operation), 1.0),
            (Plain(F::FirstOperand), 1.0),
            (Plain(F::SecondOperand), 1.0),
            (Plain(F::ResultType), 1.0),
        ],
        Kind::AspectRelation => &[(Name, 1.0), (Formula, 2.0)],
        Kind::Waiver => &[
            (Plain(F::About), 2.0),
            (Plain(F::Rule), 2.0),
            (Plain(F::Reason), 4.0),
        ],
    }
}

/// What the entries of a kind are for.
pub fn purpose(kind: Kind) -> &'static str {
    match kind {
        Kind::Aspect => "Kinds of quantity, such as length or torque.",
        Kind::Reference => "Units and other references. To add a unit, start here.",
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
                Some(scale) if registry.name(scale) != registry.symbol(scale) => {
                    format!("{}   {}", registry.symbol(scale), registry.name(scale))
                        .trim()
                        .into()
                }
                _ => Self::Plain(field).text(converter, report, id),
            },
            Self::Plain(field) => entry.get(field).describe(&|link| registry.link_name(link)),
        }
    }
}

/// In base units for a reference or scale, and in base dimensions for an aspect.
fn dimensions(converter: &Converter, id: EntryId) -> Option<String> {
    let registry = converter.registry();
    Some(match placement(converter, id) {
        Some(placement) => registry.typeset_dimensions(&placement.system_dimensions()),
        None => registry
            .aspect_dimension(id)?
            .typeset(&registry.base_dimension_symbols()),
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
