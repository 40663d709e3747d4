//! What the function of a conversion or cast does: its formula, a trial value, and a plot.

use eframe::egui::{Label, Sense, Ui};
use egui_plot::{GridMark, Line, Plot, Points};

use super::OpenEntry;
use crate::formula::{Function, Shape, Source};
use crate::model::{Entry, Field};
use crate::number::{DecimalSign, Number, read_literal, read_number, typeset};
use crate::ui::background::Computed;
use crate::ui::env::Env;
use crate::ui::theme::{GAP, palette};
use crate::ui::widgets;

const PLOT_STEPS: u8 = 80;

#[derive(Default)]
pub struct FunctionPreview {
    trial: String,
    /// By the function and the trial value.
    curve: Computed<(Source, String), Vec<[f64; 2]>>,
}

impl FunctionPreview {
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, OpenEntry { entry, .. }: OpenEntry<'_>) {
        let function = match entry.function() {
            Ok(function) => function,
            Err(error) => return widgets::complaint(ui, &widgets::capitalised(&error.to_string())),
        };
        ui.add_space(GAP);
        if *function.shape() != Shape::Lookup {
            widgets::card(ui, |ui| self.trial(ui, env, entry, function));
        }
    }

    fn trial(&mut self, ui: &mut Ui, env: &Env<'_>, entry: &Entry, function: &Function) {
        widgets::formula(ui, function, 17.0);
        let input = match self.trial.trim() {
            "" => Ok(Number::one()),
            text => read_number(text, DecimalSign::Unknown),
        };
        let output = input.clone().and_then(|input| Ok(function.apply(&input)?));
        let registry = env.registry();
        let [from, to] = [Field::From, Field::To].map(|end| {
            registry
                .follow(entry, end)
                .map(|scale| registry.symbol(scale))
                .unwrap_or_default()
        });
        let result = output
            .as_ref()
            .map_or_else(|_| "no value in".into(), |value| typeset(&value.brief()));
        ui.horizontal(|ui| {
            ui.add(
                widgets::text_edit(&mut self.trial, "1")
                    .desired_width(70.0)
                    .return_key(None),
            )
            .accessible_name("Trial value");
            ui.add(
                Label::new(widgets::typeset(ui, format!("{from} gives {result} {to}"))).truncate(),
            );
        });
        if let Err(error) = &output {
            widgets::complaint(ui, &error.to_string());
        }
        let centre = input.map_or(1.0, |input| input.to_f64());
        let curve = self
            .curve
            .get(env.workers, (entry.source(), self.trial.clone()), || {
                let function = function.clone();
                move |_: &_| sample(&function, centre)
            });
        let point = output
            .ok()
            .map(|output| [centre, output.to_f64()])
            .filter(is_drawable);
        plot(ui, &curve.unwrap_or_default(), point);
    }
}

fn plot(ui: &mut Ui, curve: &[[f64; 2]], point: Option<[f64; 2]>) {
    let colours = palette(ui);
    let tick = |mark: GridMark, _: &_| {
        let value = read_literal(&format!("{:.3e}", mark.value));
        value
            .map(|value| typeset(&value.rounded(4)))
            .unwrap_or_default()
    };
    let plot = Plot::new("function")
        .height(120.0)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .sense(Sense::hover())
        .show_x(false)
        .show_y(false)
        .show_background(false)
        .x_axis_formatter(tick)
        .y_axis_formatter(tick);
    let drawn = plot.show(ui, |plot| {
        plot.line(
            Line::new("function", curve.to_vec())
                .color(colours.accent)
                .width(2.0),
        );
        plot.points(
            Points::new("trial", Vec::from_iter(point))
                .radius(4.0)
                .color(colours.text),
        );
    });
    drawn.response.accessible_name("Plot of the function");
}

/// Points on the function round a value, wide enough to show a wrap.
fn sample(function: &Function, centre: f64) -> Vec<[f64; 2]> {
    let reach = if centre == 0.0 { 1.0 } else { centre.abs() };
    let (start, end) = match function.shape() {
        Shape::Wrapped { line, range } => {
            let period = (range.width().to_f64() / line.factor.to_f64()).abs();
            (centre - period, centre + period)
        }
        Shape::Affine(_) => (centre - reach, centre + reach),
        _ => (centre - 0.8 * reach, centre + 2.0 * reach),
    };
    let point = |step: u8| {
        let x = start + (end - start) * f64::from(step) / f64::from(PLOT_STEPS);
        let y = function
            .apply(&read_literal(&format!("{x:e}")).ok()?)
            .ok()?;
        Some([x, y.to_f64()])
    };
    (0..=PLOT_STEPS)
        .filter_map(point)
        .filter(is_drawable)
        .collect()
}

fn is_drawable(point: &[f64; 2]) -> bool {
    point.iter().all(|coordinate| coordinate.abs() < 1e100)
}
