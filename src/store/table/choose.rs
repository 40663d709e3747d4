//! Which block of a sample is the table. Where two could be, neither is taken.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::blocks::RowBlock;
use super::content::{CellForm, number_and_suffix};
use super::error::TableError;
use super::hints::{Clues, RowChoice};
use super::line::Line;
use super::split::Delimiter;
use crate::number::DecimalSign;
use crate::sorting::Arrange;

/// How much a block looks like a table of readings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeliness {
    /// Names with values, and no header: most likely a preamble.
    Loose,
    /// The same under a row of words, which may be a header or one more key.
    Listed,
    /// Rows that start with a value, and have no header.
    Bare,
    Headed,
}

/// `rows` are the sample's rows, not split.
pub fn table_among(
    blocks: &[RowBlock],
    rows: &[Line<'_>],
    clues: Clues<'_>,
) -> Result<Option<RowBlock>, TableError> {
    let mut candidates = best_splits(blocks, rows, clues);
    let is_bare = |block: &&RowBlock| likeliness(block) == Likeliness::Bare && block.size > 1;
    if clues.options.header_row == RowChoice::Absent && candidates.iter().any(is_bare) {
        candidates.retain(is_bare);
    }
    let Some(table) = best_named_or_best(candidates)? else {
        return Ok(None);
    };
    let is_rival = |other: &RowBlock| {
        other.delimiter == Delimiter::Spaces && other.runs == table.runs && other.head.is_none()
    };
    if may_be_grouped_or_split(table, rows) && blocks.iter().any(is_rival) {
        return Err(TableError::GroupedOrSplit(
            rows[table.start()].text.trim().into(),
        ));
    }
    Ok(Some(table.clone()))
}

/// Whether the start of a file shows enough of this block to be sure that it is the table.
pub fn is_convincing(block: &RowBlock, sampled_rows: usize, is_whole: bool) -> bool {
    const ENOUGH_ROWS: usize = 20;
    let reaches_the_end =
        block.end() + ENOUGH_ROWS > sampled_rows && block.rows().nth(ENOUGH_ROWS).is_some();
    (is_whole || reaches_the_end) && (block.naming > 0 || is_clear(block))
}

/// Whether a block cannot be a list of keys and values.
pub fn is_clear(block: &RowBlock) -> bool {
    likeliness(block) >= Likeliness::Bare
}

/// Whether a block is no table in its own right, however far it goes on.
pub fn is_loose(block: &RowBlock) -> bool {
    likeliness(block) == Likeliness::Loose
}

/// Of the blocks that are different splits of the same rows, the best. They come in file order.
fn best_splits<'b>(
    blocks: &'b [RowBlock],
    rows: &[Line<'_>],
    clues: Clues<'_>,
) -> Vec<&'b RowBlock> {
    let mut by_merit: Vec<_> = blocks.iter().collect();
    by_merit.arrange_by_key(|block| {
        let is_wide_enough = block.width >= clues.least_width().min(2);
        (
            Reverse((block.naming, is_wide_enough, weight(block, rows, clues))),
            block.delimiter,
        )
    });
    let (mut is_taken, mut headers) = (vec![false; rows.len()], FxHashSet::default());
    by_merit.retain(|block| {
        let taken = block
            .rows()
            .filter(|&row| is_taken.get(row) == Some(&true))
            .count();
        let header = block.head.as_ref().map(|head| head.header);
        let is_free =
            2 * taken < block.rows().count() && header.is_none_or(|row| headers.insert(row));
        for row in block.rows().filter(|&row| is_free && row < rows.len()) {
            is_taken[row] = true;
        }
        is_free
    });
    by_merit.arrange_by_key(|block| block.start());
    by_merit
}

