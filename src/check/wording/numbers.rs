//! Entries at odds with each other, in words.

use super::evidence::typeset;
use super::{Names, recognition};
use crate::check::fault::{Against, Disagreement, NumberFault, Objection, Unfinished};
use crate::check::finding::Contrast;
use crate::counted;
use crate::formula::{Affine, Function};
use crate::model::{EntryId, Registry};
use crate::number::{self, Number};

pub fn message(names: &Names<'_>, fault: &NumberFault) -> String {
    use NumberFault as F;
    let registry = names.registry;
    let units = |dimensions| registry.typeset_dimensions(dimensions);
    match fault {
        F::SymbolPrefix {
            scale,
            spelt,
            stated,
        } => {
            format!(
                "the prefix in {} stands for {spelt}, but the entry has {stated}",
                registry.symbol(*scale)
            )
        }
        F::SymbolDimensions {
            scale,
            spelt,
            stated,
        } => {
            let (symbol, spelt, stated) = (registry.symbol(*scale), units(spelt), units(stated));
            format!(
                "the symbol {symbol} spells the dimensions {spelt}, but the entry states {stated}"
            )
        }
        F::SymbolSize {
            scale,
            spelt,
            stated,
        } => {
            format!(
                "{} is {spelt} coherent units, but the entry has {stated}",
                registry.symbol(*scale)
            )
        }
        F::OwnDimensions {
            stated,
            objection: against,
        } => {
            format!(
                "its dimensions are {}, but {}",
                units(stated),
                objection(registry, against)
            )
        }
        F::JoinsRivals { from, to } => format!(
            "it leads from {} to {}, which have no aspect in common",
            names.registry.name(*from),
            names.registry.name(*to)
        ),
        F::JoinsDimensions { from, to } => {
            format!("it joins the dimensions {} and {}", units(from), units(to))
        }
        F::DefinedDimensions {
            exponents,
            base_symbols,
        } => {
            format!(
                "by its definition the unit has the dimensions {}",
                exponents.typeset(base_symbols)
            )
        }
        F::OddAmongAspect { aspect, own, usual } => {
            format!(
                "its dimensions are {}, but elsewhere {} is {}",
                units(own),
                names.name(*aspect),
                units(usual)
            )
        }
        F::RelationDimensions {
            result,
            stated,
            product,
        } => {
            let [stated, product] =
                [stated, product].map(|side| registry.typeset_base_dimensions(side));
            format!(
                "{} is {stated}, but the product of the factors is {product}",
                names.name(*result)
            )
        }
        F::Disagreement(accounts) => disagreement(registry, accounts),
        F::RepeatedSystematic { first } => format!(
            "{} at {} is already systematic for these dimensions and prefix",
            names.identifier(*first),
            names.place(*first)
        ),
        F::Unfinished(Unfinished::Products) => {
            "the products along the routes that this lies on grow \
            too large to be worked out, so some of them were not compared"
                .into()
        }
        F::Unfinished(Unfinished::Blame) => "too many routes disagree round here to weigh every \
            explanation, so an error may be blamed on the wrong entry; mend some, and check again"
            .into(),
        F::Unfinished(Unfinished::Casts(count)) => format!(
            "the search for chains took too long, so {} from this one on went unchecked",
            counted(*count, "cast")
        ),
        F::JoinsDefinitions([from, to]) => {
            format!("by their definitions, its units have the dimensions {from} and {to}")
        }
        F::Labels(labels) => {
            let [first, other] = labels.each_ref().map(recognition::label);
            format!("{first}, but {other}")
        }
        F::LabelPlacement { label, stated } => {
            let size = stated
                .size
                .as_ref()
                .map(|size| format!("{} ", size.brief()));
            format!(
                "{}, but the entry states {}{}",
                recognition::label(label),
                size.unwrap_or_default(),
                registry.typeset_dimensions(&stated.system_dimensions())
            )
        }
        F::UnknownDefinition(text) => format!(
            "it is said to be defined as “{text}”, which is no product of built-in units by their \
             main symbols"
        ),
        F::OtherSlope { points, slope } => format!(
            "it converts differences with another factor than {} at {}, which has the slope {}",
            names.name(*points),
            names.place(*points),
            slope.concise()
        ),
        F::WrapOntoRatio => {
            "it wraps its result, but the target is a ratio scale and has no range".into()
        }
        F::OtherRange { own, due } => {
            format!("it wraps into {own}, but the range of the target is {due}")
        }
        F::CastDiffers {
            cast,
            implied,
            by_prefixes,
        } => cast_differs(names, *cast, implied, *by_prefixes),
        F::NumberComesBack {
            start,
            end,
            inverse,
        } => comes_back(names, &start.to_string(), &told_from(end, start), *inverse),
        F::LevelComesBack {
            start,
            end,
            inverse,
        } => comes_back(names, &format!("“{start}”"), &format!("“{end}”"), *inverse),
    }
}

