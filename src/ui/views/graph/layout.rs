//! Where the boxes go.
//!
//! A registry's graph is nearly a star. So its few hubs stand in the middle, and the other scales in
//! a column on either side by size, where no line to a hub crosses a box. A scale that is defined by
//! one of those stands behind it. A cycle stands in a ring.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::f32::consts::TAU;

use eframe::egui::{Pos2, Rect, Vec2, pos2, vec2};

use super::neighbourhood::{Focus, Neighbourhood};
use crate::convert::{Term, coherent_size};
use crate::sorting::Arrange;
use crate::ui::session::Audited;

const BOX: Vec2 = vec2(180.0, 22.0);
const ROW_PITCH: f32 = 26.0;
const MAX_HUBS: usize = 5;

pub struct Drawing {
    pub focus: Focus,
    pub shown: Neighbourhood,
    /// One for each scale.
    pub boxes: Vec<ScaleBox>,
    /// For each edge, whether it is how one of its scales came to its place. The others are faint.
    pub is_main: Vec<bool>,
    pub bounds: Rect,
}

pub struct ScaleBox {
    pub label: String,
    pub name: String,
    pub rect: Rect,
}

/// Each scale hangs from the one that it was first reached from.
struct Forest {
    hubs: Vec<usize>,
    parents: Vec<Option<usize>>,
    children: Vec<Vec<usize>>,
    /// Those that hang from a hub, or from nothing.
    branches: Vec<usize>,
}

pub fn lay_out(audited: &Audited, focus: Focus) -> Drawing {
    let converter = &audited.indexed.version.converter;
    let (registry, shown) = (
        converter.registry(),
        Neighbourhood::of(converter, &audited.report, focus),
    );
    let (centres, is_main) = if focus.cycle.is_some() {
        (ring(shown.scales.len()), vec![true; shown.edges.len()])
    } else {
        let mut forest = Forest::of(&shown);
        let size = |&node: &usize| {
            coherent_size(converter.network(), &[Term::of(shown.scales[node])])
                .map(|own| own.size.to_f64().abs().to_bits())
        };
        forest.branches.arrange_by_key(|node| Reverse(size(node)));
        let is_main = |&[one, other]: &[usize; 2]| {
            forest.parents[one] == Some(other)
                || forest.parents[other] == Some(one)
                || [one, other].iter().all(|end| forest.hubs.contains(end))
        };
        (
            forest.centres(),
            shown.edges.iter().map(|edge| is_main(&edge.ends)).collect(),
        )
    };
    let placed = shown.scales.iter().zip(centres);
    let boxes: Vec<_> = placed
        .map(|(&scale, centre)| ScaleBox {
            label: registry.short_name(scale),
            name: registry.name(scale),
            rect: Rect::from_center_size(centre, BOX),
        })
        .collect();
    let bounds = boxes
        .iter()
        .fold(Rect::from_center_size(Pos2::ZERO, BOX), |bounds, own| {
            bounds.union(own.rect)
        });
    Drawing {
        focus,
        shown,
        boxes,
        is_main,
        bounds: bounds.expand(ROW_PITCH / 2.0),
    }
}

fn ring(count: usize) -> Vec<Pos2> {
    let radii = vec2(260.0, 130.0) * (count as f32 / 5.0).max(1.0);
    // The first two, between which the disputed entry leads, stand level at the top.
    let angle = |place: usize| -TAU / 4.0 - TAU * (place as f32 + 0.5) / count as f32;
    (0..count)
        .map(|place| (Vec2::angled(angle(place)) * radii).to_pos2())
        .collect()
}

