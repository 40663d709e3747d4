//! A patch for `git apply`, made from bytes so that every encoding survives. It keeps the line ends
//! of the old side, which is what it has to apply to.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, DiffTag};

use super::Submission;
use crate::review::{Account, Age, Both, DiffLine, Fate, Review, lines};
use crate::store::{Encoding, diff_lines};
use crate::{counted, is_deceptive, printable};

/// After this long on one file, the diff settles for being longer than it need be.
const PATIENCE: Duration = Duration::from_secs(5);
const CONTEXT_LINES: usize = 3;
const ENDS: [&[u8]; 2] = [b"\r\n", b"\n"];

pub(super) fn render(review: &Review, submission: &Submission) -> Vec<u8> {
    let mut files = BTreeMap::new();
    for file in review
        .files
        .iter()
        .filter(|file| file.account != Account::LineEnds)
    {
        // Two links may lead to one file.
        files.extend(
            file.contents
                .as_ref()
                .map(|contents| (&file.place, contents)),
        );
    }
    let mut patch = preamble(review, submission).into_bytes();
    for (place, contents) in files {
        write_file(
            &mut patch,
            place,
            Both::from_fn(|age| contents[age].as_deref()),
        );
    }
    patch
}

/// What the patch itself would not show to whoever sends it.
pub fn warnings(review: &Review) -> Vec<String> {
    let mut warnings = Vec::new();
    if review.errors_added() > 0 {
        let errors = counted(review.errors_added(), "error");
        warnings.push(format!("this change introduces {errors}"));
    }
    for file in &review.files {
        let hidden = |bytes: &Option<Vec<u8>>| {
            let text = Encoding::decode_any(bytes.as_deref().unwrap_or_default());
            text.matches(|c: char| is_deceptive(c) && !c.is_ascii_whitespace())
                .count()
        };
        match &file.contents {
            None => warnings.push(format!("{} differs, but is not in the patch", file.path)),
            Some(Both { old, new }) if hidden(new) > hidden(old) => warnings.push(format!(
                "{} gains characters that cannot be seen, or that turn text round",
                file.path
            )),
            Some(_) => {}
        }
    }
    warnings.extend(review.left_out.iter().cloned());
    warnings.extend(review.gaps.iter().map(crate::review::wording::gap));
    warnings
}

fn preamble(review: &Review, submission: &Submission) -> String {
    let mut texts = Vec::new();
    if !submission.author.is_empty() {
        texts.push(format!("Author: {}", submission.author));
    }
    texts.push(submission.description.clone());
    for change in &review.changes {
        if let Some(remark) = submission.remarks.get(&change.key())
            && !remark.comment.is_empty()
        {
            texts.push(format!("{}: {}", change.headline(), remark.comment));
        }
    }
    // Every line is marked, so that no description can pass for a part of the patch.
    texts
        .iter()
        .flat_map(|text| text.lines())
        .map(|line| format!("# {}\n", printable(line)))
        .collect()
}

fn write_file(patch: &mut Vec<u8>, path: &str, contents: Both<Option<&[u8]>>) {
    let [a, b] = ["a", "b"].map(|side| quote(&format!("{side}/{path}")));
    let (mode, from, to) = match contents {
        Both { old: None, .. } => ("new file mode 100644\n", "/dev/null", b.as_str()),
        Both { new: None, .. } => ("deleted file mode 100644\n", a.as_str(), "/dev/null"),
        _ => ("", a.as_str(), b.as_str()),
    };
    patch.extend(format!("diff --git {a} {b}\n{mode}").bytes());
    let Both { old, new } = contents.map(|bytes| {
        let lines = bytes
            .unwrap_or_default()
            .split_inclusive(|&byte| byte == b'\n');
        lines.collect::<Vec<_>>()
    });
    let new = with_line_ends_of(&old, &new);
    let new: Vec<_> = new.iter().map(AsRef::as_ref).collect();
    let operations = operations(&old, &new);
    if !operations.is_empty() {
        patch.extend(format!("--- {from}\n+++ {to}\n").bytes());
    }
    // The lines of the new file that earlier hunks have added, less those that they have removed.
    let mut drift = 0;
    for hunk in similar::group_diff_ops(operations, CONTEXT_LINES) {
        let start = hunk
            .iter()
            .map(|operation| operation.old_range().start)
            .min()
            .unwrap_or(0);
        let starts = Both {
            old: start,
            new: start.saturating_add_signed(drift),
        };
        let counts = write_hunk(patch, starts, &lines::of_operations(&hunk, &old, &new));
        drift += counts.new as isize - counts.old as isize;
    }
}

