//! One row of a flat table, apart from how it is written.

use serde_json::{Map, Value as Json};
use smol_str::SmolStr;

use super::scan::{Node, Scanned};

const SCALE_ENDS: [&str; 2] = ["src_scale_id", "dst_scale_id"];
/// The cells that tell rows apart, in each order that a published table is sorted by.
const ORDERS: [&[&str]; 5] = [
    &["id"],
    &[
        "src_scale_id",
        "dst_scale_id",
        "aspect_id",
        "src_aspect_id",
        "dst_aspect_id",
    ],
    &[
        "src_scale_id",
        "src_aspect_id",
        "dst_scale_id",
        "dst_aspect_id",
    ],
    &["aspect_id", "scale_id"],
    &["type"],
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row(Vec<(SmolStr, Json)>);

/// The cells that a table is sorted by, as text.
#[derive(Clone, Copy)]
pub struct RowOrder(&'static [&'static str]);

impl Row {
    /// A text that is no JSON object gives a row without cells.
    pub fn parse(text: &str) -> Self {
        let cell = |(key, value): (Node<'_>, Node<'_>)| {
            let json = match value.as_str() {
                Some(text) => Json::String(text.into()),
                None if value.is_null() => Json::Null,
                None => serde_json::from_str(value.raw()).ok()?,
            };
            Some((key.to_text()?, json))
        };
        let scanned = Scanned::trusted(text);
        Self(scanned.map_or(Vec::new(), |own| {
            own.root().members().filter_map(cell).collect()
        }))
    }

    /// A row with these columns and nothing in them.
    pub fn blank<'a>(columns: impl Iterator<Item = &'a str>) -> Self {
        let nothing = |column| {
            if column == "sources" {
                Json::Array(Vec::new())
            } else {
                Json::Null
            }
        };
        Self(
            columns
                .map(|column| (column.into(), nothing(column)))
                .collect(),
        )
    }

    pub fn cells(&self) -> impl Iterator<Item = (&str, &Json)> {
        self.0.iter().map(|(column, cell)| (column.as_str(), cell))
    }

    /// Of a column that is repeated, the last counts, as it does for every reader of JSON.
    pub fn get(&self, column: &str) -> Option<&Json> {
        let (_, cell) = self.0.iter().rfind(|(own, _)| own == column)?;
        Some(cell)
    }

    pub fn text(&self, column: &str) -> Option<&str> {
        self.get(column)?.as_str()
    }

    pub fn is(&self, column: &str) -> bool {
        self.get(column) == Some(&Json::Bool(true))
    }

    pub fn id(&self) -> Option<&str> {
        self.text("id")
    }

    /// No column is added just to hold a null.
    pub fn set(&mut self, column: &str, cell: impl Into<Json>) {
        let cell = cell.into();
        match self.0.iter_mut().rfind(|(own, _)| own == column) {
            Some((_, own)) => *own = cell,
            None if cell.is_null() => {}
            None => self.0.push((column.into(), cell)),
        }
    }

    /// The cells that hold the id of another row.
    pub fn links(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_link = |column: &str| {
            column.ends_with("_id") || ["in_point", "bi_point_l", "bi_point_h"].contains(&column)
        };
        let cells = self.cells().filter(move |(column, _)| is_link(column));
        cells.filter_map(|(column, cell)| Some((column, cell.as_str()?)))
    }

    /// How people cite the row: `SC13`, or `SC850 → SC13`.
    pub fn citation(&self) -> Option<String> {
        let ends = || {
            let [from, to] = SCALE_ENDS.map(|column| self.text(column));
            Some(format!("{} → {}", from?, to?))
        };
        self.id().map(Into::into).or_else(ends)
    }

    /// The same with the aspects, which no other row of a sound table shares.
    pub fn identity(&self) -> Option<String> {
        let aspects = ["aspect_id", "src_aspect_id", "dst_aspect_id"].map(|own| self.text(own));
        let aspects: Vec<_> = aspects.into_iter().flatten().collect();
        let alone = || Some(self.text("scale_id").or(self.text("type"))?.to_owned());
        let start = self.citation().or_else(alone)?;
        Some(match &aspects[..] {
            [] => start,
            _ => format!("{start} ⟨{}⟩", aspects.join(" → ")),
        })
    }

    pub fn to_json(&self) -> Json {
        let cells = self
            .cells()
            .map(|(column, cell)| (column.to_owned(), cell.clone()));
        Json::Object(cells.collect::<Map<_, _>>())
    }
}

impl RowOrder {
    /// The order that the rows are in, allowing for a few that were added out of it.
    pub fn of(rows: &[&Row]) -> Option<Self> {
        let first = rows.first()?;
        let orders = ORDERS
            .into_iter()
            .filter(|columns| first.get(columns[0]).is_some());
        let counted = |columns| {
            let order = Self(columns);
            let lapses = rows
                .windows(2)
                .filter(|pair| order.precedes(pair[1], pair[0]));
            (lapses.count(), order)
        };
        let (lapses, order) = orders.map(counted).min_by_key(|(lapses, _)| *lapses)?;
        (lapses <= rows.len() / 50).then_some(order)
    }

    pub fn precedes(self, left: &Row, right: &Row) -> bool {
        let left = self.0.iter().map(|column| left.text(column));
        left.lt(self.0.iter().map(|column| right.text(column)))
    }
}
