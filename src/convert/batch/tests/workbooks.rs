//! Workbooks in and out. The output is read back with the spreadsheet library alone.

use std::io::Cursor;

use calamine::{Data, Reader as _, Xlsx};
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use super::*;

/// Notes, and then two sheets of readings. The first has a date, a formula and an error.
fn workbook() -> Vec<u8> {
    let mut book = Workbook::new();
    book.add_worksheet()
        .set_name("Notes")
        .unwrap()
        .write_row(0, 0, ["Rig", "A"])
        .unwrap();
    let sheet = book.add_worksheet().set_name("Run & 1").unwrap();
    sheet
        .write(0, 1, "Morning")
        .unwrap()
        .write_row(2, 1, ["day", "t (°C)", "rh"])
        .unwrap();
    let (day, date) = (
        ExcelDateTime::from_ymd(2026, 1, 5).unwrap(),
        Format::new().set_num_format("yyyy-mm-dd"),
    );
    for row in 3..6 {
        sheet.write_with_format(row, 1, &day, &date).unwrap();
        sheet
            .write_with_format(row, 3, 0.57, &Format::new().set_num_format("0%"))
            .unwrap();
        sheet
            .write_blank(row, 4, &date)
            .unwrap()
            .write_blank(row, 6, &date)
            .unwrap();
    }
    sheet.write(3, 2, 1.013).unwrap();
    sheet
        .write(4, 2, Formula::new("=C4+1").set_result("2.013"))
        .unwrap();
    sheet
        .write(5, 2, Formula::new("=1/0").set_result("#DIV/0!"))
        .unwrap();
    book.add_worksheet()
        .write(0, 0, "t")
        .unwrap()
        .write(1, 0, 30)
        .unwrap();
    book.save_to_buffer().unwrap()
}

fn into_workbook(job: Job, input: &[u8]) -> Xlsx<Cursor<Vec<u8>>> {
    let output = Job {
        format: TableFormat::Workbook,
        ..job
    }
    .run(input)
    .unwrap()
    .output;
    Xlsx::new(Cursor::new(output)).unwrap()
}

#[test]
fn the_sheet_is_the_first_with_the_table_or_the_one_that_is_named() {
    for column in ["t", "3"] {
        job(column, "", "K").gives(workbook(), &["274.163", "275.163", ""]);
    }
    job("rh", "%", "ppm").gives(workbook(), &["570000"; 3]);
    let on = |sheet: &str| {
        job("t", "°C", "K").with(TableOptions {
            sheet: Some(sheet.into()),
            ..TableOptions::default()
        })
    };
    on("3").gives(workbook(), &["303.15"]);
    on("sheet3").gives(workbook(), &["303.15"]);
    on("Run").refuses(workbook(), "the sheets are Notes, Run & 1, Sheet3");
    on("Run").refuses("t\n1\n", "no workbook");
    job("t", "°C", "K").refuses(&workbook()[..400], "cannot be read");
    job("t", "°C", "K").refuses(b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx");
}

#[test]
fn a_workbook_keeps_its_sheets_and_formulas_and_gains_numbers() {
    let mut book = into_workbook(job("t", "", "K"), &workbook());
    assert_eq!(book.sheet_names(), ["Notes", "Run & 1", "Sheet3"]);
    let cells = book.worksheet_range("Run & 1").unwrap();
    let column: Vec<_> = (2..6)
        .map(|row| cells.get_value((row, 4)).cloned().unwrap_or_default())
        .collect();
    assert_eq!(
        column,
        [
            Data::String("t (°C) (K)".into()),
            Data::Float(274.163),
            Data::Float(275.163),
            Data::Empty
        ]
    );
    assert!(matches!(cells.get_value((3, 1)), Some(Data::DateTime(_))));
    assert_eq!(
        book.worksheet_formula("Run & 1")
            .unwrap()
            .get_value((4, 2))
            .unwrap(),
        "C4+1"
    );
}

#[test]
fn text_becomes_a_workbook_of_numbers() {
    let mut book = into_workbook(job("t", "°C", "K"), "id;note;t\n007;=1+1;20,5\n".as_bytes());
    let cells = book.worksheet_range_at(0).unwrap().unwrap();
    let text = |text: &str| Data::String(text.into());
    assert_eq!(
        cells.rows().nth(1).unwrap(),
        [
            text("007"),
            text("=1+1"),
            Data::Float(20.5),
            Data::Float(293.65)
        ]
    );
}
