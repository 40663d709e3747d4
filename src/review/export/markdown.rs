//! Markdown, for the description of a pull request.

use super::outline::{Block, Card};
use crate::printable;

pub(super) fn render(blocks: &[Block<'_>]) -> String {
    let mut parts = Vec::new();
    for block in blocks {
        match block {
            Block::Title(title) => parts.push(format!("# {title}")),
            Block::Section(title) => parts.push(format!("## {}", escape(title))),
            Block::Paragraph(text) => parts.push(broken_lines(text, "")),
            Block::Alert(text) => parts.push(format!("> **Warning:** {}", escape(text))),
            Block::List(items) => parts.push(bullets(items)),
            Block::Change(card) => {
                parts.extend([heading(card), bullets(&card.impact), table(card)]);
                parts.push(broken_lines(card.comment, "> "));
            }
        }
    }
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n") + "\n"
}

fn heading(card: &Card<'_>) -> String {
    let mut heading = format!("### {}", escape(&card.headline));
    heading.extend(
        card.badges
            .iter()
            .map(|badge| format!(" · **{}**", badge.label())),
    );
    heading
}

fn table(card: &Card<'_>) -> String {
    let mut table = String::from("| Field | Before | After |\n|---|---|---|");
    for field in card.fields {
        let cells = [field.subject.label(), &field.before, &field.after].map(escape);
        table += &format!("\n| {} |", cells.join(" | "));
    }
    table
}

fn bullets(items: &[String]) -> String {
    items
        .iter()
        .map(|item| format!("- {}", escape(item)))
        .collect::<Vec<_>>()
        .join("\n")
}

/// A text that keeps its line breaks, with `prefix` before each line.
fn broken_lines(text: &str, prefix: &str) -> String {
    text.lines()
        .map(|line| format!("{prefix}{}", escape(line)))
        .collect::<Vec<_>>()
        .join("  \n")
}

/// Text on one line that cannot become markup, a link or a mention.
fn escape(text: &str) -> String {
    let text = &printable(text.replace("\r\n", " ").replace(['\n', '\t'], " ").trim());
    let list_mark = text.find(|c: char| !c.is_ascii_digit()).filter(|&at| {
        text[at..].starts_with(['-', '+', '='])
            || text[at..].starts_with(". ")
            || text[at..].starts_with(") ")
    });
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            // Some renderers look for links after they have undone the escapes, so these are parted by a
            // joiner that cannot be seen.
            '@' => escaped.push_str("@&#8288;"),
            '.' if ends_with_www(&text[..at]) => escaped.push_str("&#8288;."),
            ':' if text[at..].starts_with("://") => escaped.push_str("&#8288;:"),
            '#' if text[at + 1..].starts_with(|c: char| c.is_ascii_digit()) => {
                escaped.push_str("\\#&#8288;")
            }
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '!' => {
                escaped.extend(['\\', c])
            }
            _ if Some(at) == list_mark => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

fn ends_with_www(text: &str) -> bool {
    let last = text.as_bytes().last_chunk::<3>();
    last.is_some_and(|last| last.eq_ignore_ascii_case(b"www"))
}
