//! The content of any JSON file, apart from its layout and order.

use serde_json::Value as Json;

use super::Encoding;
use crate::sorting::Arrange;

/// Each element of the file's list in one spelling, sorted. Any other value is one element.
pub fn canonical_rows(bytes: &[u8]) -> Option<Vec<String>> {
    let mut json: Json = serde_json::from_str(&Encoding::decode_any(bytes)).ok()?;
    json.sort_all_objects();
    let mut rows: Vec<_> = match json {
        Json::Array(rows) => rows.iter().map(Json::to_string).collect(),
        other => vec![other.to_string()],
    };
    rows.arrange();
    Some(rows)
}
