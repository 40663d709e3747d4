//! A register in the mlayer.org layout of 2026, as large as the published one.

use std::fs;
use std::path::Path;

use serde_json::{Value as Json, json};
use sha2::{Digest, Sha256};

const SCALES: usize = 1752;
const CONVERSIONS: usize = 6364;
/// A root unit, its prefixed forms, and three customary units.
const FAMILY: usize = 1 + PREFIXES.len() + 3;
const PREFIXES: [(&str, i32); 20] = [
    ("Y", 24),
    ("Z", 21),
    ("E", 18),
    ("P", 15),
    ("T", 12),
    ("G", 9),
    ("M", 6),
    ("k", 3),
    ("h", 2),
    ("da", 1),
    ("d", -1),
    ("c", -2),
    ("m", -3),
    ("µ", -6),
    ("n", -9),
    ("p", -12),
    ("f", -15),
    ("a", -18),
    ("z", -21),
    ("y", -24),
];

#[derive(Default)]
struct Tables {
    aspects: Vec<Json>,
    aspectscales: Vec<Json>,
    conversions: Vec<Json>,
    dimensions: Vec<Json>,
    scales: Vec<Json>,
    units: Vec<Json>,
}

pub fn write(root: &Path) {
    let mut tables = Tables::default();
    for family in 0..SCALES / FAMILY {
        tables.add_family(family);
    }
    assert_eq!(
        (tables.scales.len(), tables.conversions.len()),
        (SCALES, CONVERSIONS)
    );
    let function = json!({"comments": null, "id": "FN2", "py_function": "lambda x: a*x", "py_names_in_scope": "{'a'}"});
    let system = json!({"basis": "(AS2,SC1)", "id": "SY1", "n": 1, "sources": [], "symbol": "SI"});
    let mut collections = json!({});
    fs::create_dir_all(root).unwrap();
    for (name, mut rows) in [
        ("aspects", tables.aspects),
        ("aspectscales", tables.aspectscales),
        ("conversions", tables.conversions),
        ("dimensions", tables.dimensions),
        ("functions", vec![function]),
        ("scales", tables.scales),
        ("systems", vec![system]),
        ("units", tables.units),
    ] {
        let columns = [
            "id",
            "src_scale_id",
            "dst_scale_id",
            "aspect_id",
            "scale_id",
        ];
        rows.sort_by_cached_key(|row| {
            columns.map(|column| row[column].as_str().map(str::to_owned))
        });
        let (file, count) = (format!("{name}.json"), rows.len());
        let text = format!("{:#}\n", Json::from(rows));
        let hash: String = Sha256::digest(&text)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        fs::write(root.join(&file), text).unwrap();
        collections[name] = json!({"file": file, "row_count": count, "sha256": hash});
    }
    fs::write(
        root.join("manifest.json"),
        format!("{:#}\n", json!({"collections": collections})),
    )
    .unwrap();
}

impl Tables {
    fn add_family(&mut self, family: usize) {
        let root = family * FAMILY + 1;
        let aspects = [2 * family + 2, 2 * family + 3];
        for aspect in aspects {
            self.aspects.push(json!({"id": format!("AS{aspect}"), "name": format!("aspect {aspect}"), "sources": [], "symbol": null}));
        }
        self.dimensions.push(json!({
            "exponents": format!("[{}]", family + 1), "formal_system_id": "SY1", "id": format!("DI{family}"),
            "systematic_scale_id": format!("SC{root}"),
        }));
        let letters = [family / 26, family % 26].map(|index| char::from(b'a' + index as u8));
        let symbol = format!("Qx{}", String::from_iter(letters));
        self.add_scale(root, &symbol, Some(family), &aspects);
        for member in 1..FAMILY {
            let (symbol, dimensions, factor) = match PREFIXES.get(member - 1) {
                Some((prefix, power)) => (
                    format!("{prefix}{symbol}"),
                    Some(family),
                    format!("1E{power:+}"),
                ),
                None => (format!("{symbol}_{member}"), None, format!("{member}.25")),
            };
            // The earlier pairs are stated under a second aspect, until there are enough.
            let still_due = 2 * (SCALES / FAMILY * (FAMILY - 1) - family * (FAMILY - 1) - member);
            let count = if self.conversions.len() + 4 + still_due <= CONVERSIONS {
                2
            } else {
                1
            };
            self.add_scale(root + member, &symbol, dimensions, &aspects[..count]);
            for aspect in &aspects[..count] {
                for (from, to, factor) in [
                    (root + member, root, factor.clone()),
                    (root, root + member, format!("1/{factor}")),
                ] {
                    self.conversions.push(json!({
                        "aspect_id": format!("AS{aspect}"), "dst_scale_id": format!("SC{to}"), "function_id": "FN2",
                        "parameters": format!("{{'a':'{factor}'}}"), "src_scale_id": format!("SC{from}"),
                    }));
                }
            }
        }
    }

    fn add_scale(
        &mut self,
        number: usize,
        symbol: &str,
        dimensions: Option<usize>,
        aspects: &[usize],
    ) {
        let (scale, unit) = (format!("SC{number}"), format!("UN{number}"));
        let source = format!("https://example.org/units/{number}");
        self.units.push(json!({"id": unit, "name": format!("unit {number}"), "sources": [source], "symbol": symbol}));
        self.scales.push(json!({
            "bi_point_h": null, "bi_point_l": null, "id": scale, "in_point": null, "is_augmented": null,
            "is_special": null, "is_systematic": (number % FAMILY == 1).then_some(true), "name": null, "sources": [],
            "symbol": null, "system_dimensions_id": dimensions.map(|row| format!("DI{row}")), "system_id": "SY1",
            "type": "ratio", "unit_id": unit,
        }));
        for aspect in aspects {
            self.aspectscales.push(json!({"aspect_id": format!("AS{aspect}"), "name": null, "scale_id": scale, "sources": [], "symbol": null}));
        }
    }
}
