//! An identifier that does not follow the naming convention.

use crate::check::audit::{Audit, Check};
use crate::check::fault::CareFault;
use crate::check::rule::Rule;
use crate::model::{Field, breach_of_convention};

pub const RULE: Rule = Rule::note(
    "naming-convention",
    "An identifier breaks the naming convention",
    "Identifiers of aspects and scales start with ml_, those of scales name their type, those \
     of references start with a system or family, and those of systems end in _system.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, entry) in audit.registry.all() {
        // The mlayer.org register has a convention of its own, which its entries keep in a copy.
        if let Some(breach) = breach_of_convention(entry)
            && audit
                .locator
                .record(id)
                .is_some_and(|record| !record.is_imported())
        {
            audit
                .raise(&RULE, id, CareFault::Naming { entry: id, breach })
                .in_field(Field::Uid);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Kind;

    #[test]
    fn an_aspect_starts_with_ml() {
        let aspect = |name| units("").add(Kind::Aspect, name, [(Field::Name, text("span"))]);
        fires(
            &RULE,
            aspect("my_span"),
            "span",
            "should start with “ml_”, but is my_span",
        );
        spares(&RULE, aspect("ml_span"));
    }

    #[test]
    fn a_scale_names_its_type() {
        fires(
            &RULE,
            units("a").typed("a", "interval"),
            "unit a",
            "the suffix “_interval”",
        );
        spares(&RULE, units("a"));
    }
}
