//! One group of changes: the reviewer's remark, and what each change does, with its two sides.

use std::sync::Arc;

use eframe::egui::{self, Color32, Frame, Label, Margin, RichText, Ui};

use super::compared::Compared;
use crate::check::Severity;
use crate::review::export::{Remark, Submission};
use crate::review::{Age, Change, ChangeGroup, DiffLine, Fate, Review};
use crate::ui::command::Command;
use crate::ui::controls;
use crate::ui::env::Env;
use crate::ui::theme::{TIGHT, palette};
use crate::ui::widgets::{self, Icon};
use crate::{printable, printable_lines};

const MAX_RAW_LINES: usize = 400;
/// The most changes of a group that are shown at a time.
const PAGE_LENGTH: usize = 12;

#[derive(Default)]
pub struct ChangeDetails {
    shows_json: bool,
    /// A group, and how many of its changes the reviewer has asked for.
    extended: Option<(usize, usize)>,
}

pub struct ChosenChange<'a> {
    pub compared: &'a Arc<Compared>,
    /// Among the groups.
    pub index: usize,
    /// Whether the review is of the registry as it is now.
    pub is_current: bool,
    /// Whether Enter was pressed in the list, which leads to the tick.
    pub was_entered: bool,
}

impl ChangeDetails {
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, chosen: &ChosenChange<'_>) {
        let group = &chosen.compared.groups[chosen.index];
        let count = group.members.len();
        widgets::heading(ui, printable(&group.title));
        ui.horizontal_wrapped(|ui| {
            widgets::badge(ui, &group.summary(), palette(ui).accent);
            if count > 1 {
                widgets::caption(ui, format!("{count} changes that belong together"));
            }
        });
        if count > 1 {
            gist(ui, chosen.compared, group);
        }
        remark(ui, env, chosen, group);
        ui.horizontal_wrapped(|ui| {
            adopt_button(
                ui,
                env,
                chosen,
                &group.members,
                if count > 1 {
                    "all of these"
                } else {
                    "this change"
                },
            );
            ui.checkbox(&mut self.shows_json, "Raw JSON");
        });
        let shown = self
            .extended
            .filter(|(index, _)| *index == chosen.index)
            .map_or(PAGE_LENGTH, |(_, shown)| shown);
        for &index in group.members.iter().take(shown) {
            ui.separator();
            ui.push_id(index, |ui| self.change(ui, env, chosen, index));
        }
        if count > shown
            && ui
                .button(format!("Show more of the other {}", count - shown))
                .clicked()
        {
            self.extended = Some((chosen.index, shown + PAGE_LENGTH));
        }
    }

    fn change(&self, ui: &mut Ui, env: &mut Env<'_>, chosen: &ChosenChange<'_>, index: usize) {
        let Compared {
            review,
            groups,
            change_keys,
            ..
        } = &**chosen.compared;
        let (change, members) = (&review.changes[index], &groups[chosen.index].members);
        if members.len() > 1 {
            widgets::paragraph(
                ui,
                widgets::strong(widgets::capitalised(&printable(&change.headline()))),
            );
        }
        ui.horizontal_wrapped(|ui| badges(ui, change));
        for error in &change.errors {
            widgets::message(
                ui,
                Severity::Error,
                &printable(&format!("{}: {}", error.rule.heading, error.message)),
            );
        }
        for text in &change.impact {
            widgets::paragraph(ui, printable(text));
        }
        for text in &change.evidence {
            widgets::muted(ui, printable(text));
        }
        if self.shows_json {
            widgets::card(ui, |ui| raw_diff(ui, review, change));
        } else {
            ui.scope(|ui| side_by_side(ui, change));
        }
        if members.len() > 1 {
            let comment = env
                .submission()
                .remarks
                .get(&change_keys[index])
                .map(|own| own.comment.clone());
            if let Some(comment) =
                comment.filter(|own| !own.is_empty() && index != commented(env, chosen))
            {
                widgets::muted(ui, format!("Comment: {comment}"));
            }
            adopt_button(ui, env, chosen, &[index], "only this");
        }
    }
}

/// What a reviewer would otherwise have to scroll for: the first factor, and the first error.
fn gist(ui: &mut Ui, compared: &Compared, group: &ChangeGroup) {
    let mut mappings = compared
        .changes_in(group)
        .filter(|own| own.kind.is_mapping());
    if let Some(id) = mappings.find_map(|own| own.entry.new) {
        widgets::paragraph(
            ui,
            printable(&compared.review.versions.new.registry().statement(id)),
        );
    }
    if let Some(error) = compared
        .changes_in(group)
        .find_map(|own| own.errors.first())
    {
        widgets::complaint(ui, error.rule.heading);
    }
}

fn badges(ui: &mut Ui, change: &Change) {
    let colours = palette(ui);
    ui.spacing_mut().interact_size.y = 0.0;
    if change.is_breaking() {
        widgets::badge(ui, "breaking", colours.error);
    }

    if let Some(confirmation) = change.confirmation {
        controls::confirmation_badge(ui, confirmation);
    }
    widgets::caption(ui, change.location.to_string());
}

