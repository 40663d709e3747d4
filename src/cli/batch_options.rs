//! The options of `batch`. These names are promised to scripts.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::context::Failure;
use super::shared_options::{Digits, SyntaxOption};
use crate::convert::batch::ColumnOrder;
use crate::convert::{Intent, Request};
use crate::number::DecimalSign;
use crate::store::table::{ColumnChoice, Delimiter, RowChoice, TableOptions};

#[derive(Args)]
pub struct BatchOptions {
    /// A table as text or in an xlsx workbook, or - for standard input
    pub file: PathBuf,
    /// A heading, the start of one, or a number counted from 1. Repeat it for more columns
    #[arg(long, value_name = "NAME", required = true)]
    pub column: Vec<String>,
    /// Once for all columns, or once for each [default: the unit that the table states]
    #[arg(long, value_name = "F")]
    from: Vec<String>,
    /// Once for all columns, or once for each
    #[arg(long, value_name = "T", required = true)]
    to: Vec<String>,
    /// The aspect of the values
    #[arg(long, value_name = "A")]
    aspect: Vec<String>,
    /// Cast to this aspect instead of converting
    #[arg(long, value_name = "B")]
    to_aspect: Vec<String>,
    /// Take --from whatever the heading or the row of units says
    #[arg(long, requires = "from")]
    ignore_units: bool,
    /// A number that stands for a missing value, such as -1e31
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    pub fill: Option<String>,
    /// Write here instead of to standard output, in the format of the extension
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub digits: Digits,
    #[command(flatten)]
    syntax: SyntaxOption,
    /// The workbook's sheet, by name or number [default: the first with such a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The header's row, counted from 1, or 0 if there is none
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
    /// The row of units, counted from 1, or 0 if there is none
    #[arg(long, value_name = "N")]
    units_row: Option<usize>,
    /// What parts the cells of a row
    #[arg(long)]
    delimiter: Option<DelimiterName>,
    /// The decimal sign. The other mark then groups thousands
    #[arg(long, value_name = "SIGN")]
    decimal: Option<SignName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DelimiterName {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ";")]
    Semicolon,
    Tab,
    #[value(alias = "|")]
    Bar,
    Spaces,
    DoubleSpaces,
    None,
}

#[derive(Clone, Copy, ValueEnum)]
enum SignName {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

impl BatchOptions {
    pub fn orders(&self) -> Result<Vec<ColumnOrder>, Failure> {
        let order = |(index, name): (usize, &String)| {
            let own = |option, values| self.value_for(index, option, values);
            let to_aspect = own("to-aspect", &self.to_aspect)?;
            let is_cast = !to_aspect.is_empty() || self.to_aspect.len() == 1;
            let request = Request {
                action: if is_cast {
                    Intent::Cast
                } else {
                    Intent::Convert
                },
                aspect: own("aspect", &self.aspect)?.into(),
                to_aspect: to_aspect.into(),
                syntax: self.syntax.chosen(),
                ..Request::conversion("", own("from", &self.from)?, own("to", &self.to)?)
            };
            Ok(ColumnOrder {
                column: ColumnChoice::Named(name.clone()),
                request,
                ignores_stated_unit: self.ignore_units,
            })
        };
        self.column.iter().enumerate().map(order).collect()
    }

    pub fn table(&self) -> TableOptions {
        TableOptions {
            sheet: self.sheet.clone(),
            delimiter: self.delimiter.map(Into::into),
            header_row: RowChoice::from_number(self.header_row),
            units_row: RowChoice::from_number(self.units_row),
            decimal_sign: match self.decimal {
                None => DecimalSign::Unknown,
                Some(SignName::Point) => DecimalSign::Point,
                Some(SignName::Comma) => DecimalSign::Comma,
            },
        }
    }

    fn value_for<'v>(
        &self,
        column: usize,
        option: &str,
        values: &'v [String],
    ) -> Result<&'v str, Failure> {
        match values {
            [] => Ok(""),
            [only] => Ok(only),
            _ if values.len() == self.column.len() => Ok(&values[column]),
            _ => Err(Failure::unusable(format!(
                "--{option} is given {} times; give it once, or once for each --column",
                values.len()
            ))),
        }
    }
}

impl From<DelimiterName> for Delimiter {
    fn from(name: DelimiterName) -> Self {
        match name {
            DelimiterName::Comma => Self::Comma,
            DelimiterName::Semicolon => Self::Semicolon,
            DelimiterName::Tab => Self::Tab,
            DelimiterName::Bar => Self::Bar,
            DelimiterName::Spaces => Self::Spaces,
            DelimiterName::DoubleSpaces => Self::WideSpaces,
            DelimiterName::None => Self::None,
        }
    }
}
