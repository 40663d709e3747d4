//! The kinds of entry.

/// What an entry defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Aspect,
    Reference,
    Scale,
    Conversion,
    AspectConversion,
    Cast,
    UnitSystem,
    QuantitySystem,
    Prefix,
    Alias,
    BaseDimension,
    ScaleType,
    ScaleOperation,
    AspectRelation,
    /// A finding that the curator has silenced.
    Waiver,
}

impl Kind {
    pub const ALL: [Self; 15] = [
        Self::Aspect,
        Self::Reference,
        Self::Scale,
        Self::Conversion,
        Self::AspectConversion,
        Self::Cast,
        Self::UnitSystem,
        Self::QuantitySystem,
        Self::Prefix,
        Self::Alias,
        Self::BaseDimension,
        Self::ScaleType,
        Self::ScaleOperation,
        Self::AspectRelation,
        Self::Waiver,
    ];

    pub const MAPPINGS: [Self; 3] = [Self::Conversion, Self::AspectConversion, Self::Cast];

    /// The kind's name in a sentence, and as the title of its table.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Aspect => ("aspect", "Aspects"),
            Self::Reference => ("reference", "References"),
            Self::Scale => ("scale", "Scales"),
            Self::Conversion => ("conversion", "Conversions"),
            Self::AspectConversion => ("aspect conversion", "Aspect conversions"),
            Self::Cast => ("cast", "Casts"),
            Self::UnitSystem => ("unit system", "Unit systems"),
            Self::QuantitySystem => ("quantity system", "Quantity systems"),
            Self::Prefix => ("prefix", "Prefixes"),
            Self::Alias => ("alias", "Aliases"),
            Self::BaseDimension => ("base dimension", "Base dimensions"),
            Self::ScaleType => ("scale type", "Scale types"),
            Self::ScaleOperation => ("scale operation", "Scale operations"),
            Self::AspectRelation => ("aspect relation", "Aspect relations"),
            Self::Waiver => ("waiver", "Waivers"),
        }
    }

    pub fn noun(self) -> &'static str {
        let (noun, _) = self.names();
        noun
    }

    pub fn title(self) -> &'static str {
        let (_, title) = self.names();
        title
    }

    /// For the kinds that a newcomer is asked to choose before knowing the word.
    pub fn meaning(self) -> Option<&'static str> {
        Some(match self {
            Self::Aspect => "An aspect is the kind of quantity, which tells torque from energy.",
            Self::Reference => {
                "A reference is the unit itself, such as the metre, with its name and symbol."
            }
            Self::Scale => "A scale is a unit with a type of data, such as points or differences.",
            _ => return None,
        })
    }

    /// Whether the entry is a function between two scales, known by its ends and not by a name.
    pub fn is_mapping(self) -> bool {
        Self::MAPPINGS.contains(&self)
    }

    /// Whether the reference implementation knows this kind.
    pub fn is_classic(self) -> bool {
        self <= Self::UnitSystem
    }

    /// Whether a registry that has no entry of this kind uses the built-in ones.
    pub fn has_standard_table(self) -> bool {
        matches!(
            self,
            Self::Prefix | Self::BaseDimension | Self::ScaleType | Self::ScaleOperation
        )
    }
    /// The kind that this one is listed under. The two kinds of conversion share a table.
    pub fn table(self) -> Self {
        if self == Self::AspectConversion {
            Self::Conversion
        } else {
            self
        }
    }
}
