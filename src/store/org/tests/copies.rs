//! Copies of a register in the concept layout.

use super::LAYOUTS;
use crate::edit::upstream::provenances;
use crate::edit::{Version, fix_all};
use crate::model::{Field, Kind, Value};
use crate::store::{Folder, Layout};
use crate::testing::*;

fn copy(folder: &Folder) -> Folder {
    reread(&folder.copy_in_concept_layout())
}

fn mentions(folder: &Folder, text: &str) -> bool {
    bytes_of(folder)
        .values()
        .any(|bytes| String::from_utf8_lossy(bytes).contains(text))
}

#[test]
fn a_copy_has_the_same_entries() {
    for layout in LAYOUTS {
        let (tables, copy) = (register(layout), copy(&register(layout)));
        let gained = usize::from(!layout.has_no_aspect());
        assert_eq!(tables.entries().count() + gained, copy.entries().count());
        for (_, original) in tables.entries() {
            let mut entries = copy.entries().map(|(_, entry)| entry);
            let copied = entries
                .find(|own| own.identity() == original.identity())
                .unwrap();
            let mut fields = original.differing_fields(copied);
            fields.retain(|&field| (original.kind(), field) != (Kind::UnitSystem, Field::Name));
            assert_eq!(fields, []);
        }
    }
}

#[test]
fn an_edited_value_leaves_no_twin() {
    for layout in LAYOUTS {
        let fixed = fix_all(
            &Version::new(copy(&register(layout))),
            &crate::check::FixKind::ALL,
            &Default::default(),
        )
        .folder;
        assert!(mentions(&fixed, "101325") && !mentions(&fixed, "1013250"));

        let edited = with_field(
            &fixed,
            "UN1",
            Field::Dimensions,
            Value::text("[9, 0, 0, 0, 0]"),
        );
        assert!(!mentions(&edited, "[0,1,0,0,0]") && !mentions(&edited, "\"DI1\""));
    }
}

#[test]
fn another_source_leaves_the_link_and_no_source_takes_it_along() {
    for layout in LAYOUTS {
        let copy = copy(&register(layout));
        let link_after = |source| {
            let edited = reread(&with_field(&copy, "UN2", Field::Source, source));
            let entry = edited.entry(id_in(&edited, "UN2")).unwrap();
            entry.text(Field::Url).to_owned()
        };
        assert_eq!(
            link_after(Value::text("a book")),
            "https://si-digital-framework.org/SI/units/metre"
        );
        assert_eq!(link_after(Value::Absent), "");
    }
}

#[test]
fn a_mistake_in_a_shared_row_is_one_finding_with_one_fix() {
    let tables = fix_all(
        &Version::new(register(Layout::Org2025)),
        &crate::check::FixKind::ALL,
        &Default::default(),
    )
    .folder;
    let broken = replaced(&tables, "dimensions.json", "[-1,1,-2,0,0]", "[-1,1,-2,0 0]");
    for folder in [copy(&broken), broken] {
        assert_eq!(grave_findings(&folder), ["invalid-field"]);
        let fixed = fix_all(
            &Version::new(folder.clone()),
            &crate::check::FixKind::ALL,
            &Default::default(),
        );
        assert_eq!((fixed.count, grave_findings(&fixed.folder)), (1, vec![]));
        if folder.layout().is_tables() {
            assert_eq!(bytes_of(&fixed.folder), bytes_of(&tables));
        }
    }
}

#[test]
fn a_copy_from_release_1_has_its_links_as_sources() {
    let tables = register(Layout::Org2025);
    let line = "    \"source\": \"https://si-digital-framework.org/SI/units/metre\",\n";
    let old = replaced(&copy(&tables), "references", line, "");
    assert!(
        old.entry(id_in(&old, "UN2"))
            .unwrap()
            .text(Field::Source)
            .ends_with("/metre")
    );
    assert!(provenances(&tables, &old).is_empty());
}

#[test]
fn a_copy_is_respelt_to_load_elsewhere_and_is_no_local_change() {
    for layout in LAYOUTS {
        let tables = replaced(
            &register(layout),
            "dimensions.json",
            "[-1,1,-2,0,0]",
            "[-1,1/2,-2,0,0]",
        );
        let (new, old) = (copy(&tables), reread(&tables.detached()));
        assert!(mentions(&new, "[-1, 0.5, -2, 0, 0]") && mentions(&old, "[-1,1/2,-2,0,0]"));
        assert!(crate::store::loadable::no_aspect_in(&new).is_some());
        assert!(provenances(&tables, &new).is_empty() && provenances(&tables, &old).is_empty());
    }
}
