//! Writes a JSON value in the image of an existing text, keeping every byte that still applies.

use serde_json::Value as Json;

use super::scan::Node;

const USUAL: Habits<'_> = Habits {
    newline: "\n",
    step: "    ",
    colon: ": ",
    comma: ", ",
    expands_nested: true,
    escapes: Escapes::BeyondAscii,
};

/// Which characters of new text are written as `\u` escapes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escapes {
    BeyondAscii,
    OnlyControls,
}

/// The text of `new`, laid out like `old`. Parts that are equal in both keep their exact spelling.
///
/// `indent` is the white space at the start of the line on which `old` begins.
pub fn rewrite(old: Node<'_>, new: &Json, indent: &str) -> String {
    Habits::of(old, indent).rewrite(old, new, indent)
}

/// The same for a row of a table, whose lists a program has spread over lines even where this row
/// has none to show it.
pub fn rewrite_row(old: Node<'_>, new: &Json, indent: &str, escapes: Escapes) -> String {
    let habits = Habits {
        expands_nested: old.raw().contains('\n'),
        escapes,
        ..Habits::of(old, indent)
    };
    habits.rewrite(old, new, indent)
}

/// An object with one member to a line, each on that line alone.
pub fn render_flat(value: &Json) -> String {
    let mut text = String::with_capacity(512);
    for (key, member) in value.as_object().into_iter().flatten() {
        text.push_str(if text.is_empty() {
            "{\n    "
        } else {
            ",\n    "
        });
        quote(&mut text, key);
        text.push_str(": ");
        USUAL.render(&mut text, member, None);
    }
    text + "\n  }"
}

/// The text of a value in the layout that most registries use, starting at `indent`.
pub fn render(value: &Json, indent: &str) -> String {
    let mut text = String::with_capacity(512);
    USUAL.render(&mut text, value, Some(indent));
    text
}

/// A JSON string in ASCII, which reads the same in every encoding that the file may be opened in.
fn quote(out: &mut String, text: &str) {
    out.push('"');
    let plain = text
        .bytes()
        .take_while(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\'))
        .count();
    out.push_str(&text[..plain]);
    for c in text[plain..].chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            ' '..='~' => out.push(c),
            _ => {
                for unit in c.encode_utf16(&mut [0; 2]) {
                    out.push_str(&format!("\\u{unit:04x}"));
                }
            }
        }
    }
    out.push('"');
}

/// The white space after the last line break of `gap`, if it has one.
pub fn indent_in(gap: &str) -> Option<&str> {
    gap.rsplit_once('\n')
        .map(|(_, last)| &last[..last.len() - last.trim_start().len()])
}

/// How the text at hand lays things out, for the parts that have no model to follow.
struct Habits<'a> {
    newline: &'a str,
    step: &'a str,
    colon: &'a str,
    comma: &'a str,
    expands_nested: bool,
    escapes: Escapes,
}

/// An element or member of an existing container.
struct OldItem<'a> {
    /// What stands between the previous item, or the bracket, and this one.
    gap: &'a str,
    /// A member's key and colon.
    head: &'a str,
    key: Option<String>,
    value: Node<'a>,
}

impl<'a> Habits<'a> {
    fn of(entry: Node<'a>, indent: &str) -> Self {
        let items = items(entry);
        let first = items.first();
        let colon = first
            .and_then(|item| item.head.rsplit_once('"'))
            .map_or(": ", |(_, colon)| colon);
        Self {
            newline: if entry.raw().contains("\r\n") {
                "\r\n"
            } else {
                "\n"
            },
            step: first
                .and_then(|item| indent_in(item.gap))
                .map_or("    ", |inner| inner.strip_prefix(indent).unwrap_or(inner)),
            colon,
            comma: if colon == ":" { "," } else { ", " },
            expands_nested: items.iter().any(|item| item.value.raw().contains('\n')),
            escapes: Escapes::BeyondAscii,
        }
    }

    fn rewrite(&self, old: Node<'_>, new: &Json, indent: &str) -> String {
        if is_equal(old, new) {
            return old.raw().into();
        }
        let old_items = items(old);
        let plan = match new {
            Json::Object(members) if old.is_object() => plan_members(&old_items, members),
            Json::Array(elements) if old.is_array() => plan_elements(&old_items, elements),
            _ => Vec::new(),
        };
        let mut text = String::new();
        let (Some(first), Some(last), false) =
            (old_items.first(), old_items.last(), plan.is_empty())
        else {
            self.render_nested(&mut text, new, Some(indent));
            return text;
        };
        let usual_gap = match (old_items.len(), indent_in(first.gap)) {
            (2.., _) => last.gap.to_owned(),
            (_, Some(_)) => format!(",{}", first.gap),
            _ => self.comma.to_owned(),
        };
        text.push_str(&old.raw()[..1]);
        for (position, step) in plan.iter().enumerate() {
            let gap = match step {
                _ if position == 0 => first.gap,
                NewItem::Keep(index @ 1.., _) => old_items[*index].gap,
                _ => &usual_gap,
            };
            text.push_str(gap);
            match *step {
                NewItem::Keep(index, value) => {
                    let item = &old_items[index];
                    text.push_str(item.head);
                    let inner = indent_in(gap).unwrap_or(indent);
                    text += &value.map_or_else(
                        || item.value.raw().into(),
                        |value| self.rewrite(item.value, value, inner),
                    );
                }
                NewItem::Add(None, value) => {
                    text += &self.rewrite(last.value, value, indent_in(gap).unwrap_or(indent))
                }
                NewItem::Add(Some(key), value) => {
                    quote(&mut text, key);
                    text.push_str(self.colon);
                    self.render_nested(&mut text, value, indent_in(gap));
                }
            }
        }
        text + &old.document()[last.value.range().end..old.range().end]
    }

