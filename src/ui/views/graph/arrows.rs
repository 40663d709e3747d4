//! The geometry and the look of an edge.

use eframe::egui::{Painter, Pos2, Rect, Shape, Stroke, vec2};

use super::neighbourhood::Standing;
use crate::ui::theme::Palette;

/// The points that an edge goes through.
pub struct Course(pub Vec<Pos2>);

impl Course {
    /// Between the sides of two boxes that face each other. Within a column it goes round the boxes
    /// between, on the side towards `middle`.
    pub fn between(from: Rect, to: Rect, middle: f32) -> Self {
        let gap = to.center() - from.center();
        let is_across =
            (from.center().x - middle) * (to.center().x - middle) < -from.width().powi(2);
        Self(if is_across && gap.y.abs() < 6.0 * from.height() {
            // A straight line would seem to end at a box in the middle.
            let [start, end] = if gap.x > 0.0 {
                [from.right_center(), to.left_center()]
            } else {
                [from.left_center(), to.right_center()]
            };
            let bow = vec2(0.0, -2.0 * from.height() - gap.y.abs() / 2.0);
            vec![
                start,
                start.lerp(end, 0.3) + bow,
                start.lerp(end, 0.7) + bow,
                end,
            ]
        } else if gap.x.abs() > from.width() {
            if gap.x > 0.0 {
                vec![from.right_center(), to.left_center()]
            } else {
                vec![from.left_center(), to.right_center()]
            }
        } else if (from.center().x - middle).abs() < from.width() || gap.x.abs() > 1.0 {
            if gap.y > 0.0 {
                vec![from.center_bottom(), to.center_top()]
            } else {
                vec![from.center_top(), to.center_bottom()]
            }
        } else {
            let side = vec2((middle - from.center().x).signum(), 0.0);
            let [start, end] = [from, to].map(|own| own.center() + side * own.width() / 2.0);
            let bow = side * (from.height() + gap.y.abs() / 10.0).min(from.width() / 2.5);
            vec![
                start,
                start.lerp(end, 0.15) + bow,
                start.lerp(end, 0.85) + bow,
                end,
            ]
        })
    }

    pub fn middle(&self) -> Pos2 {
        let half = self.0.len() / 2;
        self.0[half - 1].lerp(self.0[half], 0.5)
    }

    pub fn distance_to(&self, point: Pos2) -> f32 {
        let distance = |ends: &[Pos2]| {
            let span = ends[1] - ends[0];
            let share =
                ((point - ends[0]).dot(span) / span.length_sq().max(f32::EPSILON)).clamp(0.0, 1.0);
            point.distance(ends[0].lerp(ends[1], share))
        };
        self.0
            .windows(2)
            .map(distance)
            .fold(f32::INFINITY, f32::min)
    }

    /// Only an edge that leads one way has a head. `arrives` is by end.
    pub fn paint(&self, painter: &Painter, stroke: Stroke, is_dashed: bool, arrives: [bool; 2]) {
        if is_dashed {
            painter.extend(Shape::dashed_line(&self.0, stroke, 5.0, 4.0));
        } else {
            painter.line(self.0.clone(), stroke);
        }
        let (before, tip) = match (arrives, &self.0[..]) {
            ([true, false], [tip, before, ..]) | ([false, true], [.., before, tip]) => {
                (*before, *tip)
            }
            _ => return,
        };
        let head = (tip - before).normalized() * (7.0 + stroke.width);
        let (neck, barb) = (tip - head, head.rot90() * 0.45);
        painter.add(Shape::convex_polygon(
            vec![tip, neck + barb, neck - barb],
            stroke.color,
            Stroke::NONE,
        ));
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Emphasis {
    Faint,
    Plain,
    Marked,
}

pub fn stroke(colours: &Palette, standing: Standing, emphasis: Emphasis) -> Stroke {
    let (width, colour): (f32, _) = match (standing, emphasis) {
        (Standing::Faulty, _) => (2.5, colours.error),
        (Standing::Witness, _) => (1.8, colours.warning),
        (Standing::Sound, Emphasis::Marked) => (1.2, colours.accent),
        (Standing::Sound, Emphasis::Plain) => {
            (1.0, colours.muted.lerp_to_gamma(colours.border, 0.5))
        }
        (Standing::Sound, Emphasis::Faint) => {
            (1.0, colours.border.lerp_to_gamma(colours.surface, 0.6))
        }
    };
    Stroke::new(
        if emphasis == Emphasis::Marked {
            width + 0.8
        } else {
            width
        },
        colour,
    )
}
