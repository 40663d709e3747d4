//! Changes and their consequences in words. No other part of `review` makes a sentence of them.

use super::age::{Age, Both};
use super::change::{Change, ChangeType, FieldChange, Subject};
use super::consequence::{Consequence, Route, Sense, Shift, WordChange};
use super::files::{Account, FileChange};
use super::key;
use super::snapshot::Gap;
use crate::convert::{Meaning, present};
use crate::counted;
use crate::model::{Entry, EntryId, Field, Registry, Uid};
use crate::number::Number;
use crate::store::UPSTREAM_FILE;

pub const PARTIAL_ROUTES: &str = "There were too many routes to follow them all. Those that start \
    nearest to a change were followed, so more may differ than are listed.";

/// The most items that a sentence lists.
const MAX_EXAMPLES: usize = 5;

pub fn impact(registries: Both<&Registry>, change: &Change, is_partial: bool) -> Vec<String> {
    let speaker = Speaker {
        registries,
        change,
        is_partial,
    };
    change
        .consequences
        .iter()
        .map(|consequence| speaker.sentence(consequence))
        .collect()
}

/// Such as “ft → m”, or what a value gave and now gives.
pub fn route(registries: Both<&Registry>, route: &Route) -> String {
    let registry = registries[route.age];
    let (from, mut to) = (
        registry.short_name(route.from),
        registry.short_name(route.to),
    );
    if let Some(aspect) = route.aspect {
        to += &format!(" ⟨{}⟩", registry.name(aspect));
    }
    match &route.shift {
        Some(own) => shift(own, &from, &to),
        None => format!("{from} → {to}"),
    }
}

pub fn file(file: &FileChange) -> String {
    let (path, word) = (&file.path, file.change_type.word());
    match file.account {
        Account::Unreadable => {
            format!("{path} differs in something that cannot be read as entries")
        }
        Account::UnreadRows { .. } => {
            format!("{path} was {word}, but is not read as entries, so the effect is unknown")
        }
        Account::OtherJson => {
            format!("{path} was {word}; it is JSON that the program does not read")
        }
        Account::Entries => format!("{path} was {word}, as the changes to its entries tell"),
        Account::Supporting => format!("{path} was {word} along with the entries that it serves"),
        Account::OtherFile if path == UPSTREAM_FILE => {
            format!(
                "{path} was {word}; it is the record of the upstream, and no result depends on it"
            )
        }
        Account::OtherFile => format!("{path} was {word}; it is not part of the registry"),
        Account::Respelled if file.change_type == ChangeType::Changed => {
            format!("{path} differs only in layout, order, spelling or renamed links")
        }
        Account::Respelled => format!("{path} was {word}, with no change to any entry"),
        Account::LineEnds => format!("{path} differs only in its line ends"),
    }
}

pub fn gap(gap: &Gap) -> String {
    match gap {
        Gap::NotInRevision(paths) => format!(
            "Not compared: {}. The revision has this outside the repository, or in a submodule \
             whose commit is not here, so its earlier state is unknown.",
            examples(paths.iter().cloned())
        ),
        Gap::Filtered { path, filter } => format!(
            "Git stores {path} through the filter “{filter}”, which is never run for a review. \
             What is said of this file may be wrong, and a patch of it may not apply."
        ),
        Gap::NoRegistryThen => {
            "The revision has no registry in this folder, so every entry counts as \
            new. If the folder was moved, check out the revision and compare the two folders."
                .into()
        }
        Gap::Relinked(paths) => format!(
            "A link changed: {}. What it led to is compared with what it leads to now, and a patch \
             edits those files instead of the link.",
            examples(paths.iter().cloned())
        ),
        Gap::TooManyOtherFiles => {
            "There were too many files beside the registry to compare them all.".into()
        }
    }
}

pub fn reused_identifiers(identifiers: &[String]) -> Option<String> {
    (!identifiers.is_empty()).then(|| {
        format!(
            "These identifiers now stand for another thing, so data that holds them must change: {}.",
            examples(identifiers.iter().cloned())
        )
    })
}

pub fn names_lost(count: usize) -> Option<String> {
    (count > 0).then(|| {
        format!(
            "The new version knows rows by their ids alone, so the names of {} are gone. Programs \
             and data that use those names must change.",
            counted(count, "identifier")
        )
    })
}

pub fn unchecked(count: usize) -> Option<String> {
    let factors = counted(count, "new or changed factor");
    (count > 0).then(|| {
        format!("Nothing can confirm {factors}: no definition and no other route was found.")
    })
}

fn examples(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(MAX_EXAMPLES);
    let listed = items.take(MAX_EXAMPLES).collect::<Vec<_>>().join(", ");
    if more == 0 {
        listed
    } else {
        format!("{listed} and {more} more")
    }
}

