//! The findings, by severity and rule.

mod details;
mod listing;

use eframe::egui::{self, Id, Key, Label, Margin, Panel, Ui};
use listing::{FindingFilter, Listing, RuleHeading};

use crate::check::{Confirmation, Finding, FixKind};
use crate::counted;
use crate::ui::action::Action;
use crate::ui::background::Computed;
use crate::ui::controls::confirmation_colour;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::theme::{GAP, palette};
use crate::ui::widgets::{self, Icon, ListRow};

#[derive(Default)]
pub struct ProblemsView {
    filter: FindingFilter,
    listing: Computed<(Generation, FindingFilter), Listing>,
    chosen: Option<FindingKey>,
    /// The line that the keyboard is on, and where the chosen finding was last seen.
    position: Option<usize>,
    last_fix: Option<LastFix>,
}

/// Confirms a fix for as long as it is the last edit.
struct LastFix {
    outcome: String,
    /// The revision that it was made to.
    revision: u64,
}

/// Finds a finding again after a new audit.
struct FindingKey {
    rule: &'static str,
    subject: String,
}

impl FindingKey {
    fn of(finding: &Finding) -> Self {
        Self {
            rule: finding.rule.name,
            subject: finding.subject.clone(),
        }
    }
}

impl ProblemsView {
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        let before = self.filter.clone();
        let listing = env.audited().and_then(|audited| {
            self.listing.get(
                env.workers,
                (audited.indexed.generation, before.clone()),
                || {
                    let (audited, filter) = (audited.clone(), before.clone());
                    move |_: &_| Listing::new(audited, &filter)
                },
            )
        });
        let count = listing.as_deref().map_or(0, Listing::len);
        let stepped = if widgets::has_keyboard(ui, filter_id()) {
            widgets::step_selection(ui, self.position, count)
        } else {
            None
        };
        widgets::title_bar(ui, "Problems", |ui| {
            for action in FixKind::ALL.map(Action::Fix) {
                if env.enabled.contains(&action)
                    && widgets::button(ui, Icon::Wrench, action.label()).clicked()
                {
                    env.act(action);
                }
            }
            ui.checkbox(&mut self.filter.shows_silenced, "Show silenced");
        });
        if !self.confirm_fix(ui, env) {
            confirmations(ui, env);
        }
        widgets::filter_field(
            ui,
            filter_id(),
            &mut self.filter.words,
            f32::INFINITY,
            env.wants_focus,
        );
        match listing {
            None => {
                ui.spinner();
            }
            Some(_) if count == 0 && !before.words.trim().is_empty() => {
                let advice = "Clear the filter to see them all.";
                widgets::empty_state(ui, Icon::Search, "No problem matches", advice, |_| {});
            }
            Some(_) if count == 0 => {
                let advice = "The registry is checked again after every edit.";
                widgets::empty_state(ui, Icon::ShieldCheck, "No problems found", advice, |_| {});
            }
            Some(listing) => {
                let before = self.position;
                if let Some(finding) = self.find_chosen(&listing)
                    && let Some(outcome) = details_panel(ui, env, finding)
                {
                    self.last_fix = Some(LastFix {
                        outcome,
                        revision: env.session.workspace.revision(),
                    });
                }
                let stepped = stepped.or(self.position.filter(|_| self.position != before));
                self.list(ui, &listing, stepped);
            }
        }
        if before != self.filter {
            ui.ctx().request_repaint();
        }
    }

    /// Returns whether there is a fix to confirm.
    fn confirm_fix(&self, ui: &mut Ui, env: &mut Env<'_>) -> bool {
        let Some(fix) = self
            .last_fix
            .as_ref()
            .filter(|own| own.revision + 1 == env.session.workspace.revision())
        else {
            return false;
        };
        ui.horizontal(|ui| {
            ui.label(widgets::glyph(Icon::CircleCheck).color(palette(ui).success));
            if ui.link("Undo the fix").clicked() {
                env.act(Action::Undo);
            }
            ui.add(Label::new(widgets::typeset(ui, &fix.outcome)).truncate());
        });
        true
    }

    /// Follows the chosen finding to its place in a new listing. Once it has gone, the next one is chosen.
    fn find_chosen<'l>(&mut self, listing: &'l Listing) -> Option<&'l Finding> {
        let FindingKey { rule, subject } = self.chosen.as_ref()?;
        let holds_it = |&position: &usize| {
            listing
                .finding_at(position)
                .is_some_and(|finding| finding.key() == (*rule, subject))
        };
        let is_finding = |&position: &usize| listing.finding_at(position).is_some();
        let old = self.position.unwrap_or(0).min(listing.len());
        self.position = self
            .position
            .filter(holds_it)
            .or_else(|| (0..listing.len()).find(holds_it));
        if self.position.is_none() {
            self.position = (old..listing.len()).chain((0..old).rev()).find(is_finding);
            self.chosen = self
                .position
                .and_then(|position| listing.finding_at(position))
                .map(FindingKey::of);
        }
        listing.finding_at(self.position?)
    }

    fn list(&mut self, ui: &mut Ui, listing: &Listing, stepped: Option<usize>) {
        let mut picked = stepped;
        widgets::rows(ui, "findings", listing.len(), stepped, |ui, position| {
            let is_selected = self.position == Some(position);
            match listing.line(position) {
                (first, Some(heading)) if rule_row(ui, first, heading, is_selected) => {
                    self.filter.toggle(first.rule.name)
                }
                (finding, None) if finding_row(ui, finding, is_selected) => picked = Some(position),
                _ => {}
            }
        });
        if let Some(position) = picked {
            self.position = Some(position);
            self.chosen = listing.finding_at(position).map(FindingKey::of);
            ui.ctx().request_repaint();
        }
    }
}

