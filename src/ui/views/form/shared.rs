//! What else an edit reaches, in the mlayer.org layouts, which state some facts for several entries.

use eframe::egui::Ui;

use crate::model::{Dimensions, EntryId, Field, Mapping, Registry};
use crate::ui::env::Env;
use crate::ui::widgets;

/// The most aspects that are named.
const MAX_ASPECTS: usize = 6;

pub fn show(ui: &mut Ui, env: &Env<'_>, id: EntryId, field: Field) {
    let registry = env.registry();
    if !env.session.workspace.folder().layout().is_tables() || registry.get(id).is_none() {
        return;
    }
    let text = match field {
        Field::Function => repeats(registry, id),
        Field::Dimensions => Some(dimensions(registry, id).into()),
        _ => None,
    };
    if let Some(text) = text {
        widgets::aside(ui, text);
    }
}

fn repeats(registry: &Registry, id: EntryId) -> Option<String> {
    let own = registry
        .mapping(id)
        .filter(|own| own.from_aspect == own.to_aspect)?;
    let source = registry[id].source();
    let is_repeat = |other: &&Mapping| {
        other.id != id
            && (other.from, other.to, other.is_cast, other.from_aspect)
                == (own.from, own.to, own.is_cast, other.to_aspect)
            && registry[other.id].source().means_the_same_as(&source)
    };
    let others = registry
        .mappings_at(registry.quieter_end(own))
        .filter(is_repeat);
    let aspects: Vec<_> = others
        .filter_map(|other| Some(registry.name(other.to_aspect?)))
        .take(MAX_ASPECTS)
        .collect();
    (!aspects.is_empty()).then(|| {
        format!(
            "Repeated under {}. A correction is made there too.",
            aspects.join(", ")
        )
    })
}

fn dimensions(registry: &Registry, id: EntryId) -> &'static str {
    let mut scales = registry.scales_of(id).iter().chain([&id]);
    let stated = registry[id].text(Field::Dimensions);
    if !stated.is_empty() && stated.parse::<Dimensions>().is_err() {
        "These dimensions cannot be read. A correction is made for every scale that has them."
    } else if scales.any(|&scale| {
        registry.is_systematic(scale)
            && registry
                .placement(scale)
                .is_some_and(|own| own.stated_by == id)
    }) {
        "This is the systematic scale of these dimensions, so a correction is made for every scale that has them."
    } else {
        "A change is for this scale alone. To correct all that share these dimensions, edit their systematic scale."
    }
}
