//! What the unit that is being typed might become.

use super::end::End;
use crate::convert::{Converter, Request, Target, present};
use crate::sorting::Arrange;

const MAX_HINTS: usize = 12;

pub struct Hint {
    /// The field's whole new text.
    pub text: String,
    pub unit: String,
    pub name: String,
}

/// What was typed, if it is a unit; for the target, what the source can reach; then completions.
pub fn hints(converter: &Converter, request: &Request, end: End, targets: &[Target]) -> Vec<Hint> {
    let typed = end.text(request).trim_start();
    let (exact, completions): (Vec<_>, Vec<_>) = completions(converter, typed)
        .filter(|_| request.syntax.is_ordinary())
        .partition(|hint| hint.text == typed);
    let reachable = if end == End::To {
        reachable(converter, typed, targets)
    } else {
        Vec::new()
    };
    let mut hints = Vec::<Hint>::new();
    for hint in exact.into_iter().chain(reachable).chain(completions) {
        if hints.len() < MAX_HINTS && hints.iter().all(|known| known.text != hint.text) {
            hints.push(hint);
        }
    }
    hints
}

fn completions(converter: &Converter, typed: &str) -> impl Iterator<Item = Hint> {
    converter
        .completions(typed)
        .into_iter()
        .map(|completion| Hint {
            name: present::unit(converter.registry(), &completion.unit),
            text: completion.text,
            unit: completion.word,
        })
}

fn reachable(converter: &Converter, typed: &str, targets: &[Target]) -> Vec<Hint> {
    let hint = |target: &Target| Hint {
        text: target.spelling.clone(),
        unit: target.spelling.clone(),
        name: converter.registry().name(target.scale),
    };
    let lower = typed.to_lowercase();
    let mut hints: Vec<_> = targets.iter().map(hint).collect();
    hints.retain(|hint| hint.unit.starts_with(typed) || hint.name.to_lowercase().contains(&lower));
    hints.arrange_by_key(|hint| !hint.unit.starts_with(typed));
    hints
}