/// So that a list without errors is not taken to mean that every factor was verified.
fn confirmations(ui: &mut Ui, env: &Env<'_>) {
    let Some(audited) = env.audited() else { return };
    ui.horizontal_wrapped(|ui| {
        widgets::muted(ui, "Conversions and casts:");
        for confirmation in Confirmation::ALL {
            let count = audited.report.count_with(confirmation);
            let colour = if count > 0 {
                confirmation_colour(ui, confirmation)
            } else {
                palette(ui).muted
            };
            widgets::badge(ui, &format!("{count} {}", confirmation.label()), colour)
                .on_hover_text(confirmation.explanation());
        }
    });
}

fn filter_id() -> Id {
    Id::unique("problems filter")
}

/// Returns whether it was clicked or entered.
fn rule_row(ui: &mut Ui, first: &Finding, heading: RuleHeading, is_selected: bool) -> bool {
    let rule = first.rule;
    let icon = if heading.is_open {
        Icon::ChevronDown
    } else {
        Icon::ChevronRight
    };
    let count = format!(
        "{}  ·  {}",
        rule.name,
        counted(heading.count, rule.severity.word())
    );
    let row = ListRow::new(rule.heading)
        .heading()
        .icon(icon, palette(ui).muted)
        .detail(&count)
        .selected(is_selected);
    let is_clicked = row.show(ui).on_hover_text(rule.explanation).clicked();
    is_clicked
        || (is_selected
            && widgets::has_keyboard(ui, filter_id())
            && widgets::take_key(ui, Key::Enter))
}

/// Returns whether it was clicked.
fn finding_row(ui: &mut Ui, finding: &Finding, is_selected: bool) -> bool {
    let text = format!("{}: {}", finding.title, finding.message);
    let row = ListRow::new(&text).selected(is_selected);
    let row = match finding.waiver {
        Some(_) => row.icon(Icon::BellOff, palette(ui).muted),
        None => row.severity(ui, finding.rule.severity),
    };
    let indented = ui.horizontal(|ui| {
        ui.add_space(20.0);
        row.show(ui)
    });
    indented.inner.clicked()
}

fn details_panel(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) -> Option<String> {
    let panel = Panel::bottom("finding")
        .frame(widgets::padding(Margin {
            top: GAP as i8,
            ..Margin::ZERO
        }))
        .exact_size((ui.available_height() * 0.55).min(320.0));
    let area = egui::ScrollArea::vertical()
        .id_salt(finding.key())
        .auto_shrink(false);
    panel
        .show(ui, |ui| {
            area.show(ui, |ui| details::show(ui, env, finding)).inner
        })
        .inner
}
