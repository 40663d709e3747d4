//! Between the JSON of an entry and its typed fields.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value as Json, json};
use smol_str::SmolStr;
use uuid::Uuid;

use super::concept::path_of;
use super::flaw::{Flaw, FlawKind};
use super::scan::Node;
use crate::model::{Entry, Field, Kind, Type, Uid, Value};

/// Which of an entry's fields to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Whole,
    /// Only those that a conversion or calculation can depend on.
    ForConverting,
}

/// Reads every field that can be read, and reports the others.
pub fn decode(kind: Kind, object: Node<'_>, depth: Depth) -> (Entry, Vec<Flaw>) {
    // One pass over the keys finds the fields that are there, which are few of those that could be.
    let keys = Keys::of(kind);
    let mut outers = [None; Kind::MAX_FIELDS];
    let mut present = 0;
    for (key, value) in object.members() {
        let fields = key.as_str().map_or(0, |key| keys.fields_under(&key));
        for position in positions(fields) {
            outers[position] = Some(value).filter(|value| !value.is_null());
        }
        present |= fields;
    }
    if depth == Depth::ForConverting {
        present &= !keys.descriptive;
    }
    let mut values = Vec::with_capacity(present.count_ones() as usize);
    let mut flaws = Vec::new();
    for position in positions(present | keys.expected) {
        let (field, outer) = (kind.fields()[position], outers[position]);
        let path = path_of(kind, field);
        let Some(node) = outer
            .and_then(|outer| outer.at(&path[1..]))
            .filter(|node| !node.is_null())
        else {
            flaws.extend(flaw_of_absence(kind, field, outer));
            continue;
        };
        match decode_field(field, node) {
            Some(Value::Absent) => {}
            Some(value) => values.push((field, value)),
            None => flaws.push(Flaw {
                field,
                path,
                kind: FlawKind::WrongType(excerpt(node)),
            }),
        }
    }
    (Entry::new(kind, values), flaws)
}

/// `outer` is what stands under the first of the field's keys.
fn flaw_of_absence(kind: Kind, field: Field, outer: Option<Node<'_>>) -> Option<Flaw> {
    let path = path_of(kind, field);
    // Of the fields that share an outer key, one speaks for it.
    let speaks_for_outer =
        path.len() == 2 && path[0] != "system" && field != Field::UcumDescription;
    if !kind.requires(field) && speaks_for_outer && outer.is_some_and(|outer| !outer.is_object()) {
        return Some(Flaw {
            field,
            path: &path[..1],
            kind: FlawKind::NotAnObject,
        });
    }
    let is_expected = match field {
        Field::Name => kind != Kind::Scale,
        Field::System => outer.is_some(),
        Field::Dimensions => outer.is_some_and(Node::is_object),
        _ => kind.requires(field),
    };
    is_expected.then_some(Flaw {
        field,
        path,
        kind: FlawKind::Missing,
    })
}

/// The start of a value's text, on one line.
fn excerpt(node: Node<'_>) -> String {
    let spaced = node
        .raw()
        .split_whitespace()
        .flat_map(|word| word.chars().chain([' ']));
    spaced.take(60).collect::<String>().trim_end().into()
}

/// Sets of a kind's fields, with one bit for each position among them.
#[derive(Default)]
struct Keys {
    by_outer_key: FxHashMap<&'static str, u32>,
    /// The fields whose absence is a flaw.
    expected: u32,
    descriptive: u32,
}

impl Keys {
    fn of(kind: Kind) -> &'static Self {
        static ALL: LazyLock<[Keys; Kind::ALL.len()]> = LazyLock::new(|| Kind::ALL.map(Keys::new));
        &ALL[kind as usize]
    }

    fn new(kind: Kind) -> Self {
        let mut keys = Self::default();
        for (position, &field) in kind.fields().iter().enumerate() {
            *keys
                .by_outer_key
                .entry(path_of(kind, field)[0])
                .or_default() |= 1 << position;
            keys.descriptive |= u32::from(field.is_descriptive()) << position;
            let is_expected = kind.requires(field) || field == Field::Name && kind != Kind::Scale;
            keys.expected |= u32::from(is_expected) << position;
        }
        keys
    }

    fn fields_under(&self, key: &str) -> u32 {
        self.by_outer_key.get(key).copied().unwrap_or(0)
    }
}

