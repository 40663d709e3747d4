//! An aspect relation whose two sides have different dimensions.

use crate::check::audit::{Audit, Check};
use crate::check::fault::NumberFault;
use crate::check::rule::Rule;
use crate::model::{Dimensions, EntryId, Field, Kind};

pub const RULE: Rule = Rule::error(
    "relation-mismatch",
    "The two sides of a relation differ in dimension",
    "The two sides of an aspect relation must have the same dimension.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for &id in audit.registry.ids(Kind::AspectRelation) {
        if let Some(fault) = mismatch(audit, id) {
            audit.raise(&RULE, id, fault).in_field(Field::Factors);
        }
    }
}

fn mismatch(audit: &Audit<'_>, relation: EntryId) -> Option<NumberFault> {
    let dimension = |aspect| {
        if audit.is_sound(aspect) {
            audit.registry.aspect_dimension(aspect)
        } else {
            None
        }
    };
    let equation = audit.registry.equation(relation)?;
    let mut product = Dimensions::default();
    for factor in &equation.factors {
        product = product.times(&dimension(factor.aspect)?, factor.exponent)?;
    }
    let stated = dimension(equation.result)?;
    (stated != product).then_some(NumberFault::RelationDimensions {
        result: equation.result,
        stated,
        product,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Value;

    #[test]
    fn the_exponents_must_add_up() {
        let area_as_power = |exponent| {
            let factors = Value::List(vec![Value::List(vec![link("ml_span"), text(exponent)])]);
            let values = [
                (Field::Name, text("square")),
                (Field::ResultAspect, link("ml_area")),
                (Field::Factors, factors),
            ];
            units("")
                .aspects("span area")
                .set("ml_span", Field::Dimension, text("[0, 1, 0, 0, 0, 0, 0]"))
                .set("ml_area", Field::Dimension, text("[0, 2, 0, 0, 0, 0, 0]"))
                .add(Kind::AspectRelation, "ml_square", values)
        };
        fires(
            &RULE,
            area_as_power("3"),
            "square",
            "area is L², but the product of the factors is L³",
        );
        spares(&RULE, area_as_power("2"));
    }
}
