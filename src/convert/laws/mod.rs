//! The laws for lines, on calculations that are made at random.

mod model;

use std::cell::Cell;

use model::{Dice, Estimate, Generator, Kind, UNITS, Unit};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::batch::tests::converted_cell;
use super::uncertainty::InputIdentity;
use super::{Answer, Converter, Refusal, Request, Term, present, spell};
use crate::edit::Version;
use crate::number::Style;
use crate::testing::seeded;

/// A registry, with the units that it has right.
struct Subject<'a> {
    converter: &'a Converter,
    units: &'a [Unit],
    /// The least share of lines that must be answered at once, so that no law holds by refusing.
    answered_per_cent: u32,
}

/// Whether a line was answered. A question is no failure, if one of its offers is right.
type Verdict = Result<bool, TestCaseError>;

impl Subject<'_> {
    fn builtin() -> Self {
        Self {
            converter: &Version::builtin().converter,
            units: UNITS,
            answered_per_cent: 90,
        }
    }

    fn holds(&self, cases: u32, law: impl Fn(&Self, Generator<'_>) -> Verdict) {
        let (tried, answered) = (Cell::new(0), Cell::new(0));
        let config = ProptestConfig {
            max_shrink_iters: 200,
            ..seeded(cases)
        };
        let rolls = prop::collection::vec(any::<u16>(), 120);
        let outcome = TestRunner::new(config).run(&rolls, |rolls| {
            let is_answered = law(self, Generator::new(Dice::new(rolls), self.units))?;
            tried.set(tried.get() + 1);
            answered.set(answered.get() + u32::from(is_answered));
            Ok(())
        });
        if let Err(failure) = outcome {
            panic!("{failure}");
        }
        let (tried, answered) = (tried.get(), answered.get());
        assert!(
            100 * answered >= self.answered_per_cent * tried,
            "{answered} of {tried}"
        );
    }

    /// An answer's value and its uncertainty to first order, in SI units.
    fn in_si_units(&self, answer: &Answer) -> Option<(f64, f64)> {
        let size_of = |term: &Term| {
            let plain = Term {
                exponent: 1.into(),
                aspect: None,
                ..term.clone()
            };
            let symbol = spell::terms(self.converter.reader(), &[plain]);
            let (_, _, size) = UNITS.iter().find(|unit| unit.0 == symbol)?;
            Some(size.powf(f64::from(*term.exponent.numer()) / f64::from(*term.exponent.denom())))
        };
        let size = answer
            .plan
            .target
            .terms
            .iter()
            .map(size_of)
            .product::<Option<f64>>()?;
        let influences = answer.token.uncertainty().influences().iter();
        let first_order = influences.filter(|part| part.input.identity != InputIdentity::NextTerms);
        let variance: f64 = first_order.map(|part| part.variance().to_f64()).sum();
        Some((
            answer.token.number()?.to_f64() * size,
            variance.sqrt() * size,
        ))
    }

    fn judge(&self, text: &str, outcome: Result<Answer, Refusal>, due: &Estimate) -> Verdict {
        let is_right = |answer: &Answer| {
            self.in_si_units(answer)
                .is_some_and(|(value, uncertainty)| {
                    (value - due.value)
                        .abs()
                        .max((uncertainty - due.uncertainty()).abs())
                        <= 1e-9 * due.value
                })
        };
        match outcome {
            Ok(answer) => {
                prop_assert!(
                    is_right(&answer),
                    "{text} gives {}, not {due:?}",
                    shown(&answer)
                );
                Ok(true)
            }
            Err(refusal) => {
                let worded = present::refusal(self.converter.reader(), &refusal);
                let offers = || refusal.suggestions.iter().map(|offer| &offer.answer);
                prop_assert!(
                    offers().any(is_right),
                    "{text}: {worded} {:?}",
                    worded.choices
                );
                prop_assert!(offers().count() > 1, "{text} is asked about with one offer");
                Ok(false)
            }
        }
    }

    fn judge_line(&self, line: &str, due: &Estimate) -> Verdict {
        self.judge(line, self.converter.evaluate(line, None), due)
    }
}

fn shown(answer: &Answer) -> String {
    answer.display(Style::default(), str::to_owned)
}

