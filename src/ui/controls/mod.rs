//! Widgets that know the registry, and that several views share.

mod confirmation;
mod conversion;
mod entry_choice;
mod file_choice;
mod findings;
mod following;
mod line_editor;
mod live_text;
mod offers;
mod path_field;

pub use confirmation::{confirmation_badge, confirmation_colour, standing};
pub use conversion::{aspect_options, cautions, digits, notes, syntax_option};
pub use entry_choice::EntryChoice;
pub use file_choice::file_menu;
pub use findings::{contrast, finding_buttons, finding_notice};
pub use line_editor::LineEditor;
pub use live_text::live_text;
pub use offers::{offers, reserve_offer_keys};
pub use path_field::{PathField, PathKind, in_documents};
