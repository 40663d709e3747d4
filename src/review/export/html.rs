//! One self-contained page, for reading and printing.

use super::outline::{Badge, Block, Card};
use crate::check::Confirmation;
use crate::printable_lines;

const HEAD: &str = include_str!("head.html");

pub(super) fn render(blocks: &[Block<'_>]) -> String {
    let mut page = HEAD.to_owned();
    for block in blocks {
        page += &match block {
            Block::Title(title) => element("h1", "title", title),
            Block::Section(title) => element("h2", "section", title),
            Block::Paragraph(text) => element("p", "text", text),
            Block::Alert(text) => element("p", "alert", text),
            Block::List(items) => list(items),
            Block::Change(card) => article(card),
        };
        page.push('\n');
    }
    page + "</body>\n</html>\n"
}

fn article(card: &Card<'_>) -> String {
    let mut html = format!("<article><h3>{} ", escape(&card.headline));
    for &badge in &card.badges {
        let class = if matches!(
            badge,
            Badge::Reviewed | Badge::Borne(Confirmation::Definition)
        ) {
            "label done"
        } else {
            "label"
        };
        html += &element("span", class, badge.label());
    }
    html += "</h3>";
    html.extend(card.impact.iter().map(|text| element("p", "text", text)));
    html += "<table><tr><th>Field</th><th>Before</th><th>After</th></tr>";
    for field in card.fields {
        html += "<tr>";
        html += &element("td", "field", field.subject.label());
        html += &element("td", "before", &field.before);
        html += &element("td", "after", &field.after);
        html += "</tr>";
    }
    html += "</table>";
    if !card.comment.is_empty() {
        html += &element("blockquote", "text", card.comment);
    }
    html + "</article>"
}

fn list(items: &[String]) -> String {
    let items: String = items
        .iter()
        .map(|item| format!("<li>{}</li>", escape(item)))
        .collect();
    format!("<ul>{items}</ul>")
}

fn element(tag: &str, class: &str, text: &str) -> String {
    format!("<{tag} class=\"{class}\">{}</{tag}>", escape(text))
}

fn escape(text: &str) -> String {
    printable_lines(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
