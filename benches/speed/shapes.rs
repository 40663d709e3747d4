//! Registries of awkward shapes, in which a careless algorithm is far from linear.
//!
//! Unit `i` has the size `i + 1`, and every link between two units is a conversion each way.

use std::fs;
use std::path::Path;

use serde_json::{Value as Json, json};

use crate::generate::{mapping, uid};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Hub,
    Chain,
    Clique,
    AspectHub,
    Casts,
    FaultyWheel,
    FaultyLadder,
}

/// Two units, and what the factor between them is wrongly multiplied by.
struct Link {
    from: usize,
    to: usize,
    error: usize,
}

impl Shape {
    pub const ALL: [Self; 7] = [
        Self::Hub,
        Self::Chain,
        Self::Clique,
        Self::AspectHub,
        Self::Casts,
        Self::FaultyWheel,
        Self::FaultyLadder,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Hub => "Hub",
            Self::Chain => "Chain",
            Self::Clique => "Clique",
            Self::AspectHub => "Hub with aspects",
            Self::Casts => "Hub with casts",
            Self::FaultyWheel => "Faulty wheel",
            Self::FaultyLadder => "Faulty ladder",
        }
    }

    /// How many units make about this many entries.
    pub fn units(self, entries: usize) -> usize {
        match self {
            Self::Hub | Self::Chain => entries / 4,
            Self::Clique => entries.isqrt(),
            Self::AspectHub => entries / 7,
            Self::Casts | Self::FaultyWheel | Self::FaultyLadder => entries / 6,
        }
    }

    /// If `is_edited`, unit 1 is made 7 times as large in its first link.
    pub fn write(self, root: &Path, entries: usize, is_edited: bool) {
        let units = self.units(entries);
        let mut links = self.links(units);
        if is_edited {
            links[0].error = 7;
        }
        let write = |folder: &str, entries: Json| {
            fs::create_dir_all(root.join(folder)).unwrap();
            fs::write(root.join(folder).join("all.json"), format!("{entries:#}")).unwrap();
        };
        write("references", (0..units).map(reference).collect());
        write("scales", (0..units).map(scale).collect());
        write("conversion", links.iter().flat_map(conversions).collect());
        if matches!(self, Self::AspectHub | Self::Casts) {
            write("aspects", (0..units).map(aspect).collect());
        }
        if self == Self::AspectHub {
            write(
                "scales_for",
                (2..units).flat_map(aspect_conversions).collect(),
            );
        }
        if self == Self::Casts {
            write("casting", (1..units).map(cast).collect());
        }
    }

    fn links(self, units: usize) -> Vec<Link> {
        let sound = |from, to| Link { from, to, error: 1 };
        let faulty = |from, to| Link {
            error: if from % 10 == 0 { 10 } else { 1 },
            ..sound(from, to)
        };
        let (from_second, from_third) = (1..units, 2..units);
        match self {
            Self::Hub | Self::AspectHub | Self::Casts => from_second.map(|i| sound(i, 0)).collect(),
            Self::Chain => from_second.map(|i| sound(i, i - 1)).collect(),
            Self::Clique => from_second
                .flat_map(|i| (0..i).map(move |j| sound(i, j)))
                .collect(),
            Self::FaultyWheel => {
                let rim = from_third.map(|i| sound(i, i - 1));
                from_second.map(|i| faulty(i, 0)).chain(rim).collect()
            }
            Self::FaultyLadder => {
                let skips = from_third.map(|i| sound(i, i - 2));
                from_second.map(|i| faulty(i, i - 1)).chain(skips).collect()
            }
        }
    }
}

pub fn scale_name(unit: usize) -> String {
    format!("ml_lab_{unit}_ratio")
}

fn reference(unit: usize) -> Json {
    let names = json!({"name": format!("unit {unit}"), "symbol": format!("u_{unit}")});
    json!({"__entry__": "Reference", "uid": uid(format!("lab_{unit}")), "locale": {"default": names}})
}

fn scale(unit: usize) -> Json {
    json!({
        "__entry__": "Scale",
        "uid": uid(scale_name(unit)),
        "reference": uid(format!("lab_{unit}")),
        "scale_type": "ratio",
    })
}

fn aspect(number: usize) -> Json {
    let names = json!({"name": format!("aspect {number}"), "symbol": ""});
    json!({"__entry__": "Aspect", "uid": aspect_uid(number), "locale": {"default": names}})
}

fn aspect_uid(number: usize) -> Json {
    uid(format!("ml_aspect_{number}"))
}

fn conversions(link: &Link) -> [Json; 2] {
    let (top, bottom) = ((link.from + 1) * link.error, link.to + 1);
    let [from, to] = [link.from, link.to].map(|unit| uid(scale_name(unit)));
    [
        mapping("Conversion", [&from, &to], format!("{top}/{bottom}")),
        mapping("Conversion", [&to, &from], format!("{bottom}/{top}")),
    ]
}

/// Between a unit and the one before it, under an aspect of their own.
fn aspect_conversions(unit: usize) -> [Json; 2] {
    let link = Link {
        from: unit,
        to: unit - 1,
        error: 1,
    };
    conversions(&link).map(|mut entry| {
        entry["__entry__"] = "ScalesForAspect".into();
        entry["aspect"] = aspect_uid(unit);
        entry
    })
}

/// From the hub to a unit, each under an aspect of its own.
fn cast(unit: usize) -> Json {
    let [from, to] = [0, unit].map(|own| json!([uid(scale_name(own)), aspect_uid(own)]));
    mapping("Cast", [&from, &to], format!("1/{}", unit + 1))
}
