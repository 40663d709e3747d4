//! How far an order has got: what is still to be given, asked or refused, or that it is ready.

use std::sync::Arc;

use super::order::Prepared;
use crate::convert::batch::{BatchError, Summary};
use crate::convert::present::{self, WordedNote, WordedRefusal, tables};
use crate::convert::{Reader, Refusal};
use crate::number::{DecimalSign, read_number};
use crate::store::table::{Delimiter, TableError, TableLayout};

#[derive(Default)]
pub enum Stage {
    #[default]
    Incomplete,
    Failed(String),
    Asking {
        question: String,
        answers: Vec<(String, Settlement)>,
    },
    Refused {
        column: usize,
        refusal: Box<Refusal>,
        worded: WordedRefusal,
    },
    Ready(Trial),
}

/// An answer to a question about the table.
pub enum Settlement {
    Sign(DecimalSign),
    Parting(Delimiter),
    HeaderRow(usize),
    /// The table is wrong about the unit of the column with this place among the chosen.
    WrongUnit {
        column: usize,
    },
    /// The unit that such a column is in.
    Source {
        column: usize,
        unit: String,
    },
}

pub struct Trial {
    pub prepared: Arc<Prepared>,
    pub notes: Vec<WordedNote>,
    pub counts: String,
}

impl Prepared {
    /// Reads the fill value and plans each column, as far as that goes.
    pub fn complete(&mut self, layout: &TableLayout) -> Result<(), Stage> {
        let reader = self.indexed.version.converter.reader();
        if self
            .order
            .columns
            .iter()
            .any(|wish| wish.request.to.trim().is_empty())
        {
            return Err(Stage::Incomplete);
        }
        let fill = Some(self.order.fill.trim())
            .filter(|text| !text.is_empty())
            .map(|text| read_number(text, DecimalSign::Unknown));
        self.fill = fill
            .transpose()
            .map_err(|error| Stage::Failed(error.to_string()))?;
        let wishes = self.order.columns.iter().enumerate();
        let planned = wishes.map(|(place, wish)| {
            wish.planned(reader, layout)
                .map_err(|error| Stage::after(reader, error, place))
        });
        self.columns = planned.collect::<Result<_, _>>()?;
        Ok(())
    }
}

impl Stage {
    /// `column` is the place, among the chosen, of the one that is at fault.
    pub fn after(reader: &Reader, error: BatchError, column: usize) -> Self {
        let question = tables::batch_error(reader, &error);
        let answers = match error {
            BatchError::Refused { refusal, .. } => {
                let worded = present::refusal(reader, &refusal);
                return Self::Refused {
                    column,
                    refusal: Box::new(refusal),
                    worded,
                };
            }
            BatchError::NoUnit(_) => return Self::Incomplete,
            BatchError::Doubtful(_) => vec![
                (
                    "The decimal sign is a point".into(),
                    Settlement::Sign(DecimalSign::Point),
                ),
                (
                    "The decimal sign is a comma".into(),
                    Settlement::Sign(DecimalSign::Comma),
                ),
            ],
            BatchError::Contradiction(own) => vec![
                (
                    format!("Convert from {}", own.stated.text),
                    Settlement::Source {
                        column,
                        unit: own.stated.text,
                    },
                ),
                (
                    format!("Keep {}", own.taken),
                    Settlement::WrongUnit { column },
                ),
            ],
            BatchError::PointsOrDifferences {
                points,
                differences,
                ..
            } => [("Differences", differences), ("Points", points)]
                .map(|(kind, unit)| {
                    (
                        format!("{kind}, in {unit}"),
                        Settlement::Source { column, unit },
                    )
                })
                .into(),
            BatchError::Table(TableError::GroupedOrSplit(_)) => vec![
                ("One number".into(), Settlement::Parting(Delimiter::None)),
                (
                    "Several cells".into(),
                    Settlement::Parting(Delimiter::Spaces),
                ),
            ],
            BatchError::Table(TableError::SeveralTables(first, second)) => [first, second]
                .map(|row| {
                    (
                        if row == 0 {
                            "There is no header".into()
                        } else {
                            format!("The header is row {row}")
                        },
                        Settlement::HeaderRow(row),
                    )
                })
                .into(),
            _ => return Self::Failed(question),
        };
        Self::Asking { question, answers }
    }
}

impl Trial {
    pub fn new(prepared: Prepared, summary: &Summary, is_sample: bool) -> Self {
        let reader = prepared.batch().reader;
        let doubts = prepared
            .columns
            .iter()
            .flat_map(|column| &column.doubts)
            .map(tables::doubt);
        let warnings = doubts
            .chain(tables::other_table(&summary.rows))
            .map(|text| WordedNote {
                text,
                is_warning: true,
            });
        let notes = prepared
            .columns
            .iter()
            .flat_map(|column| present::notes(reader, &column.plan))
            .chain(warnings)
            .collect();
        let scope = if is_sample { "Start of the file: " } else { "" };
        Self {
            notes,
            counts: format!("{scope}{}", tables::cell_counts(summary)),
            prepared: Arc::new(prepared),
        }
    }
}
