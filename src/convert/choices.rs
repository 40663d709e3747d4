//! The one mechanism behind all readings.
//!
//! Code that reads a text is written for one reading. Wherever the text leaves something open it
//! asks [`Choices::pick`], and [`explore`] runs it again for each other way of answering.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smol_str::SmolStr;

/// The most readings of one request that are tried.
const MAX_READINGS: usize = 160;

/// How likely a reading is to be meant, from the most to the least. A reading is as likely as its
/// least likely choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likelihood {
    /// A competent person could mean it.
    #[default]
    Plain,
    /// Likewise, but it is offered after the plain ones.
    LessLikely,
    /// It counts only if no likelier reading fits.
    Fallback,
    /// It is a fallback if a target confirms it, and is otherwise only offered.
    Unconfirmed,
    /// It mends the text, so it is only ever offered.
    Repair,
}

/// What is left open. The same doubt is settled the same way throughout one reading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Which part the word or sign at this byte plays in the grammar.
    Grammar(usize),
    /// Whether a term after a divisor is below the line too.
    Solidus,
    /// The same, where the term follows `*`.
    Star,
    /// Whether a word is what it seems, or a slip or two words.
    Spelling(SmolStr),
    /// Which of the units with this symbol is meant.
    Meaning(SmolStr),
    /// In which system a unit is placed. Readings that differ only in this are one reading.
    System(SmolStr),
    /// Which of a unit's ratio scales is meant, as when a turn is an angle or is counted.
    Scale,
    /// Whether a value on a unit with points and differences is the one or the other.
    Point,
    /// Whether a comma is a decimal sign.
    Comma,
    /// Whether the value at this byte shares the power of ten of its uncertainty.
    SharedPower(usize),
    /// Whether the root sign before the value at this byte covers its unit.
    Root(usize),
    /// Which side of this operator in a sum is a point.
    Term(usize),
    /// Whether the uncertainty at this byte is a fraction of the value.
    Spread(usize),
    /// Whether a per cent that is added to a number is a share of that number.
    Share,
    /// Whether a gain per frequency is a slope or a density.
    Gain,
    /// Whether the density of an amplitude goes with the bandwidth or with its root.
    Density,
    /// Whether a target's terms are a product or the parts of a mixed quantity.
    Mixed,
    /// Whether a plain number is an angle in degrees or in radians.
    Degrees,
    /// Whether a multiple of π stands for that many radians.
    Radian,
    /// Whether a factor such as 100 or 180/π has converted the value by hand.
    ByHand,
    /// Whether a rate in a product counts turns of an angle.
    Turn,
    /// Which base `log` has.
    Logarithm,
}

/// The choices of one reading.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// The options to take at the first doubts. At any later one, the first is taken.
    script: Vec<usize>,
    made: Vec<Pick>,
    /// What the reading is at best, whatever it chose.
    at_best: Likelihood,
    allows_repairs: bool,
    met: usize,
    depends_on_framing: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Pick {
    doubt: Doubt,
    options: Vec<Likelihood>,
    index: usize,
}

/// What came of one reading.
pub struct Explored<T> {
    pub outcome: T,
    pub choices: Choices,
}

/// Runs `read` for each reading, the likeliest first. The first takes the text to the letter.
pub fn explore<T>(
    allows_repairs: bool,
    mut read: impl FnMut(&mut Choices) -> T,
) -> Vec<Explored<T>> {
    let mut pending = BinaryHeap::from([Reverse((Cost::default(), Vec::new()))]);
    let mut found = Vec::new();
    while found.len() < MAX_READINGS
        && let Some(Reverse((_, script))) = pending.pop()
    {
        let mut choices = Choices {
            script,
            allows_repairs,
            ..Choices::default()
        };
        let outcome = read(&mut choices);
        pending.extend(choices.alternatives().map(Reverse));
        found.push(Explored { outcome, choices });
    }
    found
}

impl Choices {
    /// The index of the option that this reading takes. The first is the likeliest.
    pub fn pick(&mut self, doubt: Doubt, options: &[Likelihood]) -> usize {
        if options.len() < 2 {
            return 0;
        }
        let earlier = self
            .made
            .iter()
            .find(|pick| pick.doubt == doubt && pick.options == options);
        let index = match earlier {
            Some(pick) => pick.index,
            None => {
                let index = self.script.get(self.made.len()).copied().unwrap_or(0);
                let index = index.min(options.len() - 1);
                self.made.push(Pick {
                    doubt: doubt.clone(),
                    options: options.into(),
                    index,
                });
                index
            }
        };
        let has_rival = options[1..]
            .iter()
            .any(|option| *option <= Likelihood::LessLikely);
        if (index > 0 || has_rival) && !matches!(doubt, Doubt::System(_)) {
            self.met += 1;
        }
        index
    }

