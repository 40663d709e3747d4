//! The small set of widgets that every view is built from. They know nothing of a registry.

mod buttons;
mod fields;
mod fractions;
mod keyboard;
mod layout;
mod list;
mod messages;
mod text;
mod typeset;

pub use buttons::*;
pub use fields::*;
pub use fractions::*;
pub use keyboard::*;
pub use layout::*;
pub use list::*;
pub use lucide_icons::Icon;
pub use messages::*;
pub use text::*;
pub use typeset::*;
