//! The bits of Python that the tables hold inside strings.

use super::table::quoted;
use crate::formula::{Template, invites_misreading, without_powers_of_ten};

/// A dictionary such as `{'a': '9/5', 'b': 32}`, as a JSON object of texts.
///
/// A value that the reference implementation would misread is spelt so that it will not.
pub fn parameters(dictionary: &str) -> Option<String> {
    let inner = dictionary.trim().strip_prefix('{')?.strip_suffix('}')?;
    let mut members = Vec::new();
    for item in inner.split(',').filter(|item| !item.trim().is_empty()) {
        let (name, value) = item.split_once(':')?;
        let value = constants(unquoted(value)?);
        let value = if invites_misreading(&value) {
            without_powers_of_ten(&value)
        } else {
            value
        };
        members.push(format!("{}: {}", quoted(unquoted(name)?), quoted(&value)));
    }
    Some(format!("{{{}}}", members.join(", ")))
}

/// The concept layout's spelling of a function. One that has no formula becomes a placeholder.
pub fn function(lambda: Option<&str>) -> String {
    match lambda {
        None => "lambda x: ml_math.undefined(x)".into(),
        Some(text)
            if text.replace(' ', "")
                == "lambdax:z+y_ubif(z:=math.fmod(a*x-y_lb,y_ub-y_lb))<0elsez+y_lb" =>
        {
            Template::Bounded.function().into()
        }
        Some(text) => constants(text.trim()),
    }
}

/// A bound of a range such as `-pi` or `2pi`, in the formula language.
pub fn bound(text: &str) -> String {
    match text.strip_suffix("pi") {
        Some(factor) if factor.ends_with(|c: char| c.is_ascii_digit()) => {
            format!("{factor}*number.pi")
        }
        Some(sign) => format!("{sign}number.pi"),
        None => text.into(),
    }
}

/// The scale ids in a basis of aspects and scales, such as `(AS3,SC2), (AS2,SC1)`.
pub fn basis_scales(text: &str) -> impl Iterator<Item = &str> {
    text.split('(').filter_map(|rest| {
        let (pair, _) = rest.split_once(')')?;
        let (_aspect, scale) = pair.split_once(',')?;
        Some(scale.trim())
    })
}

fn constants(text: &str) -> String {
    if text.contains("math.") {
        text.replace("math.pi", "number.pi")
            .replace("math.tau", "number.tau")
    } else {
        text.into()
    }
}

fn unquoted(text: &str) -> Option<&str> {
    let text = text.trim();
    match text.chars().next()? {
        mark @ ('\'' | '"') => text[1..].strip_suffix(mark).map(str::trim),
        _ => Some(text),
    }
}