/// How well a delimiter explains some rows.
fn weight(block: &RowBlock, rows: &[Line<'_>], clues: Clues<'_>) -> usize {
    let mut weight = 16 * block.size + block.rows().count();
    if block.head.is_some() {
        weight *= 2;
    }
    let is_prose = block.delimiter.is_spaces() && is_loose(block);
    let tabbed_width = |row: &Line<'_>| Line::new(row.text, Delimiter::Tab).filled().count();
    let has_tabs = block.delimiter.is_spaces()
        && rows
            .get(block.start())
            .is_some_and(|row| tabbed_width(row) == block.signature.width());
    if block.is_ragged || is_prose || has_tabs || is_rather_one_column(block, rows, clues) {
        weight /= 3;
    }
    weight
}

/// `20,5`, `1 013` and `250 mV` each split in two, and are one value all the same.
fn is_rather_one_column(block: &RowBlock, rows: &[Line<'_>], clues: Clues<'_>) -> bool {
    let cells = || block.rows().filter_map(|row| rows.get(row)?.cells.first());
    let are_numbers = || cells().all(|cell| cell.form == CellForm::Number);
    let is_unit = |text: &str| clues.is_unit(text);
    match (block.delimiter, &block.head) {
        (Delimiter::Comma, None) => {
            block.width == 2
                && are_numbers()
                && !cells().any(|cell| cell.text.contains('.'))
                && clues.options.decimal_sign != DecimalSign::Point
        }
        // `T, °C`
        (Delimiter::Comma, Some(head)) => {
            let has_unit = rows
                .get(head.header)
                .and_then(|row| row.text.split_once(", "))
                .is_some_and(|(_, unit)| unit.len() > 1 && is_unit(unit));
            has_unit && are_numbers()
        }
        (Delimiter::Spaces, head) if are_numbers() => {
            head.is_none() || cells().any(|cell| cell.text.contains(" 0"))
        }
        (Delimiter::Spaces, None) => cells().take(1).any(|cell| {
            number_and_suffix(cell.text)
                .is_some_and(|(_, suffix)| suffix.starts_with('±') || is_unit(suffix))
        }),
        _ => false,
    }
}

/// Nothing tells whether `45 998` is one number or two.
fn may_be_grouped_or_split(block: &RowBlock, rows: &[Line<'_>]) -> bool {
    let cells = || block.rows().filter_map(|row| rows.get(row)?.cells.first());
    block.delimiter == Delimiter::None
        && block.head.is_none()
        && cells().all(|cell| cell.form == CellForm::Number && !cell.text.contains(" 0"))
}

fn best_named_or_best(mut blocks: Vec<&RowBlock>) -> Result<Option<&RowBlock>, TableError> {
    let overall = champion(&blocks);
    let winner = overall.as_ref().ok().copied().flatten();
    if winner.is_some_and(|block| block.naming > 0) {
        return overall;
    }
    // Beside a clear table, a key in the preamble is no heading, whatever it is called.
    blocks.retain(|block| block.naming > 0 && (is_clear(block) || !winner.is_some_and(is_clear)));
    let best_naming = blocks.iter().map(|block| block.naming).max();
    blocks.retain(|block| Some(block.naming) == best_naming);
    if blocks.is_empty() {
        overall
    } else {
        champion(&blocks)
    }
}

/// The block that outranks all others.
fn champion<'b>(blocks: &[&'b RowBlock]) -> Result<Option<&'b RowBlock>, TableError> {
    let better = |best: &'b RowBlock, other| if outranks(best, other) { best } else { other };
    let Some(best) = blocks.iter().copied().reduce(better) else {
        return Ok(None);
    };
    let top = |block: &RowBlock, other: &RowBlock| match (&block.head, &other.head) {
        (Some(head), _) => head.header + 1,
        (None, Some(_)) => 0,
        (None, None) => block.start(),
    };
    match blocks
        .iter()
        .find(|&&other| !std::ptr::eq(other, best) && !outranks(best, other))
    {
        Some(rival) => Err(TableError::SeveralTables(
            top(rival, best).min(top(best, rival)),
            top(rival, best).max(top(best, rival)),
        )),
        None => Ok(Some(best)),
    }
}

/// A table comes after its preamble, and is larger than what follows it.
fn outranks(block: &RowBlock, other: &RowBlock) -> bool {
    use Likeliness::{Bare, Headed, Listed, Loose};
    if block.is_summary != other.is_summary {
        return other.is_summary;
    }
    let is_later = block.start() > other.start();
    // A row of bad cells would pass for a header, if it followed the other's data at once.
    let is_apart = block
        .head
        .as_ref()
        .is_some_and(|head| head.header > other.end());
    let (size, other_size) = (block.size, other.size);
    let (dwarfs, is_dwarfed) = (size >= 3 * other_size, other_size >= 3 * size);
    let is_unlike = block.delimiter != other.delimiter
        || block.signature.width() != other.signature.width()
        || block.signature.is_labelled() != other.signature.is_labelled();
    match (likeliness(block), likeliness(other)) {
        (Headed, Loose) => true,
        (Bare, Loose) => is_later || size > 1,
        (Headed, Listed) => is_later || !is_dwarfed || size > 2,
        (Bare, Listed) => size > 1 && (is_later || !is_dwarfed),
        (Listed, Headed) => is_later && size > 1 && other_size == 1 && is_unlike && dwarfs,
        (Listed, Bare) => other_size == 1 && (is_later || dwarfs || is_unlike),
        (Loose, Headed | Bare) => false,
        (Listed, Loose) => is_later || !is_dwarfed,
        (Loose, Listed | Loose) => {
            dwarfs && is_later
                || likeliness(other) == Loose
                    && size >= other_size
                    && (is_later || size > other_size)
        }
        (Listed, Listed) => {
            is_later
                && (is_apart
                    || block.naming > 0
                    || !other.is_even
                    || other_size == 1
                    || is_unlike
                    || dwarfs)
        }
        (Headed, Bare) => size >= other_size || (is_later && !is_dwarfed),
        (Bare, Headed) => is_later && other_size == 1 && size > 1,
        (Headed, Headed) | (Bare, Bare) if is_later => {
            dwarfs || other_size == 1 || (is_unlike && !is_dwarfed)
        }
        (Headed, Headed) | (Bare, Bare) => {
            size >= 10 * other_size || (other_size == 1 && likeliness(other) == Bare && size > 1)
        }
    }
}

fn likeliness(block: &RowBlock) -> Likeliness {
    let signature = &block.signature;
    let has_units = block.head.as_ref().is_some_and(|head| head.units.is_some());
    let is_narrow = signature.width() - signature.lead_column() <= 2
        || (block.delimiter.is_spaces() && block.size < 2);
    let is_list = !has_units && (is_narrow || !block.is_even);
    match (block.head.is_some(), signature.is_labelled()) {
        (false, false) if block.size > 0 => Likeliness::Bare,
        (false, _) => Likeliness::Loose,
        (true, true) if is_list => Likeliness::Listed,
        (true, _) => Likeliness::Headed,
    }
}
