//! The fields that each kind of entry has.

use super::{Field, Kind};

impl Kind {
    /// No kind has more fields than this.
    pub const MAX_FIELDS: usize = 27;

    /// The fields, in the order that forms and spreadsheets show them.
    pub fn fields(self) -> &'static [Field] {
        use Field as F;
        macro_rules! fields {
            ($($field:ident)+) => { &[$(F::$field,)+ F::Source, F::Url, F::Tags] };
        }
        match self {
            Self::Aspect => fields!(
                Name Symbol Uid Definition Dimension ScaleType Nature Refines Qualifiers
                MustBeStated Translations
            ),
            Self::Reference => fields!(
                Name Symbol Uid Symbols Prefixable PrefixRange System Dimensions Prefix
                PrefixedRoot PrefixedFactor SystematicInSystem Special Systematic RecognisedBy
                AlsoIn QuantitySystem UcumCode UcumDescription Zero Range WrittenAs DefinedAs
                Translations
            ),
            Self::Scale => fields!(
                Reference ScaleType Uid Systematic Aspects Symbols Range Levels Differences Zero
                RecognisedBy System Dimensions Prefix PrefixedRoot PrefixedFactor
                SystematicInSystem Special Name Symbol RangePoints
            ),
            Self::Conversion => {
                fields!(From To Function Parameters Table Accuracy Uncertainty MeasuredConstant)
            }
            Self::AspectConversion => {
                fields!(Aspect From To Function Parameters Table Accuracy Uncertainty MeasuredConstant)
            }
            Self::Cast => {
                fields!(From FromAspect To ToAspect Function Parameters Table Accuracy Uncertainty MeasuredConstant Condition)
            }
            Self::UnitSystem => {
                fields!(Name Uid Basis BasisPairs Version EffectiveDate EndDate QuantitySystem)
            }
            Self::QuantitySystem => fields!(Name Uid Version EffectiveDate EndDate UnitSystem),
            Self::Prefix => fields!(Name Symbol Uid Factor Symbols Translations),
            Self::Alias => fields!(Name Target Uid QuantitySystem),
            Self::BaseDimension => fields!(Name Symbol Uid Index Reference Translations),
            Self::ScaleType => fields!(Name Uid DataType Definition),
            Self::ScaleOperation => {
                fields!(Operation FirstOperand SecondOperand ResultType Natures Uid)
            }
            Self::AspectRelation => fields!(Name Uid ResultAspect Factors),
            Self::Waiver => &[F::Rule, F::Reason, F::About, F::Subject, F::Uid],
        }
    }

    /// Whether a field that is emptied stays in the entry, because other programs look for it.
    pub fn keeps_empty(self, field: Field) -> bool {
        self.requires(field) || matches!(field, Field::Name | Field::Symbol) && self != Self::Scale
    }

    /// Whether an entry of this kind is incomplete without the field.
    pub fn requires(self, field: Field) -> bool {
        use Field as F;
        match field {
            F::Name => !matches!(self, Self::Reference | Self::Aspect | Self::Scale),
            F::Symbol => matches!(self, Self::Prefix | Self::BaseDimension),
            F::ScaleType | F::Reference => self == Self::Scale,
            F::Uid
            | F::From
            | F::To
            | F::FromAspect
            | F::ToAspect
            | F::Aspect
            | F::Function
            | F::Parameters
            | F::Factor
            | F::Target
            | F::Index
            | F::DataType
            | F::Operation
            | F::FirstOperand
            | F::ResultType
            | F::ResultAspect
            | F::Factors
            | F::Rule
            | F::Reason
            | F::Subject => true,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kinds_are_listed_in_order_and_within_the_limit_on_fields() {
        for (index, kind) in Kind::ALL.into_iter().enumerate() {
            assert!(
                kind as usize == index && kind.fields().len() <= Kind::MAX_FIELDS,
                "{kind:?}"
            );
        }
    }
}
