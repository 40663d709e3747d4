//! Prints the licences of all that the programs embed when they are built for one target.
//!
//! The texts come from the sources that go into the build, so they cannot fall behind it. The tools
//! that do this for crates know nothing of the fonts inside them.

mod crates;
mod fonts;

use std::collections::BTreeMap;

use anyhow::{Context, Result};

/// Something that is embedded, and the terms that come with it.
struct Notice {
    title: String,
    holders: String,
    texts: Vec<String>,
}

fn main() -> Result<()> {
    let target = std::env::args().nth(1).context("usage: notices TARGET")?;
    let packages = crates::linked_for(&target)?;
    let mut notices = fonts::notices(&packages)?;
    notices.push(Notice {
        title: "The Rust standard library (MIT OR Apache-2.0)".into(),
        holders: "The Rust Project Developers".into(),
        texts: vec![standard_text("MIT")?, standard_text("Apache-2.0")?],
    });
    for package in &packages {
        notices.push(crates::notice(package)?);
    }
    print!("{}", document(&notices));
    Ok(())
}

fn standard_text(licence: &str) -> Result<String> {
    let id = spdx::license_id(licence).with_context(|| format!("{licence} is no SPDX name"))?;
    Ok(id.text().into())
}

/// A list of the parts, and then each text once, by number.
fn document(notices: &[Notice]) -> String {
    let mut list = String::from(
        "M-layer Workbench contains the work below. Its makers keep their copyright, and its\n\
         licences follow the list. The source of each crate is published under its name and version.\n",
    );
    let (mut numbers, mut texts) = (BTreeMap::new(), String::new());
    for notice in notices {
        let mut cited = Vec::new();
        for text in &notice.texts {
            let words: Vec<_> = text.split_whitespace().collect();
            let next = numbers.len() + 1;
            let number = *numbers.entry(words).or_insert(next);
            if number == next {
                let text = text.replace("\r\n", "\n");
                texts += &format!(
                    "\n\n======== Text {number} ========\n\n{}\n",
                    text.trim_end()
                );
            }
            cited.push(number.to_string());
        }
        list += &format!("\n{}\n", notice.title);
        for line in notice.holders.lines().map(str::trim) {
            if !line.is_empty() {
                list += &format!("    {line}\n");
            }
        }
        list += &format!("    Texts: {}\n", cited.join(", "));
    }
    list + &texts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_printed_once_however_its_lines_are_broken() {
        let notice = |title: &str, texts: &[&str]| Notice {
            title: title.into(),
            holders: String::new(),
            texts: texts.iter().map(|&text| text.into()).collect(),
        };
        let document = document(&[
            notice("first", &["use it freely"]),
            notice("second", &["keep this notice", "use it\r\nfreely"]),
        ]);
        assert!(document.contains("first\n    Texts: 1\n"), "{document}");
        assert!(document.contains("second\n    Texts: 2, 1\n"), "{document}");
        assert_eq!(document.matches("freely").count(), 1);
    }
}
