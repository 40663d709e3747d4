//! A result.

/// The result of a conversion, a cast or a calculation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted {
    /// The value, to 15 significant digits.
    pub value: String,
    /// The whole value, such as `200/9` or `π/2`, unless it is approximate or not a number.
    pub exact: Option<String>,
    /// The standard uncertainty of the value, in the same unit, if an input or a factor has one.
    pub uncertainty: Option<String>,
    /// Where that uncertainty comes from.
    pub budget: Vec<Contribution>,
    /// For a target such as `ft in`, the value parted among those units. `value` is then the total
    /// in the last of them.
    pub mixed: Option<String>,
    /// The unit, in a spelling that the same call accepts.
    pub unit: String,
    /// What should be known about the result, such as that it rests on a measured value.
    pub notes: Vec<String>,
}

/// What one input adds to the uncertainty of a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contribution {
    /// The input's name, or else its place, such as `value 2`.
    pub input: String,
    /// The change in the result for a change of one of the input's own unit.
    pub sensitivity: String,
    /// The standard uncertainty that the input alone gives the result, in the result's unit.
    pub uncertainty: String,
}
