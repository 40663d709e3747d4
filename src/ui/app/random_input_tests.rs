//! The window under seeded random keys and clicks.

use std::collections::BTreeSet;
use std::time::Duration;

use eframe::egui::accesskit::Role;
use eframe::egui::{Event, Key, Modifiers, Ui};
use egui_kittest::kittest::NodeT;
use egui_kittest::{Harness, Node};
use proptest::prelude::{Just, Strategy, prop_oneof};
use proptest::sample::{Index, select};

use super::Workbench;
use crate::edit::Follower;
use crate::model::{EntryId, Field};
use crate::store::{Folder, Layout};
use crate::testing::{bytes_of, motley_registry, on_disk, register, seeded, small_registry};
use crate::ui::command::Command;
use crate::ui::dialogs::Dialog;

#[derive(Clone, Debug)]
enum Gesture {
    Type(&'static str),
    Press(Modifiers, Key),
    /// On one of the controls or cells in sight.
    Click(Index, Modifiers),
    /// Into one of the text fields in sight.
    Enter(Index),
}

/// What leads out of the registry, or off the subject.
const AVOIDED: [&str; 10] = [
    "File",
    "View",
    "Help",
    "Browse",
    "Search",
    "Convert",
    "Many values",
    "Git",
    "Folders",
    "Submit",
];

/// Each passes through other valid texts while it is typed.
const TEXTS: [&str; 5] = ["12.5", "1/30", "2*3**2", "-1e3", "lambda x: 2*x+x**2"];

struct Sitting {
    harness: Harness<'static, Option<Workbench>>,
}

fn gestures() -> impl Strategy<Value = Vec<Gesture>> {
    use Key::*;
    let press = |modifiers, keys: &'static [Key]| {
        select(keys).prop_map(move |key| Gesture::Press(modifiers, key))
    };
    let gesture = prop_oneof![
        6 => select(&["a", "2", "-", "1", ".", "/", "m", " ", "é", "0", "{"][..]).prop_map(Gesture::Type),
        7 => press(Modifiers::NONE, &[Enter, Enter, Tab, Tab, Escape, ArrowDown, ArrowDown, ArrowUp, Backspace, Delete, F2, Space]),
        1 => press(Modifiers::SHIFT, &[ArrowDown, Tab]),
        3 => press(Modifiers::COMMAND, &[Z, Y, N, D, B, I, E, A, Num3, Num4, Num5, Num7]),
        6 => (proptest::arbitrary::any::<Index>(), prop_oneof![6 => Just(Modifiers::NONE), 1 => Just(Modifiers::SHIFT), 1 => Just(Modifiers::COMMAND)])
            .prop_map(|(index, modifiers)| Gesture::Click(index, modifiers)),
        3 => proptest::arbitrary::any::<Index>().prop_map(Gesture::Enter),
    ];
    proptest::collection::vec(gesture, 120)
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config { max_shrink_iters: 0, ..seeded(2) })]

    #[test]
    fn random_input_edits_only_the_focused_field_and_is_all_undone(gestures in gestures()) {
        for folder in [motley_registry(), register(Layout::Org2026)] {
            let directory = on_disk(&folder);
            let mut sitting = Sitting::open(directory.path());
            let start = sitting.folder();
            for gesture in [Gesture::Press(Modifiers::COMMAND, Key::Num3), Gesture::Press(Modifiers::NONE, Key::Enter)].iter().chain(&gestures) {
                sitting.make(gesture);
            }
            // The keys may have led through the menu to the built-in registry.
            proptest::prop_assume!(sitting.app().session.workspace.root().is_some());
            let workspace = &mut sitting.harness.state_mut().as_mut().unwrap().session.workspace;
            while workspace.undo_label().is_some() {
                workspace.undo();
            }
            let left = workspace.folder().differing_paths(&start);
            assert!(left.is_empty(), "undo did not restore {left:?}; the status is “{}”", sitting.app().status);
        }
    }

    #[test]
    fn typing_key_by_key_leaves_the_registry_that_pasting_does(
        row in 0usize..6,
        writings in proptest::collection::vec((proptest::arbitrary::any::<Index>(), select(&TEXTS[..])), 6),
    ) {
        for layout in [Layout::Concept, Layout::Org2025, Layout::Org2026] {
            let folder = match layout {
                Layout::Concept => small_registry("abc", &["a b 2", "b a 1/2", "b c 3", "c b 1/3"]),
                _ => register(layout),
            };
            let [typed, pasted] = [false, true].map(|is_pasted| {
                let directory = on_disk(&folder);
                let mut sitting = Sitting::open(directory.path());
                sitting.open_conversion(row);
                for (field, text) in &writings {
                    sitting.make(&Gesture::Enter(*field));
                    sitting.write(text, is_pasted);
                }
                sitting.folder()
            });
            assert_ne!(bytes_of(&typed), bytes_of(&folder), "nothing was written");
            assert_eq!(bytes_of(&typed), bytes_of(&pasted));
        }
    }
}

