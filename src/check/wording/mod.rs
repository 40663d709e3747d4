//! Faults in words. No other part of `check` makes a sentence of one.

mod care;
mod evidence;
mod formulas;
mod numbers;
pub mod recognition;
mod shared_rows;
mod structure;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::audit::{Audit, Culprit, Raised};
use super::fault::{Fault, NumberFault, Remedy};
use super::finding::{Contrast, Finding, Fix, Repair};
use crate::model::{EntryId, Field, Kind, Registry};
use crate::store::Locator;

/// A waiver of one of these goes on silencing the same number once a definition is found for it.
const RULES_OF_ROUTES: [&str; 3] = ["inverse-mismatch", "route-mismatch", "prefix-mismatch"];

/// What it takes to name an entry and to say where it is.
struct Names<'a> {
    registry: &'a Registry,
    locator: &'a Locator<'a>,
}

/// Everything that an audit has raised, placed, worded, and marked with its waiver.
pub fn findings(audit: Audit<'_>) -> Vec<Finding> {
    let names = Names {
        registry: audit.registry,
        locator: &audit.locator,
    };
    let findings = audit
        .raised
        .into_iter()
        .map(|raised| names.finding(raised))
        .collect();
    let mut findings = shared_rows::merge(names.registry, names.locator, findings);
    let waivers = names.registry.of_kind(Kind::Waiver);
    let waivers: FxHashMap<_, _> = waivers
        .map(|(id, waiver)| ((waiver.text(Field::Rule), waiver.text(Field::Subject)), id))
        .collect();
    for finding in &mut findings {
        let waiver = |rule| waivers.get(&(rule, finding.subject.as_str())).copied();
        let earlier = match finding.rule.name {
            "definition-mismatch" => &RULES_OF_ROUTES[..],
            _ => &[],
        };
        finding.waiver =
            waiver(finding.rule.name).or_else(|| earlier.iter().find_map(|rule| waiver(rule)));
    }
    findings
}

impl Names<'_> {
    fn finding(&self, raised: Raised) -> Finding {
        let Raised {
            rule,
            culprit,
            fault,
            field,
            entries,
            witnesses,
            evidence,
            remedy,
            repairs,
        } = raised;
        let (title, subject, location) = match culprit {
            Culprit::File(location) => (location.file.clone(), location.file.clone(), location),
            Culprit::Record(id) => {
                let location = self.locator.locate(id, field);
                match self.registry.get(id) {
                    Some(entry) => (self.name(id), entry.identity().to_string(), location),
                    None => (location.to_string(), location.file.clone(), location),
                }
            }
        };
        let contrast = match &fault {
            Fault::Number(NumberFault::Disagreement(accounts)) => {
                Some(numbers::contrast(self.registry, accounts))
            }
            _ => None,
        };
        let fix = remedy.map(|remedy| Fix {
            label: self.label(&remedy, contrast.as_ref(), &repairs),
            repairs,
        });
        Finding {
            rule,
            title,
            message: self.message(&fault),
            fault,
            contrast,
            details: evidence
                .into_iter()
                .map(|own| evidence::detail(self, own))
                .collect(),
            location,
            entries,
            witnesses,
            field,
            fix,
            subject,
            waiver: None,
        }
    }

    fn message(&self, fault: &Fault) -> String {
        match fault {
            Fault::Structure(fault) => structure::message(self, fault),
            Fault::Formula(fault) => formulas::message(self, fault),
            Fault::Number(fault) => numbers::message(self, fault),
            Fault::Care(fault) => care::message(self, fault),
        }
    }

    /// What a fix does, with the value that it writes.
    fn label(&self, remedy: &Remedy, contrast: Option<&Contrast>, repairs: &[Repair]) -> String {
        match remedy {
            Remedy::UseImpliedValue => match (contrast, repairs) {
                (Some(contrast), _) => format!("Set {}", contrast.due),
                (None, [Repair::SetFunction(_, source), ..])
                    if let Ok(function) = source.compile() =>
                {
                    format!("Set {}", function.typeset())
                }
                _ => "Use the implied value".into(),
            },
            Remedy::SetNumber(number) => format!("Set to {number}"),
            Remedy::SetDimensions(dimensions) => format!("Set to {dimensions}"),
            Remedy::Respell => match repairs {
                [Repair::Set(_, Field::Parameters, parameters)] => {
                    format!("Write {}", assignments(&parameters.to_pairs()))
                }
                [Repair::SetFunction(_, source)] => {
                    format!("Write {}", assignments(&source.parameters))
                }
                [Repair::Set(_, _, value)] => format!("Write {value}"),
                _ => "Respell it".into(),
            },
            Remedy::RemoveParameters => "Remove it".into(),
            Remedy::DeleteCopy => "Delete this copy".into(),
            Remedy::Relink(name) => format!("Link to {name}"),
            Remedy::AddEntry => "Add the entry".into(),
            Remedy::RenewManifest => "Make the manifest true".into(),
            Remedy::UpdateNames => "Update the name".into(),
            Remedy::MoveTo(path) => format!("Move to {path}"),
        }
    }

    fn name(&self, id: EntryId) -> String {
        self.registry.name(id)
    }

    fn identifier(&self, id: EntryId) -> &str {
        self.registry.uid_name(id)
    }

    fn place(&self, id: EntryId) -> String {
        self.locator.locate(id, None).to_string()
    }

    /// The function of a conversion or cast.
    fn formula(&self, id: EntryId) -> String {
        self.registry[id]
            .function()
            .map_or_else(ToString::to_string, |function| function.typeset())
    }
}

fn assignments(parameters: &[(SmolStr, SmolStr)]) -> String {
    let texts: Vec<_> = parameters
        .iter()
        .map(|(name, text)| format!("{name} = {text}"))
        .collect();
    texts.join(", ")
}
