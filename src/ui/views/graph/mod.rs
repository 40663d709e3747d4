//! The conversions and casts round a scale or within an aspect.

mod arrows;
mod canvas;
mod layout;
mod neighbourhood;

use arrows::{Course, Emphasis, stroke};
use canvas::Canvas;
use eframe::egui::{Sense, Ui, Vec2};
use layout::{Drawing, lay_out};
use neighbourhood::{Focus, Standing, dispute_of};

use crate::counted;
use crate::model::{EntryId, Kind, Registry};
use crate::sorting::Arrange;
use crate::ui::background::Computed;
use crate::ui::controls::{EntryChoice, contrast, finding_buttons};
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::theme::palette;
use crate::ui::widgets::{self, Icon};

#[derive(Default)]
pub struct GraphView {
    focus: Option<Focus>,
    /// An entry whose disagreement has been asked for from elsewhere.
    wanted_cycle: Option<EntryId>,
    drawing: Computed<(Generation, Focus), Drawing>,
    canvas: Canvas,
}

impl GraphView {
    pub fn show_cycle_of(&mut self, id: EntryId) {
        self.wanted_cycle = Some(id);
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        let before = self.focus;
        self.follow_requests(env);
        widgets::title_bar(ui, "Graph", |ui| self.centre_choice(ui, env));
        if let Some((audited, focus)) = env.audited().zip(self.focus) {
            let drawing =
                self.drawing
                    .get(env.workers, (audited.indexed.generation, focus), || {
                        let audited = audited.clone();
                        move |_: &_| lay_out(&audited, focus)
                    });
            if let Some(drawing) = drawing {
                self.draw(ui, env, &drawing);
            }
        } else {
            let advice = "Choose a scale to see the conversions and casts round it, or an aspect to see all of its scales.";
            widgets::empty_state(
                ui,
                Icon::Waypoints,
                "See how scales are joined",
                advice,
                |_| {},
            );
        }
        if self.focus != before {
            self.canvas.fit();
            ui.ctx().request_repaint();
        }
    }

    fn follow_requests(&mut self, env: &Env<'_>) {
        let registry = env.registry();
        if let Some(id) = self.wanted_cycle.take() {
            self.focus = focus_for(registry, id).map(|focus| Focus {
                cycle: Some(id),
                ..focus
            });
        } else if env.wants_focus {
            self.focus = env
                .selected
                .and_then(|id| focus_for(registry, id))
                .or(self.focus);
        }
        self.focus
            .take_if(|focus| registry.get(focus.centre).is_none());
        // A cycle that has been mended gives way to the whole.
        if let Some((focus, audited)) = self.focus.as_mut().zip(env.audited()) {
            focus
                .cycle
                .take_if(|id| dispute_of(&audited.report, *id).is_none());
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
        self.focus = response.entry().map(Focus::on).or(self.focus);
        if env.wants_focus {
            response.button.request_focus();
        }
    }

    fn draw(&mut self, ui: &mut Ui, env: &mut Env<'_>, drawing: &Drawing) {
        ui.horizontal_wrapped(|ui| {
            self.cycle_choice(ui, drawing);
            widgets::keep_together(ui, 170.0);
            self.canvas.zoom_buttons(ui);
        });
        match drawing
            .focus
            .cycle
            .zip(env.audited())
            .and_then(|(id, audited)| dispute_of(&audited.report, id))
        {
            Some(finding) => {
                ui.label(widgets::strong(finding.rule.heading));
                match &finding.contrast {
                    Some(own) => contrast(ui, own),
                    None => widgets::paragraph(ui, widgets::sentence(&finding.message)),
                }
                ui.horizontal_wrapped(|ui| finding_buttons(ui, env, finding));
            }
            None => _ = ui.horizontal_wrapped(|ui| legend(ui, drawing)),
        }
        self.focus = self
            .canvas
            .show(ui, env, drawing)
            .map(Focus::on)
            .or(self.focus);
    }

    fn cycle_choice(&mut self, ui: &mut Ui, drawing: &Drawing) {
        let disputes = &drawing.shown.disputes;
        let Some(Focus { cycle, .. }) = self
            .focus
            .as_mut()
            .filter(|focus| !disputes.is_empty() || focus.cycle.is_some())
        else {
            return;
        };
        let whole = format!(
            "Everything, with {}",
            counted(disputes.len(), "disagreement")
        );
        let label = |name: &str| format!("Only the cycle of {name}");
        let chosen = disputes
            .iter()
            .find(|(id, _)| Some(*id) == *cycle)
            .map(|(_, name)| label(name));
        let current = chosen.unwrap_or_else(|| {
            if cycle.is_some() {
                "Only one cycle".into()
            } else {
                whole.clone()
            }
        });
        widgets::combo_box(ui, "What to show", &current, 280.0, |ui| {
            widgets::choice(ui, cycle, None, &whole);
            disputes
                .iter()
                .for_each(|(id, name)| widgets::choice(ui, cycle, Some(*id), &label(name)));
        });
    }
}

/// What to draw the graph round so that it shows an entry.
fn focus_for(registry: &Registry, id: EntryId) -> Option<Focus> {
    if let Some(mapping) = registry.mapping(id) {
        return Some(Focus {
            aspect: mapping.from_aspect.or(mapping.to_aspect),
            ..Focus::on(registry.quieter_end(mapping))
        });
    }
    match registry.get(id)?.kind() {
        Kind::Aspect => Some(Focus::on(id)),
        _ => registry.main_scale(id).map(Focus::on),
    }
}

fn legend(ui: &mut Ui, drawing: &Drawing) {
    const BOTH: [bool; 2] = [true; 2];
    ui.spacing_mut().interact_size.y = 0.0;
    let edges = &drawing.shown.edges;
    let mut errors: Vec<_> = edges.iter().filter_map(|edge| edge.error).collect();
    errors.arrange();
    errors.dedup();
    let error = errors.join("; ").to_lowercase();
    let keys = [
        ("both ways", Standing::Sound, false, BOTH, !edges.is_empty()),
        (
            "one way",
            Standing::Sound,
            false,
            [false, true],
            edges.iter().any(|edge| edge.arrives != BOTH),
        ),
        (
            "cast",
            Standing::Sound,
            true,
            BOTH,
            edges.iter().any(|edge| edge.is_cast),
        ),
        (&error, Standing::Faulty, false, BOTH, !errors.is_empty()),
        (
            "the route it disagrees with",
            Standing::Witness,
            false,
            BOTH,
            edges.iter().any(|edge| edge.standing == Standing::Witness),
        ),
    ];
    let count = counted(drawing.boxes.len(), "scale");
    widgets::caption(
        ui,
        if drawing.shown.is_partial {
            format!("Only the first {count}")
        } else {
            count
        },
    );
    for (label, standing, is_cast, arrives, _) in
        keys.into_iter().filter(|(.., is_drawn)| *is_drawn)
    {
        widgets::keep_together(ui, 36.0 + 6.0 * label.len().min(40) as f32);
        let (rect, _) = ui.allocate_exact_size(Vec2::new(28.0, 12.0), Sense::hover());
        Course(vec![rect.left_center(), rect.right_center()]).paint(
            ui.painter(),
            stroke(palette(ui), standing, Emphasis::Plain),
            is_cast,
            arrives,
        );
        widgets::caption(ui, label);
    }
}
