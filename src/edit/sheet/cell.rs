//! A field's value as the text of one spreadsheet cell, and back.
//!
//! Items of a list are parted by `;` and the parts of one item by `|`. Within them, a backslash
//! protects the next character.

use super::error::CellError;
use crate::model::{Kind, Registry, Type, Value};

pub fn write(value_type: Type, value: &Value) -> String {
    match value_type {
        Type::List(_) | Type::Row(_) => write_nested(value_type, value),
        _ => value.to_string(),
    }
}

pub fn read(registry: &Registry, value_type: Type, cell: &str) -> Result<Value, CellError> {
    match (value_type, cell.trim()) {
        (_, "") => Ok(Value::Absent),
        (Type::List(_) | Type::Row(_), cell) => read_nested(registry, value_type, cell),
        (_, cell) => read_single(registry, value_type, cell),
    }
}

fn write_nested(value_type: Type, value: &Value) -> String {
    let items = value.items().iter();
    match value_type {
        Type::List(item_type) => items
            .map(|item| write_nested(*item_type, item))
            .collect::<Vec<_>>()
            .join("; "),
        Type::Row(parts) => {
            let texts = items
                .zip(parts)
                .map(|(item, part)| write_nested(part.value_type, item));
            texts.collect::<Vec<_>>().join(" | ")
        }
        _ => value
            .to_string()
            .replace('\\', "\\\\")
            .replace(';', "\\;")
            .replace('|', "\\|"),
    }
}

fn read_nested(registry: &Registry, value_type: Type, text: &str) -> Result<Value, CellError> {
    let typed: Vec<_> = match value_type {
        Type::List(item_type) => split(text, ';').map(|item| (*item_type, item)).collect(),
        Type::Row(parts) if split(text, '|').count() == parts.len() => parts
            .iter()
            .map(|part| part.value_type)
            .zip(split(text, '|'))
            .collect(),
        Type::Row(parts) => return Err(CellError::WrongParts(parts)),
        _ => return read_single(registry, value_type, &unescaped(text.trim())),
    };
    let items = typed
        .into_iter()
        .map(|(item_type, item)| read_nested(registry, item_type, item));
    Ok(Value::List(items.collect::<Result<_, _>>()?))
}

fn read_single(registry: &Registry, value_type: Type, text: &str) -> Result<Value, CellError> {
    match value_type {
        Type::Flag => match text.to_lowercase().as_str() {
            "yes" | "true" | "1" | "wahr" | "vrai" => Ok(Value::Flag(true)),
            "no" | "false" | "0" | "falsch" | "faux" => Ok(Value::Flag(false)),
            _ => Err(CellError::NotAFlag(text.into())),
        },
        Type::Link(kinds) => read_link(registry, kinds, text),
        _ => Ok(Value::text(text)),
    }
}

fn read_link(registry: &Registry, kinds: &[Kind], name: &str) -> Result<Value, CellError> {
    let target = registry
        .by_name(name)
        .filter(|&id| kinds.contains(&registry[id].kind()));
    // A link that was exported with a stale name, or leading nowhere, is still that link.
    let written = || {
        let links = registry.all().flat_map(|(_, entry)| entry.links());
        links.map(|(_, link)| link).find(|link| link.name == name)
    };
    match target.and_then(|id| registry[id].uid()).or_else(written) {
        Some(uid) => Ok(Value::Uid(uid.clone())),
        None => Err(CellError::UnknownIdentifier {
            kind: kinds[0],
            name: name.into(),
        }),
    }
}

/// Splits at each `mark` that no backslash protects.
fn split(text: &str, mark: char) -> impl Iterator<Item = &str> {
    let mut is_protected = false;
    text.split(move |c| {
        let splits = c == mark && !is_protected;
        is_protected = c == '\\' && !is_protected;
        splits
    })
}

fn unescaped(text: &str) -> String {
    let mut plain = String::new();
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        plain.extend(if c == '\\' { chars.next() } else { Some(c) });
    }
    plain
}
