//! Published registries in the window.

use crate::common::{copy_of, corpus};
use crate::editing::add_convert_cast_save_and_reopen;
use crate::upstream::{correct_a_register_in_place, keep_a_unit_through_an_update};

#[test]
#[ignore = "needs the corpus"]
fn the_atmosphere_is_corrected_in_the_register_itself() {
    for name in ["mlayer-org-0.3.0", "mlayer-org-2026-excerpt"] {
        correct_a_register_in_place(&corpus(name));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_lab_s_unit_survives_an_update_of_the_register() {
    keep_a_unit_through_an_update(&corpus("mlayer-org-0.2.0"), &corpus("mlayer-org-0.3.0"));
}

#[test]
#[ignore = "needs the corpus"]
fn a_yard_is_added_to_the_concept_registry() {
    add_convert_cast_save_and_reopen(
        copy_of(&corpus("concept-0.3.0")).path(),
        ["yard", "yd", "0.9144"],
        "98.42519685 yd/min",
    );
}
