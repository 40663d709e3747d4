//! Notes on tidiness, in words.

use super::Names;
use crate::check::fault::CareFault;
use crate::model::{Breach, Word};

pub fn message(names: &Names<'_>, fault: &CareFault) -> String {
    match fault {
        CareFault::Naming { entry, breach } => format!(
            "{}, but is {}",
            convention(*breach),
            names.identifier(*entry)
        ),
        CareFault::SharedSymbol { first } => {
            format!(
                "{} is also the symbol of {}",
                names.registry.symbol(*first),
                names.identifier(*first)
            )
        }
        CareFault::RepeatedUnit { first } => {
            format!(
                "it is the same unit as {} at {}",
                names.name(*first),
                names.place(*first)
            )
        }
        CareFault::NoRouteToBase => "no route joins it to the base units".into(),
        CareFault::UnusedReference => "no scale uses it".into(),
        CareFault::NoRoute => "nothing converts to or from it".into(),
        CareFault::AssumedEncoding => "the file is read as Windows-1252".into(),
    }
}

fn convention(breach: Breach) -> String {
    match breach {
        Breach::HasSpace => "an identifier has no spaces".into(),
        Breach::LacksMlPrefix => "the identifier should start with “ml_”".into(),
        Breach::LacksScaleType(scale_type) => {
            format!(
                "the identifier should have its scale type as the suffix “_{}”",
                scale_type.word()
            )
        }
        Breach::LacksFamily => {
            "the identifier should start with its system or family, as in “si_”".into()
        }
        Breach::LacksSystemSuffix => "the identifier should end in “_system”".into(),
    }
}
