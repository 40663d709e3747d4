//! The rows of a spreadsheet as requests for units.

use std::path::{Path, PathBuf};

use super::{ListedUnit, UnitList};
use crate::edit::define::UnitRequest;
use crate::edit::sheet::SheetNote;
use crate::number::read_literal;
use crate::store::StoreError;
use crate::store::spreadsheet::{self, RecordRow, Records, unguarded};
use crate::store::table::{CellForm, NumberMarks, SheetCell, is_spreadsheet_error};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Name,
    Symbol,
    Factor,
    Unit,
    Offset,
    Definition,
    Aspect,
    Source,
}

/// How many times as often as the other a column has its usual decimal sign.
const USUAL_MARK_RATIO: usize = 10;

/// The likeliest first. A plain “Unit” is that of the factor, or else the name.
const HEADINGS: [(Column, &[&str]); 8] = [
    (
        Column::Unit,
        &[
            "SI unit",
            "base unit",
            "reference unit",
            "target unit",
            "to",
            "unit",
        ],
    ),
    (
        Column::Name,
        &["name", "unit name", "to convert from", "unit"],
    ),
    (Column::Symbol, &["symbol", "unit symbol", "abbreviation"]),
    (
        Column::Factor,
        &[
            "factor",
            "conversion factor",
            "multiplier",
            "multiply by",
            "value",
        ],
    ),
    (Column::Offset, &["offset"]),
    (Column::Definition, &["definition"]),
    (Column::Aspect, &["aspect"]),
    (Column::Source, &["source"]),
];

#[derive(Debug, thiserror::Error)]
pub enum ListError {
    #[error(
        "{}: a list of units needs a column Name or Symbol, and either Factor and SI unit, or \
         Definition; this one has {}", .file.display(), .headings.join(", ")
    )]
    Columns {
        file: PathBuf,
        headings: Vec<String>,
    },
    #[error("{}: there are two columns “{heading}”", .file.display())]
    RepeatedColumn { file: PathBuf, heading: String },
    #[error(transparent)]
    Store(#[from] StoreError),
}

struct Sheet {
    records: Records,
    columns: Vec<Option<Column>>,
}

impl UnitList {
    pub fn read(path: &Path, sheet: Option<&str>) -> Result<Self, ListError> {
        let sought = HEADINGS.map(|(_, headings)| headings).concat();
        let sheet = Sheet::new(spreadsheet::read(path, sheet, &sought)?, path)?;
        let rows = sheet.records.rows.iter().map(|row| sheet.unit(row));
        Ok(Self {
            rows: rows.collect(),
            notes: sheet.notes().iter().map(ToString::to_string).collect(),
        })
    }
}

impl Sheet {
    fn new(records: Records, path: &Path) -> Result<Self, ListError> {
        let mut columns = vec![None; records.headings.len()];
        let places = |heading: &str| {
            let is_it = |index: &usize| {
                records.headings[*index]
                    .trim()
                    .replace('_', " ")
                    .eq_ignore_ascii_case(heading)
            };
            Vec::from_iter((0..records.headings.len()).filter(is_it))
        };
        let has_factor = HEADINGS.iter().any(|(column, headings)| {
            *column == Column::Factor && headings.iter().any(|heading| !places(heading).is_empty())
        });
        for (column, headings) in HEADINGS
            .into_iter()
            .filter(|(column, _)| has_factor || *column != Column::Unit)
        {
            let mut found = headings.iter().map(|heading| places(heading));
            match found
                .find(|places| places.iter().any(|&index| columns[index].is_none()))
                .as_deref()
            {
                None => {}
                Some(&[index]) => columns[index] = Some(column),
                Some(several) => {
                    let heading = records.headings[several[0]].clone();
                    return Err(ListError::RepeatedColumn {
                        file: path.into(),
                        heading,
                    });
                }
            }
        }
        let has = |either: [Column; 2]| {
            columns
                .iter()
                .flatten()
                .any(|column| either.contains(column))
        };
        if !has([Column::Name, Column::Symbol]) || !has([Column::Factor, Column::Definition]) {
            return Err(ListError::Columns {
                file: path.into(),
                headings: records.headings,
            });
        }
        Ok(Self { records, columns })
    }

    fn notes(&self) -> Vec<SheetNote> {
        let records = &self.records;
        let unread = (records.headings.iter().zip(&self.columns))
            .filter(|(heading, column)| column.is_none() && !heading.is_empty());
        let mut notes = Vec::from_iter(records.sheet.clone().map(SheetNote::Sheet));
        notes.extend(records.is_legacy_text.then_some(SheetNote::LegacyText));
        notes.extend(unread.map(|(heading, _)| SheetNote::ExtraColumn(heading.clone())));
        notes.extend(records.remarks.iter().copied().map(SheetNote::Remark));
        notes
    }

