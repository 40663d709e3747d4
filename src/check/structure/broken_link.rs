//! A link that leads to no entry, or to one of the wrong kind.

use rustc_hash::FxHashMap;

use crate::check::audit::{Audit, Check};
use crate::check::fault::{LinkEnd, Remedy, StructureFault};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::{Field, Kind, Registry, Type, Uid};

pub const RULE: Rule = Rule::error(
    "broken-link",
    "A link leads nowhere",
    "A link has a UUID that no entry has, or leads to the wrong kind of entry. A conversion \
     with such a link is never used.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    let unreadable: Vec<_> = audit
        .folder
        .own_files()
        .filter(|file| file.fault().is_some())
        .collect();
    // Every entry with the same broken link joins one finding.
    let mut findings = FxHashMap::<&Uid, usize>::default();
    for (id, entry) in registry.all() {
        for (field, link) in entry.links() {
            let found = registry.resolve(link).map(|target| registry[target].kind());
            if found.is_some_and(|kind| allows(field.value_type(), kind)) {
                continue;
            }
            audit.distrust([id]);
            // What an unreadable file defines is missing for a reason that has been reported.
            if found.is_none()
                && unreadable
                    .iter()
                    .any(|file| file.is_unreadable_and_mentions(&link.name))
            {
                continue;
            }
            let namesake = namesake(registry, field, link);
            let index = *findings.entry(link).or_insert(audit.raised.len());
            if let Some(raised) = audit.raised.get_mut(index) {
                raised.entries.push(id);
            } else {
                let leads = match (found, namesake) {
                    (Some(kind), _) => LinkEnd::WrongKind(kind),
                    (None, Some(_)) => LinkEnd::Namesake,
                    (None, None) => LinkEnd::Nowhere,
                };
                audit
                    .raise(
                        &RULE,
                        id,
                        StructureFault::BrokenLink {
                            field,
                            link: link.clone(),
                            leads,
                        },
                    )
                    .in_field(field);
            }
            if let Some(right) = namesake {
                let relinked = entry.get(field).map_uids(&|uid| {
                    if uid == link {
                        right.clone()
                    } else {
                        uid.clone()
                    }
                });
                audit.raised[index].offer(
                    Remedy::Relink(right.name.clone()),
                    [Repair::Set(id, field, relinked)],
                );
            }
        }
    }
}

/// The identifier of the entry with a link's name, if the field could link to that.
fn namesake<'a>(registry: &'a Registry, field: Field, link: &Uid) -> Option<&'a Uid> {
    let entry = &registry[registry.by_name(&link.name)?];
    if allows(field.value_type(), entry.kind()) {
        entry.uid()
    } else {
        None
    }
}

fn allows(value_type: Type, kind: Kind) -> bool {
    match value_type {
        Type::Link(kinds) => kinds.contains(&kind),
        Type::List(item) => allows(*item, kind),
        Type::Row(parts) => parts.iter().any(|part| allows(part.value_type, kind)),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Value;

    fn leading_to(target: Value) -> Sketch {
        units("a b").converts(&["a b 2"]).with(Field::To, target)
    }

    #[test]
    fn a_link_needs_an_entry_of_the_right_kind() {
        fires(
            &RULE,
            leading_to(link("ml_c_ratio")),
            "a → ml_c_ratio",
            "does not exist",
        );
        fires(
            &RULE,
            leading_to(link("local_b")),
            "a → unit b",
            "of the kind “reference”",
        );
        spares(&RULE, leading_to(link("ml_b_ratio")));
    }

    #[test]
    fn a_wrong_uuid_is_mended_by_the_name() {
        let wrong = Value::Uid(Uid {
            name: "ml_b_ratio".into(),
            uuid: uuid::Uuid::from_u128(5),
        });
        let twice = leading_to(wrong.clone())
            .converts(&["b a 1/2"])
            .with(Field::From, wrong);
        assert_eq!(
            fires_with_fix(&RULE, twice, "a → ml_b_ratio", "not that entry's UUID")
                .entries
                .len(),
            2
        );
    }
}