    /// Writes a value inside an entry, on one line if the entry's other values are.
    fn render_nested(&self, out: &mut String, value: &Json, indent: Option<&str>) {
        self.render(out, value, if self.expands_nested { indent } else { None });
    }

    /// Writes a value on several lines if there is an `indent`, and on one line if not.
    fn render(&self, out: &mut String, value: &Json, indent: Option<&str>) {
        match value {
            Json::String(text) if self.escapes == Escapes::BeyondAscii => quote(out, text),
            Json::Array(elements) => self.render_items(
                out,
                ['[', ']'],
                elements.iter().map(|element| (None, element)),
                indent,
            ),
            Json::Object(members) => self.render_items(
                out,
                ['{', '}'],
                members.iter().map(|(key, member)| (Some(key), member)),
                indent,
            ),
            scalar => out.push_str(&scalar.to_string()),
        }
    }

    fn render_items<'j>(
        &self,
        out: &mut String,
        [open, close]: [char; 2],
        items: impl ExactSizeIterator<Item = (Option<&'j String>, &'j Json)>,
        indent: Option<&str>,
    ) {
        let indent = if items.len() == 0 { None } else { indent };
        let inner = indent.map(|indent| [indent, self.step].concat());
        out.push(open);
        for (position, (key, value)) in items.enumerate() {
            match &inner {
                Some(inner) => {
                    out.extend([if position > 0 { "," } else { "" }, self.newline, inner])
                }
                None if position > 0 => out.push_str(self.comma),
                None => {}
            }
            if let Some(key) = key {
                quote(out, key);
                out.push_str(self.colon);
            }
            self.render(out, value, inner.as_deref());
        }
        out.extend(indent.into_iter().flat_map(|indent| [self.newline, indent]));
        out.push(close);
    }
}

/// How one item of the new container comes about.
enum NewItem<'j> {
    /// The old item at this index, with a new value or exactly as it is.
    Keep(usize, Option<&'j Json>),
    Add(Option<&'j str>, &'j Json),
}

fn plan_members<'j>(
    old: &[OldItem<'_>],
    new: &'j serde_json::Map<String, Json>,
) -> Vec<NewItem<'j>> {
    let mut plan = Vec::new();
    let mut keys = Vec::new();
    for (index, item) in old.iter().enumerate() {
        if let Some((key, value)) = item.key.as_ref().and_then(|key| new.get_key_value(key)) {
            // Of repeated keys only the last has any effect, so the earlier ones are left as they
            // are.
            let is_shadowed = old[index + 1..].iter().any(|later| later.key == item.key);
            plan.push(NewItem::Keep(index, (!is_shadowed).then_some(value)));
            keys.push(key);
        }
    }
    let mut position = 0;
    for (key, value) in new {
        match keys.iter().rposition(|kept| *kept == key) {
            Some(kept) => position = kept,
            None => {
                plan.insert(position, NewItem::Add(Some(key), value));
                keys.insert(position, key);
            }
        }
        position += 1;
    }
    plan
}

fn plan_elements<'j>(old: &[OldItem<'_>], new: &'j [Json]) -> Vec<NewItem<'j>> {
    let same_tail = old
        .iter()
        .rev()
        .zip(new.iter().rev())
        .take_while(|(item, value)| is_equal(item.value, value))
        .count();
    let step = |(index, value)| match new.len() - index {
        from_end if from_end <= same_tail => NewItem::Keep(old.len() - from_end, None),
        _ if index < old.len() - same_tail => NewItem::Keep(index, Some(value)),
        _ => NewItem::Add(None, value),
    };
    new.iter().enumerate().map(step).collect()
}

fn items<'a>(container: Node<'a>) -> Vec<OldItem<'a>> {
    let text = container.document();
    let mut previous_end = container.range().start + 1;
    let mut item = |key: Option<Node<'a>>, value: Node<'a>| {
        let start = key.unwrap_or(value).range().start;
        let gap = &text[std::mem::replace(&mut previous_end, value.range().end)..start];
        OldItem {
            gap,
            head: &text[start..value.range().start],
            key: key.and_then(Node::as_str).map(Into::into),
            value,
        }
    };
    if container.is_object() {
        container
            .members()
            .map(|(key, value)| item(Some(key), value))
            .collect()
    } else {
        container
            .children()
            .map(|value| item(None, value))
            .collect()
    }
}

fn is_equal(node: Node<'_>, value: &Json) -> bool {
    serde_json::from_str::<Json>(node.raw()).is_ok_and(|parsed| parsed == *value)
}