fn positions(set: u32) -> impl Iterator<Item = usize> {
    let remaining = std::iter::successors(Some(set), |set| Some(set & set.wrapping_sub(1)));
    remaining
        .take_while(|&set| set != 0)
        .map(|set| set.trailing_zeros() as usize)
}

fn decode_field(field: Field, node: Node<'_>) -> Option<Value> {
    let text = |node: Option<Node<'_>>| {
        node.map_or(Some(Value::text("")), |node| decode_value(Type::Text, node))
    };
    let has_pairs = || node.at(&["0", "0"]).is_some_and(Node::is_array);
    match field {
        Field::Parameters | Field::Translations if !node.is_object() => None,
        Field::Parameters => {
            let row = |(key, value)| Some(Value::List(vec![text(Some(key))?, text(Some(value))?]));
            let rows: Vec<_> = node.members().map(row).collect::<Option<_>>()?;
            Some(Value::List(last_of_each_key(rows)))
        }
        Field::Translations => {
            let further = node.members().filter(|(key, _)| key.raw() != "\"default\"");
            let row = |(key, names): (Node<'_>, Node<'_>)| {
                Some(Value::List(vec![
                    text(Some(key))?,
                    text(names.get("name"))?,
                    text(names.get("symbol"))?,
                ]))
            };
            let rows: Vec<_> = further.map(row).collect::<Option<_>>()?;
            Some(if rows.is_empty() {
                Value::Absent
            } else {
                Value::List(last_of_each_key(rows))
            })
        }
        Field::Basis if has_pairs() => Some(Value::Absent),
        Field::BasisPairs if !has_pairs() => Some(Value::Absent),
        _ => decode_value(field.value_type(), node),
    }
}

/// For rows that start with their key. Of a repeated key the last counts, as in Python.
fn last_of_each_key(mut rows: Vec<Value>) -> Vec<Value> {
    if rows.len() > 1 {
        let mut seen = FxHashSet::default();
        rows.reverse();
        rows.retain(|row| seen.insert(SmolStr::new(row.item(0).as_str())));
        rows.reverse();
    }
    rows
}

fn decode_value(value_type: Type, node: Node<'_>) -> Option<Value> {
    match value_type {
        Type::Flag => match node.raw() {
            "true" | "1" => Some(Value::Flag(true)),
            "false" | "0" => Some(Value::Flag(false)),
            _ => None,
        },
        Type::Identifier | Type::Link(_) if node.is_array() => {
            let mut parts = node.children();
            let (name, number) = (parts.next()?.to_text()?, whole_number(parts.next()?.raw())?);
            parts.next().is_none().then(|| {
                Value::Uid(Uid {
                    name,
                    uuid: Uuid::from_u128(number),
                })
            })
        }
        Type::Row(parts) if node.is_array() && node.children().count() == parts.len() => list(
            node.children()
                .zip(parts)
                .map(|(child, part)| decode_value(part.value_type, child)),
            parts.len(),
        ),
        Type::List(item) if node.is_array() => list(
            node.children().map(|child| decode_value(*item, child)),
            node.children().count(),
        ),
        Type::Identifier | Type::Link(_) | Type::Row(_) | Type::List(_) => None,
        Type::Text | Type::Integer if node.is_number() => Some(Value::text(node.raw())),
        _ => node.to_text().map(Value::Text),
    }
}

/// The value of a JSON scalar that is digits only.
fn whole_number(digits: &str) -> Option<u128> {
    // Every link has such a number, and `u128::from_str` checks for overflow at each digit.
    const DIGITS_OF_U64: usize = 19;
    let append = |number: u128, digits: &[u8]| {
        let digit = |byte: &u8| byte.is_ascii_digit().then(|| u64::from(byte - b'0'));
        let value = digits
            .iter()
            .try_fold(0, |value, byte| Some(value * 10 + digit(byte)?))?;
        number
            .checked_mul(10u64.pow(digits.len() as u32).into())?
            .checked_add(value.into())
    };
    digits.as_bytes().chunks(DIGITS_OF_U64).try_fold(0, append)
}

