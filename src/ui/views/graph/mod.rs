//! The conversions and casts round a scale or within an aspect.

mod arrows;
mod layout;
mod neighbourhood;

use arrows::{Segment, stroke};
use eframe::egui::{self, Button, FontId, Painter, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2};
use layout::{Arrow, Drawing, ScaleBox, Standing, lay_out};
use neighbourhood::Focus;

use crate::model::{EntryId, Kind, Registry};
use crate::ui::background::Computed;
use crate::ui::controls::EntryChoice;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::theme::{RADIUS, ROW_HEIGHT, palette};
use crate::ui::widgets::{self, Icon};

/// How near the pointer has to be to an arrow.
const HOVER_DISTANCE: f32 = 6.0;

#[derive(Default)]
pub struct GraphView {
    focus: Option<Focus>,
    drawing: Computed<(Generation, Focus), Drawing>,
}

impl GraphView {
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        let registry = env.registry();
        if env.wants_focus {
            self.focus = env
                .selected
                .and_then(|id| focus_for(registry, id))
                .or(self.focus);
        }
        self.focus
            .take_if(|focus| registry.get(focus.centre).is_none());
        widgets::title_bar(ui, "Graph", |ui| self.centre_choice(ui, env));
        let Some((audited, focus)) = env.audited().zip(self.focus) else {
            let advice = "Choose a scale to see the conversions and casts round it, or an aspect \
                to see all of its scales.";
            return widgets::empty_state(
                ui,
                Icon::Waypoints,
                "See how scales are joined",
                advice,
                |_| {},
            );
        };
        let drawing = self
            .drawing
            .get(env.workers, (audited.indexed.generation, focus), || {
                let audited = audited.clone();
                move |_: &_| lay_out(&audited, focus)
            });
        if let Some(drawing) = drawing {
            ui.horizontal_wrapped(|ui| legend(ui, &drawing));
            self.draw(ui, env, &drawing);
        }
    }

    fn centre_choice(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        let current = self.focus.map(|focus| env.registry().name(focus.centre));
        let choice = EntryChoice {
            name: "Scale or aspect",
            current: current.as_deref(),
            selected: self.focus.map(|focus| focus.centre),
            placeholder: "Choose a scale or aspect",
            kinds: &[Kind::Scale, Kind::Aspect],
            is_optional: false,
        };
        let response = choice.show(ui, env, 260.0);
        if let Some(centre) = response.entry() {
            self.focus = Some(Focus {
                centre,
                aspect: None,
            });
        }
        if env.wants_focus {
            response.button.request_focus();
        }
    }

    fn draw(&mut self, ui: &mut Ui, env: &mut Env<'_>, drawing: &Drawing) {
        let colours = palette(ui);
        let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::CLICK);
        let border = Stroke::new(1.0, colours.border);
        painter.rect(
            canvas.rect,
            RADIUS,
            colours.surface,
            border,
            egui::StrokeKind::Inside,
        );
        let area = canvas.rect.shrink2(Vec2::new(70.0, 30.0));
        let rects: Vec<_> = drawing
            .nodes
            .iter()
            .map(|node| rect_of(&painter, area, node))
            .collect();
        draw_arrows(ui, env, canvas, &painter, &drawing.arrows, &rects);
        for (node, rect) in drawing.nodes.iter().zip(rects) {
            self.draw_box(ui, env, node, rect);
        }
    }

    fn draw_box(&mut self, ui: &mut Ui, env: &mut Env<'_>, node: &ScaleBox, rect: Rect) {
        let (registry, scale) = (env.registry(), node.scale);
        let is_marked = [env.selected, self.focus.map(|focus| focus.centre)].contains(&Some(scale));
        let name = registry
            .get(scale)
            .map(|entry| registry.name_of(entry))
            .unwrap_or_default();
        let button = ui
            .place(
                rect,
                Button::new(&node.label).selected(is_marked).truncate(),
            )
            .on_hover_text(format!("{name}\nDouble-click to draw the graph round it."));
        if button.clicked() {
            env.select(scale);
        }
        if button.double_clicked() {
            self.focus = Some(Focus {
                centre: scale,
                aspect: None,
            });
        }
    }
}