    fn unit(&self, row: &RecordRow) -> ListedUnit {
        let request = UnitRequest {
            name: self.text(row, Column::Name),
            symbol: self.text(row, Column::Symbol),
            definition: String::new(),
            aspect: self.text(row, Column::Aspect),
            source: self.text(row, Column::Source),
        };
        let mut unit = ListedUnit::new(row.number, request);
        let heading = self
            .place(Column::Unit)
            .map(|index| &self.records.headings[index]);
        unit.is_in_si = heading.is_some_and(|heading| heading.to_lowercase().starts_with("si"));
        match self.definition(row) {
            Ok(definition) => unit.request.definition = definition,
            Err(reason) => unit.refuse(reason),
        }
        unit
    }

    fn definition(&self, row: &RecordRow) -> Result<String, String> {
        let mut surplus = row.cells.iter().skip(self.columns.len());
        if row.open_quote.is_some() || surplus.any(SheetCell::is_filled) {
            return Err(
                "its cells do not fit the columns; a comma or a quotation mark may be out of place"
                    .into(),
            );
        }
        let [definition, unit] =
            [Column::Definition, Column::Unit].map(|column| self.text(row, column));
        let (factor, offset) = (
            self.number(row, Column::Factor)?,
            self.number(row, Column::Offset)?,
        );
        let is_number = read_literal(&factor).is_ok();
        // Lists differ on whether an offset is added before the factor or after.
        if !offset.is_empty() && !read_literal(&offset).is_ok_and(|offset| offset.is_zero()) {
            return Err(
                "it has an offset; give that in a definition, as in “1.25 K from 0 °C”".into(),
            );
        }
        match (factor.as_str(), unit.as_str()) {
            ("", _) if definition.is_empty() => {
                Err("it has neither a factor nor a definition".into())
            }
            ("", _) => Ok(definition),
            (_, "") if is_number => {
                Err("its factor has no unit; write 1 for a plain number".into())
            }
            (_, "" | "1") => Ok(factor),
            _ if unit.starts_with(|c: char| c.is_ascii_digit()) => {
                Ok(format!("({factor}) * {unit}"))
            }
            _ if is_number => Ok(format!("{factor} {unit}")),
            _ => Ok(format!("({factor}) {unit}")),
        }
    }

    fn place(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|own| *own == Some(column))
    }

    fn text(&self, row: &RecordRow, column: Column) -> String {
        let cell = self.place(column).and_then(|index| row.cells.get(index));
        unguarded(cell.map(SheetCell::text).unwrap_or_default().trim()).into()
    }

    /// With a decimal point, if it is a plain number.
    fn number(&self, row: &RecordRow, column: Column) -> Result<String, String> {
        // NIST writes 4.046 873 E+03.
        let text = self
            .text(row, column)
            .replace(" E+", "E+")
            .replace(" E-", "E-")
            .replace(" E−", "E−");
        let index = self.place(column).unwrap_or_default();
        match (row.cells.get(index), self.records.marks.get(index)) {
            _ if text.is_empty() => Ok(text),
            (Some(SheetCell::Number(_)), _) => Ok(text),
            (Some(SheetCell::Moment(_)), _) => Err(format!(
                "a spreadsheet has made a date of its number: {text}"
            )),
            _ if is_spreadsheet_error(&text) => {
                Err(format!("a spreadsheet has put {text} for its number"))
            }
            (_, Some(marks)) if CellForm::of(&text) == CellForm::Number => {
                match marks.with_point(&text) {
                    Ok(number) => Ok(number.into()),
                    Err(_) if self.is_usual_decimal(&text, column, *marks) => {
                        Ok(text.replace(',', "."))
                    }
                    Err(doubt) => Err(doubt.to_string()),
                }
            }
            _ if text.split_once(['-', '–']).is_some_and(|(low, high)| {
                [low, high]
                    .iter()
                    .all(|end| CellForm::of(end.trim()) == CellForm::Number)
            }) =>
            {
                Err(format!("{text} is a range, and a unit has one size"))
            }
            _ => Ok(text),
        }
    }

    /// A list is typed row by row, and one stray `14,5939` does not put `27.432` in doubt where
    /// nearly all other rows show that the point is the decimal sign.
    fn is_usual_decimal(&self, number: &str, column: Column, marks: NumberMarks) -> bool {
        let cells = self.records.rows.iter().map(|row| self.text(row, column));
        let clear =
            cells.filter(|text| text.contains(['.', ',']) && marks.with_point(text).is_ok());
        let has_same_mark = |text: &String| {
            ['.', ',']
                .iter()
                .all(|&mark| text.contains(mark) == number.contains(mark))
        };
        let (alike, others): (Vec<_>, Vec<_>) = clear.partition(has_same_mark);
        alike.len() >= USUAL_MARK_RATIO * others.len().max(1)
    }
}
