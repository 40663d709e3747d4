//! A reference whose UCUM code is none.

use crate::check::audit::{Audit, Check};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;
use crate::convert::ucum_error;
use crate::model::{Field, Kind};

pub const RULE: Rule = Rule::warning(
    "invalid-ucum-code",
    "A UCUM code is not valid",
    "The code breaks UCUM's grammar, or has a unit that UCUM does not define, so other software \
     cannot read it.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, entry) in audit.registry.of_kind(Kind::Reference) {
        let code = entry.text(Field::UcumCode);
        if !code.is_empty()
            && let Some(error) = ucum_error(code)
        {
            let code = code.into();
            audit
                .raise(&RULE, id, StructureFault::InvalidUcumCode { code, error })
                .in_field(Field::UcumCode);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_code_follows_the_grammar_and_has_known_atoms() {
        let coded = |code| {
            let fields = [(Field::Name, text("span")), (Field::UcumCode, text(code))];
            units("").add(Kind::Reference, "local_span", fields)
        };

        fires(&RULE, coded("kg m"), "span", "has no spaces");
        fires(&RULE, coded("degF"), "span", "UCUM has no unit “degF”");
        fires(&RULE, coded("k[lb_av]"), "span", "takes no prefix");
        for code in ["", "[ft_i]", "kg.m/s2", "10*3/uL", "{rbc}"] {
            spares(&RULE, coded(code));
        }
    }
}
