//! A row of text and fractions, centred on one axis.

use eframe::egui::{
    Pos2, RichText, Role, Sense, Stroke, TextStyle, TextWrapMode, Ui, WidgetInfo, WidgetText, vec2,
};

use super::text::paragraph;
use super::typeset::typeset;
use crate::formula::{Function, Stacked};
use crate::ui::theme::{TIGHT, palette};

/// The room that the bar takes between the two lines.
const BAR_HEIGHT: f32 = 3.0;

pub fn formula(ui: &mut Ui, function: &Function, size: f32) {
    fractions(ui, &function.stacked(), size, &function.typeset());
}

/// `plain` is for screen readers, and is shown instead if there is no fraction or too little room.
pub fn fractions(ui: &mut Ui, row: &[Stacked], size: f32, plain: &str) {
    let layout = |text: &str| {
        let job = typeset(ui, RichText::new(text).size(size));
        WidgetText::from(job).into_galley(
            ui,
            Some(TextWrapMode::Extend),
            f32::INFINITY,
            TextStyle::Body,
        )
    };
    let sized = |part: &Stacked| {
        let (above, below) = (layout(&part.above), layout(&part.below));
        let margin = if part.below.is_empty() {
            0.0
        } else {
            2.0 * TIGHT
        };
        (above.size().x.max(below.size().x) + margin, above, below)
    };
    let parts: Vec<_> = row.iter().map(sized).collect();
    let (whole, line) = (
        parts.iter().map(|(width, ..)| width).sum(),
        layout("x").size().y,
    );
    if whole > ui.available_width() || row.iter().all(|part| part.below.is_empty()) {
        return paragraph(ui, RichText::new(plain).size(size));
    }
    let (area, response) =
        ui.allocate_exact_size(vec2(whole, 2.0 * line + BAR_HEIGHT), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, plain));

    let (painter, colour, axis) = (ui.painter(), palette(ui).text, area.center().y);
    let mut left = area.left();
    for (width, above, below) in parts {
        let centred = |text_width: f32, top| Pos2::new(left + (width - text_width) / 2.0, top);
        if below.text().is_empty() {
            painter.galley(centred(above.size().x, axis - line / 2.0), above, colour);
        } else {
            painter.galley(centred(above.size().x, area.top()), above, colour);
            painter.hline(
                left + 2.0..=left + width - 2.0,
                axis,
                Stroke::new(1.0, colour),
            );
            painter.galley(centred(below.size().x, area.bottom() - line), below, colour);
        }
        left += width;
    }
}