impl Sitting {
    fn open_conversion(&mut self, row: usize) {
        let registry = self.folder().index(None);
        let conversions = Vec::from_iter(registry.mappings().map(|mapping| mapping.id));
        let app = self.harness.state_mut().as_mut().unwrap();
        app.commands
            .push(Command::Reveal(conversions[row % conversions.len()]));
        self.settle();
    }

    /// Replaces the text of the field that has the keyboard.
    fn write(&mut self, text: &str, is_pasted: bool) {
        if self.focused_text().is_none_or(|label| label == "Filter") {
            return;
        }
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        let events = match is_pasted {
            true => vec![Event::Paste(text.into())],
            false => Vec::from_iter(text.chars().map(|key| Event::Text(key.into()))),
        };
        for event in events {
            self.harness.event(event);
            self.settle();
        }
    }

    fn open(root: &std::path::Path) -> Self {
        let root = root.to_owned();
        let show = move |ui: &mut Ui, app: &mut Option<Workbench>| match app {
            Some(app) => app.show(ui),
            None => *app = Some(Workbench::new(ui.ctx(), None, Some(root.clone()))),
        };
        let mut sitting = Self {
            harness: Harness::builder()
                .with_size([1024.0, 700.0])
                .build_ui_state(show, None),
        };
        sitting.settle();
        sitting
    }

    fn app(&self) -> &Workbench {
        self.harness.state().as_ref().unwrap()
    }

    fn folder(&self) -> Folder {
        self.app().session.workspace.folder().clone()
    }

    fn settle(&mut self) {
        let mut quiet_frames = 0;
        while quiet_frames < 2 {
            let was_idle = self
                .harness
                .state()
                .as_ref()
                .is_some_and(Workbench::is_idle);
            self.harness.step();
            quiet_frames = if was_idle && self.app().is_idle() {
                quiet_frames + 1
            } else {
                0
            };
            while self.app().is_working() {
                std::thread::sleep(Duration::from_millis(1));
            }
        }
        // A random path must not be written to.
        let app = self.harness.state_mut().as_mut().unwrap();
        if app
            .dialog
            .take_if(|dialog| matches!(dialog, Dialog::Path(_) | Dialog::Source(_)))
            .is_some()
        {
            self.settle();
        }
    }

    /// The label of the text field that has the keyboard.
    fn focused_text(&self) -> Option<String> {
        let mut nodes = self.harness.root().children_recursive();
        nodes
            .find(|node| node.is_focused() && is_text(node))
            .map(|node| label(&node))
    }

    fn click(&self, index: &Index, modifiers: Modifiers, is_wanted: impl Fn(&Node<'_>) -> bool) {
        let window = self.harness.ctx.content_rect();
        let is_in_sight = |node: &Node<'_>| {
            node.accesskit_node().bounding_box().is_some() && window.contains_rect(node.rect())
        };
        let is_avoided =
            |node: &Node<'_>| AVOIDED.iter().any(|start| label(node).starts_with(start));
        let nodes: Vec<_> = self
            .harness
            .root()
            .children_recursive()
            .filter(|node| is_wanted(node) && is_in_sight(node) && !is_avoided(node))
            .collect();
        if !nodes.is_empty() {
            index.get(&nodes).click_modifiers(modifiers);
        }
    }

