//! What becomes of each record of a merge.

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::conflict::{Conflict, Winner};
use super::element::{Element, ElementKey};

pub struct Survivor<'a> {
    /// The side whose file it goes to, and whose neighbours it follows there.
    pub placed_by: Winner,
    /// The side whose text it has, unless there is `merged` content.
    pub text: &'a Element<'a>,
    pub merged: Option<Json>,
}

#[derive(Default)]
pub struct Verdicts<'a> {
    /// A record that is not here is deleted.
    pub outcomes: FxHashMap<&'a ElementKey, Survivor<'a>>,
    pub conflicts: Vec<Conflict>,
    pub doomed: Vec<&'a ElementKey>,
}

impl<'a> Survivor<'a> {
    pub fn as_it_is(side: Winner, element: &'a Element<'a>) -> Self {
        Self {
            placed_by: side,
            text: element,
            merged: None,
        }
    }
}
