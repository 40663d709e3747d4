//! The bits of Python that the tables hold inside strings.

use std::ops::Range;

use smol_str::SmolStr;

use crate::formula::{Source, Template, invites_misreading, without_powers_of_ten};

/// How the register spells a wrap into a range.
const WRAP: &str =
    "lambda x: z + y_ub if ( z := math.fmod(a*x - y_lb, y_ub - y_lb) ) < 0 else z + y_lb";
/// Our spelling of a function that has no formula.
const PLACEHOLDER: &str = "lambda x: ml_math.undefined(x)";
/// Each constant as Python spells it, and as the concept layout does.
const CONSTANTS: [[&str; 2]; 3] = [
    ["math.pi", "number.pi"],
    ["math.tau", "number.tau"],
    ["math.e", "number.e"],
];

/// A member of a dictionary such as `{'a': '9/5', 'b': 32}`.
struct Member {
    name: String,
    value: String,
    /// Where the value is written, with its quotes.
    span: Range<usize>,
}

/// A function that Python has no words for.
pub struct NotPython;

/// The members of a dictionary. A value that the reference implementation would misread is spelt so
/// that it will not.
pub fn parameters(dictionary: &str) -> Option<Vec<(SmolStr, SmolStr)>> {
    let pair = |member: Member| (member.name.as_str().into(), member.formula().into());
    Some(members(dictionary)?.into_iter().map(pair).collect())
}

/// A dictionary of these parameters. What `old` says of them already stays as it is written.
pub fn dictionary(old: &str, parameters: &[(SmolStr, SmolStr)]) -> String {
    let known = members(old).unwrap_or_default();
    let written = |(name, value): &(SmolStr, SmolStr)| match known
        .iter()
        .find(|own| own.name == *name && own.formula() == *value)
    {
        Some(same) => old[same.span.clone()].to_owned(),
        None => literal(&to_python(value)),
    };
    let names = known.iter().map(|own| own.name.as_str());
    if known.is_empty() || !names.eq(parameters.iter().map(|(name, _)| name.as_str())) {
        let member = |pair: &(SmolStr, SmolStr)| format!("{}:{}", literal(&pair.0), written(pair));
        return format!(
            "{{{}}}",
            parameters.iter().map(member).collect::<Vec<_>>().join(", ")
        );
    }
    let mut text = old.to_owned();
    for (member, pair) in known.iter().zip(parameters).rev() {
        text.replace_range(member.span.clone(), &written(pair));
    }
    text
}

/// The concept layout's spelling of a function. One that has no formula becomes a placeholder.
pub fn function(lambda: Option<&str>) -> SmolStr {
    match lambda {
        None => PLACEHOLDER.into(),
        Some(text) if text.replace(' ', "") == WRAP.replace(' ', "") => {
            Template::Bounded.function().into()
        }
        Some(text) => from_python(text.trim()).into(),
    }
}

/// The register's spelling of a function, which for a placeholder is none.
pub fn lambda(source: &Source) -> Result<Option<String>, NotPython> {
    let text = match source.template() {
        _ if source.function == PLACEHOLDER => return Ok(None),
        Some(Template::Bounded) => WRAP,
        Some(template) => template.plain_function(),
        None => &source.function,
    };
    if text.contains("ml_math.") {
        Err(NotPython)
    } else {
        Ok(Some(to_python(text)))
    }
}

/// A set such as `{'a', 'b'}`.
pub fn set_of<'a>(names: impl Iterator<Item = &'a str>) -> String {
    format!("{{{}}}", names.map(literal).collect::<Vec<_>>().join(", "))
}

/// A bound of a range such as `-pi` or `2pi`, in the formula language.
pub fn bound(text: &str) -> String {
    match text.strip_suffix("pi") {
        Some(sign @ ("" | "+" | "-")) => format!("{sign}number.pi"),
        Some(factor) if is_decimal(factor) => format!("{factor}*number.pi"),
        _ => text.into(),
    }
}

pub fn written_bound(formula: &str) -> String {
    let factor = formula
        .strip_suffix("*number.pi")
        .filter(|own| is_decimal(own));
    let sign = formula
        .strip_suffix("number.pi")
        .filter(|own| ["", "+", "-"].contains(own));
    factor
        .or(sign)
        .map_or(formula.into(), |start| format!("{start}pi"))
}

