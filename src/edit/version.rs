//! One state of a registry: its files, and the index over them.

use std::sync::{Arc, LazyLock, OnceLock};

use smol_str::SmolStr;

use crate::check::{self, Report, Vicinity};
use crate::convert::present::WordedNote;
use crate::convert::{Converter, Plan};
use crate::model::Registry;
use crate::recognition::Definitions;
use crate::store::{Folder, builtin};
use crate::work::Progress;

/// Immutable, and cheap to clone and to send to another thread.
#[derive(Clone)]
pub struct Version {
    pub folder: Folder,
    pub converter: Arc<Converter>,
    /// Of the first check that ran to its end. Clones share it.
    report: Arc<OnceLock<Arc<Report>>>,
}

impl Version {
    pub fn new(folder: Folder) -> Self {
        Self::in_locale(folder, None)
    }

    pub fn in_locale(folder: Folder, locale: Option<SmolStr>) -> Self {
        Self {
            converter: Converter::new(folder.index(locale)),
            folder,
            report: Arc::default(),
        }
    }

    pub fn builtin() -> &'static Self {
        static BUILTIN: LazyLock<Version> =
            LazyLock::new(|| Version::new(builtin::folder().clone()));
        &BUILTIN
    }

    /// The built-in registry, as what the checks compare units with.
    pub fn definitions() -> &'static Definitions {
        static DEFINITIONS: LazyLock<Definitions> =
            LazyLock::new(|| Definitions::new(Version::builtin().converter.clone()));
        &DEFINITIONS
    }

    pub fn registry(&self) -> &Registry {
        self.converter.registry()
    }

    /// What the checks say of the entries that a plan rests on. It is quick in any registry.
    pub fn cautions(&self, plan: &Plan) -> Vec<WordedNote> {
        static DEFINITIONS: LazyLock<Definitions> =
            LazyLock::new(|| Definitions::new(Converter::new(builtin::index_for_converting())));
        let vicinity = Vicinity::of(&self.converter, plan.scales());
        let report = check::run_near(&self.folder, &self.converter, &DEFINITIONS, &vicinity);
        let cautions = report.cautions(self.registry(), plan).into_iter();
        let mut notes: Vec<_> = cautions
            .map(|caution| WordedNote {
                text: caution.to_string(),
                is_warning: true,
            })
            .collect();
        if vicinity.is_partial {
            notes.push(WordedNote {
                text: format!(
                    "The route was held against the {} nearest scales only; a check of the \
                     registry looks at all.",
                    vicinity.scales.len()
                ),
                is_warning: false,
            });
        }
        notes
    }

    /// Runs every rule, with the built-in registry as the source of definitions.
    pub fn check(&self, progress: &Progress) -> Arc<Report> {
        if let Some(report) = self.report.get() {
            return report.clone();
        }
        let report = Arc::new(check::run(
            &self.folder,
            &self.converter,
            Some(Self::definitions()),
            progress,
        ));
        if progress.is_cancelled() {
            report
        } else {
            self.report.get_or_init(|| report).clone()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::motley_registry;

    #[test]
    fn only_a_finished_check_is_kept() {
        let (version, cancelled) = (Version::new(motley_registry()), Progress::default());
        cancelled.cancel();
        assert!(version.check(&cancelled).all().is_empty());

        let whole = version.check(&Progress::default());
        assert!(!whole.all().is_empty());
        assert!(Arc::ptr_eq(&whole, &version.clone().check(&cancelled)));
    }
}
