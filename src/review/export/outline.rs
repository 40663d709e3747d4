//! What a report says, in which order, whatever its format.

use std::collections::BTreeMap;

use super::Submission;
use crate::check::{Confirmation, Finding, Severity};
use crate::counted;
use crate::model::Kind;
use crate::review::{Account, Change, FieldChange, FileChange, Review, Risk, RouteEffect};

/// The most routes, or notes, that a document lists under one heading.
const MAX_LISTED: usize = 40;

pub enum Block<'a> {
    Title(&'a str),
    Section(String),
    Paragraph(String),
    Alert(String),
    List(Vec<String>),
    Change(Card<'a>),
}

/// One change.
pub struct Card<'a> {
    pub headline: String,
    pub badges: Vec<Badge>,
    pub impact: Vec<String>,
    pub fields: &'a [FieldChange],
    pub comment: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Badge {
    Breaking,
    HasError,
    Borne(Confirmation),
    Reviewed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Urgency {
    NeedsAttention,
    Ordinary,
    WithoutEffect,
}

pub fn blocks<'a>(review: &'a Review, submission: &'a Submission) -> Vec<Block<'a>> {
    let mut blocks = introduction(review, submission);
    blocks.extend(overview(review));
    for run in review
        .changes
        .chunk_by(|a, b| Urgency::of(a) == Urgency::of(b))
    {
        blocks.push(Block::Section(format!(
            "{} ({})",
            Urgency::of(&run[0]).title(),
            run.len()
        )));
        blocks.extend(
            run.iter()
                .map(|change| Block::Change(card(change, submission))),
        );
    }
    blocks.extend(findings("Findings introduced", &review.findings.added));
    blocks.extend(findings("Findings silenced", &review.findings.silenced));
    blocks.extend(findings(
        "Findings no longer checked",
        &review.findings.lapsed,
    ));
    blocks.extend(findings("Findings fixed", &review.findings.fixed));
    blocks.extend(other_files(&review.files));
    for effect in RouteEffect::ALL {
        let lines = review
            .routes_with(effect)
            .iter()
            .map(|route| route.text.clone())
            .collect();
        blocks.extend(titled_list(effect.title(), lines, MAX_LISTED));
    }
    blocks
}

/// The files that neither an alert nor a change has told of.
fn other_files(files: &[FileChange]) -> Vec<Block<'static>> {
    let quiet = files.iter().filter(|file| file.account > Account::Entries);
    let lines = quiet.map(FileChange::describe).collect();
    titled_list("Other files that differ", lines, MAX_LISTED)
}

fn introduction(review: &Review, submission: &Submission) -> Vec<Block<'static>> {
    let mut blocks = vec![
        Block::Title("Review of a registry change"),
        Block::Paragraph(format!(
            "From “{}” to “{}”.",
            review.names.old, review.names.new
        )),
    ];
    if !submission.author.is_empty() {
        blocks.push(Block::Paragraph(format!("Author: {}", submission.author)));
    }
    for text in submission
        .description
        .split("\n\n")
        .filter(|text| !text.trim().is_empty())
    {
        blocks.push(Block::Paragraph(text.into()));
    }
    blocks
}

fn overview(review: &Review) -> Vec<Block<'static>> {
    let mut blocks = vec![Block::Paragraph(review.summary())];
    blocks.extend(review.verdict_sentence().map(Block::Paragraph));
    if review.errors_added() > 0 {
        let errors = counted(review.errors_added(), "error");
        blocks.push(Block::Alert(format!("This change introduces {errors}.")));
    }
    blocks.extend(review.alerts().into_iter().map(Block::Alert));
    if !review.changes.is_empty() {
        blocks.push(Block::List(tally(&review.changes)));
    }
    blocks
}

/// One line for each table, such as “Scales: 2 added, 1 removed”.
fn tally(changes: &[Change]) -> Vec<String> {
    let mut tables = BTreeMap::<Kind, BTreeMap<&str, usize>>::new();
    for change in changes {
        let counts = tables.entry(change.kind.table()).or_default();
        *counts.entry(change.change_type.word()).or_default() += 1;
    }
    let line = |(kind, counts): (Kind, BTreeMap<_, _>)| {
        let counts: Vec<_> = counts
            .iter()
            .map(|(word, count)| format!("{count} {word}"))
            .collect();
        format!("{}: {}", kind.title(), counts.join(", "))
    };
    tables.into_iter().map(line).collect()
}

fn card<'a>(change: &'a Change, submission: &'a Submission) -> Card<'a> {
    let remark = submission.remarks.get(&change.key());
    let badges = [
        change.is_breaking().then_some(Badge::Breaking),
        change.brings_error().then_some(Badge::HasError),
        change.confirmation.map(Badge::Borne),
        remark
            .is_some_and(|remark| remark.is_reviewed)
            .then_some(Badge::Reviewed),
    ];
    let errors = change
        .errors
        .iter()
        .map(|error| format!("{}: {}.", error.rule.heading, error.message));
    Card {
        headline: change.headline(),
        badges: badges.into_iter().flatten().collect(),
        impact: errors
            .chain(change.impact.iter().chain(&change.evidence).cloned())
            .collect(),
        fields: &change.fields,
        comment: remark.map_or("", |remark| &remark.comment),
    }
}

/// Every error and warning, and the first notes.
fn findings(title: &str, findings: &[Finding]) -> Vec<Block<'static>> {
    let line = |finding: &Finding| {
        let Finding {
            rule,
            title,
            message,
            location,
            ..
        } = finding;
        format!(
            "{} [{}] {title}: {message} ({location})",
            rule.severity.word(),
            rule.name
        )
    };
    let grave = findings
        .iter()
        .filter(|finding| finding.rule.severity != Severity::Note)
        .count();
    titled_list(
        title,
        findings.iter().map(line).collect(),
        grave + MAX_LISTED,
    )
}

fn titled_list(title: &str, mut lines: Vec<String>, limit: usize) -> Vec<Block<'static>> {
    let count = lines.len();
    if count == 0 {
        return Vec::new();
    }
    if count > limit {
        lines.truncate(limit);
        lines.push(format!("and {} more", count - limit));
    }
    vec![
        Block::Section(format!("{title} ({count})")),
        Block::List(lines),
    ]
}

impl Badge {
    pub fn label(self) -> &'static str {
        match self {
            Self::Breaking => "breaking",
            Self::HasError => "has an error",
            Self::Borne(confirmation) => confirmation.label(),
            Self::Reviewed => "reviewed",
        }
    }
}

impl Urgency {
    fn of(change: &Change) -> Self {
        if change.is_breaking() || change.brings_error() {
            Self::NeedsAttention
        } else if change.risk == Risk::Cosmetic {
            Self::WithoutEffect
        } else {
            Self::Ordinary
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::NeedsAttention => "Changes that need attention",
            Self::Ordinary => "Other changes",
            Self::WithoutEffect => "Changes without effect",
        }
    }
}