/// Collects into a list of just the right size: a registry has very many short ones.
fn list(items: impl Iterator<Item = Option<Value>>, length: usize) -> Option<Value> {
    let mut list = Vec::with_capacity(length);
    for item in items {
        list.push(item?);
    }
    Some(Value::List(list))
}

/// Puts a field's value into the JSON of an entry, or takes it out if it is absent.
pub fn encode(entry: &mut Json, kind: Kind, field: Field, value: &Value) {
    let json = match (field, value) {
        (Field::Translations, _) => locales_with(entry, value),
        (Field::Parameters, _) => Some(parameters_with(entry, value)),
        (Field::Basis | Field::BasisPairs, Value::Absent) => Some(json!([])),
        (_, Value::Absent) => None,
        (Field::Systematic | Field::SystematicInSystem | Field::Special, Value::Flag(flag)) => {
            flag.then(|| json!(1))
        }
        (Field::Index, Value::Text(text)) => Some(
            text.parse::<u32>()
                .map_or_else(|_| text.as_str().into(), Json::from),
        ),
        _ => Some(to_json(value)),
    };
    put(entry, path_of(kind, field), json);
}

/// The entry's default locale, followed by these translations with any unknown keys that they had.
fn locales_with(entry: &Json, translations: &Value) -> Option<Json> {
    let mut old = entry
        .get("locale")
        .and_then(Json::as_object)
        .cloned()
        .unwrap_or_default();
    let mut locales: Map<_, _> = old.shift_remove_entry("default").into_iter().collect();
    for row in translations.items() {
        let [locale, name, symbol] = [0, 1, 2].map(|index| row.item(index).as_str());
        if locale == "default" {
            continue;
        }
        let mut names = old.get(locale).cloned().unwrap_or_default();
        for (key, text) in [("name", name), ("symbol", symbol)] {
            if names.get(key).is_some() || !text.is_empty() || names.is_null() {
                put(&mut names, &[key], Some(text.into()));
            }
        }
        locales.insert(locale.into(), names);
    }
    (!locales.is_empty()).then_some(Json::Object(locales))
}

/// A parameter that was a bare number stays one while its value does.
fn parameters_with(entry: &Json, parameters: &Value) -> Json {
    let parameter = |row: &Value| {
        let [name, text] = [0, 1].map(|index| row.item(index).as_str());
        let json = match entry["parameters"].get(name) {
            Some(Json::Number(old)) if old.as_str() == text => Json::Number(old.clone()),
            _ => text.into(),
        };
        (name.to_owned(), json)
    };
    Json::Object(parameters.items().iter().map(parameter).collect())
}

pub fn to_json(value: &Value) -> Json {
    match value {
        Value::Absent => Json::Null,
        Value::Text(text) => text.as_str().into(),
        Value::Flag(flag) => (*flag).into(),
        Value::Uid(uid) => json!([uid.name.as_str(), uid.number()]),
        Value::List(items) => items.iter().map(to_json).collect(),
    }
}

/// Sets or removes the value at `path`. Containers on the way are made, or dropped if left empty.
fn put(container: &mut Json, path: &[&str], value: Option<Json>) {
    let Some((step, rest)) = path.split_first() else {
        *container = value.unwrap_or_default();
        return;
    };
    if let Ok(index) = step.parse::<usize>() {
        let mut pair = container.as_array().cloned().unwrap_or_default();
        pair.resize(pair.len().max(2), Json::Null);
        put(&mut pair[index], rest, value);
        *container = Json::Array(pair);
        return;
    }
    if value.is_none() && container.get(step).is_none() {
        return;
    }
    if !container.is_object() {
        *container = json!({});
    }
    let is_removal = value.is_none();
    put(&mut container[step], rest, value);
    if is_removal
        && (container[step].is_null() || container[step] == json!({}))
        && let Some(members) = container.as_object_mut()
    {
        members.shift_remove(*step);
    }
}
