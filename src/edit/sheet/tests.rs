use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};

use super::error::SheetError;
use super::import::{import, labels};
use super::*;
use crate::edit::Version;
use crate::model::Value;
use crate::store::{Folder, spreadsheet};

fn builtin() -> &'static Folder {
    &Version::builtin().folder
}

fn imported(folder: &Folder, kind: Kind, bytes: impl AsRef<[u8]>) -> Result<Imported, SheetError> {
    import(
        folder,
        kind,
        &spreadsheet::from_bytes(bytes.as_ref(), None, &labels(kind)).unwrap(),
    )
}

fn text_of(folder: &Folder, name: &str, field: Field) -> String {
    let registry = folder.index(None);
    registry[registry.by_name(name).unwrap()]
        .get(field)
        .to_string()
}

#[track_caller]
fn refused(kind: Kind, bytes: impl AsRef<[u8]>, words: &str) {
    let error = imported(builtin(), kind, bytes)
        .err()
        .expect(words)
        .to_string();
    assert!(error.contains(words), "{error}");
}

#[track_caller]
fn changes_nothing(kind: Kind, bytes: impl AsRef<[u8]>) -> Vec<SheetNote> {
    let Imported { folder, notes } = imported(builtin(), kind, bytes).unwrap();
    assert_eq!(
        folder.differing_paths(builtin()),
        [] as [String; 0],
        "{kind:?}"
    );
    notes
}

/// A workbook with the deci's factor in B2, after a sheet of notes.
fn deci_with(write: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    book.add_worksheet()
        .write_row(0, 0, ["Name", "Remark"])
        .unwrap();
    let sheet = book.add_worksheet();
    sheet
        .write_row(0, 0, ["Identifier", "Factor"])
        .unwrap()
        .write(1, 0, "si_prefix_deci")
        .unwrap();
    write(sheet);
    book.save_to_buffer().unwrap()
}

fn exported(kind: Kind) -> Vec<Vec<String>> {
    let registry = Version::builtin().registry();
    export(registry, kind, registry.ids(kind))
}

#[test]
fn every_table_survives_export_and_import_unchanged() {
    let directory = tempfile::tempdir().unwrap();
    for kind in Kind::ALL {
        for name in ["t.csv", "t.tsv", "t.xlsx"] {
            let path = directory.path().join(name);
            spreadsheet::write(&path, &exported(kind)).unwrap();
            assert_eq!(changes_nothing(kind, std::fs::read(path).unwrap()), []);
        }
    }
}

