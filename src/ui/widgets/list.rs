//! Lists whose rows can be selected.

use eframe::egui::{self, Color32, Rect, Response, RichText, Stroke, Ui, Vec2, WidgetText};
use lucide_icons::Icon;

use super::fields::text_edit;
use super::keyboard::focus_and_select;
use super::layout::contents;
use super::text::{glyph, paragraph, severity_icon, strong};
use super::typeset::typeset;
use crate::check::Severity;
use crate::ui::theme::{GAP, RADIUS, ROW_HEIGHT, palette};

/// A row as wide as its list: an icon, a text, and a detail at the right.
#[derive(Default)]
pub struct ListRow<'a> {
    text: &'a str,
    detail: &'a str,
    icon: Option<RichText>,
    is_selected: bool,
    is_heading: bool,
}

impl<'a> ListRow<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    pub fn detail(self, detail: &'a str) -> Self {
        Self { detail, ..self }
    }

    pub fn icon(self, icon: Icon, colour: Color32) -> Self {
        Self {
            icon: Some(glyph(icon).color(colour)),
            ..self
        }
    }

    pub fn severity(self, ui: &Ui, severity: Severity) -> Self {
        self.icon(severity_icon(severity), palette(ui).severity(severity))
    }

    pub fn heading(self) -> Self {
        Self {
            is_heading: true,
            ..self
        }
    }

    pub fn selected(self, is_selected: bool) -> Self {
        Self {
            is_selected,
            ..self
        }
    }

    pub fn show(self, ui: &mut Ui) -> Response {
        let size = Vec2::new(ui.available_width(), ROW_HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, egui::Sense::click());
        response.widget_info(|| {
            let role = egui::accesskit::Role::Button;
            egui::WidgetInfo::selected(role, ui.is_enabled(), self.is_selected, self.text)
        });
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        self.paint_ground(ui, &response);
        let text = self.text;
        if self.paint_content(ui, rect) {
            return response.on_hover_ui(contents(|ui| paragraph(ui, text)));
        }
        response
    }

    fn paint_ground(&self, ui: &Ui, response: &Response) {
        let colours = palette(ui);
        let fill = if self.is_selected {
            colours.selection
        } else if response.hovered() {
            colours.border.gamma_multiply(0.5)
        } else {
            Color32::TRANSPARENT
        };
        let outline = if response.has_focus() {
            Stroke::new(1.0, colours.accent)
        } else {
            Stroke::NONE
        };
        ui.painter().rect(
            response.rect,
            RADIUS,
            fill,
            outline,
            egui::StrokeKind::Inside,
        );
    }

    /// Returns whether the text had to be cut.
    fn paint_content(self, ui: &Ui, rect: Rect) -> bool {
        let colours = palette(ui);
        let truncated = |text: RichText, width: f32| {
            let wrap = Some(egui::TextWrapMode::Truncate);
            WidgetText::from(typeset(ui, text)).into_galley(ui, wrap, width, egui::TextStyle::Body)
        };
        let paint = |left: f32, galley: std::sync::Arc<egui::Galley>| {
            let top = rect.center().y - galley.size().y / 2.0;
            ui.painter()
                .galley(egui::pos2(left, top), galley, colours.text);
        };
        let (mut left, mut right) = (rect.left() + GAP, rect.right() - GAP);
        if let Some(icon) = self.icon {
            let icon = truncated(icon, right - left);
            let width = icon.size().x;
            paint(left, icon);
            left += width + GAP;
        }
        if !self.detail.is_empty() {
            let detail = RichText::new(self.detail).small().color(colours.muted);
            let detail = truncated(detail, (right - left).min(rect.width() * 0.4));
            right -= detail.size().x;
            paint(right, detail);
            right -= GAP;
        }
        let text = if self.is_heading {
            strong(self.text)
        } else {
            RichText::new(self.text)
        };
        let text = truncated(text, right - left);
        paint(left, text.clone());
        text.elided
    }
}

/// A scrolling list of equal rows of which only the visible ones are drawn.
pub fn rows(
    ui: &mut Ui,
    salt: &str,
    count: usize,
    reveal: Option<usize>,
    mut row: impl FnMut(&mut Ui, usize),
) {
    show_rows(ui, salt, count, reveal, &mut row);
}

fn show_rows(
    ui: &mut Ui,
    salt: &str,
    count: usize,
    reveal: Option<usize>,
    row: &mut dyn FnMut(&mut Ui, usize),
) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical()
            .id_salt(salt)
            .auto_shrink([false, true])
            .show_rows(ui, ROW_HEIGHT, count, |ui, visible| {
                if let Some(index) = reveal {
                    let top = ui.cursor().min
                        + Vec2::new(0.0, (index as f32 - visible.start as f32) * ROW_HEIGHT);
                    ui.scroll_to_rect(
                        egui::Rect::from_min_size(top, Vec2::splat(ROW_HEIGHT)),
                        None,
                    );
                }
                visible.for_each(|index| row(ui, index));
            });
    });
}

/// The field that filters a list. It takes the keyboard if it `wants_focus`.
pub fn filter_field(ui: &mut Ui, id: egui::Id, text: &mut String, width: f32, wants_focus: bool) {
    let field = text_edit(text, "Filter").id(id).desired_width(width);
    if ui.add(field).accessible_name("Filter").changed() {
        ui.ctx().request_repaint();
    }
    if wants_focus {
        focus_and_select(ui, id, text);
    }
}

/// Whether a text passes a filter. Both are in lower case.
pub fn has_words(text: &str, filter: &str) -> bool {
    filter.split_whitespace().all(|word| text.contains(word))
}