impl Forest {
    fn of(shown: &Neighbourhood) -> Self {
        let count = shown.scales.len();
        let mut neighbours = vec![Vec::new(); count];
        for &[one, other] in shown.edges.iter().map(|edge| &edge.ends) {
            neighbours[one].push(other);
            neighbours[other].push(one);
        }
        let mut busiest: Vec<_> = (0..count).collect();
        busiest.arrange_by_key(|&node| Reverse(neighbours[node].len()));
        let is_hub = |&(place, &node): &(usize, &usize)| {
            place == 0 || neighbours[node].len() >= (count / 6).max(6)
        };
        let hubs: Vec<_> = busiest
            .iter()
            .enumerate()
            .take(MAX_HUBS)
            .take_while(is_hub)
            .map(|(_, &node)| node)
            .collect();

        let mut forest = Self {
            parents: vec![None; count],
            children: vec![Vec::new(); count],
            branches: Vec::new(),
            hubs,
        };
        let mut is_reached: Vec<_> = (0..count).map(|node| forest.hubs.contains(&node)).collect();
        forest.grow(
            forest.hubs.iter().copied().collect(),
            &neighbours,
            &mut is_reached,
        );
        for node in busiest {
            if !std::mem::replace(&mut is_reached[node], true) {
                forest.branches.push(node);
                forest.grow([node].into(), &neighbours, &mut is_reached);
            }
        }
        forest
    }

    fn grow(
        &mut self,
        mut pending: VecDeque<usize>,
        neighbours: &[Vec<usize>],
        is_reached: &mut [bool],
    ) {
        while let Some(node) = pending.pop_front() {
            for &next in &neighbours[node] {
                if !std::mem::replace(&mut is_reached[next], true) {
                    self.parents[next] = Some(node);
                    if self.hubs.contains(&node) {
                        &mut self.branches
                    } else {
                        &mut self.children[node]
                    }
                    .push(next);
                    pending.push_back(next);
                }
            }
        }
    }

    /// A branch from the top down, as the depth and the row of each scale in it.
    fn rows_of(&self, branch: usize) -> Vec<(usize, usize, usize)> {
        let (mut placed, mut pending, mut row) = (Vec::new(), vec![(branch, 0)], 0);
        while let Some((node, depth)) = pending.pop() {
            placed.push((node, depth, row));
            row += usize::from(self.children[node].is_empty());
            pending.extend(
                self.children[node]
                    .iter()
                    .rev()
                    .map(|&child| (child, depth + 1)),
            );
        }
        placed
    }

    fn centres(&self) -> Vec<Pos2> {
        let branches: Vec<_> = self
            .branches
            .iter()
            .map(|&branch| self.rows_of(branch))
            .collect();
        let height =
            |branch: &[(usize, usize, usize)]| branch.last().map_or(0, |(_, _, row)| row + 1);
        let total: usize = branches.iter().map(|branch| height(branch)).sum();
        // The lines of a small graph are long enough to carry their factors.
        let reach = BOX.x
            + if total < 12 {
                230.0
            } else {
                (total as f32 * 2.5).clamp(90.0, 200.0)
            };
        let (mut centres, mut sides) = (
            vec![Pos2::ZERO; self.parents.len()],
            [(Vec::new(), 0), (Vec::new(), 0)],
        );
        for branch in branches {
            let (placed, rows) = &mut sides[usize::from(2 * sides[0].1 >= total)];
            placed.extend(
                branch
                    .iter()
                    .map(|&(node, depth, row)| (node, depth, *rows + row)),
            );
            *rows += height(&branch);
        }
        let pitch = ROW_PITCH
            * match total {
                ..12 => 3.0,
                12..24 => 1.6,
                _ => 1.0,
            };
        for ((placed, rows), sign) in sides.into_iter().zip([-1.0, 1.0]) {
            for (node, depth, row) in placed {
                centres[node] = pos2(
                    sign * (reach + depth as f32 * (BOX.x + 36.0)),
                    (row as f32 - (rows - 1) as f32 / 2.0) * pitch,
                );
            }
        }
        // The busiest hub is in the middle, and the others take turns below and above it.
        for (place, &hub) in self.hubs.iter().enumerate() {
            let (distance, sign) = (
                place.div_ceil(2) as f32,
                if place % 2 == 1 { 1.0 } else { -1.0 },
            );
            centres[hub] = pos2(
                0.0,
                sign * distance * (total as f32 * 3.0).clamp(70.0, 220.0),
            );
        }
        centres
    }
}