/// If the two sides differ in which line ends they use, each new line gets the end that it has on
/// the old side, or else the commonest there.
fn with_line_ends_of<'a>(old: &[&'a [u8]], new: &[&'a [u8]]) -> Vec<Cow<'a, [u8]>> {
    let counts = |lines: &[&[u8]]| {
        let ends = lines.iter().map(|line| split_end(line).1);
        ENDS.map(|end| ends.clone().filter(|own| *own == end).count())
    };
    let [with_crlf, with_lf] = counts(old);
    let are_used = |counts: [usize; 2]| counts.map(|count| count > 0);
    if with_crlf + with_lf == 0 || are_used([with_crlf, with_lf]) == are_used(counts(new)) {
        return new.iter().map(|&line| line.into()).collect();
    }
    let usual = ENDS[usize::from(with_lf >= with_crlf)];
    let with_usual_end = |line: &&[u8]| match split_end(line) {
        (text, []) => text.to_vec(),
        (text, _) => [text, usual].concat(),
    };
    let alike = Both { old, new }.map(|lines| lines.iter().map(with_usual_end).collect::<Vec<_>>());
    let mut lines = Vec::new();
    for operation in operations(&alike.old, &alike.new) {
        if operation.tag() == DiffTag::Equal {
            lines.extend(old[operation.old_range()].iter().map(|&line| line.into()));
        } else {
            let changed = &alike.new[operation.new_range()];
            lines.extend(changed.iter().map(|line| line.clone().into()));
        }
    }
    lines
}

fn split_end(line: &[u8]) -> (&[u8], &[u8]) {
    let text = ENDS.iter().find_map(|end| line.strip_suffix(*end));
    line.split_at(text.unwrap_or(line).len())
}

fn operations<Line: AsRef<[u8]>>(old: &[Line], new: &[Line]) -> Vec<DiffOp> {
    diff_lines(Algorithm::Myers, old, new, Some(Instant::now() + PATIENCE))
}

/// Returns how many lines the hunk covers on each side. `starts` count from 0.
fn write_hunk(patch: &mut Vec<u8>, starts: Both<usize>, lines: &[DiffLine<&[u8]>]) -> Both<usize> {
    let absent = Both {
        old: Fate::Added,
        new: Fate::Removed,
    };
    let counts = absent.map(|fate| lines.iter().filter(|line| line.fate != fate).count());
    let range = |age| {
        format!(
            "{},{}",
            starts[age] + usize::from(counts[age] > 0),
            counts[age]
        )
    };
    patch.extend(format!("@@ -{} +{} @@\n", range(Age::Old), range(Age::New)).bytes());
    for line in lines {
        patch.push(line.fate.mark() as u8);
        patch.extend(line.text);
        if !line.text.ends_with(b"\n") {
            patch.extend(b"\n\\ No newline at end of file\n");
        }
    }
    counts
}

/// A path as git writes it: in quotes, with octal escapes, if it has anything unusual in it.
fn quote(path: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_graphic() && byte != b'"' && byte != b'\\';
    if path.bytes().all(is_plain) {
        return path.into();
    }
    let escape = |byte| {
        if is_plain(byte) {
            char::from(byte).to_string()
        } else {
            format!("\\{byte:03o}")
        }
    };
    format!("\"{}\"", path.bytes().map(escape).collect::<String>())
}
