//! The names in formulas that this program knows, and the reference implementation does not.

use super::Source;

/// Each with what the reference implementation has for it.
const CONSTANTS: [(&str, &str); 4] = [
    ("math.pi", "number.pi"),
    ("math.tau", "number.tau"),
    ("math.e", "number.e"),
    ("si.deka", "si.deca"),
];

/// In the order in which they appear.
pub fn foreign_names(text: &str) -> impl Iterator<Item = &str> {
    let is_foreign =
        |name: &&str| name.starts_with("math.") || ["si.deka", "ml_math.lookup"].contains(name);
    text.split(|c| !is_in_name(c)).filter(is_foreign)
}

impl Source {
    /// The same function, with as few foreign names as can be and none in a parameter, where it
    /// would stop the whole registry from loading. Such a parameter is written into the function.
    pub fn without_foreign_parameters(&self) -> Option<Self> {
        let (mut function, mut parameters) = (without_foreign_names(&self.function), Vec::new());
        for (name, text) in &self.parameters {
            let text = without_foreign_names(text);
            if foreign_names(&text).next().is_none() {
                parameters.push((name.clone(), text.into()));
                continue;
            }
            let pieces = function.split_inclusive(|c| !is_in_name(c));
            function = String::from_iter(pieces.map(|piece| match piece.strip_prefix(&**name) {
                Some(rest) if !rest.starts_with(is_in_name) => format!("({text}){rest}"),
                _ => piece.into(),
            }));
        }
        let function = function.into();
        Some(Self {
            function,
            parameters,
        })
        .filter(|source| source.compile().is_ok())
    }
}

/// The same formula with as few foreign names as can be. Logarithms and tables have no other
/// spelling.
fn without_foreign_names(text: &str) -> String {
    let (mut respelt, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(is_in_name) {
        respelt += &rest[..start];
        let name = rest[start..]
            .split(|c| !is_in_name(c))
            .next()
            .unwrap_or_default();
        rest = &rest[start + name.len()..];
        match (name, argument(rest)) {
            ("math.exp" | "math.sqrt", Some((inside, after))) => {
                let inside = without_foreign_names(inside);
                respelt += &match name {
                    "math.exp" => format!("(number.e**({inside}))"),
                    _ => format!("(({inside})**0.5)"),
                };
                rest = after;
            }
            _ => {
                let known = CONSTANTS.iter().find(|(foreign, _)| *foreign == name);
                respelt += known.map_or(name, |(_, known)| known);
            }
        }
    }
    respelt + rest
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

/// What is inside the parentheses that a text starts with, and what follows them.
fn argument(text: &str) -> Option<(&str, &str)> {
    let inside = text.trim_start().strip_prefix('(')?;
    let mut depth = 1;
    let end = inside.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}
