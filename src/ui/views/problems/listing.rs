//! The lines of the Problems view: each rule, and under it the findings that pass the filter.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::check::{Finding, Severity};
use crate::ui::session::Audited;
use crate::ui::widgets;

#[derive(Clone, Default, PartialEq)]
pub struct FindingFilter {
    pub words: String,
    pub shows_silenced: bool,
    /// The rules that were folded or unfolded by hand. Notes start folded, and the others open.
    toggled: BTreeSet<&'static str>,
}

pub struct Listing {
    audited: Arc<Audited>,
    lines: Vec<ListedLine>,
}

#[derive(Clone, Copy)]
struct ListedLine {
    /// The index of a finding in the report. For a heading, that of the first one under it.
    finding: usize,
    heading: Option<RuleHeading>,
}

#[derive(Clone, Copy)]
pub struct RuleHeading {
    pub count: usize,
    pub is_open: bool,
}

impl FindingFilter {
    pub fn toggle(&mut self, rule: &'static str) {
        if !self.toggled.remove(rule) {
            self.toggled.insert(rule);
        }
    }

    fn passes(&self, finding: &Finding) -> bool {
        let Finding {
            rule,
            title,
            message,
            location,
            ..
        } = finding;
        let text = || {
            format!(
                "{} {} {title} {message} {location}",
                rule.name, rule.heading
            )
            .to_lowercase()
        };
        (self.shows_silenced || finding.waiver.is_none())
            && (self.words.is_empty() || widgets::has_words(&text(), &self.words.to_lowercase()))
    }
}

impl Listing {
    pub fn new(audited: Arc<Audited>, filter: &FindingFilter) -> Self {
        let findings = audited.report.all();
        let passing: Vec<_> = (0..findings.len())
            .filter(|&index| filter.passes(&findings[index]))
            .collect();
        let mut lines = Vec::new();
        for group in passing.chunk_by(|&a, &b| findings[a].rule.name == findings[b].rule.name) {
            let rule = findings[group[0]].rule;
            let starts_open = rule.severity != Severity::Note || !filter.words.is_empty();
            let is_open = starts_open != filter.toggled.contains(rule.name);
            let heading = Some(RuleHeading {
                count: group.len(),
                is_open,
            });
            lines.push(ListedLine {
                finding: group[0],
                heading,
            });
            if is_open {
                lines.extend(group.iter().map(|&finding| ListedLine {
                    finding,
                    heading: None,
                }));
            }
        }
        Self { audited, lines }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// A line's finding, and its heading if the line is that of the finding's rule.
    pub fn line(&self, position: usize) -> (&Finding, Option<RuleHeading>) {
        let line = self.lines[position];
        (&self.audited.report.all()[line.finding], line.heading)
    }

    /// None for a heading.
    pub fn finding_at(&self, position: usize) -> Option<&Finding> {
        let line = self
            .lines
            .get(position)
            .filter(|line| line.heading.is_none())?;
        Some(&self.audited.report.all()[line.finding])
    }
}
