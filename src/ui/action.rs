//! What the menus, the shortcuts and the palette offer: one list for all three.

use eframe::egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::settings::ThemeChoice;
use crate::check::FixKind;
use crate::model::{Field, Kind};
use crate::store::Layout;

/// What the centre of the window shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Convert,
    ManyValues,
    Units,
    Table(Kind),
    Graph,
    Problems,
    Review,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    NewRegistry,
    Open,
    OpenBuiltin,
    Save,
    SaveAs,
    ChooseUpstream,
    Update,
    ExportTable,
    ImportTable,
    Quit,
    Undo,
    Redo,
    NewUnit,
    AddUnitList,
    New,
    CopyRows,
    Duplicate,
    Delete,
    AddInverse,
    BuildOn,
    Fix(FixKind),
    Find,
    FocusForm,
    CloseForm,
    Back,
    Forward,
    Show(View),
    ReviewAgainstGit,
    ReviewAgainstUpstream,
    ReviewFolders,
    Theme(ThemeChoice),
    ZoomIn,
    ZoomOut,
    ZoomReset,
    Palette,
    Help,
}

/// What [`Action::BuildOn`] adds to an entry.
pub struct NextEntry {
    pub label: &'static str,
    pub kind: Kind,
    /// The field by which the new entry links to the one that it builds on.
    pub link: Field,
}

impl NextEntry {
    pub fn after(kind: Kind, layout: Layout) -> Option<Self> {
        // The register states each conversion under an aspect.
        let conversion = if layout.is_tables() {
            Kind::AspectConversion
        } else {
            Kind::Conversion
        };
        let (label, kind, link) = match kind {
            Kind::Reference => ("Add a scale", Kind::Scale, Field::Reference),
            Kind::Scale => ("Add a conversion", conversion, Field::From),
            Kind::Aspect => ("Add an alias", Kind::Alias, Field::Target),
            _ => return None,
        };
        layout.has_kind(kind).then_some(Self { label, kind, link })
    }
}

impl View {
    pub fn title(self) -> &'static str {
        match self {
            Self::Convert => "Convert",
            Self::ManyValues => "Many values",
            Self::Units => "Units",
            Self::Table(kind) => kind.title(),
            Self::Graph => "Graph",
            Self::Problems => "Problems",
            Self::Review => "Review",
        }
    }
}