/// What to draw the graph round so that it shows an entry.
fn focus_for(registry: &Registry, id: EntryId) -> Option<Focus> {
    if let Some(mapping) = registry.mapping(id) {
        let centre = registry.quieter_end(mapping);
        return Some(Focus {
            centre,
            aspect: mapping.from_aspect.or(mapping.to_aspect),
        });
    }
    let centre = match registry.get(id)?.kind() {
        Kind::Scale | Kind::Aspect => id,
        _ => *registry.scales_of(id).first()?,
    };
    Some(Focus {
        centre,
        aspect: None,
    })
}

fn rect_of(painter: &Painter, area: Rect, node: &ScaleBox) -> Rect {
    let label = painter.layout_no_wrap(
        node.label.clone(),
        FontId::proportional(14.0),
        egui::Color32::PLACEHOLDER,
    );
    let size = Vec2::new((label.size().x + 20.0).min(130.0), ROW_HEIGHT);
    Rect::from_center_size(area.center() + node.position * area.size() / 2.0, size)
}

fn draw_arrows(
    ui: &mut Ui,
    env: &mut Env<'_>,
    canvas: Response,
    painter: &Painter,
    arrows: &[Arrow],
    boxes: &[Rect],
) {
    let segment = |arrow: &Arrow| {
        Segment::between(
            boxes[arrow.from],
            boxes[arrow.to],
            if arrow.is_cast { 8.0 } else { 3.0 },
        )
    };
    let segments: Vec<_> = arrows.iter().map(segment).collect();
    let hovered = canvas
        .hover_pos()
        .and_then(|pointer| nearest(&segments, pointer));
    for (index, (arrow, segment)) in arrows.iter().zip(segments).enumerate() {
        let is_marked =
            hovered == Some(index) || (arrow.entry.is_some() && arrow.entry == env.selected);
        segment.paint(
            painter,
            stroke(palette(ui), arrow.standing, is_marked),
            arrow.is_cast,
        );
        if arrow.standing == Standing::Faulty
            && error_mark(ui, arrow, segment).clicked()
            && let Some(id) = arrow.entry
        {
            env.select(id);
        }
    }
    if let Some(arrow) = hovered.map(|index| &arrows[index]) {
        if canvas.clicked()
            && let Some(id) = arrow.entry
        {
            env.select(id);
        }
        canvas.on_hover_text_at_pointer(&arrow.description);
    }
}

fn nearest(segments: &[Segment], pointer: Pos2) -> Option<usize> {
    let distance = |&index: &usize| segments[index].distance_to(pointer);
    let near = (0..segments.len()).filter(|index| distance(index) < HOVER_DISTANCE);
    near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn error_mark(ui: &mut Ui, arrow: &Arrow, segment: Segment) -> Response {
    let colours = palette(ui);
    let mark = Button::new(widgets::glyph(Icon::CircleX).color(colours.error))
        .fill(colours.surface)
        .stroke(Stroke::NONE)
        .small()
        .corner_radius(12);
    let rect = Rect::from_center_size(segment.start.lerp(segment.tip, 0.35), Vec2::splat(18.0));
    ui.place(rect, mark)
        .accessible_name(format!("Error in {}", arrow.description))
}

fn legend(ui: &mut Ui, drawing: &Drawing) {
    let keys = [
        ("conversion", Standing::Sound, false),
        ("cast", Standing::Sound, true),
        ("has an error", Standing::Faulty, false),
        ("the route it disagrees with", Standing::Witness, false),
    ];
    for (label, standing, is_cast) in keys {
        if drawing
            .arrows
            .iter()
            .any(|arrow| arrow.standing == standing && (arrow.is_cast || !is_cast))
        {
            let (rect, _) = ui.allocate_exact_size(Vec2::new(28.0, 12.0), Sense::hover());
            let segment = Segment {
                start: rect.left_center(),
                tip: rect.right_center(),
            };
            segment.paint(ui.painter(), stroke(palette(ui), standing, false), is_cast);
            widgets::caption(ui, label);
        }
    }
    if drawing.is_partial {
        widgets::caption(
            ui,
            format!("(only the nearest {} scales)", drawing.nodes.len()),
        );
    }
}
