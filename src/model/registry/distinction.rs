//! What tells a scale from others with the same name or symbol.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Registry;
use crate::model::{EntryId, Field, Kind, Placement, ScaleType, Word, typeset_symbol};

/// The most scales that one is told apart from. A sound registry has a handful.
const MAX_RIVALS: usize = 16;

/// The scales that go by each name, and by each symbol.
#[derive(Default)]
pub struct Namesakes(FxHashMap<(Field, SmolStr), Vec<EntryId>>);

/// One respect in which scales may differ. It is given the scale, and all that are still alike.
type Respect = fn(&Registry, EntryId, &[EntryId]) -> String;

const RESPECTS: [Respect; 5] = [unit_name, structure, system, zero_point, identifier];

impl Registry {
    /// What follows a scale's name or symbol: nothing, ` (difference)` or ` [0, 360)`.
    pub(super) fn distinction(&self, scale: EntryId, label: Field) -> String {
        let mut alike = self
            .namesakes()
            .0
            .get(&(label, self.label(scale, label).into()))
            .cloned()
            .unwrap_or_default();
        if !alike.contains(&scale) {
            alike.push(scale);
        }
        let mut marks = Vec::new();
        for respect in RESPECTS {
            if alike.len() == 1 {
                break;
            }
            let (own, all) = (respect(self, scale, &alike), alike.clone());
            alike.retain(|&other| respect(self, other, &all) == own);
            if alike.len() < all.len() && !own.is_empty() {
                marks.push(own);
            }
        }
        let (ranges, words): (Vec<_>, Vec<_>) =
            marks.into_iter().partition(|mark| mark.starts_with('['));
        let words = (!words.is_empty()).then(|| format!("({})", words.join(", ")));
        words
            .into_iter()
            .chain(ranges)
            .map(|part| format!(" {part}"))
            .collect()
    }

    pub(super) fn namesakes(&self) -> &Namesakes {
        self.namesakes.get_or_init(|| {
            let mut namesakes = Namesakes::default();
            for (id, _) in self.scales() {
                for label in [Field::Name, Field::Symbol] {
                    let group = namesakes
                        .0
                        .entry((label, self.label(id, label).into()))
                        .or_default();
                    if group.len() < MAX_RIVALS {
                        group.push(id);
                    }
                }
            }
            namesakes
        })
    }

    /// A scale's own name or symbol, or else its reference's.
    fn label(&self, scale: EntryId, field: Field) -> &str {
        match (
            self[scale].text(field),
            self.scale(scale).and_then(|own| own.reference),
        ) {
            ("", _) if self.has_own_symbol(scale) => self[scale].text(Field::Symbol),
            ("", Some(reference)) => self[reference].text(field),
            (own, _) => own,
        }
    }
}

/// The words of its name that not all of the others have: the “US” of “US gallon”.
fn unit_name(registry: &Registry, scale: EntryId, alike: &[EntryId]) -> String {
    // A coherent unit is what its symbol is taken for.
    if registry
        .placement(scale)
        .is_some_and(Placement::is_coherent)
    {
        return String::new();
    }
    let words = |id| words(registry.label(id, Field::Name), &[' ', '(', ')', ',']);
    let mut own = words(scale);
    own.retain(|word| {
        *word != registry.label(scale, Field::Symbol)
            && !alike.iter().all(|&other| words(other).contains(word))
    });
    own.join(" ")
}

fn structure(registry: &Registry, scale: EntryId, alike: &[EntryId]) -> String {
    let has_points = || {
        alike
            .iter()
            .any(|&other| registry.scale_type(other) == Some(ScaleType::Interval))
    };
    match registry.scale_type(scale) {
        Some(ScaleType::Bounded) if let Some(range) = registry.range(scale) => {
            format!("[{}, {})", range.low.concise(), range.high.concise())
        }
        Some(ScaleType::Ratio) if has_points() => "difference".into(),
        Some(ScaleType::Ratio | ScaleType::Interval) | None => String::new(),
        Some(other) => other.word().into(),
    }
}

fn system(registry: &Registry, scale: EntryId, alike: &[EntryId]) -> String {
    let system = |scale: EntryId| {
        let recognising = |id: EntryId| registry.follow(&registry[id], Field::RecognisedBy);
        let placing = registry.placement(scale).map(|own| own.system);
        recognising(scale)
            .or(placing)
            .or_else(|| recognising(registry.scale(scale)?.reference?))
    };
    let is_telling = |own: &EntryId| {
        alike
            .iter()
            .filter_map(|&other| system(other))
            .any(|other| other != *own)
    };
    // The system with the most base units is the usual one, which goes without saying.
    let systems = registry.ids(Kind::UnitSystem).iter().rev().copied();
    let usual = systems.max_by_key(|&own| registry.basis(own).len());
    system(scale)
        .filter(|own| Some(*own) != usual && is_telling(own))
        .map(|own| registry.name(own))
        .unwrap_or_default()
}

fn zero_point(registry: &Registry, scale: EntryId, _: &[EntryId]) -> String {
    match registry.label(scale, Field::Zero) {
        zero if zero.is_empty() || zero == registry.label(scale, Field::Symbol) => String::new(),
        zero => format!("zero at {zero}"),
    }
}

/// The words of its identifier that nothing else has said: the “reflectance” of `ml_reflectance_ratio`.
fn identifier(registry: &Registry, scale: EntryId, alike: &[EntryId]) -> String {
    let words = |id| words(registry.uid_name(id), &['_', '{', '}', '<', '>']);
    let reference = |scale| registry.scale(scale)?.reference;
    let is_shared = alike
        .iter()
        .all(|&other| reference(other) == reference(scale));
    let of_unit = reference(scale)
        .filter(|_| is_shared)
        .map(words)
        .unwrap_or_default();
    let mut own = words(scale);
    own.retain(|word| {
        !of_unit.contains(word)
            && *word != registry.label(scale, Field::Name)
            && !alike.iter().all(|&other| words(other).contains(word))
    });
    own.into_iter()
        .map(typeset_symbol)
        .collect::<Vec<_>>()
        .join(" ")
}

fn words<'t>(text: &'t str, separators: &[char]) -> Vec<&'t str> {
    text.split(separators)
        .filter(|word| !word.is_empty())
        .collect()
}
