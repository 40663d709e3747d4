//! Sharing a table's width among its columns, so that its rows can be told apart.

use std::sync::Arc;

use eframe::egui::{Align, Galley, RichText, Ui};

use super::columns::Shows;
use crate::sorting::Arrange;
use crate::ui::theme::{GAP, ROW_HEIGHT};
use crate::ui::widgets;

/// About what one character takes. Measuring every cell would take too long.
const CHARACTER_WIDTH: f32 = 7.2;
/// A column that is not needed to tell rows apart is shown only if it can have this much.
const MIN_WIDTH: f32 = 130.0;
const TWO_LINE_TEXT_SIZE: f32 = 12.5;

pub struct TableCell {
    pub text: String,
    /// Shown after the text where there is room.
    pub remark: String,
}

/// A column that some row has something in.
#[derive(Clone, Copy)]
pub struct FilledColumn {
    /// Its place among a row's cells.
    pub index: usize,
    pub shows: Shows,
    is_identifying: bool,
    /// What nearly all of its texts fit into.
    usual_width: f32,
    longest_width: f32,
    width_with_remarks: f32,
}

pub struct TableFit {
    pub columns: Vec<(FilledColumn, f32)>,
    /// Of text in a row.
    pub lines: usize,
}

impl FilledColumn {
    /// None if every cell is empty, unless it is the first column.
    pub fn of<'c>(
        index: usize,
        shows: Shows,
        is_identifying: bool,
        cells: impl Iterator<Item = &'c TableCell>,
    ) -> Option<Self> {
        let length = |text: &str| text.chars().count();
        let (mut texts, mut wholes): (Vec<_>, Vec<_>) = cells
            .map(|cell| {
                (
                    length(&cell.text),
                    length(&cell.text) + length(&cell.remark) + 2,
                )
            })
            .unzip();
        texts.arrange();
        wholes.arrange();
        let width = |lengths: &[usize], share: f32| {
            let length = lengths
                .get(((lengths.len().max(1) - 1) as f32 * share).ceil() as usize)
                .copied()
                .unwrap_or(0);
            length.max(shows.title().len() + 2) as f32 * CHARACTER_WIDTH
        };
        (index == 0 || texts.last() > Some(&0)).then(|| Self {
            index,
            shows,
            is_identifying,
            usual_width: width(&texts, 0.95),
            longest_width: width(&texts, 1.0),
            width_with_remarks: width(&wholes, 0.9),
        })
    }
}

impl TableFit {
    /// `width` is what the columns and the gaps after them may take.
    pub fn new(filled: &[FilledColumn], width: f32) -> Self {
        let needed = |own: &FilledColumn| {
            GAP + if own.is_identifying {
                own.usual_width
            } else {
                own.usual_width.min(MIN_WIDTH)
            }
        };
        let mut left = width
            - filled
                .iter()
                .filter(|own| own.is_identifying)
                .map(needed)
                .sum::<f32>();
        let mut shown = filled.to_vec();
        shown.retain(|own| {
            left -= if own.is_identifying { 0.0 } else { needed(own) };
            own.is_identifying || left >= 0.0
        });
        let mut widths = vec![0.0; shown.len()];
        let mut left = width - GAP * shown.len() as f32;
        let claims: [fn(&FilledColumn) -> f32; 5] = [
            |own| {
                own.usual_width.min(if own.is_identifying {
                    f32::INFINITY
                } else {
                    MIN_WIDTH
                })
            },
            |own| own.usual_width.min(2.0 * MIN_WIDTH),
            |own| {
                if own.is_identifying {
                    own.longest_width.max(own.width_with_remarks)
                } else {
                    0.0
                }
            },
            |own| own.longest_width,
            |_| f32::INFINITY,
        ];
        for claim in claims {
            share(
                &mut widths,
                &shown.iter().map(claim).collect::<Vec<_>>(),
                &mut left,
            );
        }
        let columns: Vec<_> = shown.into_iter().zip(widths).collect();
        let is_cramped = columns
            .iter()
            .any(|(own, width)| own.is_identifying && own.longest_width > 1.05 * width);
        Self {
            columns,
            lines: if is_cramped { 2 } else { 1 },
        }
    }

    /// Keeps a column in the table, as it must be while a cell of it is edited.
    pub fn with_column(filled: &[FilledColumn], width: f32, kept: Option<Shows>) -> Self {
        let keep = |own: &FilledColumn| FilledColumn {
            is_identifying: own.is_identifying || Some(own.shows) == kept,
            ..*own
        };
        Self::new(&filled.iter().map(keep).collect::<Vec<_>>(), width)
    }

    pub fn row_height(&self) -> f32 {
        if self.lines == 1 {
            ROW_HEIGHT - 4.0
        } else {
            ROW_HEIGHT + 6.0
        }
    }

    /// A cell as it is drawn. A text that is too long loses its middle, since names that start
    /// alike differ at their end.
    pub fn lay_out(&self, ui: &Ui, cell: &TableCell, width: f32) -> Arc<Galley> {
        let sized = |text: &str| {
            if self.lines == 1 {
                RichText::new(text)
            } else {
                RichText::new(text).size(TWO_LINE_TEXT_SIZE)
            }
        };
        let galley = |text: &str, remark: &str| {
            let mut job = widgets::typeset(ui, sized(text));
            if !remark.is_empty() {
                sized(&format!("  {remark}")).weak().append_to(
                    &mut job,
                    ui.style(),
                    Default::default(),
                    Align::Center,
                );
            }
            (job.wrap.max_width, job.wrap.max_rows) = (width, self.lines);
            job.wrap.break_anywhere = self.lines == 1;
            ui.fonts_mut(|fonts| fonts.layout_job(job))
        };
        let bare = galley(&cell.text, "");
        if !bare.elided {
            let has_room = !cell.remark.is_empty()
                && bare.size().x + 8.0 * CHARACTER_WIDTH < self.lines as f32 * width;
            let with_remark = has_room.then(|| galley(&cell.text, &cell.remark));
            return with_remark
                .filter(|own| self.lines == 1 || !own.elided)
                .unwrap_or(bare);
        }
        let characters: Vec<_> = cell.text.chars().collect();
        let most = characters
            .len()
            .min((self.lines as f32 * width / 4.5) as usize);
        let cut = |kept: usize| {
            let (head, tail) = (
                &characters[..kept - kept / 2],
                &characters[characters.len() - kept / 2..],
            );
            galley(
                &head.iter().chain(&['…']).chain(tail).collect::<String>(),
                "",
            )
        };
        (1..most)
            .rev()
            .step_by(2)
            .map(cut)
            .find(|galley| !galley.elided)
            .unwrap_or(bare)
    }
}

/// Gives what is `left` to the columns that claim more than they have, in equal parts.
fn share(widths: &mut [f32], claims: &[f32], left: &mut f32) {
    let mut order: Vec<_> = (0..widths.len()).collect();
    order.arrange_by(|&a, &b| (claims[a] - widths[a]).total_cmp(&(claims[b] - widths[b])));
    for (served, &index) in order.iter().enumerate() {
        let part = (claims[index] - widths[index])
            .min(*left / (order.len() - served) as f32)
            .max(0.0);
        widths[index] += part;
        *left -= part;
    }
}
