use eframe::egui::{Context, RawInput};
use rustc_hash::FxHashMap;

use super::fit::{FilledColumn, TableFit};
use super::grid::text_width;
use super::rows::AllRows;
use crate::edit::Workspace;
use crate::model::Kind;
use crate::ui::session::Indexed;
use crate::ui::theme;

/// What a window of 1024 points leaves to a table, beside the navigation and a form.
const NARROW: f32 = 420.0;

/// The rows that look like another row in a narrow table, though their cells say something else.
fn rows_that_look_alike(workspace: &Workspace) -> Vec<String> {
    let (context, indexed, mut alike) =
        (Context::default(), Indexed::of(workspace, None), Vec::new());
    theme::install(&context);
    let mut output = context.run_ui(RawInput::default(), |ui| {
        for kind in Kind::ALL {
            let all = AllRows::new(indexed.clone(), workspace.saved(), None, kind);
            let (fit, mut seen) = (
                TableFit::new(&all.columns, text_width(NARROW, false)),
                FxHashMap::default(),
            );
            for row in &all.rows {
                let drawn = |&(column, width): &(FilledColumn, f32)| {
                    let galley = fit.lay_out(ui, &row.cells[column.index], width);
                    galley
                        .rows
                        .iter()
                        .map(|line| line.text())
                        .collect::<String>()
                };
                let looks: Vec<_> = fit.columns.iter().map(drawn).collect();
                let whole: Vec<_> = row.cells.iter().map(|cell| &cell.text).collect();
                if seen
                    .insert(looks.clone(), whole.clone())
                    .is_some_and(|other| other != whole)
                {
                    alike.push(looks.join(" | "));
                }
            }
        }
    });
    output.textures_delta.clear();
    alike
}

#[test]
fn no_two_rows_of_the_built_in_registry_look_the_same() {
    assert_eq!(rows_that_look_alike(&Workspace::builtin()), [""; 0]);
}

mod corpus {
    use super::*;

    #[test]
    #[ignore = "needs MLAYER_CORPUS"]
    fn no_two_rows_of_a_published_registry_look_the_same() {
        let corpus = std::path::PathBuf::from(std::env::var_os("MLAYER_CORPUS").unwrap());
        let alike_in = |name| rows_that_look_alike(&Workspace::open(&corpus.join(name)).unwrap());
        assert_eq!(alike_in("concept-0.3.0"), [""; 0]);

        // The register gives two of its references one name and one symbol.
        let alike = alike_in("mlayer-org-0.3.0");
        assert_eq!(alike.len(), 1, "{alike:?}");
        assert!(
            alike[0].contains("British thermal unit (IT) per pound"),
            "{alike:?}"
        );
    }
}
