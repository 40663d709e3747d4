//! Converting pasted values and files.

use calamine::{Data, Reader, Xlsx};
use eframe::egui::Key;

use crate::driver::Window;

#[test]
fn a_pasted_column_is_converted() {
    let mut window = Window::open(None);
    window
        .control(Key::Num2)
        .paste("Temp\n32\n\n212,0\nhot\n-1e31\n")
        .fill("From", "°F")
        .fill("To", "°C")
        .fill("Fill value", "-1e31");
    window
        .sees("2 converted, 2 missing, 1 bad cell")
        .sees("“hot” is not a number");
    assert_eq!(
        window.click("Copy the results").clipboard(),
        "\n0\n\n100\n\n-1e31\n"
    );
}

#[test]
fn a_column_of_a_dropped_file_is_converted_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("log.csv"), folder.path().join("out.csv"));
    std::fs::write(&input, "Run 7\nid;Temp\n1;300,5\n").unwrap();
    let mut window = Window::open(None);
    window
        .drop_path(&input)
        .fill("From", "K")
        .fill("To", "°C")
        .alt(Key::Num1)
        .sees("27,35");
    window
        .click("Save with the results…")
        .answer_path("File", &output)
        .sees("1 converted");
    assert_eq!(
        std::fs::read_to_string(output).unwrap(),
        "Run 7\nid;Temp;Temp (degC)\n1;300,5;27,35\n"
    );
}

#[test]
fn the_rows_that_were_taken_are_shown_and_can_be_changed() {
    let mut window = Window::open(None);
    window
        .control(Key::Num2)
        .paste("Rig log\nn\tU\n\tmV\n1\t250\n2\t500\nTotal\t750\n")
        .fill("To", "V");
    window
        .sees("Row 1: preamble")
        .sees("Row 3: units")
        .sees("Row 6: footer")
        .sees("2 converted, 0 missing");
    assert_eq!(
        window.click("Copy the results").clipboard(),
        "\n\n\n0.25\n0.5\n\n"
    );
    window
        .click("Row 4: data")
        .click("This is the header")
        .sees("Row 2: preamble");
    assert_eq!(window.value("Header row"), "4");
    window.fill("From", "mV").sees("1 converted");
}

#[test]
fn a_question_about_the_table_is_answered_with_a_click() {
    let mut window = Window::open(None);
    window
        .control(Key::Num2)
        .paste("U (mV)\n1,234\n")
        .fill("From", "V")
        .fill("To", "µV");
    window.sees("is in mV, not in V").click("Convert from mV");
    window
        .sees("could mean 1.234 or 1234")
        .click("The decimal sign is a point")
        .sees("1234000");
}

#[test]
fn a_column_that_may_hold_differences_is_asked_about() {
    let mut window = Window::open(None);
    window
        .control(Key::Num2)
        .paste("Reading (°C),Error (°C)\n100,0.25\n")
        .click("Column")
        .click("Error (°C)")
        .fill("To", "°F");
    window
        .sees("suggests differences")
        .click("Differences, in Δ°C")
        .sees("0.45");
    // The answer was about that column alone.
    window.click("Column").click("Reading (°C)").sees("212");
}

#[test]
fn several_columns_of_a_later_sheet_are_saved_into_the_workbook() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (
        folder.path().join("log.xlsx"),
        folder.path().join("out.xlsx"),
    );
    let mut book = rust_xlsxwriter::Workbook::new();
    for celsius in [10.5, 20.5] {
        let sheet = book
            .add_worksheet()
            .write_row(0, 0, ["t (°C)", "p (hPa)"])
            .unwrap();
        sheet.write_row(1, 0, [celsius, 1013.0]).unwrap();
    }
    book.save(&input).unwrap();
    let mut window = Window::open(None);
    window.drop_path(&input).fill("To", "K").sees("283.65");
    window.click("Sheet").click("Sheet2").sees("293.65");
    window
        .click("Convert another column")
        .fill("To 2", "kPa")
        .sees("101.3");
    window
        .click("Save with the results…")
        .answer_path("File", &output)
        .sees("2 converted");
    let mut saved: Xlsx<_> = calamine::open_workbook(output).unwrap();
    let cells = saved.worksheet_range("Sheet2").unwrap();
    assert_eq!(
        cells.rows().nth(1).unwrap(),
        [20.5, 1013.0, 293.65, 101.3].map(Data::Float)
    );
}
