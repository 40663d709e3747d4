//! How units were recognised, in words.

use crate::check::fault::Label;
use crate::recognition::{ClueKind, Identified};

/// The most candidates that are named.
const MAX_NAMED: usize = 6;

/// Such as “US gallon, by its name and its symbol”.
pub fn identified(
    Identified {
        candidates,
        clues,
        is_certain,
        ..
    }: &Identified,
) -> String {
    let count = if *is_certain { 1 } else { candidates.len() };
    let mut names: Vec<_> = candidates
        .iter()
        .take(count.min(MAX_NAMED))
        .map(|own| own.name.as_str())
        .collect();
    if count > MAX_NAMED {
        names.push("another variant");
    }
    let clues: Vec<_> = clues.iter().map(|&kind| clue(kind)).collect();
    let alone = if clues.len() == 1 && !is_certain {
        " alone"
    } else {
        ""
    };
    format!(
        "{}, by {}{alone}",
        listed(&names, "or"),
        listed(&clues, "and")
    )
}

pub(super) fn label(
    Label {
        kind,
        text,
        meaning,
    }: &Label,
) -> String {
    let meaning = meaning.as_ref().map_or("no known unit", |own| &own.name);
    match kind {
        ClueKind::Uuid => format!("its UUID is that of {meaning}"),
        _ => format!("{} “{text}” stands for {meaning}", clue(*kind)),
    }
}

fn clue(kind: ClueKind) -> &'static str {
    match kind {
        ClueKind::Confirmation => "the curator's confirmation",
        ClueKind::Uuid => "its UUID",
        ClueKind::UcumCode => "its UCUM code",
        ClueKind::Name => "its name",
        ClueKind::Source => "its source",
        ClueKind::Identifier => "its identifier",
        ClueKind::Symbol => "its symbol",
    }
}

fn listed(items: &[&str], conjunction: &str) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {conjunction} {last}", first.join(", "))
        }
        _ => items.concat(),
    }
}
