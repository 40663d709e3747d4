//! Rows, columns and cards.

use eframe::egui::{
    Align, Frame, InnerResponse, Label, Layout, Margin, Panel, RichText, Stroke, Ui, Vec2,
};
use lucide_icons::Icon;

use super::text::{glyph, muted, paragraph, strong};
use crate::ui::theme::{self, GAP, RADIUS, ROW_HEIGHT, TIGHT, WIDE, palette};

/// A frame that only leaves room round its content.
pub fn padding(margin: Margin) -> Frame {
    Frame::new().inner_margin(margin)
}

/// Starts a new line of a wrapping row, unless there is this much room left on the current one.
pub fn keep_together(ui: &mut Ui, width: f32) {
    if ui.available_size_before_wrap().x < width {
        ui.end_row();
    }
}

/// A view's title on the left, and its controls from the right.
pub fn title_bar(ui: &mut Ui, title: &str, controls: impl FnOnce(&mut Ui)) {
    right_to_left(ui, |ui| {
        controls(ui);
        rest_of_row(ui, |ui| {
            ui.add(Label::new(RichText::new(title).heading()).truncate())
        });
    });
}

/// A row that is filled from its right end, so that the last widget can take what is left.
pub fn right_to_left<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.allocate_ui_with_layout(
        Vec2::new(ui.available_width(), ROW_HEIGHT),
        Layout::right_to_left(Align::Center),
        add,
    )
    .inner
}

pub fn rest_of_row<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::left_to_right(Align::Center), add)
        .inner
}

/// A column of a fixed width within a row.
pub fn column<R>(ui: &mut Ui, width: f32, add: impl FnOnce(&mut Ui) -> R) -> R {
    let layout = Layout::top_down(Align::Min);
    ui.allocate_ui_with_layout(
        Vec2::new(width, ui.spacing().interact_size.y),
        layout,
        |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = 2.0;
            add(ui)
        },
    )
    .inner
}

/// What a container shows. The container is compiled afresh for each type of closure, so a large
/// one, such as a popup, is given this one type.
pub type Contents<'a> = Box<dyn FnOnce(&mut Ui) + 'a>;

pub fn contents<'a>(add: impl FnOnce(&mut Ui) + 'a) -> Contents<'a> {
    Box::new(add)
}

/// A line of a list of facts: a label at the left, and what wraps beside it.
pub fn labelled_line(ui: &mut Ui, label: &str, add: impl FnOnce(&mut Ui)) {
    const LABEL_WIDTH: f32 = 84.0;
    ui.horizontal_top(|ui| {
        column(ui, LABEL_WIDTH, |ui| ui.horizontal(|ui| ui.weak(label)));
        ui.horizontal_wrapped(add);
    });
}

/// Texts, each beside its label.
pub fn facts<'t>(ui: &mut Ui, facts: impl IntoIterator<Item = (&'t str, &'t str)>) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.spacing_mut().item_spacing.y = 3.0;
        for (label, text) in facts {
            labelled_line(ui, label, |ui| paragraph(ui, text));
        }
    });
}

/// The left part of a view that is `width` wide, for a list whose chosen item is shown beside it.
pub fn list_panel(name: &'static str, width: f32) -> Panel {
    let margin = Margin {
        right: GAP as i8,
        ..Margin::ZERO
    };
    Panel::left(name)
        .frame(padding(margin))
        .exact_size((width * 0.42).min(460.0))
}

pub fn card<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> InnerResponse<R> {
    let colours = palette(ui);
    let frame = Frame::new()
        .fill(colours.surface)
        .stroke(Stroke::new(1.0, colours.border))
        .corner_radius(RADIUS)
        .inner_margin(WIDE - TIGHT);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        add(ui)
    })
}

/// What a view shows when it has nothing to list.
pub fn empty_state(
    ui: &mut Ui,
    icon: Icon,
    title: &str,
    advice: &str,
    action: impl FnOnce(&mut Ui),
) {
    show_empty_state(ui, icon, title, advice, contents(action));
}

fn show_empty_state(ui: &mut Ui, icon: Icon, title: &str, advice: &str, action: Contents<'_>) {
    ui.vertical_centered(|ui| {
        ui.set_max_width(ui.available_width().min(420.0));
        ui.add_space(3.0 * WIDE);
        ui.label(glyph(icon).font(theme::icons(32.0)).weak());
        ui.label(strong(title));
        muted(ui, advice);
        ui.add_space(TIGHT);
        action(ui);
    });
}
