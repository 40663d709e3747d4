//! An aspect-specific conversion that repeats a general one.

use super::shadowed_conversion::report_hiding;
use crate::check::{Audit, Rule, Severity};

pub const RULE: Rule = Rule::new("redundant-conversion", Severity::Note, run, EXPLANATION);

const EXPLANATION: &str = "An aspect-specific conversion shadows an aspect-independent one with the same function. It \
    changes no result today, but a correction has to be made in both.";

fn run(audit: &mut Audit<'_>) {
    report_hiding(audit, &RULE, true);
}
