//! What every rule says about itself.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// One kind of finding.
#[derive(Debug, PartialEq, Eq)]
pub struct Rule {
    /// Promised to scripts, and stored in waivers.
    pub name: &'static str,
    /// What is wrong, as a short sentence without its full stop.
    pub heading: &'static str,
    pub severity: Severity,
    /// Whether an entry at fault is too unreliable for later rules, or for results, to rest on.
    pub(super) discredits: bool,
    pub explanation: &'static str,
}

impl Severity {
    pub const ALL: [Self; 3] = [Self::Error, Self::Warning, Self::Note];

    pub fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

impl Rule {
    pub(super) const fn error(
        name: &'static str,
        heading: &'static str,
        explanation: &'static str,
    ) -> Self {
        Self {
            name,
            heading,
            severity: Severity::Error,
            discredits: true,
            explanation,
        }
    }

    /// An error that leaves the entry's numbers as good as they were.
    pub(super) const fn formal_error(
        name: &'static str,
        heading: &'static str,
        explanation: &'static str,
    ) -> Self {
        Self {
            name,
            heading,
            severity: Severity::Error,
            discredits: false,
            explanation,
        }
    }

    pub(super) const fn warning(
        name: &'static str,
        heading: &'static str,
        explanation: &'static str,
    ) -> Self {
        Self {
            name,
            heading,
            severity: Severity::Warning,
            discredits: false,
            explanation,
        }
    }

    pub(super) const fn note(
        name: &'static str,
        heading: &'static str,
        explanation: &'static str,
    ) -> Self {
        Self {
            name,
            heading,
            severity: Severity::Note,
            discredits: false,
            explanation,
        }
    }
}
