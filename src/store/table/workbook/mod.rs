//! Workbooks in the xlsx format.

mod new;
mod patch;
mod read;

use std::sync::Arc;

pub use new::NewWorkbook;
pub use patch::PatchedWorkbook;
pub use read::{is_workbook, sheets};

/// The values of one sheet, from its cell A1 on.
pub struct Sheet {
    pub name: String,
    pub rows: Vec<Vec<SheetCell>>,
    /// The names of all sheets of its workbook.
    pub siblings: Vec<String>,
    /// The whole file.
    workbook: Arc<[u8]>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum SheetCell {
    #[default]
    Empty,
    Text(String),
    Number(f64),
    /// A fraction that is shown in per cent.
    Percentage(f64),
    /// A date or a time, in ISO 8601.
    Moment(String),
    Error(String),
    /// A formula without a value. If it has been calculated, it gave empty text.
    Formula {
        text: String,
        is_calculated: bool,
    },
}

impl Sheet {
    /// The number of columns, up to the last in which any row has a value.
    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub(super) fn as_csv(&self) -> String {
        let (mut csv, width) = (String::new(), self.width());
        for row in &self.rows {
            for column in 0..width {
                if column > 0 {
                    csv.push(',');
                }
                match row.get(column).map(SheetCell::text) {
                    Some(text) if text.contains([',', '"', '\n', '\r']) => {
                        csv += &format!("\"{}\"", text.replace('"', "\"\""))
                    }
                    text => csv += &text.unwrap_or_default(),
                }
            }
            csv.push('\n');
        }
        csv
    }
}

impl SheetCell {
    pub fn is_filled(&self) -> bool {
        !matches!(self, Self::Empty) && !matches!(self, Self::Text(text) if text.trim().is_empty())
    }

    pub fn text(&self) -> String {
        match self {
            Self::Empty
            | Self::Formula {
                is_calculated: true,
                ..
            } => String::new(),
            Self::Text(text) | Self::Moment(text) | Self::Error(text) => text.clone(),
            Self::Number(value) => float_text(*value),
            Self::Percentage(fraction) => {
                // The point is moved in the text, which unlike a product is exact.
                let scientific = format!("{fraction:e}");
                let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
                let hundredfold = format!(
                    "{digits}e{}",
                    exponent.parse::<i32>().unwrap_or_default() + 2
                );
                format!("{} %", hundredfold.parse().map_or(hundredfold, float_text))
            }
            Self::Formula { text, .. } => format!("={text}"),
        }
    }
}

/// The shortest text that reads back. A large float has lost its last digits, and must not pass for
/// a whole number such as a UUID.
fn float_text(value: f64) -> String {
    if value == 0.0 || (1e-7..1e15).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
