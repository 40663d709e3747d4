//! A link with the right UUID and an old name.

use crate::check::audit::{Audit, Check};
use crate::check::fault::{Remedy, StructureFault};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::Uid;

pub const RULE: Rule = Rule::formal_error(
    "stale-link",
    "A link has an outdated name",
    "A link has the right UUID but not the name of the entry. This program follows the UUID; \
     the reference implementation needs both to match.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    let current = |link: &Uid| {
        registry
            .resolve(link)
            .and_then(|target| registry[target].uid())
            .unwrap_or(link)
            .clone()
    };
    for (id, entry) in registry.all() {
        let stale = entry
            .links()
            .into_iter()
            .filter(|(_, link)| current(link) != **link);
        let (fields, links): (Vec<_>, Vec<_>) =
            stale.map(|(field, link)| (field, link.clone())).unzip();
        if !fields.is_empty() && audit.is_sound(id) {
            let repairs = fields
                .iter()
                .map(|&field| Repair::Set(id, field, entry.get(field).map_uids(&current)));
            audit
                .raise(&RULE, id, StructureFault::StaleLinks(links))
                .in_field(fields[0])
                .offer(Remedy::UpdateNames, repairs);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Field;

    #[test]
    fn only_the_identifier_s_name_counts() {
        let registry = || units("a b").converts(&["a b 2"]);
        fires_with_fix(
            &RULE,
            registry().edited("conversion", "ml_b_ratio", "ml_old_ratio"),
            "a → b",
            "now called ml_b_ratio",
        );
        spares(&RULE, registry().on_unit("b", Field::Name, text("renamed")));
    }
}
