//! Drawing the graph at some zoom, and what the pointer does on it.

use eframe::egui::emath::TSTransform;
use eframe::egui::{
    Align2, Painter, Pos2, Rect, Response, RichText, Role, Sense, Stroke, StrokeKind, TextStyle,
    TextWrapMode, Ui, Vec2, WidgetInfo, WidgetText,
};

use super::arrows::{Course, Emphasis, stroke};
use super::layout::Drawing;
use super::neighbourhood::{Edge, Standing};
use crate::model::EntryId;
use crate::ui::env::Env;
use crate::ui::theme::{RADIUS, icons, palette};
use crate::ui::widgets::{self, Icon};

/// How near the pointer has to be to an edge.
const HOVER_DISTANCE: f32 = 6.0;
const ZOOMS: std::ops::RangeInclusive<f32> = 0.02..=2.5;
/// Below this zoom a label could not be read.
const MIN_LABELLED: f32 = 0.3;
/// A scale with more edges than this has their factors shown one at a time.
const MAX_LABELLED_EDGES: usize = 6;

/// What is in view. It fits the whole drawing until the user zooms or drags.
#[derive(Default)]
pub struct Canvas {
    /// The point of the drawing that is in the middle, and the zoom.
    chosen: Option<(Pos2, f32)>,
    last: (Pos2, f32),
}

impl Canvas {
    pub fn fit(&mut self) {
        self.chosen = None;
    }

    pub fn zoom_buttons(&mut self, ui: &mut Ui) {
        let (middle, zoom) = self.last;
        for (icon, name, factor) in [
            (Icon::ZoomOut, "Zoom out of the graph", 0.75),
            (Icon::ZoomIn, "Zoom into the graph", 1.0 / 0.75),
        ] {
            if widgets::icon_button(ui, icon, name).clicked() {
                self.chosen = Some((middle, (zoom * factor).clamp(*ZOOMS.start(), *ZOOMS.end())));
            }
        }
        if widgets::button(ui, Icon::Maximize, "Fit").clicked() {
            self.fit();
        }
        widgets::caption(ui, format!("{:.0} %", zoom * 100.0));
    }