pub fn field_change(
    registries: Both<&Registry>,
    entries: Both<Option<&Entry>>,
    field: Field,
) -> FieldChange {
    let texts = |name: LinkNamer| {
        let text = |age: Age| Some(value_with(registries[age], entries[age]?, field, name));
        let mut texts = Both::from_fn(|age| text(age).unwrap_or_default());
        if !texts.differ() && entries.new.is_some_and(|entry| entry.link(field).is_some()) {
            texts.new += " (an entry with another UUID)";
        }
        texts
    };
    let Both {
        old: before,
        new: after,
    } = texts(Registry::link_name);
    FieldChange {
        subject: Subject::Field(field),
        before,
        after,
        in_key: texts(key::link_name),
    }
}

type LinkNamer = fn(&Registry, &Uid) -> String;

pub fn value(registry: &Registry, entry: &Entry, field: Field) -> String {
    value_with(registry, entry, field, Registry::link_name)
}

fn value_with(registry: &Registry, entry: &Entry, field: Field, name: LinkNamer) -> String {
    let value = entry.get(field);
    let rows = |between: &str| {
        let pairs = value.to_pairs().into_iter();
        pairs
            .map(|(left, right)| format!("{left}{between}{right}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    match field {
        Field::Uid => value.to_string(),
        Field::Parameters => rows(" = "),
        Field::Table => rows(" → "),
        Field::Prefix | Field::PrefixedFactor if !value.is_absent() => {
            format!("{}/{}", value.item(0), value.item(1))
        }
        _ => value.describe(&|link| name(registry, link)),
    }
}

/// Speaks of one change's entry.
struct Speaker<'a> {
    registries: Both<&'a Registry>,
    change: &'a Change,
    /// Whether routes were left unfollowed.
    is_partial: bool,
}

impl Speaker<'_> {
    fn sentence(&self, consequence: &Consequence) -> String {
        let identifier = |age| self.about(age, |registry, id| registry.uid_name(id).into());
        let name = |age| self.about(age, Registry::name);
        match consequence {
            Consequence::StandsForAnotherThing { heir } => {
                let (old, new) = (name(Age::Old), name(Age::New));
                let heir = heir.map(|id| format!(" For {old} there is now {}.", self.registries.new.uid_name(id)));
                format!("The identifier stood for {old}, and now stands for another thing: {new}.{}", heir.unwrap_or_default())
            }
            Consequence::MeansSomethingElse(field) => format!(
                "{} now means something else: its {} changed.",
                identifier(Age::New),
                field.label().to_lowercase()
            ),
            Consequence::OtherDimensions(placements) => {
                let Both { old, new } = Both::from_fn(|age| {
                    self.registries[age].typeset_dimensions(&placements[age].system_dimensions())
                });
                format!(
                    "{} had the dimensions {old}, and now has {new}.",
                    identifier(Age::New)
                )
            }
            Consequence::OtherSize(sizes) => format!(
                "1 {} was {} coherent units, now {}: {}.",
                self.about(Age::New, Registry::symbol),
                sizes.old.brief(),
                sizes.new.brief(),
                movement(sizes)
            ),
            Consequence::OtherPrefixFactor(factors) => format!(
                "Every unit with this prefix changes: {}.",
                movement(factors)
            ),
            Consequence::OtherLevels => "Some levels now give another result.".into(),
            Consequence::OtherResult(own) => {
                shift(own, &self.end(Field::From), &self.end(Field::To)) + "."
            }
            Consequence::FunctionBroken(error) => {
                format!("The function can no longer be used: {error}.")
            }
            Consequence::FunctionMended => "The function could not be used before.".into(),
            Consequence::Gives(result) => format!(
                "1 {} gives {} {}.",
                self.end(Field::From),
                result.brief(),
                self.end(Field::To)
            ),
            Consequence::Respelled => "The same value, respelled.".into(),
            Consequence::CastLost => format!("The cast {} is no longer possible.", name(Age::Old)),
            Consequence::IdentifierRemoved { has_heir } => {
                let heir = if *has_heir {
                    " Its name now belongs to an entry with another UUID."
                } else {
                    ""
                };
                format!(
                    "Data that uses the identifier {} loses its meaning.{heir}",
                    identifier(Age::Old)
                )
            }
            Consequence::IdentifierRenamed => format!(
                "Programs and data that use the name {} must change.",
                identifier(Age::Old)
            ),
            Consequence::RoutesLost(routes) => {
                self.routes(routes, "conversion", "became impossible")
            }
            Consequence::ChainsMoved(routes) => {
                self.routes(routes, "other result", "moved through chains")
            }
            Consequence::Rerouted(routes) => {
                self.routes(routes, "result", "moved by taking another route")
            }
            Consequence::RoutesGained(routes) => {
                self.routes(routes, "conversion", "became possible")
            }
            Consequence::RivalsJoined(routes) => self.routes(
                routes,
                "conversion",
                "became possible between units that shared no aspect",
            ),
            Consequence::WordsChanged(words) => self.words(words),
            Consequence::WordsGained(words) => {
                format!("Now understood: {}.", examples(words.iter().cloned()))
            }
            Consequence::RowsDisplaced(names) => format!(
                "A registry's own {} replace the built-in ones, so these no longer apply: {}.",
                self.change.kind.title().to_lowercase(),
                examples(names.iter().cloned())
            ),
            Consequence::RuleAltered(field) => format!(
                "“{}” steers the converter, so what was answered may now be refused or answered \
                 otherwise.",
                field.label()
            ),
            Consequence::RuleWidened(field) => format!(
                "“{}” steers the converter, which may now answer more.",
                field.label()
            ),
            Consequence::OtherPrecedence => "Of a unit's ratio scales the first is what its symbol \
                usually means, and their order changed."
                .into(),
            Consequence::OtherArithmetic => "Some arithmetic that was allowed is now refused, or gives a result of another type.".into(),
            Consequence::RivalRelation(other) => format!(
                "The relation “{}” makes another aspect of the same factors, so what it settled is now in doubt.",
                self.registries.new.name(*other)
            ),
            Consequence::LinkStale => "A link no longer has the name of its entry. The reference \
                implementation cannot follow it."
                .into(),
            Consequence::LinkMended => "A link has the name of its entry again.".into(),
        }
    }

    fn words(&self, words: &[WordChange]) -> String {
        let (lost, other): (Vec<_>, Vec<_>) =
            words.iter().partition(|own| own.meanings.new.is_empty());
        let meaning = |own: &WordChange, age: Age| {
            let registry = self.registries[age];
            let name = |sense: &Sense| match (sense, own.meanings[age].len()) {
                (Sense::Word(Meaning { entry, prefix }), count) => {
                    let prefix = prefix.as_ref().map_or("", |prefix| &prefix.name);
                    let name = format!("{prefix}{}", registry.name(*entry));
                    if count == 1 {
                        name
                    } else {
                        format!("{name} [{}]", registry.uid_name(*entry))
                    }
                }
                (Sense::Expression(unit), _) => {
                    let aspect = unit
                        .own_aspect()
                        .map(|id| format!(" ⟨{}⟩", registry.name(id)));
                    present::unit(registry, unit) + &aspect.unwrap_or_default()
                }
                (Sense::Aspect(id), _) => registry.uid_name(*id).into(),
            };
            own.meanings[age]
                .iter()
                .map(name)
                .collect::<Vec<_>>()
                .join(" or ")
        };
        let turned = |own: &&WordChange| {
            let Both { old, new } = Both::from_fn(|age| meaning(own, age));
            format!("{} (was {old}, now {new})", own.word)
        };
        let mut sentences = Vec::new();
        if !other.is_empty() {
            sentences.push(format!(
                "Read otherwise: {}.",
                examples(other.iter().map(turned))
            ));
        }
        if !lost.is_empty() {
            let words = examples(lost.iter().map(|own| own.word.clone()));
            sentences.push(format!("No longer understood: {words}."));
        }
        sentences.join(" ")
    }

    fn about(&self, age: Age, text: fn(&Registry, EntryId) -> String) -> String {
        self.change.entry[age]
            .map(|id| text(self.registries[age], id))
            .unwrap_or_default()
    }

    /// The scale at one end of a conversion or cast, as it is now.
    fn end(&self, field: Field) -> String {
        let registry = self.registries.new;
        let scale = self
            .change
            .entry
            .new
            .and_then(|id| registry.follow(&registry[id], field));
        scale.map_or_else(|| "?".into(), |scale| registry.short_name(scale))
    }

    /// How many routes there are, with the one that is shortest to say as an example.
    fn routes(&self, routes: &[Route], noun: &str, outcome: &str) -> String {
        const CANDIDATES: usize = 200;
        let texts = routes
            .iter()
            .take(CANDIDATES)
            .map(|own| route(self.registries, own));
        let example = texts.min_by_key(String::len).unwrap_or_default();
        let link = if routes.len() == 1 { ":" } else { ", such as" };
        let bound = if self.is_partial { "At least " } else { "" };
        format!(
            "{bound}{} {outcome}{link} {example}.",
            counted(routes.len(), noun)
        )
    }
}

fn shift(shift: &Shift, from: &str, to: &str) -> String {
    let Shift {
        input,
        results,
        is_inverted,
    } = shift;
    let how = if *is_inverted {
        "the factor was inverted".into()
    } else {
        movement(results)
    };
    format!(
        "{input} {from} gave {} {to}, now {}: {how}",
        results.old.brief(),
        results.new.brief()
    )
}

/// A relative change in the unit that suits its size.
fn movement(values: &Both<Number>) -> String {
    let Ok(ratio) = values.new.divide(&values.old) else {
        return "a change from zero".into();
    };
    let relative = &ratio - &Number::one();
    let (power, unit) = match relative.to_f64().abs() {
        0.5.. => return format!("{} times as much", ratio.rounded(6)),
        1e-3.. => (2, "%"),
        1e-6.. => (6, "parts per million"),
        1e-9.. => (9, "parts per billion"),
        _ => (12, "parts per trillion"),
    };
    let sign = if relative.is_positive() { "+" } else { "−" };
    format!(
        "{sign}{} {unit}",
        (&relative.abs() * &Number::power_of_ten(power)).rounded(2)
    )
}
