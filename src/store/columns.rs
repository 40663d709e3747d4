//! Which fields the columns of the mlayer.org tables stand for.

use crate::model::Field;

/// The fields that a column is read into.
pub fn fields_of(column: &str) -> &'static [Field] {
    use Field as F;
    match column {
        "ml_name" => &[F::Uid],
        "name" => &[F::Name],
        "reference" | "sources" => &[F::Source],
        "unit_id" => &[F::Reference],
        "type" => &[F::ScaleType],
        "parameters" | "function_id" => &[F::Function, F::Parameters],
        "prefix_id" => &[F::PrefixedFactor, F::Prefix, F::PrefixedRoot],
        "root_scale_id" => &[F::PrefixedRoot],
        "system_dimensions_id" => &[F::Dimensions, F::System],
        "system_id" => &[F::System, F::RecognisedBy],
        "is_systematic" => &[F::Systematic, F::SystematicInSystem, F::Prefix],
        "is_special" => &[F::Special],
        "ref_point" | "in_point" => &[F::Zero],
        "ref_point_l" | "ref_point_h" => &[F::Range],
        "bi_point_l" | "bi_point_h" => &[F::RangePoints, F::Range],
        "basis" | "n" => &[F::Basis, F::BasisPairs],
        "numerator" | "denominator" => &[F::Factor],
        _ => &[],
    }
}
