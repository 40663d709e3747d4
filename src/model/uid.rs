//! Identifiers: a name for people and a UUID for machines.

use smol_str::SmolStr;
use uuid::Uuid;

/// The identifier of an entry, or a link to one. Links are followed by their UUID.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Uid {
    pub name: SmolStr,
    pub uuid: Uuid,
}

/// How a registry names its identifiers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Convention {
    #[default]
    Concept,
    /// That of the mlayer.org register: `as_length`, `ra_si_m`.
    Register,
}

impl Uid {
    pub fn random(name: &str) -> Self {
        Self {
            name: name.into(),
            uuid: Uuid::new_v4(),
        }
    }

    /// The aspect that stands for having none.
    pub const NO_ASPECT: Self = Self {
        name: SmolStr::new_static("ml_no_aspect"),
        uuid: Uuid::from_u128(295_504_637_700_214_937_127_120_941_173_285_352_815),
    };

    /// The id of that aspect in the mlayer.org layout.
    pub const NO_ASPECT_ROW: &str = "AS1";

    /// The UUID of the mlayer.org row with an id such as `SC13`. Every export of a register gives
    /// the same ones.
    pub fn of_row(id: &str) -> Uuid {
        const NAMESPACE: Uuid = Uuid::from_u128(0x6d6c_6179_6572_5e6f_9267_2f72_6f77_7301);
        if id == Self::NO_ASPECT_ROW {
            Self::NO_ASPECT.uuid
        } else {
            Uuid::new_v5(&NAMESPACE, id.as_bytes())
        }
    }

    pub fn is_no_aspect(&self) -> bool {
        self.uuid == Self::NO_ASPECT.uuid || self.name == "ml_no_aspect"
    }

    /// Why a text cannot be the name of an identifier, if it cannot.
    pub fn name_problem(name: &str) -> Option<&'static str> {
        let is_bad = name.is_empty()
            || name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '"');
        is_bad.then_some("an identifier must not be empty, or hold spaces or quotation marks")
    }

    /// The UUID as registries write it: one decimal integer.
    pub fn number(&self) -> u128 {
        self.uuid.as_u128()
    }
}