    /// The option that this reading takes. There must be one.
    pub fn choose<T: Copy>(&mut self, doubt: Doubt, options: &[(T, Likelihood)]) -> T {
        let likelihoods: Vec<_> = options.iter().map(|(_, likelihood)| *likelihood).collect();
        options[self.pick(doubt, &likelihoods)].0
    }

    /// Yes or no, where both are plain. The answer `likelier` is offered first.
    pub fn either(&mut self, doubt: Doubt, likelier: bool) -> bool {
        likelier != self.takes_other(doubt, Likelihood::Plain)
    }

    /// Makes this reading no likelier than `likelihood`.
    pub fn demote(&mut self, likelihood: Likelihood) {
        self.at_best = self.at_best.max(likelihood);
    }

    /// Whether this reading takes the second of two options.
    pub fn takes_other(&mut self, doubt: Doubt, other: Likelihood) -> bool {
        let is_offered = other != Likelihood::Repair || self.allows_repairs;
        is_offered && self.pick(doubt, &[Likelihood::Plain, other]) == 1
    }

    /// Repairs take time to find, and are looked for only once everything else has failed.
    pub fn allows_repairs(&self) -> bool {
        self.allows_repairs
    }

    /// Records that the request's aspects or its action have a say in this reading.
    pub fn heed_framing(&mut self) {
        self.depends_on_framing = true;
    }

    /// Whether the same choices could make another reading under other aspects, or in a cast.
    pub fn depends_on_framing(&self) -> bool {
        self.depends_on_framing
    }

    /// How often the text has been in doubt so far.
    pub fn doubts_met(&self) -> usize {
        self.met
    }

    pub fn likelihood(&self) -> Likelihood {
        self.made
            .iter()
            .map(Pick::likelihood)
            .fold(self.at_best, Likelihood::max)
    }

    pub fn repair_count(&self) -> usize {
        Cost::of(&self.made).repairs
    }

    pub fn took_other(&self, doubt: &Doubt) -> bool {
        self.made
            .iter()
            .any(|pick| pick.doubt == *doubt && pick.index > 0)
    }

    /// The same choices, for reading the same text again.
    pub fn again(&self) -> Self {
        Self {
            script: Vec::new(),
            met: 0,
            ..self.clone()
        }
    }

    pub fn is_same_reading(&self, other: &Self) -> bool {
        self.departures().eq(other.departures())
    }

    fn departures(&self) -> impl Iterator<Item = &Pick> {
        self.made
            .iter()
            .filter(|pick| pick.index > 0 && !matches!(pick.doubt, Doubt::System(_)))
    }

    /// The scripts that leave this reading at one of the doubts that its own script left open.
    fn alternatives(&self) -> impl Iterator<Item = (Cost, Vec<usize>)> {
        (self.script.len()..self.made.len()).flat_map(move |position| {
            (1..self.made[position].options.len()).map(move |index| {
                let mut picks = self.made[..=position].to_vec();
                picks[position].index = index;
                (
                    Cost::of(&picks),
                    picks.iter().map(|pick| pick.index).collect(),
                )
            })
        })
    }
}

impl Pick {
    fn likelihood(&self) -> Likelihood {
        self.options[self.index]
    }
}

#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    repairs: usize,
    other_than_plain: usize,
    distance: usize,
}

impl Cost {
    fn of(picks: &[Pick]) -> Self {
        let at_least = |level| {
            picks
                .iter()
                .filter(|pick| pick.likelihood() >= level)
                .count()
        };
        Self {
            repairs: at_least(Likelihood::Unconfirmed),
            other_than_plain: at_least(Likelihood::LessLikely),
            distance: picks.iter().map(|pick| pick.index).sum(),
        }
    }
}

/// Whether an exploration may have stopped before it had tried every plain reading.
pub fn is_cut_short<T>(readings: &[Explored<T>]) -> bool {
    readings.len() == MAX_READINGS
        && Cost::of(&readings[MAX_READINGS - 1].choices.made).other_than_plain == 0
}

#[cfg(test)]
mod tests {
    use super::Likelihood::{Plain, Repair};
    use super::*;

    #[test]
    fn each_combination_is_tried_once_and_a_doubt_is_settled_once() {
        let read = |choices: &mut Choices| {
            let first = choices.pick(Doubt::Solidus, &[Plain, Plain]);
            let mended = choices.takes_other(Doubt::Comma, Repair);
            (first, mended, choices.pick(Doubt::Solidus, &[Plain, Plain]))
        };
        let outcomes = |allows| -> Vec<_> {
            explore(allows, read)
                .iter()
                .map(|own| own.outcome)
                .collect()
        };
        assert_eq!(outcomes(false), [(0, false, 0), (1, false, 1)]);
        assert_eq!(
            outcomes(true),
            [(0, false, 0), (1, false, 1), (0, true, 0), (1, true, 1)]
        );
    }
}