/// A number, with more digits if the usual ten would not tell it from another.
fn told_from(number: &Number, other: &Number) -> String {
    if number.rounded(10) == other.rounded(10) {
        number.rounded(25)
    } else {
        number.brief()
    }
}

fn objection(registry: &Registry, objection: &Objection) -> String {
    match objection {
        Objection::ConvertsWith { scale, dimensions } => {
            format!(
                "it converts with {}, which is {}",
                registry.short_name(*scale),
                registry.typeset_dimensions(dimensions)
            )
        }
        Objection::Root(dimensions) => {
            format!("its root is {}", registry.typeset_dimensions(dimensions))
        }
        Objection::Expresses { aspect, dimension } => {
            format!(
                "it expresses {}, which is {}",
                registry.name(*aspect),
                registry.typeset_base_dimensions(dimension)
            )
        }
    }
}

pub fn contrast(registry: &Registry, accounts: &Disagreement) -> Contrast {
    let unit = second_unit(registry, accounts);
    let [here, due] = [&accounts.written, &accounts.implied]
        .map(|line| registry.statement_of(accounts.from, &unit, &line.clone().into()));
    // A fraction cannot be compared with a decimal by eye.
    let in_digits = |line: &Affine| {
        let is_plain = !line.offset.is_zero()
            || line.factor.concise() == number::typeset(&line.factor.brief());
        if is_plain {
            String::new()
        } else {
            format!("that is {}; ", line.factor.brief())
        }
    };
    Contrast {
        here,
        ground: format!(
            "{}by {}{}",
            in_digits(&accounts.implied),
            ground(accounts.against),
            if accounts.is_even {
                ", which is as likely to be the wrong one"
            } else {
                ""
            }
        ),
        due,
        gap: in_digits(&accounts.written) + &gap(&accounts.written, &accounts.implied),
    }
}

fn disagreement(registry: &Registry, accounts: &Disagreement) -> String {
    let Disagreement {
        from,
        written,
        implied,
        against,
        is_even,
        ..
    } = accounts;
    let (unit, source) = (second_unit(registry, accounts), ground(*against));
    let [here, there] = [written, implied].map(|line| line.apply(&Number::one()).brief());
    let doubt = if *is_even {
        "; the evidence is even, so the fault may lie on the other route"
    } else {
        ""
    };
    let (from, gap) = (registry.short_name(*from), gap(written, implied));
    format!("1 {from} is {here} {unit} here, but {there} {unit} by {source} ({gap}){doubt}")
}

fn second_unit(registry: &Registry, accounts: &Disagreement) -> String {
    match (accounts.to, registry.placement(accounts.from)) {
        (Some(scale), _) => registry.short_name(scale),
        (None, Some(placement)) => registry.typeset_dimensions(&placement.system_dimensions()),
        (None, None) => "coherent units".into(),
    }
}

fn ground(against: Against) -> &'static str {
    match against {
        Against::Definition => "definition",
        Against::LikelyDefinition => "definition, if it is the unit that it seems",
        Against::PresentValue => "today's value",
        Against::Parts => "its parts",
        Against::SameScale => "being the same scale",
        Against::OtherEntries => "the other entries",
        Against::Prefixes => "the prefixes",
        Against::Inverse => "its inverse",
        Against::OtherRoute => "another route",
    }
}

fn cast_differs(names: &Names<'_>, cast: EntryId, implied: &Affine, by_prefixes: bool) -> String {
    let written = names.registry[cast]
        .function()
        .ok()
        .and_then(Function::line);
    let gap = written
        .map(|written| format!(" ({})", gap(written, implied)))
        .unwrap_or_default();
    let source = if by_prefixes {
        "prefixes"
    } else {
        "conversions"
    };
    format!(
        "the cast is {}, but the {source} give {}{gap}",
        names.formula(cast),
        typeset(implied)
    )
}

fn comes_back(names: &Names<'_>, start: &str, end: &str, inverse: EntryId) -> String {
    format!(
        "{start} comes back as {end} by way of this entry and its inverse at {}; \
         one of the two is wrong",
        names.place(inverse)
    )
}

fn gap(written: &Affine, implied: &Affine) -> String {
    match written.factor.divide(&implied.factor) {
        Ok(ratio) if !ratio.equals(&Number::one()) => {
            let excess = (&ratio - &Number::one()).abs();
            if excess.to_f64() < 1e-9 {
                format!("a relative difference of {:.1e}", excess.to_f64())
            } else {
                format!("a ratio of {}", ratio.brief())
            }
        }
        _ => format!(
            "the offsets differ by {}",
            (&written.offset - &implied.offset).abs().brief()
        ),
    }
}
