//! The steps of a plan in words.

use num_traits::One;

use super::units::aspect_suffix;
use crate::convert::network::Hop;
use crate::convert::read::Reader;
use crate::convert::route::{Basis, Plan, Step};
use crate::convert::spell;
use crate::formula::{Function, Stacked};
use crate::model::EntryId;
use crate::number::script::exponent_suffix;

pub struct WordedStep {
    pub entry: Option<EntryId>,
    /// What the step does, such as `ft → m`.
    pub title: String,
    pub formula: String,
    /// The same with fractions.
    pub stacked: Vec<Stacked>,
}

pub fn steps(reader: &Reader, plan: &Plan) -> Vec<WordedStep> {
    let worded = |step: &Step| WordedStep {
        entry: step.entry(),
        title: title(reader, step),
        formula: formula(step),
        stacked: match &step.basis {
            Basis::Hop { exponent, .. } if !exponent.is_one() => {
                vec![Stacked::plain(formula(step))]
            }
            _ => step.function.stacked(),
        },
    };
    plan.steps.iter().map(worded).collect()
}

/// A plan in one line: `ft → m: y = 0.3048·x`.
pub fn summary(reader: &Reader, plan: &Plan) -> String {
    let formula = match plan.line() {
        Some(line) if plan.steps.len() != 1 => Function::from(line).typeset(),
        _ => plan
            .steps
            .iter()
            .map(formula)
            .collect::<Vec<_>>()
            .join(", then "),
    };
    let (source, target) = (
        spell::unit(reader, &plan.source),
        spell::unit(reader, &plan.target),
    );
    format!(
        "{source} → {target}{}: {formula}",
        aspect_suffix(reader.registry(), plan.aspect)
    )
}

pub fn title(reader: &Reader, step: &Step) -> String {
    let registry = reader.registry();
    match &step.basis {
        Basis::Hop {
            hop: Hop {
                entry: Some(entry), ..
            },
            ..
        } => registry.name(*entry),
        Basis::Hop { hop, .. } => format!(
            "{} → {}, by prefix",
            registry.short_name(hop.from),
            registry.short_name(hop.to)
        ),
        Basis::Prefix(prefix) => format!("prefix {}", prefix.name),
        Basis::PrefixesOf(unit) => format!("prefix of {}", spell::unit(reader, unit)),
        Basis::CoherentSize(entry) => {
            format!("size of {} in coherent units", registry.short_name(*entry))
        }
        Basis::Counts => "number in the unit".into(),
        Basis::LevelPerUnit => "change of the level's other units".into(),
        Basis::ChangeOfOrigin => "change of origin".into(),
    }
}

pub fn formula(step: &Step) -> String {
    match &step.basis {
        Basis::Hop { hop, exponent } if !exponent.is_one() => {
            format!(
                "{}, factor{}",
                hop.function.typeset(),
                exponent_suffix(*exponent)
            )
        }
        _ => step.function.typeset(),
    }
}