/// What is printed for the result reads back at once, too.
fn has_the_value_of_its_tree(subject: &Subject<'_>, mut generator: Generator<'_>) -> Verdict {
    let kind = generator.kind();
    let calculation = generator.calculation(kind, 3);
    let line = generator.definitions() + &calculation.text(|| " ");
    if let Ok(answer) = subject.converter.evaluate(&line, None) {
        let again = subject.converter.evaluate(&shown(&answer), None);
        prop_assert_eq!(
            again.map(|again| again.unit).ok(),
            Some(answer.unit),
            "{}",
            line
        );
    }
    subject.judge_line(&line, &calculation.estimate)
}

fn keeps_its_quantity(subject: &Subject<'_>, mut generator: Generator<'_>) -> Verdict {
    let kind = generator.kind();
    let calculation = generator.calculation(kind, 2);
    let (target, ..) = generator.unit(kind);
    let (definitions, dice) = (generator.definitions(), &mut generator.dice);
    let any_spaces = calculation.text(|| dice.pick(&["", " "]));
    let mut is_answered = true;
    for given in [
        calculation.text(|| " "),
        calculation.text(|| ""),
        any_spaces,
    ] {
        subject.judge_line(&format!("{definitions}{given}"), &calculation.estimate)?;
        for word in ["to", dice.pick(&["in", "as", "→", "->"])] {
            let line = format!("{definitions}{given} {word} {target}");
            is_answered &= subject.judge_line(&line, &calculation.estimate)?;
        }
    }
    Ok(is_answered)
}

fn is_the_same_everywhere(subject: &Subject<'_>, mut generator: Generator<'_>) -> Verdict {
    let (converter, kind) = (subject.converter, generator.kind());
    let (from, (to, ..)) = (generator.unit(kind), generator.unit(kind));
    let (before, after, due) = generator.value(from);
    let line = format!("{before} {}{after} to {to}", from.0);
    let request = Request::conversion(&format!("{before}{after}"), from.0, to);
    let Ok(answer) = converter.evaluate(&line, None) else {
        prop_assert!(converter.answer(&request).is_err(), "{line}");
        return subject.judge_line(&line, &due);
    };
    let as_fields = converter.request_in(&line).unwrap();
    let plan = converter.plan(&request).unwrap();
    for other in [
        converter.answer(&request),
        converter.answer(&as_fields),
        converter.apply(&plan, &request),
    ] {
        prop_assert_eq!(
            other.as_ref().map(shown).ok(),
            Some(shown(&answer)),
            "{}",
            line
        );
    }
    // A cell takes no mark and no second unit. It is then a bad cell, and never another number.
    let cell = converted_cell(converter.reader(), &request.value, from.0, to);
    if cell.is_some() || (after.is_empty() && !before.contains('%')) {
        let number = answer.token.display(Style::default(), str::to_owned);
        prop_assert_eq!(cell, Some(number), "{}", line);
    }
    subject.judge(&line, Ok(answer), &due)
}

#[test]
fn a_calculation_has_the_value_and_uncertainty_of_the_tree_that_it_was_printed_from() {
    Subject::builtin().holds(1200, has_the_value_of_its_tree);
}

#[test]
fn a_target_and_the_spaces_round_operators_never_change_the_quantity() {
    Subject::builtin().holds(400, keeps_its_quantity);
}

#[test]
fn a_line_the_fields_a_plan_and_a_cell_agree() {
    Subject::builtin().holds(600, is_the_same_everywhere);
}

mod corpus {
    use super::*;
    use crate::store::disk;

    #[test]
    #[ignore = "needs MLAYER_CORPUS"]
    fn the_laws_for_lines_hold_on_the_published_registries() {
        let corpus = std::path::PathBuf::from(std::env::var_os("MLAYER_CORPUS").unwrap());
        let is_in_all = |unit: &&Unit| ["", "m", "km", "s", "kg", "m/s", "m²"].contains(&unit.0);
        let is_in_register = |unit: &&Unit| {
            is_in_all(unit) || (unit.1 != Kind::Fraction && ["mm", "ms", "g"].contains(&unit.0))
        };
        for (name, units) in [
            (
                "concept-0.3.0",
                Vec::from_iter(UNITS.iter().filter(is_in_all).copied()),
            ),
            (
                "mlayer-org-0.3.0",
                Vec::from_iter(UNITS.iter().filter(is_in_register).copied()),
            ),
        ] {
            let version = Version::new(disk::read(&corpus.join(name)));
            let subject = Subject {
                converter: &version.converter,
                units: &units,
                answered_per_cent: 80,
            };
            subject.holds(400, has_the_value_of_its_tree);
            subject.holds(200, keeps_its_quantity);
            subject.holds(200, is_the_same_everywhere);
        }
    }
}
