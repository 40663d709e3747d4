//! The tables and registries that are measured.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use serde_json::{Value as Json, json};

const UNITS_IN_FAMILY: usize = 25;
const FAMILIES_IN_FILE: usize = 40;

/// A million values are all different, and are spread evenly over their range.
pub fn table(path: &Path, rows: usize, values: Range<f64>) {
    const STEPS: usize = 1_000_003;
    let mut file = BufWriter::new(File::create(path).unwrap());
    writeln!(file, "id,t").unwrap();
    for row in 0..rows {
        let share = (row * 7919 % STEPS) as f64 / STEPS as f64;
        writeln!(
            file,
            "{row},{:.4}",
            values.start + share * (values.end - values.start)
        )
        .unwrap();
    }
}

/// Families of 25 units and 100 entries. Each unit converts both ways with its family's first, and
/// two further conversions close a cycle. If `is_edited`, every tenth family has one wrong factor.
pub fn registry(root: &Path, entries: usize, is_edited: bool) {
    let families: Vec<_> = (0..entries / 100).collect();
    for (number, families) in families.chunks(FAMILIES_IN_FILE).enumerate() {
        let write = |folder: &str, entries: Json| {
            fs::create_dir_all(root.join(folder)).unwrap();
            fs::write(
                root.join(folder).join(format!("part_{number}.json")),
                format!("{entries:#}"),
            )
            .unwrap();
        };
        let units = || {
            families
                .iter()
                .flat_map(|&family| (0..UNITS_IN_FAMILY).map(move |unit| (family, unit)))
        };
        write(
            "references",
            units()
                .map(|(family, unit)| reference(family, unit))
                .collect(),
        );
        write(
            "scales",
            units().map(|(family, unit)| scale(family, unit)).collect(),
        );
        let conversions = |&family: &usize| conversions(family, is_edited && family % 10 == 0);
        write(
            "conversion",
            families.iter().flat_map(conversions).collect(),
        );
    }
}

fn reference(family: usize, unit: usize) -> Json {
    let (name, symbol) = (
        format!("unit {unit} of family {family}"),
        format!("u_{family}_{unit}"),
    );
    json!({
        "__entry__": "Reference",
        "uid": uid(format!("lab_{family}_{unit}")),
        "locale": {"default": {"name": name, "symbol": symbol}},
    })
}

fn scale(family: usize, unit: usize) -> Json {
    json!({
        "__entry__": "Scale",
        "uid": scale_uid(family, unit),
        "reference": uid(format!("lab_{family}_{unit}")),
        "scale_type": "ratio",
    })
}

fn conversions(family: usize, has_wrong_factor: bool) -> Vec<Json> {
    let conversion = |from, to, factor: String| {
        mapping(
            "Conversion",
            [&scale_uid(family, from), &scale_uid(family, to)],
            factor,
        )
    };
    let mut all = Vec::new();
    for unit in 1..UNITS_IN_FAMILY {
        let size = if has_wrong_factor && unit == 1 {
            "15".into()
        } else {
            format!("{unit}.5")
        };
        all.extend([
            conversion(unit, 0, size),
            conversion(0, unit, format!("1/{unit}.5")),
        ]);
    }
    all.extend([
        conversion(1, 2, "1.5/2.5".into()),
        conversion(2, 1, "2.5/1.5".into()),
    ]);
    all
}

pub fn mapping(kind: &str, [from, to]: [&Json; 2], factor: String) -> Json {
    json!({
        "__entry__": kind,
        "src": from,
        "dst": to,
        "function": "lambda x: ml_math.ratio_convert(x,a)",
        "parameters": {"a": factor},
    })
}

fn scale_uid(family: usize, unit: usize) -> Json {
    uid(format!("ml_lab_{family}_{unit}_ratio"))
}

pub fn uid(name: String) -> Json {
    json!([
        name,
        uuid::Uuid::new_v5(&uuid::Uuid::NAMESPACE_OID, name.as_bytes()).as_u128()
    ])
}
