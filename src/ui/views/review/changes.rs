//! The list of changes, in groups of those that belong together, with the chosen group beside it.

use std::sync::Arc;

use eframe::egui::{self, Checkbox, Id, Key, Margin, Ui};

use super::compared::Compared;
use super::details::{ChangeDetails, ChosenChange};
use crate::check::Confirmation;
use crate::review::export::Submission;
use crate::review::{ChangeGroup, ChangeType};
use crate::ui::background::Computed;
use crate::ui::env::Env;
use crate::ui::theme::{GAP, WIDE, palette};
use crate::ui::widgets::{self, Icon, ListRow};

const CATEGORY_WIDTH: f32 = 120.0;

#[derive(Default)]
pub struct ChangeList {
    filter: ChangeFilter,
    /// By the review's address and the filter.
    passing: Computed<(usize, ChangeFilter), PassingChanges>,
    position: usize,
    /// The key of the change at `position`, which stays chosen when others come and go.
    chosen: Option<String>,
    details: ChangeDetails,
}

#[derive(Clone, Default, PartialEq)]
struct ChangeFilter {
    words: String,
    category: Category,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Category {
    #[default]
    All,
    Breaking,
    Unreviewed,
    /// The factors that no definition confirms.
    Unconfirmed,
    Only(ChangeType),
}

struct PassingChanges {
    compared: Arc<Compared>,
    indices: Vec<usize>,
}

impl PassingChanges {
    fn key(&self, position: usize) -> Option<&String> {
        let group = &self.compared.groups[*self.indices.get(position)?];
        Some(&self.compared.change_keys[group.members[0]])
    }
}

impl ChangeList {
    /// Changes can be taken only while the review `is_current`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        compared: &Arc<Compared>,
        is_current: bool,
    ) {
        let filter = self.filter.clone();
        let key = (Arc::as_ptr(compared).addr(), filter.clone());
        let passing = self.passing.get(env.workers, key, || {
            let (compared, filter, submission) =
                (compared.clone(), filter.clone(), env.submission().clone());
            move |_: &_| filter.apply(compared, &submission)
        });
        let Some(passing) = passing else { return };
        let has_keyboard = widgets::has_keyboard(ui, filter_id());
        let was_entered = has_keyboard && widgets::take_key(ui, Key::Enter);
        let count = passing.indices.len();
        if let Some(chosen) = &self.chosen
            && passing.key(self.position) != Some(chosen)
            && let Some(position) =
                (0..count).find(|&position| passing.key(position) == Some(chosen))
        {
            self.position = position;
        }
        let stepped = if has_keyboard {
            widgets::step_selection(ui, Some(self.position), count)
        } else {
            None
        };
        self.position = stepped
            .unwrap_or(self.position)
            .min(count.saturating_sub(1));

        widgets::list_panel("changes", ui.available_width()).show(ui, |ui| {
            ui.horizontal(|ui| self.filter.show(ui, env.wants_focus));
            self.list(ui, env.submission(), &passing, stepped);
        });
        widgets::padding(Margin {
            left: WIDE as i8,
            ..Margin::ZERO
        })
        .show(ui, |ui| {
            let Some(&index) = passing.indices.get(self.position) else {
                widgets::muted(ui, "No change passes the filters.");
                return;
            };
            let chosen = ChosenChange {
                compared: &passing.compared,
                index,
                is_current,
                was_entered,
            };
            let area = egui::ScrollArea::vertical()
                .id_salt(index)
                .auto_shrink(false);
            area.show(ui, |ui| self.details.show(ui, env, &chosen));
        });
        self.chosen = passing.key(self.position).cloned();
        if self.filter != filter {
            (self.position, self.chosen) = (0, None);
            ui.ctx().request_repaint();
        }
    }

