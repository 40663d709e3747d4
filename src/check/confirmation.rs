//! How well each conversion and cast is borne out.

/// From the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confirmation {
    Definition,
    /// A unit that is wrong in all of its conversions agrees with every route.
    Route,
    Unchecked,
    Contradicted,
}

impl Confirmation {
    pub const ALL: [Self; 4] = [
        Self::Definition,
        Self::Route,
        Self::Unchecked,
        Self::Contradicted,
    ];

    /// Promised to scripts.
    pub fn word(self) -> &'static str {
        match self {
            Self::Definition => "definition",
            Self::Route => "route",
            Self::Unchecked => "unchecked",
            Self::Contradicted => "contradicted",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Definition => "confirmed by a definition",
            Self::Route => "confirmed only by another route",
            Self::Unchecked => "unchecked",
            Self::Contradicted => "contradicted",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Definition => {
                "It agrees with the built-in definitions of its two units, as far as its digits go."
            }
            Self::Route => {
                "Other entries give the same number, but no definition was found to hold them against."
            }
            Self::Unchecked => {
                "Nothing but its own inverse can be compared with it, so a wrong number would go unseen."
            }
            Self::Contradicted => "A definition or another route gives a different number.",
        }
    }
}
