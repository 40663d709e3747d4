//! A name that the reference implementation does not know, where that does harm or can be helped.

use super::beyond_reference;
use crate::check::audit::{Audit, Check};
use crate::check::fault::{FormulaFault, Remedy};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::formula::foreign_names;
use crate::model::Field;

pub const RULE: Rule = Rule::warning(
    "foreign-name",
    "A formula uses a name that other programs lack",
    "The formula uses a name that the reference implementation does not know, such as math.pi for \
     number.pi. In a parameter that stops the whole registry from loading there.",
);

pub const CHECK: Check = Check::new(&[&RULE, &beyond_reference::RULE], run);

fn run(audit: &mut Audit<'_>) {
    // Another program reads that layout, and it has `math`.
    if audit.folder.layout().is_tables() {
        return;
    }
    for (mapping, _) in audit.sound_functions() {
        let entry = &audit.registry[mapping.id];
        let parameters = entry.get(Field::Parameters).items().iter();
        let mut in_parameters = parameters.flat_map(|row| foreign_names(row.item(1).as_str()));
        let (name, field) = match (
            in_parameters.next(),
            foreign_names(entry.text(Field::Function)).next(),
        ) {
            (Some(name), _) => (name, Field::Parameters),
            (None, Some(name)) => (name, Field::Function),
            (None, None) => continue,
        };
        let source = entry.source();
        let respelt = source.without_foreign_parameters().filter(|own| {
            field == Field::Parameters || foreign_names(&own.function).next().is_none()
        });
        let fault = FormulaFault::ForeignName {
            name: name.into(),
            stops_loading: field == Field::Parameters,
        };
        let is_avoidable = respelt.is_some() || field == Field::Parameters;
        let rule = if is_avoidable {
            &RULE
        } else {
            &beyond_reference::RULE
        };
        let repair = respelt.map(|source| Repair::SetFunction(mapping.id, source));
        audit
            .raise(rule, mapping.id, fault)
            .in_field(field)
            .offer(Remedy::Respell, repair);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_constant_is_respelt_and_a_logarithm_leaves_the_parameters() {
        let with = |factor: &str| units("a b").converts(&[&format!("a b {factor}")]);
        fires_with_fix(
            &RULE,
            with("math.pi/180"),
            "a → b",
            "cannot load this registry",
        );
        fires_with_fix(
            &RULE,
            with("si.deka*math.sqrt(2*math.tau)"),
            "a → b",
            "si.deka",
        );
        fires_with_fix(&RULE, with("math.log(10)/20"), "a → b", "math.log");
        spares(&RULE, with("number.pi*si.deca"));
        let source = crate::formula::Source {
            function: "lambda x: ab*a**math.exp(x*(1+math.e))".into(),
            parameters: vec![
                ("a".into(), "math.log(10)".into()),
                ("ab".into(), "2".into()),
            ],
        };
        assert_eq!(
            source.without_foreign_parameters().unwrap().function,
            "lambda x: ab*(math.log(10))**(number.e**(x*(1+number.e)))"
        );
    }
}
