//! Whether two spellings of a record, or of a part of one, say the same.

use serde_json::{Map, Value as Json};
use smol_str::SmolStr;

use crate::formula::Source;
use crate::store::concept::ROW_KEY;
use crate::store::{Record, org};

pub type Members = Map<String, Json>;

const FUNCTION: &[&str] = &["function", "parameters", "table", "function_id"];
/// By the JSON pointer of their object, the keys that only make sense together.
const GROUPS: [(&str, &[&str]); 6] = [
    ("", FUNCTION),
    ("", &["formal_system_id", "exponents"]),
    ("", &["numerator", "denominator"]),
    ("", &["root_scale_id", "prefix_id"]),
    ("/system", &["uid", "dimensions"]),
    ("/system/prefixed", &["uid", "prefix"]),
];

/// The names in links do not count, nor how a number is spelt, nor the cells that a translated
/// entry keeps.
pub fn say_the_same(left: &Record, right: &Record) -> bool {
    if left.has_same_text(right) {
        return true;
    }
    let (Some(left), Some(right)) = (content(left), content(right)) else {
        return false;
    };
    let mut keys = left
        .keys()
        .chain(right.keys())
        .filter(|key| *key != ROW_KEY);
    keys.all(|key| are_alike("", &group_of("", key), Some(&left), Some(&right)))
}

/// A record's members, with the source that an old copy of a row has only as a link.
pub fn content(record: &Record) -> Option<Members> {
    let Json::Object(mut members) = record.json()? else {
        return None;
    };
    let link = members
        .get("metadata")
        .and_then(|own| own.get("url"))
        .cloned();
    if let Some(link) = link.filter(|_| members.contains_key(ROW_KEY)) {
        members.entry("source").or_insert(link);
    }
    Some(members)
}

pub fn group_of<'a>(pointer: &str, key: &'a str) -> Vec<&'a str> {
    let group = GROUPS
        .iter()
        .find(|(at, keys)| *at == pointer && keys.contains(&key));
    group.map_or(vec![key], |(_, keys)| keys.to_vec())
}

/// Whether two objects, which stand at `pointer`, agree on a group of keys.
pub fn are_alike(
    pointer: &str,
    group: &[&str],
    left: Option<&Members>,
    right: Option<&Members>,
) -> bool {
    let value = |object: Option<&'_ Members>, key: &str| {
        object?
            .get(key)
            .filter(|own| !own.is_null() && *own != "")
            .cloned()
    };
    let agree_on = |key: &&str| match (value(left, key), value(right, key)) {
        (Some(left), Some(right)) if pointer.is_empty() && *key == "uid" => left == right,
        (Some(left), Some(right)) => are_like_values(key, &left, &right),
        (left, right) => left == right,
    };
    group.iter().all(agree_on)
        || group == FUNCTION
            && agree_on(&"table")
            && left
                .and_then(source)
                .zip(right.and_then(source))
                .is_some_and(|(a, b)| a.means_the_same_as(&b))
}

pub fn are_like_values(key: &str, left: &Json, right: &Json) -> bool {
    match (left, right) {
        (Json::Array(left), Json::Array(right)) => match (&left[..], &right[..]) {
            ([Json::String(_), Json::Number(left)], [Json::String(_), Json::Number(right)])
                if is_uuid(left) =>
            {
                left == right
            }
            _ => {
                left.len() == right.len()
                    && left
                        .iter()
                        .zip(right)
                        .all(|(a, b)| are_like_values(key, a, b))
            }
        },
        (Json::Object(left), Json::Object(right)) => {
            let has_like = |(key, own): (&String, _)| {
                right
                    .get(key)
                    .is_some_and(|other| are_like_values(key, own, other))
            };
            left.len() == right.len() && left.iter().all(has_like)
        }
        (Json::String(left), Json::String(right))
            if ["dimensions", "dimension", "exponents"].contains(&key) =>
        {
            left.split(',')
                .map(str::trim)
                .eq(right.split(',').map(str::trim))
        }
        _ => left == right,
    }
}

/// A small number after a text is an exponent or a count.
fn is_uuid(number: &serde_json::Number) -> bool {
    number
        .as_u128()
        .is_some_and(|own| own > u128::from(u32::MAX))
}

/// For a row, the function is the id of one.
fn source(object: &Members) -> Option<Source> {
    let text = |json: &Json| {
        json.as_str()
            .map_or_else(|| json.to_string().into(), SmolStr::from)
    };
    Some(Source {
        function: text(object.get("function").or(object.get("function_id"))?),
        parameters: match object.get("parameters")? {
            Json::Object(members) => members
                .iter()
                .map(|(name, value)| (name.into(), text(value)))
                .collect(),
            dictionary => org::parameters(dictionary.as_str()?)?,
        },
    })
}