    fn list(
        &mut self,
        ui: &mut Ui,
        submission: &mut Arc<Submission>,
        passing: &PassingChanges,
        reveal: Option<usize>,
    ) {
        let PassingChanges { compared, indices } = passing;
        widgets::rows(ui, "list", indices.len(), reveal, |ui, position| {
            let group = &compared.groups[indices[position]];
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                if compared.upstream.is_some() {
                    let withheld = compared
                        .keys_in(group)
                        .filter(|key| submission.is_withheld(key))
                        .count();
                    let mut is_ticked = withheld == 0;
                    let tick = Checkbox::new(&mut is_ticked, "")
                        .indeterminate(withheld > 0 && withheld < group.members.len());
                    if ui
                        .add(tick)
                        .on_hover_text("Submit this change")
                        .accessible_name(format!("Submit {}", headline(compared, group)))
                        .changed()
                    {
                        compared
                            .keys_in(group)
                            .for_each(|key| Arc::make_mut(submission).withhold(key, !is_ticked));
                    }
                }
                let is_reviewed = compared
                    .keys_in(group)
                    .all(|key| submission.is_reviewed(key));
                if row(ui, compared, group, is_reviewed, position == self.position) {
                    self.position = position;
                }
            });
        });
    }
}

impl ChangeFilter {
    fn show(&mut self, ui: &mut Ui, wants_focus: bool) {
        widgets::column(ui, ui.available_width() - CATEGORY_WIDTH - GAP, |ui| {
            widgets::filter_field(ui, filter_id(), &mut self.words, f32::INFINITY, wants_focus);
        });
        widgets::combo_box(ui, "Show", &self.category.label(), CATEGORY_WIDTH, |ui| {
            let general = [
                Category::All,
                Category::Breaking,
                Category::Unreviewed,
                Category::Unconfirmed,
            ];
            for category in general
                .into_iter()
                .chain(ChangeType::ALL.map(Category::Only))
            {
                widgets::choice(ui, &mut self.category, category, &category.label());
            }
        });
    }

    fn apply(&self, compared: Arc<Compared>, submission: &Submission) -> PassingChanges {
        let words = self.words.to_lowercase();
        let passes = |&index: &usize| {
            let change = &compared.review.changes[index];
            let is_in_category = match self.category {
                Category::All => true,
                Category::Breaking => change.is_breaking(),
                Category::Unreviewed => !submission.is_reviewed(&compared.change_keys[index]),
                Category::Unconfirmed => change.confirmation > Some(Confirmation::Definition),
                Category::Only(change_type) => change.change_type == change_type,
            };
            let text = format!("{} {}", change.headline(), change.names.join(" "));
            is_in_category && widgets::has_words(&text.to_lowercase(), &words)
        };
        let indices = (0..compared.groups.len())
            .filter(|&group| compared.groups[group].members.iter().any(passes))
            .collect();
        PassingChanges { compared, indices }
    }
}

impl Category {
    fn label(self) -> String {
        match self {
            Self::All => "All".into(),
            Self::Breaking => "Breaking".into(),
            Self::Unconfirmed => "Unconfirmed".into(),
            Self::Unreviewed => "Not reviewed".into(),
            Self::Only(change_type) => widgets::capitalised(change_type.word()),
        }
    }
}

fn filter_id() -> Id {
    Id::unique("changes filter")
}

/// That of its only change, or else its summary and its title.
fn headline(compared: &Compared, group: &ChangeGroup) -> String {
    match group.members[..] {
        [only] => compared.review.changes[only].headline(),
        _ => format!("{}: {}", group.title, group.summary()),
    }
}

/// Returns whether it was clicked.
fn row(
    ui: &mut Ui,
    compared: &Compared,
    group: &ChangeGroup,
    is_reviewed: bool,
    is_selected: bool,
) -> bool {
    let (colours, changes) = (palette(ui), || compared.changes_in(group));
    let are_all = |change_type| changes().all(|change| change.change_type == change_type);
    let (icon, colour) = if is_reviewed {
        (Icon::Check, colours.success)
    } else if changes().any(|change| change.is_breaking() || change.brings_error()) {
        (Icon::TriangleAlert, colours.error)
    } else if are_all(ChangeType::Added) {
        (Icon::Plus, colours.muted)
    } else if are_all(ChangeType::Removed) {
        (Icon::Minus, colours.muted)
    } else {
        (Icon::Pencil, colours.muted)
    };
    // The arrow in a conversion's title already tells its kind, and the title needs the room.
    let detail = match (
        changes().all(|change| change.kind.is_mapping()),
        group.members.len(),
    ) {
        (true, 1) => group.change_type.word().into(),
        (true, count) => format!("{count} {}", group.change_type.word()),
        (false, _) => group.summary(),
    };
    let row = ListRow::new(&group.title)
        .icon(icon, colour)
        .detail(&detail)
        .selected(is_selected);
    row.show(ui)
        .accessible_name(headline(compared, group))
        .clicked()
}