    /// Returns a scale that was double-clicked.
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, drawing: &Drawing) -> Option<EntryId> {
        let colours = palette(ui);
        let (ground, painter) =
            ui.allocate_painter(ui.available_size(), Sense::CLICK | Sense::DRAG);
        painter.rect(
            ground.rect,
            RADIUS,
            colours.surface,
            Stroke::new(1.0, colours.border),
            StrokeKind::Inside,
        );
        let to_screen = self.transform(ui, &ground, drawing.bounds);
        let painter = painter.with_clip_rect(ground.rect.shrink(1.0));
        let rects: Vec<_> = drawing
            .boxes
            .iter()
            .map(|own| to_screen * own.rect)
            .collect();
        let course = |edge: &Edge| {
            Course::between(
                rects[edge.ends[0]],
                rects[edge.ends[1]],
                (to_screen * Pos2::ZERO).x,
            )
        };
        let courses: Vec<_> = drawing.shown.edges.iter().map(course).collect();

        let pointer = ui
            .ctx()
            .pointer_hover_pos()
            .filter(|_| ground.contains_pointer());
        let hovered_box =
            pointer.and_then(|pointer| rects.iter().position(|rect| rect.contains(pointer)));
        let hovered_edge = pointer
            .filter(|_| hovered_box.is_none())
            .and_then(|pointer| nearest(&courses, &drawing.is_main, pointer));
        let marked_box = hovered_box.or_else(|| {
            drawing
                .shown
                .scales
                .iter()
                .position(|&own| Some(own) == env.selected)
        });
        let is_marked = |index: usize| {
            let edge = &drawing.shown.edges[index];
            hovered_edge == Some(index)
                || marked_box.is_some_and(|own| edge.ends.contains(&own))
                || env.selected.is_some_and(|own| edge.entries.contains(&own))
        };
        let marked: Vec<_> = (0..courses.len())
            .filter(|&index| is_marked(index))
            .collect();
        for (index, (edge, course)) in drawing.shown.edges.iter().zip(&courses).enumerate() {
            let unmarked = if drawing.is_main[index] {
                Emphasis::Plain
            } else {
                Emphasis::Faint
            };
            let emphasis = if marked.binary_search(&index).is_ok() {
                Emphasis::Marked
            } else {
                unmarked
            };
            course.paint(
                &painter,
                stroke(colours, edge.standing, emphasis),
                edge.is_cast,
                edge.arrives,
            );
        }

        let mut recentred = None;
        for (index, &rect) in rects
            .iter()
            .enumerate()
            .filter(|(_, rect)| ground.rect.intersects(**rect))
        {
            let button = scale_box(ui, env, &painter, drawing, index, rect, self.last.1);
            if button.clicked() {
                env.select(drawing.shown.scales[index]);
            }
            recentred = recentred.or(button
                .double_clicked()
                .then_some(drawing.shown.scales[index]));
        }
        for (index, (edge, course)) in drawing
            .shown
            .edges
            .iter()
            .zip(&courses)
            .enumerate()
            .filter(|(_, (_, own))| ground.rect.contains(own.middle()))
        {
            if drawing.focus.cycle.is_some()
                || marked.len() <= MAX_LABELLED_EDGES
                    && marked.contains(&index)
                    && hovered_edge != Some(index)
            {
                let count = if drawing.focus.cycle.is_some() { 2 } else { 1 };
                factor_label(ui, env, &painter, (edge, count), course.middle());
            } else if edge.standing == Standing::Faulty {
                error_mark(ui, env, &painter, edge, course.middle());
            }
        }
        if let Some(edge) = hovered_edge.map(|index| &drawing.shown.edges[index]) {
            if let Some(&id) = edge.entries.first().filter(|_| ground.clicked()) {
                env.select(id);
            }
            ground.on_hover_ui_at_pointer(widgets::contents(|ui| describe(ui, edge)));
        }
        recentred
    }

    fn transform(&mut self, ui: &Ui, ground: &Response, bounds: Rect) -> TSTransform {
        let fitting = (ground.rect.size() / bounds.size())
            .min_elem()
            .clamp(*ZOOMS.start(), 1.0);
        let (mut middle, mut zoom) = self.chosen.unwrap_or((bounds.center(), fitting));
        let (scrolled, pinched) = if ground.contains_pointer() {
            ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()))
        } else {
            (Vec2::ZERO, 1.0)
        };
        let moved = ground.drag_delta() + scrolled;
        if moved != Vec2::ZERO || pinched != 1.0 {
            // The point under the pointer stays there.
            let offset = ui
                .ctx()
                .pointer_hover_pos()
                .map_or(Vec2::ZERO, |pointer| pointer - ground.rect.center());
            let next = (zoom * pinched).clamp(*ZOOMS.start(), *ZOOMS.end());
            (middle, zoom) = (
                bounds.clamp(middle + offset / zoom - (offset + moved) / next),
                next,
            );
            self.chosen = Some((middle, zoom));
        }
        if std::mem::replace(&mut self.last, (middle, zoom)) != (middle, zoom) {
            ui.ctx().request_repaint();
        }
        TSTransform::new(
            ground.rect.center().to_vec2() - middle.to_vec2() * zoom,
            zoom,
        )
    }
}

