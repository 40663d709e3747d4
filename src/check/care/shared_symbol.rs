//! Two units, or two prefixes, with one main symbol.

use crate::check::audit::{Audit, Check, Repeat, repeats};
use crate::check::fault::CareFault;
use crate::check::rule::Rule;
use crate::model::{Field, Kind};

pub const RULE: Rule = Rule::note(
    "shared-symbol",
    "Two units share a symbol",
    "Several units have the same main symbol, so the converter may have to ask which is meant. \
     Of several prefixes with one symbol, only the first is used.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for kind in [Kind::Reference, Kind::Prefix] {
        let symbols = audit
            .registry
            .of_kind(kind)
            .map(|(id, entry)| (id, entry.text(Field::Symbol)));
        for Repeat { first, repeat } in repeats(symbols.filter(|(_, symbol)| !symbol.is_empty())) {
            audit
                .raise(&RULE, repeat, CareFault::SharedSymbol { first })
                .in_field(Field::Symbol)
                .witnessed_by([first]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn letter_case_tells_symbols_apart() {
        let second_as = |symbol| units("a b").on_unit("b", Field::Symbol, text(symbol));
        fires(
            &RULE,
            second_as("a"),
            "unit b",
            "a is also the symbol of local_a",
        );
        spares(&RULE, second_as("A"));
    }
}
