//! The dimensions and the size that a compound symbol spells, offered while it is typed.

use eframe::egui::Ui;
use smol_str::SmolStr;

use super::OpenEntry;
use crate::convert::{CoherentSize, Converter, coherent_size};
use crate::edit::Edit;
use crate::model::{Field, Value, typeset_symbol};
use crate::ui::background::Computed;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::widgets::{self, Icon};

#[derive(Default)]
pub struct DimensionsProposal {
    spelt: Computed<(Generation, SmolStr), Option<CoherentSize>>,
}

impl DimensionsProposal {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        OpenEntry { id, entry, .. }: OpenEntry<'_>,
    ) {
        let symbol = SmolStr::from(entry.text(Field::Symbol));
        let spelt = self
            .spelt
            .get(env.workers, (env.generation(), symbol.clone()), || {
                let converter = env.converter().clone();
                move |_: &_| spelt_by(&converter, &symbol)
            });
        let (registry, folder) = (env.registry(), env.session.workspace.folder());
        let Some(CoherentSize { dimensions, size }) = spelt.as_deref().and_then(Option::as_ref)
        else {
            return;
        };
        let Some(system) = registry.get(dimensions.system) else {
            return;
        };
        // A unit that conversions place already needs no second account of its size.
        let is_joined = || {
            registry
                .scales_of(id)
                .iter()
                .any(|&scale| !registry.leaving(scale).is_empty())
        };
        let stated = entry.text(Field::Dimensions);
        if stated.parse().as_ref() == Ok(&dimensions.exponents)
            || stated.is_empty() && is_joined()
            || !folder.offers(id, Field::Dimensions)
        {
            return;
        }
        let units = registry.typeset_dimensions(dimensions);
        let label = if size.is_one() {
            format!("Set its dimensions to {units}")
        } else {
            format!("Set its size to {} {units}", size.concise())
        };
        if widgets::clicked_once(&widgets::button(ui, Icon::WandSparkles, &label))
            && self.spelt.is_current()
        {
            let mut values = vec![
                (Field::System, system.get(Field::Uid).clone()),
                (
                    Field::Dimensions,
                    Value::text(dimensions.exponents.to_string()),
                ),
            ];
            values.extend(
                Value::from_fraction(size)
                    .filter(|_| folder.offers(id, Field::Prefix))
                    .map(|size| (Field::Prefix, size)),
            );
            env.edit(Edit::several(
                "set dimensions",
                values
                    .into_iter()
                    .map(|(field, value)| Edit::Set { id, field, value }),
            ));
        }
    }
}

/// None for a size with π in it, which the entry could not state.
fn spelt_by(converter: &Converter, symbol: &str) -> Option<CoherentSize> {
    let unit = converter.reader().first_unit(&typeset_symbol(symbol))?;
    let is_compound = unit.is_compound() && unit.terms.iter().all(|term| term.scale().is_some());
    coherent_size(converter.network(), &unit.terms)
        .filter(|own| is_compound && own.size.to_rational().is_some())
}
