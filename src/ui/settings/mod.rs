//! What is remembered between runs.

mod file;
mod merge;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use file::SettingsFile;
use serde::{Deserialize, Serialize};

use crate::convert::{Request, UncertaintyStyle};
use crate::number::Style;
use crate::review::export::Submission;
use crate::store::own_file::Versioned;
const MAX_RECENT: usize = 8;
const MAX_HISTORY: usize = 30;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub theme: ThemeChoice,
    pub zoom: f32,
    pub layout: WindowLayout,
    /// The locale of the registry's names, if not its default.
    pub locale: Option<String>,
    pub style: Style,
    pub uncertainty: UncertaintyStyle,
    pub recent: Vec<PathBuf>,
    /// The latest first.
    pub history: Vec<Query>,
    pub favourites: Vec<Query>,
    /// The author, description, ticks and comments of each registry's review, by its folder.
    /// Each is shared, because the settings are copied and compared on every frame.
    pub submissions: BTreeMap<String, Arc<Submission>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ThemeChoice {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct WindowLayout {
    pub size: [f32; 2],
    pub is_maximized: bool,
    pub navigation_width: f32,
    pub form_width: f32,
}

/// Something that was asked of the converter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Query {
    Fields(Request),
    Line(String),
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: ThemeChoice::default(),
            zoom: 1.0,
            layout: WindowLayout::default(),
            locale: None,
            style: Style::digits(10),
            uncertainty: UncertaintyStyle::default(),
            recent: Vec::new(),
            history: Vec::new(),
            favourites: Vec::new(),
            submissions: BTreeMap::new(),
        }
    }
}

impl Default for WindowLayout {
    fn default() -> Self {
        Self {
            size: [1280.0, 800.0],
            is_maximized: false,
            navigation_width: 208.0,
            form_width: 360.0,
        }
    }
}

impl Versioned for Settings {
    const FORMAT: u32 = 1;
}

impl Settings {
    pub fn remember_folder(&mut self, root: &Path) {
        put_first(&mut self.recent, root.into(), MAX_RECENT);
    }

    /// The author, description and remarks that go with the registry in `root`.
    pub fn submission(&mut self, root: Option<&Path>) -> &mut Arc<Submission> {
        let folder = root
            .map(|root| root.display().to_string())
            .unwrap_or_default();
        self.submissions.entry(folder).or_default()
    }

    pub fn remember_query(&mut self, query: Query) {
        put_first(&mut self.history, query, MAX_HISTORY);
    }
}

fn put_first<T: PartialEq>(list: &mut Vec<T>, item: T, limit: usize) {
    list.retain(|other| *other != item);
    list.insert(0, item);
    list.truncate(limit);
}

impl Query {
    pub fn label(&self) -> String {
        match self {
            Self::Line(line) => line.replace('\n', "; "),
            Self::Fields(Request {
                value,
                from,
                to,
                aspect,
                to_aspect,
                ..
            }) => {
                let angled = |aspect: &str| {
                    if aspect.is_empty() {
                        String::new()
                    } else {
                        format!(" ⟨{aspect}⟩")
                    }
                };
                format!(
                    "{value} {from}{} → {to}{}",
                    angled(aspect),
                    angled(to_aspect)
                )
            }
        }
    }
}