/// Of two edges that are about as near, a faint one gives way.
fn nearest(courses: &[Course], is_main: &[bool], pointer: Pos2) -> Option<usize> {
    let distance = |&index: &usize| {
        courses[index].distance_to(pointer) + if is_main[index] { 0.0 } else { 2.0 }
    };
    (0..courses.len())
        .filter(|index| distance(index) < HOVER_DISTANCE)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn scale_box(
    ui: &Ui,
    env: &Env<'_>,
    painter: &Painter,
    drawing: &Drawing,
    index: usize,
    rect: Rect,
    zoom: f32,
) -> Response {
    let (colours, own, scale) = (
        palette(ui),
        &drawing.boxes[index],
        drawing.shown.scales[index],
    );
    let button = button(ui, painter, rect, ("scale", scale), &own.label);
    let is_marked = env.selected == Some(scale) || drawing.focus.centre == scale;
    let outline = if button.hovered() || button.has_focus() {
        colours.accent
    } else {
        colours.border
    };
    painter.rect(
        rect,
        4.0 * zoom,
        if is_marked {
            colours.selection
        } else {
            colours.control
        },
        Stroke::new(1.0, outline),
        StrokeKind::Inside,
    );
    if zoom >= MIN_LABELLED {
        // Text shrinks less than its box, and in whole points, each of which needs glyphs of its own.
        let size = (14.0 * zoom).max((rect.height() - 2.0).min(11.0)).round();
        let text = WidgetText::from(widgets::typeset(ui, RichText::new(&own.label).size(size)));
        let galley = text.into_galley(
            ui,
            Some(TextWrapMode::Truncate),
            rect.width() - 4.0,
            TextStyle::Body,
        );
        painter.galley(rect.center() - galley.size() / 2.0, galley, colours.text);
    }
    button.on_hover_ui(widgets::contents(|ui| {
        widgets::paragraph(
            ui,
            format!("{}\nDouble-click to draw the graph round it.", own.name),
        )
    }))
}

/// With the first `count` statements of an edge.
fn factor_label(
    ui: &Ui,
    env: &mut Env<'_>,
    painter: &Painter,
    (edge, count): (&Edge, usize),
    at: Pos2,
) {
    let (colours, text) = (
        palette(ui),
        edge.statements[..edge.statements.len().min(count)].join("\n"),
    );
    let colour = if edge.standing == Standing::Faulty {
        colours.error
    } else {
        colours.text
    };
    let galley = WidgetText::from(widgets::typeset(
        ui,
        RichText::new(&text).size(13.0).color(colour),
    ))
    .into_galley(ui, Some(TextWrapMode::Wrap), 260.0, TextStyle::Body);
    let rect = Rect::from_center_size(at, galley.size() + Vec2::new(10.0, 4.0));
    painter.rect(
        rect,
        RADIUS,
        colours.surface,
        stroke(colours, edge.standing, Emphasis::Plain),
        StrokeKind::Inside,
    );
    painter.galley(at - galley.size() / 2.0, galley, colour);
    edge_button(
        env,
        edge,
        button(ui, painter, rect, ("edge", edge.ends), &text),
    );
}

fn error_mark(ui: &Ui, env: &mut Env<'_>, painter: &Painter, edge: &Edge, at: Pos2) {
    let colours = palette(ui);
    painter.circle_filled(at, 8.0, colours.surface);
    painter.text(
        at,
        Align2::CENTER_CENTER,
        char::from(Icon::CircleX),
        icons(15.0),
        colours.error,
    );
    let name = format!(
        "{}: {}",
        edge.error.unwrap_or_default(),
        edge.statements.join("; ")
    );
    edge_button(
        env,
        edge,
        button(
            ui,
            painter,
            Rect::from_center_size(at, Vec2::splat(16.0)),
            ("edge", edge.ends),
            &name,
        ),
    );
}

fn edge_button(env: &mut Env<'_>, edge: &Edge, button: Response) {
    if button
        .on_hover_ui(widgets::contents(|ui| describe(ui, edge)))
        .clicked()
        && let Some(&id) = edge.entries.first()
    {
        env.select(id);
    }
}

fn button(
    ui: &Ui,
    painter: &Painter,
    rect: Rect,
    salt: impl std::hash::Hash + std::fmt::Debug,
    name: &str,
) -> Response {
    let button = ui.interact(
        rect.intersect(painter.clip_rect()),
        ui.scope_id().with(salt),
        Sense::click(),
    );
    button.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    button
}

fn describe(ui: &mut Ui, edge: &Edge) {
    ui.set_max_width(420.0);
    if let Some(heading) = edge.error {
        ui.colored_label(palette(ui).error, heading);
    }
    edge.statements
        .iter()
        .for_each(|text| _ = widgets::label(ui, text));
}
