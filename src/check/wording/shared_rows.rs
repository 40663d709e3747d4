//! In the mlayer.org layouts many entries take their dimensions from one row of a table. A copy in
//! the concept layout still knows which.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use smol_str::SmolStr;

use crate::check::finding::Finding;
use crate::model::{EntryId, Field, Registry};
use crate::store::Locator;

/// A row's id, and the exponents that an entry has from it.
type SharedRow<'a> = (SmolStr, &'a str);

/// Where every entry that uses a row is faulted for it, the row is the one mistake.
pub fn merge(registry: &Registry, locator: &Locator<'_>, findings: Vec<Finding>) -> Vec<Finding> {
    let row_of = |finding: &Finding| match finding.field {
        Some(Field::Dimensions) => shared_row(registry, locator, *finding.entries.first()?),
        _ => None,
    };
    let faulted: Vec<_> = findings.iter().filter_map(row_of).collect();
    if faulted.is_empty() {
        return findings;
    }
    let mut unfaulted = BTreeMap::<SharedRow<'_>, isize>::new();
    for row in registry
        .all()
        .filter_map(|(id, _)| shared_row(registry, locator, id))
    {
        *unfaulted.entry(row).or_default() += 1;
    }
    for row in faulted {
        *unfaulted.entry(row).or_default() -= 1;
    }
    let (mut kept, mut merged) = (Vec::new(), BTreeMap::new());
    for finding in findings {
        match row_of(&finding) {
            Some(row) if unfaulted[&row] == 0 => match merged.entry(row) {
                Entry::Vacant(first) => {
                    let location = locator
                        .dimensions_row(&first.key().0)
                        .unwrap_or(finding.location.clone());
                    first.insert(Finding {
                        location,
                        ..finding
                    });
                }
                Entry::Occupied(first) => join(first.into_mut(), finding),
            },
            _ => kept.push(finding),
        }
    }
    kept.extend(merged.into_values());
    kept
}

fn join(first: &mut Finding, other: Finding) {
    first.entries.extend(other.entries);
    if let (Some(fix), Some(more)) = (&mut first.fix, other.fix) {
        fix.repairs.extend(more.repairs);
    }
}

/// A reference has its dimensions from the row of a scale that states none itself.
fn shared_row<'a>(
    registry: &'a Registry,
    locator: &Locator<'_>,
    id: EntryId,
) -> Option<SharedRow<'a>> {
    let exponents = Some(registry[id].text(Field::Dimensions)).filter(|own| !own.is_empty())?;
    let inheriting = registry
        .scales_of(id)
        .iter()
        .filter(|&&scale| registry[scale].link(Field::System).is_none());
    let row = [&id]
        .into_iter()
        .chain(inheriting)
        .find_map(|&own| locator.record(own)?.kept_cell("system_dimensions_id"))?;
    Some((row, exponents))
}
