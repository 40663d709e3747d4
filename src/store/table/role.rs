//! What a row of a file is to its table.

use std::ops::RangeInclusive;

/// The most stretches of rows that a tally lists.
const MAX_STRETCHES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowRole {
    Preamble,
    Header,
    Units,
    Data,
    Blank,
    /// A comment, a rule, or other words among the data.
    Remark,
    /// A total, or anything else after the data.
    Footer,
    /// Part of a table with another header.
    OtherTable,
}

/// The rows that were given each role. Rows are counted from 1.
#[derive(Clone, Debug, Default)]
pub struct RowTally {
    /// From the first row of data to the last.
    data: Option<RangeInclusive<u64>>,
    others: Vec<(RowRole, RangeInclusive<u64>)>,
    last: Option<RowRole>,
}

impl RowRole {
    pub fn label(self) -> &'static str {
        match self {
            Self::Preamble => "preamble",
            Self::Header => "header",
            Self::Units => "units",
            Self::Data => "data",
            Self::Blank => "blank",
            Self::Remark => "remark",
            Self::Footer => "footer",
            Self::OtherTable => "other table",
        }
    }
}

impl RowTally {
    pub fn add(&mut self, number: u64, role: RowRole) {
        let is_continued = self.last == Some(role);
        let has_room = self.others.len() < MAX_STRETCHES;
        match (role, self.others.last_mut()) {
            (RowRole::Blank, _) => return,
            (RowRole::Data, _) => {
                self.data = Some(self.data.as_ref().map_or(number, |rows| *rows.start())..=number)
            }
            (_, Some((own, rows))) if is_continued && *own == role => {
                *rows = *rows.start()..=number
            }
            _ if has_room => self.others.push((role, number..=number)),
            _ => {}
        }
        self.last = Some(role);
    }

    pub fn rows(&self, role: RowRole) -> Vec<RangeInclusive<u64>> {
        match role {
            RowRole::Data => Vec::from_iter(self.data.clone()),
            _ => self
                .others
                .iter()
                .filter(|(own, _)| *own == role)
                .map(|(_, rows)| rows.clone())
                .collect(),
        }
    }
}