/// `what` completes the button's label.
fn adopt_button(
    ui: &mut Ui,
    env: &mut Env<'_>,
    chosen: &ChosenChange<'_>,
    members: &[usize],
    what: &str,
) {
    // A merge is taken whole, or its other changes would come again and again.
    if chosen.compared.merge.is_some() {
        return;
    }
    let (icon, verb, side) = match chosen.compared.own_side {
        Some(Age::New) => (Icon::Undo2, "Revert", Age::Old),
        _ => (Icon::Download, "Take", Age::New),
    };
    let help = "Edits the open registry, along with what this depends on. It can be undone.";
    if widgets::clicked_once(
        &widgets::button(ui, icon, &format!("{verb} {what}")).on_hover_text(help),
    ) && chosen.is_current
    {
        let (compared, members) = (chosen.compared.clone(), members.to_vec());
        env.send(Command::with_index(move |own| {
            let edit = compared.review.adopt_all(&members, side, own);
            Some(edit.map_or_else(|error| Command::Fail(error.to_string()), Command::Edit))
        }));
    }
}

/// The change that holds a group's comment: the first that has one, or else the first.
fn commented(env: &mut Env<'_>, chosen: &ChosenChange<'_>) -> usize {
    let (members, remarks) = (
        &chosen.compared.groups[chosen.index].members,
        &env.submission().remarks,
    );
    let has_comment = |&&index: &&usize| {
        remarks
            .get(&chosen.compared.change_keys[index])
            .is_some_and(|own| !own.comment.is_empty())
    };
    *members.iter().find(has_comment).unwrap_or(&members[0])
}

fn remark(ui: &mut Ui, env: &mut Env<'_>, chosen: &ChosenChange<'_>, group: &ChangeGroup) {
    let commented = &chosen.compared.change_keys[commented(env, chosen)];
    let (submission, keys) = (env.submission(), || chosen.compared.keys_in(group));
    let remark_on = |submission: &Submission, key: &str| {
        submission.remarks.get(key).cloned().unwrap_or_default()
    };
    ui.horizontal_top(|ui| {
        let mut is_reviewed = keys().all(|key| submission.is_reviewed(key));
        let tick = ui.checkbox(&mut is_reviewed, "Reviewed");
        if chosen.was_entered {
            tick.request_focus();
        }
        for key in keys().filter(|_| tick.changed()) {
            let remark = Remark {
                is_reviewed,
                ..remark_on(submission, key)
            };
            Arc::make_mut(submission).set_remark(key, remark);
        }
        let mut remark = remark_on(submission, commented);
        if ui
            .add(widgets::text_area(
                &mut remark.comment,
                "A comment, for the report",
                1,
            ))
            .accessible_name("Comment")
            .changed()
        {
            Arc::make_mut(submission).set_remark(commented, remark);
        }
    });
}

/// An entry that exists on one side only gets the whole width.
fn side_by_side(ui: &mut Ui, change: &Change) {
    ui.spacing_mut().item_spacing = egui::vec2(TIGHT, 2.0);
    ui.spacing_mut().interact_size.y = 0.0;
    let colours = palette(ui);
    let sides = change.entry.present().count();
    let label_width = (ui.available_width() * 0.22).min(150.0);
    let width = ((ui.available_width() - label_width) / sides as f32 - TIGHT).floor();
    if sides == 2 {
        ui.horizontal_top(|ui| {
            for (title, width) in [("", label_width), ("Before", width), ("After", width)] {
                cell(
                    ui,
                    width,
                    RichText::new(title).small().weak(),
                    Color32::TRANSPARENT,
                );
            }
        });
    }
    for field in &change.fields {
        ui.horizontal_top(|ui| {
            cell(
                ui,
                label_width,
                RichText::new(field.subject.label()).weak(),
                Color32::TRANSPARENT,
            );
            for (age, _) in change.entry.present() {
                let (text, colour) = match age {
                    Age::Old => (&field.before, colours.error),
                    Age::New => (&field.after, colours.success),
                };
                let fill = if text.is_empty() {
                    Color32::TRANSPARENT
                } else {
                    colours.tint(colour)
                };
                cell(ui, width, RichText::new(printable_lines(text)), fill);
            }
        });
    }
}

fn cell(ui: &mut Ui, width: f32, text: RichText, fill: Color32) {
    let frame = Frame::new()
        .fill(fill)
        .corner_radius(TIGHT)
        .inner_margin(Margin::symmetric(6, 3));
    widgets::column(ui, width, |ui| {
        frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            widgets::paragraph(ui, text);
        });
    });
}

fn raw_diff(ui: &mut Ui, review: &Review, change: &Change) {
    let colours = palette(ui);
    ui.spacing_mut().item_spacing.y = 0.0;
    egui::ScrollArea::horizontal().show(ui, |ui| {
        for DiffLine { fate, text } in review.raw_diff(change).into_iter().take(MAX_RAW_LINES) {
            let colour = match fate {
                Fate::Kept => colours.muted,
                Fate::Removed => colours.error,
                Fate::Added => colours.success,
            };
            let line = RichText::new(format!(
                "{}{}",
                fate.mark(),
                printable(&text.replace('\t', "    "))
            ))
            .monospace()
            .color(colour);
            ui.add(Label::new(line).extend().selectable(true));
        }
    });
}
