//! The registry that a command converts with, and what it has to say about a plan or a refusal.

use super::context::{Context, Failure, Status, warn};
use super::shell::quoted;
use crate::convert::present::{self, WordedNote};
use crate::convert::{Converter, Place, Plan, Reader, Refusal, Request, Side, Suggestion};
use crate::edit::Version;
use crate::number::Style;
use crate::store::builtin;

/// The longest input that a refusal repeats in order to point into it.
const MAX_QUOTED_BYTES: usize = 200;

pub struct Converting {
    pub converter: &'static Converter,
    /// The files, unless it is the built-in registry. That one is known to have no errors.
    version: Option<&'static Version>,
}

/// What the user typed.
#[derive(Clone, Copy)]
pub enum Typed<'a> {
    Request(&'a Request),
    /// The units of a column.
    Column(&'a Request),
    Line(&'a str),
}

impl Converting {
    pub fn open(context: &Context<'_>) -> Result<Self, Failure> {
        if context.registry.is_none() {
            let converter = Box::leak(Box::new(Converter::new(builtin::index_for_converting())));
            return Ok(Self {
                converter,
                version: None,
            });
        }
        let version = context.open()?;
        Ok(Self {
            converter: &version.converter,
            version: Some(version),
        })
    }

    pub fn reader(&self) -> &'static Reader {
        self.converter.reader()
    }

    /// The plan's own notes, then warnings about the entries that it rests on.
    pub fn notes(&self, plan: &Plan) -> Vec<WordedNote> {
        let mut notes = present::notes(self.reader(), plan);
        notes.extend(self.version.iter().flat_map(|own| own.cautions(plan)));
        notes
    }

    pub fn print_refusal(
        &self,
        context: &Context<'_>,
        refusal: &Refusal,
        typed: Typed<'_>,
        style: Style,
    ) -> Status {
        context.print(
            || present::json::refusal(self.reader(), refusal, style),
            Vec::new,
        );
        if !context.is_json {
            let worded = present::refusal(self.reader(), refusal);
            warn(&format!("error: {worded}"));
            if let Some(place) = &refusal.place {
                point_at(place, typed);
            }
            for (suggestion, label) in refusal.suggestions.iter().zip(&worded.choices) {
                let mut result = suggestion.answer.display(style, str::to_owned);
                if matches!(typed, Typed::Column(_)) {
                    result = format!("{} gives {result}", suggestion.request.value);
                }
                match how_to_ask(suggestion, typed) {
                    request if request == *label => warn(&format!("  {label}: {result}")),
                    request => warn(&format!("  {label}: {result}   ({request})")),
                }
            }
        }
        if refusal.is_unreadable() {
            Status::Unusable
        } else {
            Status::Negative
        }
    }
}

fn point_at(place: &Place, typed: Typed<'_>) {
    let text = match typed {
        Typed::Request(request) | Typed::Column(request) => request.text(place.side),
        Typed::Line(line) => (place.side == Side::Line && !line.contains('\n')).then_some(line),
    };
    if let Some(text) = text
        && text.len() < MAX_QUOTED_BYTES
        && let Some([before, inside, _]) = place.split(text)
    {
        let indent = " ".repeat(before.chars().count());
        warn(&format!("  {text}"));
        warn(&format!(
            "  {indent}{}",
            "^".repeat(inside.chars().count().max(1))
        ));
    }
}

/// The part of a command line that makes a suggested request.
fn how_to_ask(Suggestion { request, line, .. }: &Suggestion, typed: Typed<'_>) -> String {
    if let Some(line) = line {
        return line.clone();
    }
    let Request {
        action,
        from,
        to,
        aspect,
        to_aspect,
        syntax,
        ..
    } = request;
    let value = match typed {
        Typed::Request(own) if own.value == request.value => "…".into(),
        _ => quoted(&request.value),
    };
    let mut command = match typed {
        Typed::Column(_) => format!("--from {} --to {}", quoted(from), quoted(to)),
        _ => format!("{} {value} {} {}", action.verb(), quoted(from), quoted(to)),
    };
    for (option, name) in [("aspect", aspect), ("to-aspect", to_aspect)] {
        if !name.is_empty() {
            command += &format!(" --{option} {}", quoted(name));
        }
    }
    if !syntax.is_ordinary() {
        command += " --syntax ucum";
    }
    command
}
