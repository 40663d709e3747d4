//! What a finding rests on, in words.

use super::{Names, recognition};
use crate::check::fault::{Evidence, Leg};
use crate::check::finding::Detail;
use crate::convert::present::aspect_suffix;
use crate::formula::{Affine, Function};
use crate::model::EntryId;

pub fn detail(names: &Names<'_>, evidence: Evidence) -> Detail {
    let of_leg = |role: &'static str, leg: &Leg| {
        let (statement, entry) = leg_alone(names, leg);
        (
            role,
            format!("{role}: {}", leg_in_a_line(names, leg)),
            statement,
            entry,
        )
    };
    let (role, text, statement, entry) = match &evidence {
        Evidence::Here(leg) => of_leg("here", leg),
        Evidence::OtherRoute(leg) => of_leg("other route", leg),
        Evidence::Likewise(leg) => {
            let (_, text, statement, entry) = of_leg("likewise", leg);
            ("also wrong", text, statement, entry)
        }
        Evidence::Implied(line) => (
            "implied",
            format!("the others imply {}", typeset(line)),
            typeset(line),
            None,
        ),
        Evidence::Defined(line) => (
            "defined",
            format!("the definitions give {}", typeset(line)),
            typeset(line),
            None,
        ),
        Evidence::Recognised(own) => {
            let verb = if own.is_certain {
                "is recognised as"
            } else {
                "may be"
            };
            let text = format!(
                "{} {verb} {}",
                names.name(own.reference),
                recognition::identified(own)
            );
            ("the unit", text.clone(), text, None)
        }
        Evidence::ValueOf(variant) => {
            let text = format!("the value is that of {}", variant.name);
            ("the mistake", text.clone(), text, None)
        }
        Evidence::Elsewhere(id) => {
            let text = format!("elsewhere: {} at {}", names.name(*id), names.place(*id));
            ("elsewhere", text, names.name(*id), Some(*id))
        }
    };
    Detail {
        evidence,
        text,
        role,
        statement,
        entry,
    }
}

pub fn typeset(line: &Affine) -> String {
    Function::from(line.clone()).typeset()
}

fn leg_in_a_line(names: &Names<'_>, leg: &Leg) -> String {
    let registry = names.registry;
    match leg {
        Leg::Conversion(id) => format!(
            "{} at {}: {}",
            names.name(*id),
            names.place(*id),
            names.formula(*id)
        ),
        Leg::Definition { scale, line } => format!(
            "the definition of {}: {}",
            registry.short_name(*scale),
            typeset(line)
        ),
        Leg::StatedSize { scale, line } => format!(
            "the stated size of {}: {}",
            registry.short_name(*scale),
            typeset(line)
        ),
    }
}

fn leg_alone(names: &Names<'_>, leg: &Leg) -> (String, Option<EntryId>) {
    match leg {
        Leg::Conversion(id) => {
            let aspect = names.registry.mapping(*id).and_then(|own| own.to_aspect);
            (
                names.registry.statement(*id) + &aspect_suffix(names.registry, aspect),
                Some(*id),
            )
        }
        Leg::Definition { scale, .. } | Leg::StatedSize { scale, .. } => {
            (leg_in_a_line(names, leg), Some(*scale))
        }
    }
}