#[test]
fn an_export_survives_being_saved_as_a_workbook() {
    for kind in Kind::ALL {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        for (row, cells) in (0..).zip(exported(kind)) {
            for (column, cell) in (0..).zip(cells) {
                // As a spreadsheet opens the CSV file: with its apostrophes, and 15 digits of a
                // number.
                match cell.parse::<f64>() {
                    _ if cell.starts_with(['=', '+', '-', '@', '\'']) => {
                        sheet.write(row, column, format!("'{cell}"))
                    }
                    Ok(number) => sheet.write(
                        row,
                        column,
                        format!("{number:.14e}").parse::<f64>().unwrap(),
                    ),
                    Err(_) => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
        changes_nothing(kind, book.save_to_buffer().unwrap());
    }
}

#[test]
fn rows_imported_into_an_empty_table_give_the_same_entries() {
    let (version, directory) = (Version::builtin(), tempfile::tempdir().unwrap());
    let (registry, path) = (version.registry(), directory.path().join("t.csv"));
    let tables: [&[_]; 5] = [
        &[Kind::Conversion, Kind::AspectConversion],
        &[Kind::Cast],
        &[Kind::Alias],
        &[Kind::AspectRelation],
        &[Kind::Prefix],
    ];
    for kinds in tables {
        let ids: Vec<_> = kinds
            .iter()
            .flat_map(|&kind| registry.ids(kind))
            .copied()
            .collect();
        let mut emptied = version.folder.clone();
        emptied.remove(&ids.iter().copied().collect());
        spreadsheet::write(&path, &export(registry, kinds[0], &ids)).unwrap();
        let refilled = import_file(&emptied, kinds[0], &path, None)
            .unwrap()
            .folder
            .index(None);
        let values = |registry: &Registry, kind| -> Vec<Vec<(Field, Value)>> {
            registry
                .of_kind(kind)
                .map(|(_, entry)| entry.values().into())
                .collect()
        };
        for &kind in kinds {
            assert_eq!(values(&refilled, kind), values(registry, kind));
        }
    }
}

#[test]
fn one_prefix_does_not_displace_the_standard_ones() {
    let standard = Version::builtin().registry().ids(Kind::Prefix);
    let mut emptied = builtin().clone();
    emptied.remove(&standard.iter().copied().collect());
    let Imported { folder, notes } = imported(
        &emptied,
        Kind::Prefix,
        "Name,Symbol,Factor\nmyria,my,10000\n",
    )
    .unwrap();
    assert_eq!(
        folder.index(None).ids(Kind::Prefix).len(),
        standard.len() + 1
    );
    assert_eq!(notes, [SheetNote::StandardRows]);
}

#[test]
fn what_a_spreadsheet_made_of_a_value_is_refused() {
    let date = Format::new().set_num_format("d-mmm");
    let day = ExcelDateTime::from_ymd(2026, 1, 10).unwrap();
    refused(
        Kind::Prefix,
        deci_with(|sheet| _ = sheet.write_with_format(1, 1, &day, &date)),
        "row 2, Factor (cell B2): “2026-01-10” is a date",
    );
    refused(
        Kind::Prefix,
        deci_with(|sheet| _ = sheet.write(1, 1, Formula::new("=1/0").set_result("#DIV/0!"))),
        "error #DIV/0!",
    );
    refused(
        Kind::Prefix,
        deci_with(|sheet| {
            _ = sheet
                .set_formula_result_default("")
                .write(1, 1, Formula::new("=1/10"))
        }),
        "=1/10 has no value",
    );
    refused(
        Kind::Prefix,
        deci_with(|sheet| _ = sheet.write(1, 1, 1.0 / 3.0)),
        "looks rounded",
    );
    for date in ["10-Jan", "2026-01-10", "1/10/2026", "01. Okt", "10:30"] {
        refused(
            Kind::Prefix,
            format!("Identifier,Factor\nsi_prefix_deci,{date}\n"),
            "is a date or a time",
        );
    }
    refused(
        Kind::Conversion,
        "From scale,To scale,Parameters\nml_foot_ratio,ml_si_metre_ratio,a | 2026-01-10\n",
        "is a date",
    );
    refused(
        Kind::Reference,
        "Identifier,Symbol\nfoot,#NAME?\n",
        "error #NAME?",
    );
    assert_eq!(
        changes_nothing(Kind::Prefix, deci_with(|sheet| _ = sheet.write(1, 1, 0.1))),
        [SheetNote::Sheet("Sheet2".into())]
    );
    changes_nothing(
        Kind::Prefix,
        "Identifier;Factor\nsi_prefix_deci;0,1\nsi_prefix_tera;1,00E+12\n",
    );
}

#[test]
fn a_row_whose_cells_may_have_shifted_is_refused() {
    refused(
        Kind::Reference,
        "Identifier,Source\nfoot,Handbook 44, appendix C\n",
        "(cell C2): the row has more cells",
    );
    refused(
        Kind::Reference,
        "Identifier,Source,\nfoot,Handbook 44, appendix C\n",
        "the row has more cells",
    );
    refused(
        Kind::Reference,
        "Identifier,Source\nfoot,\"Handbook\nmile,\"44\"\n",
        "row 2, Source (cell B2): a quotation mark",
    );
    refused(
        Kind::Reference,
        "Identifier,Name,name\nfoot,a,b\n",
        "two columns",
    );
    refused(
        Kind::Reference,
        "Identifier,Name\nfoot,a\nfoot,b\n",
        "row 2 is about the same entry",
    );
    refused(
        Kind::Conversion,
        "From scale,To scale,To aspect\nml_foot_ratio,ml_si_metre_ratio,ml_length\n",
        "another kind",
    );
}

#[test]
fn a_value_that_would_break_its_entry_is_refused() {
    refused(
        Kind::Scale,
        "Identifier,Reference,UUID\nml_x_ratio,nowhere,\n",
        "row 2, Reference (cell B2): no reference has the identifier “nowhere”",
    );
    refused(
        Kind::Scale,
        "Identifier,Scale type\nml_foot_ratio,\n",
        "(cell B2): the entry cannot do without it",
    );
    refused(
        Kind::Scale,
        "Identifier,Scale type\nml_foot_ratio,rational\n",
        "not one of",
    );
    refused(
        Kind::Prefix,
        "Name,Symbol\nmyria,my\n",
        "row 2, Factor: the entry cannot do without it",
    );
    refused(
        Kind::Prefix,
        "Identifier,Factor\nsi_prefix_deci,-1\n",
        "row 2, Factor",
    );
    refused(
        Kind::Reference,
        "Identifier,Name\nmy unit,mine\n",
        "hold spaces",
    );
    refused(
        Kind::Reference,
        "Identifier,Name\nml_length,mine\n",
        "another row or entry",
    );
    refused(
        Kind::Conversion,
        "From scale,To scale,Function\nml_foot_ratio,ml_si_metre_ratio,lambda x: x +\n",
        "row 2, Function",
    );
}

#[test]
fn garbled_text_is_refused() {
    refused(
        Kind::Reference,
        "Identifier,Symbol\nsi_ohm,?\n",
        "lost characters",
    );
    refused(
        Kind::Reference,
        "Identifier,Symbol\nsi_ohm,Î©\n",
        "another code page",
    );
    // The degree sign of Mac OS Roman, and a name in Windows-1251.
    refused(
        Kind::Reference,
        b"Identifier,Symbol\nfoot,\xa1F\n",
        "another code page",
    );
    refused(
        Kind::Reference,
        b"Identifier,Name\nfoot,\xf4\xf3\xf2\n",
        "another code page",
    );
    let Imported { folder, notes } = imported(
        builtin(),
        Kind::Reference,
        b"Identifier,Name\nfoot,Fu\xdf\n",
    )
    .unwrap();
    assert_eq!(
        (text_of(&folder, "foot", Field::Name).as_str(), &notes[..]),
        ("Fuß", &[SheetNote::LegacyText][..])
    );
}

#[test]
fn dates_are_read_in_their_usual_spellings() {
    let table = |date| format!("Identifier;Effective from\nsi_system;{date}\n");
    for date in ["11/16/2018", "16.11.2018", "16 Nov 2018"] {
        let folder = imported(builtin(), Kind::UnitSystem, table(date))
            .unwrap()
            .folder;
        assert_eq!(
            text_of(&folder, "si_system", Field::EffectiveDate),
            "2018-11-16"
        );
    }
    changes_nothing(Kind::UnitSystem, table("20-May-19"));
    refused(
        Kind::UnitSystem,
        table("5/6/2018"),
        "2018-06-05 or 2018-05-06",
    );
    refused(Kind::UnitSystem, table("43605"), "is not a date");
}

#[test]
fn what_is_not_the_tables_own_changes_nothing_and_is_noted() {
    let notes = changes_nothing(
        Kind::Reference,
        "Units, by name\n\nChecked,Identifier,Name,Symbol\nyes,foot,foot\n# the rest\n,mile\n,,,\n,,Exported on Monday,\n",
    );
    assert_eq!(
        notes,
        [
            SheetNote::ExtraColumn("Checked".into()),
            SheetNote::Remark(5),
            SheetNote::Remark(8)
        ]
    );
}

#[test]
fn a_factor_may_have_a_decimal_comma_but_no_doubtful_point() {
    let table = |factor| format!("Identifier;Factor\nsi_prefix_deci;{factor}\n");
    let folder = imported(builtin(), Kind::Prefix, table("0,25"))
        .unwrap()
        .folder;
    assert_eq!(text_of(&folder, "si_prefix_deci", Field::Factor), "0.25");
    refused(Kind::Prefix, table("10.000"), "could mean 10.000 or 10000");
}

#[test]
fn rows_within_a_cell_look_alikes_and_rounded_powers_are_refused() {
    refused(
        Kind::Reference,
        "Identifier\tSource\nfoot\t\"NIST\nmile\tbinder 3\"\n",
        "(cell B2): the cell holds a whole row",
    );
    refused(
        Kind::Reference,
        "Identifier,Name,Symbol\n\"foot,feet,ft\"\n",
        "(cell A2): the cell holds a whole row",
    );
    refused(
        Kind::Reference,
        "Identifier,Symbol\nsi_ohm,O\n",
        "lost characters",
    );
    refused(
        Kind::Prefix,
        "Identifier,Factor\niec_prefix_tebi,1.09951E+12\n",
        "looks rounded",
    );
}
