//! Choosing a column by what a user calls it.

use rustc_hash::FxHashSet;

/// A column as the user names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ColumnChoice {
    /// A heading or the start of one, in any letter case, or a position counted from 1.
    Named(String),
    /// A position, counted from 0.
    At(usize),
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ColumnError {
    #[error("there is no column “{name}”; the columns are {}", .known.join(", "))]
    Unknown { name: String, known: Vec<String> },
    #[error("several columns are called “{0}”; choose one by its number")]
    Repeated(String),
    #[error("several headings start with “{start}”: {}", .headings.join(", "))]
    SharedStart {
        start: String,
        headings: Vec<String>,
    },
    #[error(
        "“{name}” is also the heading of column {headed}; write #{name} for column {name}, or \
         #{headed} for that one"
    )]
    NumberIsHeading { name: String, headed: usize },
}

impl ColumnChoice {
    /// The position, counted from 0, if the choice may be one.
    pub fn position(&self) -> Option<usize> {
        match self {
            Self::At(index) => Some(*index),
            Self::Named(name) => name
                .trim()
                .trim_start_matches('#')
                .parse::<usize>()
                .ok()?
                .checked_sub(1),
        }
    }

    /// The text that the header must have. A number as large as a year counts as text.
    pub fn required_heading(&self) -> Option<&str> {
        const MOST_COLUMNS: usize = 400;
        match self {
            Self::Named(name)
                if self
                    .position()
                    .is_none_or(|position| position >= MOST_COLUMNS) =>
            {
                Some(name)
            }
            _ => None,
        }
    }

    /// `headings` has a text for each column, which is empty where there is no heading.
    pub fn find(&self, headings: &[String]) -> Result<usize, ColumnError> {
        let position = self.position().filter(|&index| index < headings.len());
        let name = match self {
            Self::Named(name) => name.trim().to_owned(),
            Self::At(index) => format!("#{}", index + 1),
        };
        let is_number = position.is_some() || matches!(self, Self::At(_));
        let matches = if is_number {
            matching(headings, |heading| heading == name)
        } else {
            best_matches(headings, &name)
        };
        match (position, &matches[..]) {
            (Some(position), &[headed]) if headed != position && !name.starts_with('#') => {
                Err(ColumnError::NumberIsHeading {
                    name,
                    headed: headed + 1,
                })
            }
            (Some(index), _) | (None, &[index]) => Ok(index),
            (None, []) => Err(ColumnError::Unknown {
                name,
                known: column_names(headings),
            }),
            (None, several) if several.iter().all(|&at| fold(&headings[at]) == fold(&name)) => {
                Err(ColumnError::Repeated(name))
            }
            (None, several) => Err(ColumnError::SharedStart {
                start: name,
                headings: several.iter().map(|&at| headings[at].clone()).collect(),
            }),
        }
    }
}

/// The headings, with a number for each column that has none.
pub fn column_names(headings: &[String]) -> Vec<String> {
    let name = |(number, heading): (usize, &String)| {
        if heading.is_empty() {
            format!("column {number}")
        } else {
            heading.clone()
        }
    };
    (1..).zip(headings).map(name).collect()
}

/// Whether a name is a whole heading, or all of it but for its unit.
pub fn is_named(heading: &str, name: &str) -> bool {
    folded_names(heading).contains(&fold(name))
}

/// How many of the names some heading [`is_named`].
pub fn count_named(headings: &[String], names: &[&str]) -> usize {
    let present: FxHashSet<_> = headings.iter().flat_map(|own| folded_names(own)).collect();
    let is_present = |name: &&&str| present.contains(&fold(name));
    names.iter().filter(is_present).count()
}

fn folded_names(heading: &str) -> [String; 2] {
    [fold(heading), fold(stem(heading))]
}

/// One letter is the start of too many words: `t` must not choose `time`.
pub fn starts_with(heading: &str, name: &str) -> bool {
    let (heading, name) = (fold(heading), fold(name));
    let rest = heading.strip_prefix(&name);
    rest.is_some_and(|rest| name.chars().count() > 1 || !rest.starts_with(char::is_alphabetic))
}

/// The columns that match by the strictest test that any of them passes.
fn best_matches(headings: &[String], name: &str) -> Vec<usize> {
    let tests: [&dyn Fn(&str) -> bool; 5] = [
        &|heading| heading == name,
        &|heading| fold(heading) == fold(name),
        &|heading| stem(heading).trim() == name,
        &|heading| is_named(heading, name),
        &|heading| !name.is_empty() && starts_with(heading, name),
    ];
    tests
        .iter()
        .map(|test| matching(headings, test))
        .find(|matches| !matches.is_empty())
        .unwrap_or_default()
}

fn matching(headings: &[String], test: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..headings.len())
        .filter(|&at| test(&headings[at]))
        .collect()
}

/// A heading up to where its unit would start.
fn stem(heading: &str) -> &str {
    heading
        .split(['(', '[', ',', '/'])
        .next()
        .unwrap_or_default()
}

fn fold(text: &str) -> String {
    text.replace('_', " ")
        .replace('"', "")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase()
}
