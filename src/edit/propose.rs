//! Edits that take some thought: sensible new entries, copies, inverses and waivers.

use super::Edit;
use super::followers::reversed_table;
use super::linear::blank_function;
use crate::check::Finding;
use crate::formula::Template;
use crate::model::{
    Dimensions, Entry, EntryId, Field, Kind, Registry, Uid, Value, conventional_name,
};
use crate::store::{Draft, Folder, StoreError};

/// A new entry with a random UUID, a conventional name, and the `given` fields.
pub fn create(registry: &Registry, kind: Kind, given: &[(Field, Value)]) -> Edit {
    let mut values = Vec::new();
    for &field in kind.fields() {
        let value = match given.iter().find(|(known, _)| *known == field) {
            Some((_, value)) => value.clone(),
            None => initial_value(registry, kind, field),
        };
        if !value.is_absent() {
            values.push((field, value));
        }
    }
    if !kind.is_mapping() {
        let name = proposed_name(registry, &Entry::new(kind, values.clone()), None);
        values.push((Field::Uid, Value::Uid(Uid::random(&name))));
    }
    let own = Edit::Create {
        path: None,
        draft: Draft::new(kind, &values),
    };
    // The first row of one's own would otherwise displace the whole standard table.
    Edit::several(
        own.label(),
        standard_rows(registry, kind).into_iter().chain([own]),
    )
}

/// The same for a form to fill in. A factor starts empty, since 1 would be a guess.
pub fn blank(registry: &Registry, kind: Kind, mut given: Vec<(Field, Value)>) -> Edit {
    given.push((
        Field::Parameters,
        Value::pairs(&blank_function().parameters),
    ));
    create(registry, kind, &given)
}

fn initial_value(registry: &Registry, kind: Kind, field: Field) -> Value {
    match (kind, field) {
        (Kind::ScaleType, Field::Name)
        | (Kind::Scale, Field::ScaleType)
        | (_, Field::FirstOperand | Field::SecondOperand | Field::ResultType) => {
            Value::text("ratio")
        }
        (Kind::Scale, Field::Name | Field::Symbol) => Value::Absent,
        (_, Field::Name | Field::Symbol) => Value::text(""),
        (_, Field::Function) => Value::Text(Template::Ratio.source(&[]).function),
        (_, Field::Parameters) => Value::pairs(&Template::Ratio.source(&[]).parameters),
        (_, Field::FromAspect | Field::ToAspect) => Value::Uid(no_aspect(registry)),
        (_, Field::Basis | Field::Factors) => Value::List(Vec::new()),
        (_, Field::Factor) => Value::text("1"),
        (_, Field::Index) => Value::text(registry.table(kind).count().to_string()),
        (_, Field::DataType) => Value::text("numeric"),
        (_, Field::Operation) => Value::text("addition"),
        _ => Value::Absent,
    }
}

/// Copies of the standard rows of a table, unless the registry has rows of its own.
pub fn standard_rows(registry: &Registry, kind: Kind) -> Vec<Edit> {
    if !registry.ids(kind).is_empty() {
        return Vec::new();
    }
    let copy = |row: &Entry| Edit::Create {
        path: None,
        draft: Draft::new(kind, row.values()),
    };
    registry.table(kind).map(copy).collect()
}

pub fn no_aspect(registry: &Registry) -> Uid {
    let own = registry
        .resolve(&Uid::NO_ASPECT)
        .or(registry.by_name(&Uid::NO_ASPECT.name));
    own.and_then(|id| registry[id].uid().cloned())
        .unwrap_or(Uid::NO_ASPECT)
}

/// Sets a field along with what goes with it. While `is_new` and the identifier is still the
/// proposed one, the identifier follows the entry's name.
pub fn set(
    registry: &Registry,
    id: EntryId,
    entry: &Entry,
    is_new: bool,
    field: Field,
    value: Value,
) -> Edit {
    let companions = companions(registry, entry, field, &value);
    let values: Vec<_> = [(field, value)].into_iter().chain(companions).collect();
    let after = Entry::new(
        entry.kind(),
        values.iter().chain(entry.values()).cloned().collect(),
    );
    let mut edits: Vec<_> = values
        .into_iter()
        .map(|(field, value)| Edit::Set { id, field, value })
        .collect();
    if is_new
        && let Some(uid) = entry.uid()
        && has_proposed_name(registry, entry, uid)
    {
        let name = proposed_name(registry, &after, Some(id));
        if registry.users(id).is_empty() {
            let value = Value::Uid(Uid {
                name: name.into(),
                uuid: uid.uuid,
            });
            edits.push(Edit::Set {
                id,
                field: Field::Uid,
                value,
            });
        } else {
            edits.push(Edit::Rename { id, name });
        }
    }
    Edit::several(edits[0].label(), edits)
}