    fn make(&mut self, gesture: &Gesture) {
        let (before, focused, selected) = (
            self.folder(),
            self.focused_text(),
            self.app().selection.current,
        );
        let (had_dialog, had_popup) = (
            self.app().dialog.is_some(),
            eframe::egui::Popup::is_any_open(&self.harness.ctx),
        );
        match gesture {
            Gesture::Type(text) => self.harness.event(Event::Text((*text).into())),
            Gesture::Press(modifiers, key) => self.harness.key_press_modifiers(*modifiers, *key),
            Gesture::Click(index, modifiers) => self.click(index, *modifiers, |node| {
                matches!(
                    node.accesskit_node().role(),
                    Role::Button | Role::CheckBox | Role::ComboBox | Role::Link | Role::Label
                )
            }),
            Gesture::Enter(index) => self.click(index, Modifiers::NONE, is_text),
        }
        self.settle();
        let changes = changes(&before, &self.folder());
        let context = format!("{gesture:?} in {focused:?} changed {changes:?}");
        match (gesture, &focused) {
            (Gesture::Type(_) | Gesture::Press(Modifiers::NONE, Key::Backspace), _) => {
                let (label, registry) =
                    (focused.as_deref().unwrap_or_default(), before.index(None));
                let mut entries: BTreeSet<_> = changes
                    .iter()
                    .filter(|(_, field)| *field != Field::Uid)
                    .map(|(id, _)| *id)
                    .collect();
                if let Some(id) =
                    selected.filter(|_| !label.contains(" of ") || label.starts_with("Exponent"))
                {
                    entries.remove(&id);
                    Follower::all_of(&registry, id)
                        .iter()
                        .for_each(|own| _ = entries.remove(&own.id));
                    // The tables state dimensions once for many scales.
                    assert!(
                        entries.is_empty() || label.starts_with("Exponent"),
                        "{context}"
                    );
                }
                assert!(
                    changes.iter().all(|(_, field)| may_change(label, *field)),
                    "{context}"
                );
            }
            (Gesture::Press(Modifiers::NONE, Key::Enter), Some(label))
                if !had_dialog
                    && !had_popup
                    && label != "Filter"
                    && !label.ends_with("in the table") =>
            {
                assert_eq!(self.focused_text(), focused, "Enter moved the keyboard");
            }
            (Gesture::Press(Modifiers::COMMAND, Key::Z | Key::Y), Some(label))
                if label == "Filter" =>
            {
                assert!(changes.is_empty(), "{context}")
            }
            (Gesture::Press(_, Key::ArrowUp | Key::ArrowDown | Key::Escape), _) => {
                assert!(changes.is_empty(), "{context}")
            }
            _ => {}
        }
    }
}

fn is_text(node: &Node<'_>) -> bool {
    matches!(
        node.accesskit_node().role(),
        Role::TextInput | Role::MultilineTextInput
    )
}

fn label(node: &Node<'_>) -> String {
    node.accesskit_node().label().unwrap_or_default()
}

/// Whether typing into a field with this label may change a field of an entry.
fn may_change(label: &str, field: Field) -> bool {
    let starts = |words: &[&str]| words.iter().any(|word| label.starts_with(word));
    starts(&[field.label()])
        || match field {
            // That of a new entry follows its name, and the tables derive the others.
            Field::Uid => starts(&["Name", "Symbol", "Rule"]),
            Field::Url => starts(&["Source"]),
            Field::Prefix | Field::PrefixedRoot | Field::PrefixedFactor => {
                starts(&["Symbol", "Factor", "Exponent"])
            }
            Field::Function | Field::Parameters => {
                starts(&["Factor", "Offset", "Formula", "Parameters"])
            }
            Field::Dimensions | Field::Dimension => starts(&["Exponent"]),
            _ => false,
        }
}

/// An entry that comes or goes counts as a change of its identifier.
fn changes(before: &Folder, after: &Folder) -> Vec<(EntryId, Field)> {
    let ids: BTreeSet<_> = before
        .entries()
        .chain(after.entries())
        .map(|(id, _)| id)
        .collect();
    let fields = |id| {
        before
            .entry(id)
            .zip(after.entry(id))
            .map_or(vec![Field::Uid], |(old, new)| old.differing_fields(new))
    };
    ids.into_iter()
        .flat_map(|id| fields(id).into_iter().map(move |field| (id, field)))
        .collect()
}