impl Action {
    /// Each menu, as groups of actions with a line between them.
    pub const MENUS: [(&str, &[&[Self]]); 4] = [
        (
            "File",
            &[
                &[Self::NewRegistry, Self::Open, Self::OpenBuiltin],
                &[Self::Save, Self::SaveAs],
                &[Self::Update, Self::ChooseUpstream],
                &[Self::ExportTable, Self::ImportTable],
                &[Self::Quit],
            ],
        ),
        (
            "Edit",
            &[
                &[Self::Undo, Self::Redo],
                &[
                    Self::NewUnit,
                    Self::AddUnitList,
                    Self::New,
                    Self::CopyRows,
                    Self::Duplicate,
                    Self::BuildOn,
                    Self::AddInverse,
                    Self::Delete,
                ],
                &[
                    Self::Fix(FixKind::Errors),
                    Self::Fix(FixKind::Warnings),
                    Self::Fix(FixKind::Roundings),
                ],
                &[Self::Find, Self::FocusForm, Self::CloseForm],
            ],
        ),
        (
            "View",
            &[
                &[
                    Self::Show(View::Convert),
                    Self::Show(View::ManyValues),
                    Self::Show(View::Units),
                    Self::Show(View::Table(Kind::Scale)),
                    Self::Show(View::Graph),
                    Self::Show(View::Problems),
                    Self::Show(View::Review),
                ],
                &[
                    Self::ReviewAgainstUpstream,
                    Self::ReviewAgainstGit,
                    Self::ReviewFolders,
                ],
                &[Self::Back, Self::Forward],
                &[
                    Self::Theme(ThemeChoice::Light),
                    Self::Theme(ThemeChoice::Dark),
                    Self::Theme(ThemeChoice::System),
                ],
                &[Self::ZoomIn, Self::ZoomOut, Self::ZoomReset],
            ],
        ),
        ("Help", &[&[Self::Palette, Self::Help]]),
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        let in_menus = Self::MENUS
            .into_iter()
            .flat_map(|(_, groups)| groups)
            .flat_map(|group| group.iter().copied());
        in_menus.chain(
            Kind::ALL
                .into_iter()
                .filter(|&kind| kind != Kind::Scale)
                .map(|kind| Self::Show(View::Table(kind))),
        )
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::NewRegistry => "New registry…",
            Self::Open => "Open…",
            Self::ChooseUpstream => "Choose the upstream…",
            Self::Update => "Update from upstream…",
            Self::ReviewAgainstUpstream => "Review against upstream",
            Self::OpenBuiltin => "Open the built-in registry",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::ExportTable => "Export table…",
            Self::ImportTable => "Import into table…",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::NewUnit => "New unit…",
            Self::AddUnitList => "Add a list of units…",
            Self::CopyRows => "Copy rows as text",
            Self::New => "New entry",
            Self::Duplicate => "Duplicate entry",
            Self::Delete => "Delete entry…",
            Self::AddInverse => "Add the inverse",
            Self::BuildOn => "Add its scale, conversion or alias",
            Self::Fix(FixKind::Errors) => "Fix errors",
            Self::Fix(FixKind::Warnings) => "Fix warnings and notes",
            Self::Fix(FixKind::Roundings) => "Make roundings exact",
            Self::Find => "Go to the view's first field",
            Self::FocusForm => "Go to the form",
            Self::CloseForm => "Close the form",
            Self::Back => "Back",
            Self::Forward => "Forward",
            Self::Show(view) => view.title(),
            Self::Theme(ThemeChoice::Light) => "Light theme",
            Self::Theme(ThemeChoice::Dark) => "Dark theme",
            Self::Theme(ThemeChoice::System) => "Theme of the system",
            Self::ReviewAgainstGit => "Review against git",
            Self::ReviewFolders => "Review two folders",
            Self::ZoomIn => "Zoom in",
            Self::ZoomOut => "Zoom out",
            Self::ZoomReset => "Actual size",
            Self::Palette => "Search commands and entries…",
            Self::Help => "Terms and shortcuts",
        }
    }

    /// The shortcut as it is shown, or nothing.
    pub fn keys(self, context: &Context) -> String {
        let text = |shortcut: KeyboardShortcut| {
            let key = shortcut.logical_key;
            context
                .format_shortcut(&shortcut)
                .replace(key.name(), key.symbol_or_name())
        };
        self.shortcut().map(text).unwrap_or_default()
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        const COMMAND: Modifiers = Modifiers::COMMAND;
        const SHIFTED: Modifiers = COMMAND.plus(Modifiers::SHIFT);
        let (modifiers, key) = match self {
            Self::Open => (COMMAND, Key::O),
            Self::Save => (COMMAND, Key::S),
            Self::SaveAs => (SHIFTED, Key::S),
            Self::Quit => (COMMAND, Key::Q),
            Self::Undo => (COMMAND, Key::Z),
            Self::Redo => (SHIFTED, Key::Z),
            Self::New => (COMMAND, Key::N),
            Self::NewUnit => (SHIFTED, Key::N),
            Self::Show(View::Units) => (COMMAND, Key::Num7),
            Self::Duplicate => (COMMAND, Key::D),
            Self::Delete => (SHIFTED, Key::D),
            Self::AddInverse => (COMMAND, Key::I),
            Self::BuildOn => (COMMAND, Key::B),
            Self::Find => (COMMAND, Key::F),
            Self::FocusForm => (COMMAND, Key::E),
            Self::CloseForm => (COMMAND, Key::W),
            Self::Back => (COMMAND, Key::OpenBracket),
            Self::Forward => (COMMAND, Key::CloseBracket),
            Self::Show(View::Convert) => (COMMAND, Key::Num1),
            Self::Show(View::ManyValues) => (COMMAND, Key::Num2),
            Self::Show(View::Table(Kind::Scale)) => (COMMAND, Key::Num3),
            Self::Show(View::Graph) => (COMMAND, Key::Num4),
            Self::Show(View::Problems) => (COMMAND, Key::Num5),
            Self::Show(View::Review) => (COMMAND, Key::Num6),
            Self::ZoomIn => (COMMAND, Key::Plus),
            Self::ZoomOut => (COMMAND, Key::Minus),
            Self::ZoomReset => (COMMAND, Key::Num0),
            Self::Palette => (COMMAND, Key::K),
            Self::Help => (Modifiers::NONE, Key::F1),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_actions_share_a_shortcut_or_a_label() {
        let actions: Vec<_> = Action::all().collect();
        for (index, action) in actions.iter().enumerate() {
            for other in &actions[..index] {
                assert_ne!(action.label(), other.label());
                assert!(
                    action.shortcut().is_none() || action.shortcut() != other.shortcut(),
                    "{action:?} and {other:?}"
                );
            }
        }
    }
}
