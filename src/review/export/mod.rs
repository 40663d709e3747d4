//! A review as a document to hand in.
//!
//! The content is put together once, as [blocks](outline::Block) of plain text. Each format only
//! lays those out, and escapes every text in one place.

mod html;
mod markdown;
mod outline;
mod patch;
mod text;

use std::collections::BTreeMap;

pub use patch::warnings as patch_warnings;
use serde::{Deserialize, Serialize};

use super::Review;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Html,
    Patch,
}

/// What people add to a review.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Submission {
    pub author: String,
    pub description: String,
    /// By the key of the change.
    pub remarks: BTreeMap<String, Remark>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Remark {
    pub is_reviewed: bool,
    pub comment: String,
    /// Whether a local change is kept out of what is submitted upstream.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_withheld: bool,
}

impl Submission {
    pub fn is_reviewed(&self, key: &str) -> bool {
        self.remarks
            .get(key)
            .is_some_and(|remark| remark.is_reviewed)
    }

    pub fn is_withheld(&self, key: &str) -> bool {
        self.remarks
            .get(key)
            .is_some_and(|remark| remark.is_withheld)
    }

    pub fn withhold(&mut self, key: &str, is_withheld: bool) {
        let remark = self.remarks.get(key).cloned().unwrap_or_default();
        self.set_remark(
            key,
            Remark {
                is_withheld,
                ..remark
            },
        );
    }

    /// A remark that says nothing is not kept.
    pub fn set_remark(&mut self, key: &str, remark: Remark) {
        if remark == Remark::default() {
            self.remarks.remove(key);
        } else {
            self.remarks.insert(key.into(), remark);
        }
    }
}

pub fn render(review: &Review, format: Format, submission: &Submission) -> Vec<u8> {
    let blocks = || outline::blocks(review, submission);
    match format {
        Format::Patch => patch::render(review, submission),
        Format::Text => text::render(&blocks()).into(),
        Format::Markdown => markdown::render(&blocks()).into(),
        Format::Html => html::render(&blocks()).into(),
    }
}
