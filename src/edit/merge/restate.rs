//! Our conversions that an upstream has taken in another form.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Adjustment, MergeNote};
use crate::edit::Edit;
use crate::model::{Entry, Field, Kind, Value};
use crate::store::merge::Sides;
use crate::store::{Draft, Folder, StoreError};

/// A register takes a conversion that holds under any aspect as one for each aspect. Ours is then
/// stated in the same way, so that their copies are merged with it and do not hide behind it.
pub fn restate_conversions(sides: &mut Sides<Folder>) -> Result<Vec<MergeNote>, StoreError> {
    let identities = |folder: &Folder| -> FxHashSet<_> {
        folder
            .entries()
            .map(|(_, entry)| entry.identity())
            .collect()
    };
    let known = sides.each_ref().map(identities);
    let ends = |entry: &Entry| {
        [Field::From, Field::To].map(|field| entry.link(field).map(|link| link.uuid))
    };
    let mut aspects = FxHashMap::<_, Vec<_>>::default();
    for (_, entry) in sides.theirs.entries() {
        let is_new = [&known.base, &known.ours]
            .iter()
            .all(|side| !side.contains(&entry.identity()));
        if entry.kind() == Kind::AspectConversion && is_new {
            aspects
                .entry(ends(entry))
                .or_default()
                .push(entry.get(Field::Aspect).clone());
        }
    }
    let (ours, mut edits, mut notes) = (sides.ours.index(None), Vec::new(), Vec::new());
    for (id, entry) in ours.of_kind(Kind::Conversion) {
        let is_ours_alone = [&known.base, &known.theirs]
            .iter()
            .all(|side| !side.contains(&entry.identity()));
        let is_known = |aspect: &Value| {
            aspect
                .as_uid()
                .is_some_and(|link| ours.resolve(link).is_some())
        };
        if let Some(aspects) = aspects
            .get(&ends(entry))
            .filter(|own| is_ours_alone && own.iter().all(is_known))
        {
            edits.push(Edit::Delete([id].into()));
            edits.extend(aspects.iter().map(|aspect| Edit::Create {
                path: None,
                draft: Draft::new(
                    Kind::AspectConversion,
                    &[&[(Field::Aspect, aspect.clone())], entry.values()].concat(),
                ),
            }));
            notes.push(MergeNote::new(&ours, id, Adjustment::Restated));
        }
    }
    Edit::several("restate", edits).apply(&mut sides.ours)?;
    Ok(notes)
}