/// The aspect and the scale of each base unit, from a text such as `(AS3,SC2), (AS2,SC1)`.
pub fn basis(text: &str) -> impl Iterator<Item = [&str; 2]> {
    text.split('(').filter_map(|rest| {
        let (pair, _) = rest.split_once(')')?;
        let (aspect, scale) = pair.split_once(',')?;
        Some([aspect.trim(), scale.trim()])
    })
}

pub fn written_basis(pairs: &[[SmolStr; 2]]) -> String {
    let pairs: Vec<_> = pairs
        .iter()
        .map(|[aspect, scale]| format!("({aspect},{scale})"))
        .collect();
    pairs.join(", ")
}

impl Member {
    fn formula(&self) -> String {
        let value = from_python(self.value.trim());
        if invites_misreading(&value) {
            without_powers_of_ten(&value)
        } else {
            value
        }
    }
}

fn members(dictionary: &str) -> Option<Vec<Member>> {
    let mut rest = dictionary.trim_start().strip_prefix('{')?.trim_start();
    let offset = |rest: &str| dictionary.len() - rest.len();
    let mut members = Vec::new();
    while rest.trim_end() != "}" {
        let (name, after_name) = token(rest)?;
        let at_value = after_name.trim_start().strip_prefix(':')?.trim_start();
        let (value, after) = token(at_value)?;
        members.push(Member {
            name: name.trim().into(),
            value,
            span: offset(at_value)..offset(after),
        });
        rest = match after.trim_start() {
            end if end.starts_with('}') => end,
            more => more.strip_prefix(',')?.trim_start(),
        };
    }
    Some(members)
}

/// The string or bare number that a text starts with, and what follows it.
fn token(text: &str) -> Option<(String, &str)> {
    let mut characters = text.chars();
    let mark @ ('\'' | '"') = characters.next()? else {
        let bare = text[..text.find([',', ':', '}'])?].trim_end();
        return (!bare.is_empty()).then(|| (bare.into(), &text[bare.len()..]));
    };
    let mut content = String::new();
    loop {
        match characters.next()? {
            '\\' => content.push(characters.next()?),
            end if end == mark => return Some((content, characters.as_str())),
            other => content.push(other),
        }
    }
}

fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
}

fn from_python(text: &str) -> String {
    // Euler's number has one name in both layouts, and `math.exp` starts like it.
    let named = CONSTANTS[..2].iter().filter(|_| text.contains("math."));
    named.fold(text.into(), |text: String, [python, ours]| {
        text.replace(python, ours)
    })
}

fn to_python(text: &str) -> String {
    CONSTANTS
        .iter()
        .fold(text.into(), |text: String, [python, ours]| {
            text.replace(ours, python)
        })
}

fn is_decimal(text: &str) -> bool {
    text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rewritten(old: &str, pairs: &[(&str, &str)]) -> String {
        let pairs: Vec<_> = pairs
            .iter()
            .map(|&(name, value)| (name.into(), value.into()))
            .collect();
        let text = dictionary(old, &pairs);
        assert_eq!(parameters(&text), Some(pairs));
        text
    }

    #[test]
    fn only_the_changed_value_of_a_dictionary_is_rewritten() {
        let old = "{'a': 'math.pi/180','y_lb': -1, 'y_ub':'+math.pi' }";
        assert_eq!(
            rewritten(
                old,
                &[
                    ("a", "number.pi/180"),
                    ("y_lb", "-1"),
                    ("y_ub", "2*number.pi")
                ]
            ),
            "{'a': 'math.pi/180','y_lb': -1, 'y_ub':'2*math.pi' }"
        );
        assert_eq!(
            rewritten("{'a':100}", &[("a", "100"), ("b", "3")]),
            "{'a':100, 'b':'3'}"
        );
        assert_eq!(rewritten("{'a':'2'}", &[]), "{}");
    }

    #[test]
    fn any_text_survives_as_a_value() {
        assert_eq!(rewritten("{", &[("a", r"1,5}' \")]), r"{'a':'1,5}\' \\'}");
    }

    #[test]
    fn what_is_no_dictionary_is_not_read() {
        for text in [
            "{'a': '1'",
            "{'a' '1'}",
            "{'a': }",
            "{'a': '1' 'b': '2'}",
            "{} x",
            "",
        ] {
            assert_eq!(parameters(text), None, "{text}");
        }
    }
}
