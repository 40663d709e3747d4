use super::LAYOUTS;
use crate::edit::Version;
use crate::model::{Field, ScaleType};
use crate::store::Layout;
use crate::testing::*;

#[test]
fn each_layout_is_told_and_has_only_the_error_that_is_in_it() {
    for layout in LAYOUTS {
        assert_eq!(register(layout).layout(), layout);
        assert_eq!(grave_findings(&register(layout)), ["definition-mismatch"]);
    }
}

#[test]
fn a_scale_with_a_symbol_of_its_own_is_not_its_unit() {
    let folder = register(Layout::Org2026);
    assert_eq!(result_in(&folder, "30 dBm to dBW"), "0");
    assert_eq!(result_in(&folder, "1 decibel-watt to dBm"), "31");
    assert_eq!(result_in(&folder, "10 dBm + 3 dB"), "13");
    let version = Version::new(folder.clone());
    assert!(version.converter.evaluate("3 dB to dBW", None).is_err());
    assert_eq!(version.registry().short_name(id_in(&folder, "SC818")), "dB");
}

#[test]
fn prefixed_scales_convert_under_every_aspect() {
    for layout in LAYOUTS {
        let folder = register(layout);
        assert_eq!(
            folder.index(None).scale_type(id_in(&folder, "SC112")),
            Some(ScaleType::Ratio)
        );
        assert_eq!(result_in(&folder, "1 m + 20 cm"), "1.2");
        assert_eq!(result_in(&folder, "1 cm/s to m/s"), "0.01");
    }
}

#[test]
fn a_symbol_alone_makes_no_prefix() {
    let folder = with_factor(&register(Layout::Org2026), "SC112 SC2 AS3", "1/50");
    assert!(
        folder
            .entry(id_in(&folder, "UN282"))
            .unwrap()
            .link(Field::PrefixedRoot)
            .is_none()
    );
    assert_eq!(result_in(&folder, "1 cm to m"), "0.02");
}

#[test]
fn operands_are_added_under_the_aspect_that_they_share() {
    let folder = register(Layout::Org2026);
    assert_eq!(result_in(&folder, "1 m + 10 ft"), "4.048");
    assert_eq!(result_in(&folder, "1 m + 10 ft to cm"), "404.8");
    assert!(
        Version::new(folder)
            .converter
            .evaluate("1 m + 1 psi", None)
            .is_err()
    );
}

#[test]
fn sources_zero_points_and_bounds_are_read() {
    let text = |layout, name, field| {
        let folder = register(layout);
        folder
            .entry(id_in(&folder, name))
            .unwrap()
            .get(field)
            .to_string()
    };
    let address = "https://si-digital-framework.org/SI/units/pascal";
    assert_eq!(text(Layout::Org2025, "UN13", Field::Source), address);
    assert_eq!(
        text(Layout::Org2026, "UN13", Field::Source),
        format!("{address} | SI Brochure, 9th edition; table 4")
    );
    assert_eq!(text(Layout::Org2026, "UN13", Field::Url), address);
    assert_eq!(
        text(Layout::Org2026, "SC1729", Field::Zero),
        "zero decibel-milliwatt"
    );
    assert_eq!(
        text(Layout::Org2026, "SC74", Field::RangePoints),
        "zero turn, one turn"
    );
    assert_eq!(text(Layout::Org2026, "SC13", Field::Aspects), "AS14, AS15");
    for layout in LAYOUTS {
        assert_eq!(text(layout, "SC74", Field::Range), "0, 360");
    }
}

#[test]
fn of_two_scales_in_base_units_the_row_of_dimensions_names_the_systematic_one() {
    let folder = register(Layout::Org2026);
    let flagged = replaced(
        &folder,
        "scales.json",
        "\"is_special\": true,\n    \"is_systematic\": null",
        "\"is_special\": true,\n    \"is_systematic\": true",
    );
    let registry = flagged.index(None);
    assert!(
        registry.is_systematic(id_in(&flagged, "SC46"))
            && !registry.is_systematic(id_in(&flagged, "SC13"))
    );
}
