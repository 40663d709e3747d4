//! The findings, by severity and rule.

mod listing;

use eframe::egui::{self, Id, Key, Margin, Panel, RichText, Ui};
use listing::{FindingFilter, Listing, RuleHeading};

use crate::check::{Confirmation, Finding};
use crate::counted;
use crate::ui::action::{Action, View};
use crate::ui::background::Computed;
use crate::ui::controls::{confirmation_colour, finding_buttons};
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
}

/// Finds a finding again after a new audit.
struct FindingKey {
    rule: &'static str,
    subject: String,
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
            if env.enabled.contains(&Action::FixAll)
                && widgets::button(ui, Icon::Wrench, Action::FixAll.label()).clicked()
            {
                env.act(Action::FixAll);
            }
            ui.checkbox(&mut self.filter.shows_silenced, "Show silenced");
        });
        confirmations(ui, env);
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
                if let Some(finding) = self.find_chosen(&listing) {
                    details_panel(ui, env, finding);
                }
                self.list(ui, &listing, stepped);
            }
        }
        if before != self.filter {
            ui.ctx().request_repaint();
        }
    }

    /// Follows the chosen finding to its place in a new listing, or forgets it if it has gone.
    fn find_chosen<'l>(&mut self, listing: &'l Listing) -> Option<&'l Finding> {
        let FindingKey { rule, subject } = self.chosen.as_ref()?;
        let holds_it = |&position: &usize| {
            listing
                .finding_at(position)
                .is_some_and(|finding| finding.rule.name == *rule && finding.subject == *subject)
        };
        self.position = self
            .position
            .filter(holds_it)
            .or_else(|| (0..listing.len()).find(holds_it));
        if self.position.is_none() {
            self.chosen = None;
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
            let key = |finding: &Finding| FindingKey {
                rule: finding.rule.name,
                subject: finding.subject.clone(),
            };
            self.position = Some(position);
            self.chosen = listing.finding_at(position).map(key);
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
    let count = counted(heading.count, rule.severity.word());
    let row = ListRow::new(rule.name)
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

fn details_panel(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) {
    let panel = Panel::bottom("finding")
        .frame(widgets::padding(Margin {
            top: GAP as i8,
            ..Margin::ZERO
        }))
        .exact_size((ui.available_height() * 0.5).min(290.0));
    panel.show(ui, |ui| {
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| details(ui, env, finding));
    });
}

fn details(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) {
    let severity = finding.rule.severity;
    ui.horizontal_wrapped(|ui| {
        ui.label(widgets::strong(&finding.title));
        widgets::badge(ui, severity.word(), palette(ui).severity(severity));
        widgets::caption(ui, finding.location.to_string());
    });
    widgets::paragraph(ui, widgets::sentence(&finding.message));
    ui.horizontal_wrapped(|ui| {
        finding_buttons(ui, env, finding);
        let Some(&id) = finding.entries.first() else {
            return;
        };
        if ui.button("Open the entry").clicked() {
            env.select(id);
        }
        if env.registry().mapping(id).is_some() && ui.button("Show in the graph").clicked() {
            env.select(id);
            env.act(Action::Show(View::Graph));
        }
    });
    for detail in &finding.details {
        widgets::paragraph(
            ui,
            RichText::new(widgets::capitalised(&detail.text)).small(),
        );
    }
    widgets::muted(ui, finding.rule.explanation);
}
