//! Why a whole table is not converted.

use std::io;

use super::stated::StatedUnit;
use crate::convert::answer::Refusal;
use crate::convert::request::Request;
use crate::store::table::{ColumnError, DoubtfulNumber, TableError};

#[derive(Debug)]
pub enum BatchError {
    Table(TableError),
    Column(ColumnError),
    /// Neither the user nor the table names the unit of the column with this name.
    NoUnit(String),
    /// `request` has the unit that the table states, if the user gave none.
    Refused {
        column: String,
        refusal: Refusal,
        request: Box<Request>,
    },
    Contradiction(Box<Contradiction>),
    /// The heading suggests differences, and the user has named no unit.
    PointsOrDifferences {
        column: String,
        points: String,
        differences: String,
    },
    /// Nothing settles the decimal sign.
    Doubtful(DoubtfulNumber),
    Cancelled,
}

/// What a table says against the way a column is converted, but too loosely for a refusal.
#[derive(Clone, Debug)]
pub enum ColumnDoubt {
    Unit(Contradiction),
    /// The heading speaks of differences, which would be in `unit`, if there is one for them.
    Differences {
        column: String,
        unit: Option<String>,
    },
    /// The column with this name is converted as differences, and its heading does not say so.
    Points(String),
    /// The column `units`, counted from 0, may or may not hold this column's units.
    UnitColumn {
        column: String,
        units: usize,
        is_taken: bool,
    },
    /// A heading has a factor apart from its unit.
    Factor {
        column: String,
        factor: String,
    },
}

/// A table says that a column is in another unit than the one that it is converted from.
#[derive(Clone, Debug)]
pub struct Contradiction {
    pub column: String,
    pub stated: StatedUnit,
    pub taken: String,
}

impl From<TableError> for BatchError {
    fn from(error: TableError) -> Self {
        Self::Table(error)
    }
}

impl From<io::Error> for BatchError {
    fn from(error: io::Error) -> Self {
        Self::Table(error.into())
    }
}