/// The fields that a new link makes no sense without.
fn companions(
    registry: &Registry,
    entry: &Entry,
    field: Field,
    value: &Value,
) -> Vec<(Field, Value)> {
    let one = || Value::from_fraction(&1.into()).unwrap_or_default();
    match (field, value.as_uid().and_then(|uid| registry.resolve(uid))) {
        (Field::System, Some(system)) if entry.get(Field::Dimensions).is_absent() => {
            let none = Dimensions::zero(registry.basis(system).len());
            vec![
                (Field::Dimensions, Value::text(none.to_string())),
                (Field::Prefix, one()),
            ]
        }
        (Field::PrefixedRoot, Some(_)) if entry.get(Field::PrefixedFactor).is_absent() => {
            vec![(Field::PrefixedFactor, one())]
        }
        _ => Vec::new(),
    }
}

fn has_proposed_name(registry: &Registry, entry: &Entry, uid: &Uid) -> bool {
    let is_count = |suffix: &str| {
        suffix
            .strip_prefix('_')
            .is_some_and(|number| number.parse::<u32>().is_ok())
    };
    let suffix = uid.name.strip_prefix(&conventional_name(registry, entry));
    suffix.is_some_and(|suffix| suffix.is_empty() || is_count(suffix))
}

/// A copy in the same file, with its unknown keys and an identifier of its own.
pub fn duplicate(folder: &Folder, registry: &Registry, id: EntryId) -> Result<Edit, StoreError> {
    let mut draft = folder.draft(id)?;
    if let Some(uid) = folder.entry(id).and_then(|entry| entry.uid()) {
        draft.set(
            Field::Uid,
            &Value::Uid(Uid::random(&unused_name(registry, &uid.name, None))),
        );
    }
    Ok(Edit::several(
        "duplicate",
        [Edit::Create {
            path: path_of(folder, id),
            draft,
        }],
    ))
}

/// The exact inverse of a conversion or cast: a correction of the entry that leads back, or else a
/// new one in the same file. None if its function has no inverse.
pub fn inverse(folder: &Folder, id: EntryId) -> Option<Edit> {
    let entry = folder.entry(id)?;
    let source = entry.source().inverse()?;
    let value = |field| match field {
        Field::From => entry.get(Field::To).clone(),
        Field::To => entry.get(Field::From).clone(),
        Field::FromAspect => entry.get(Field::ToAspect).clone(),
        Field::ToAspect => entry.get(Field::FromAspect).clone(),
        Field::Function => Value::Text(source.function.clone()),
        Field::Parameters => Value::pairs(&source.parameters),
        Field::Table => reversed_table(entry),
        // An uncertainty is that of one factor, and the entry that states it speaks for both.
        Field::Uncertainty | Field::MeasuredConstant => Value::default(),
        _ => entry.get(field).clone(),
    };
    let values: Vec<_> = entry
        .kind()
        .fields()
        .iter()
        .map(|&field| (field, value(field)))
        .collect();
    let identity = Entry::new(entry.kind(), values.clone()).identity();
    let mut others = folder.entries().filter(|(other, _)| *other != id);
    if let Some((id, back)) = others.find(|(_, own)| own.identity() == identity) {
        let (field, value) = (Field::Table, value(Field::Table));
        let table = (*back.get(field) != value).then_some(Edit::Set { id, field, value });
        let is_wrong = !back.source().means_the_same_as(&source);
        let function = is_wrong.then(|| Edit::set_function(id, &source));
        return Some(Edit::several(
            "correct inverse",
            table.into_iter().chain(function),
        ));
    }
    Some(Edit::several(
        "add inverse",
        [Edit::Create {
            path: path_of(folder, id),
            draft: Draft::new(entry.kind(), &values),
        }],
    ))
}

/// Silences a finding, by an entry that is saved with the registry.
pub fn waive(registry: &Registry, finding: &Finding, reason: &str) -> Edit {
    let given = [
        (Field::Rule, finding.rule.name),
        (Field::Reason, reason),
        (Field::About, &finding.title),
        (Field::Subject, &finding.subject),
    ];
    Edit::several(
        "silence finding",
        [create(
            registry,
            Kind::Waiver,
            &given.map(|(field, text)| (field, Value::text(text))),
        )],
    )
}

fn path_of(folder: &Folder, id: EntryId) -> Option<String> {
    Some(folder.find(id)?.file.path.clone())
}

/// The conventional name for an entry, numbered if another than `owner` has it.
pub(super) fn proposed_name(registry: &Registry, entry: &Entry, owner: Option<EntryId>) -> String {
    unused_name(registry, &conventional_name(registry, entry), owner)
}

fn unused_name(registry: &Registry, wanted: &str, owner: Option<EntryId>) -> String {
    numbered(wanted, |name| {
        registry
            .by_name(name)
            .is_some_and(|holder| Some(holder) != owner)
    })
}

/// The name that is wanted, or the first of `name_2`, `name_3` and so on that is free.
pub(super) fn numbered(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.to_owned();
    let mut number = 1;
    while is_taken(&name) {
        number += 1;
        name = format!("{wanted}_{number}");
    }
    name
}
