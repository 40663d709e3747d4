//! A parameter that the reference implementation takes for another value.

use crate::check::{Audit, Repair, Rule, Severity};
use crate::formula::{constant, is_misread};
use crate::model::Field;

pub const RULE: Rule = Rule::new("misread-parameter", Severity::Warning, run, EXPLANATION);

const EXPLANATION: &str = "The reference implementation reads a parameter that has both a slash and a power of ten as one \
    whole number over another, so that 0.3048/1E3 becomes 3.048.";

fn run(audit: &mut Audit<'_>) {
    // That implementation does not read the mlayer.org layout.
    for (mapping, _) in audit.sound_functions().into_iter().filter(|_| !audit.folder.is_imported()) {
        let mut source = audit.registry[mapping.id].source();
        let mut misread = Vec::new();
        for (_, text) in source.parameters.iter_mut().filter(|(_, text)| is_misread(text)) {
            misread.push(text.to_string());
            *text = constant(text)
                .ok()
                .and_then(|value| value.formula_text())
                .map_or_else(|| text.clone(), Into::into);
        }
        if !misread.is_empty() {
            let is_mended = source.parameters.iter().all(|(_, text)| !is_misread(text));
            let repairs = is_mended.then_some(Repair::SetFunction(mapping.id, source)).into_iter().collect();
            let message = format!("the reference implementation misreads {}", misread.join(" and "));
            audit.report(&RULE, mapping.id, Some(Field::Parameters), message).offer("Respell it", repairs);
        }
    }
}
