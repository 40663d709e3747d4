//! What people know an entry by.

use smol_str::{SmolStr, StrExt};

/// A name in any case is the same name. A symbol in another case is another symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Labels {
    pub name: SmolStr,
    pub symbol: SmolStr,
}

impl Labels {
    pub fn new(name: &str, symbol: &str) -> Self {
        Self {
            name: name.trim().to_lowercase_smolstr(),
            symbol: symbol.trim().into(),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.name.is_empty() && self.symbol.is_empty()
    }

    /// Whether they have the name or a symbol in common.
    pub fn overlap(&self, other: &Self) -> bool {
        self.name == other.name || (!self.symbol.is_empty() && self.symbol == other.symbol)
    }
}
