//! What a user might type next: completions of a word, and the scales that a unit can reach.

use rustc_hash::FxHashSet;

use super::outcome::Answer;
use crate::convert::read::{self, Preference, Reader, choose_scales};
use crate::convert::request::{Intent, Mode, Request, UnitSyntax};
use crate::convert::route::{self, Fit, Goal, Plan};
use crate::convert::syntax::word_length;
use crate::convert::token::Token;
use crate::convert::unit::{Term, Unit};
use crate::convert::{coded, spell};
use crate::model::EntryId;
use crate::number::DecimalSign;

const MAX_TARGETS: usize = 200;
const MAX_COMPLETIONS: usize = 8;

/// A scale that a request's source converts to.
#[derive(Clone, Debug)]
pub struct Target {
    pub scale: EntryId,
    /// The unit as it can be typed.
    pub spelling: String,
    /// The aspect that the conversion needs, as it can be typed, if the request has none.
    pub aspect: Option<String>,
    /// The request's value on this scale.
    pub answer: Option<Answer>,
}

/// Something that the last word of a unit expression might become.
pub struct Completion {
    /// The whole expression with that word completed.
    pub text: String,
    pub word: String,
    pub unit: Unit,
}

/// `settled` is the plan that answers the request, if it has one.
pub fn targets(reader: &Reader, request: &Request, settled: Option<&Plan>) -> Vec<Target> {
    let Ok(stated) = reader.aspect(&request.aspect) else {
        return Vec::new();
    };
    let preference = Preference::differences_if(reader.network().differences.is_aspect(stated));
    let sources = match settled {
        Some(plan) => vec![plan.source.clone()],
        None => reader
            .units_in(request.syntax, &request.from, preference)
            .unwrap_or_default(),
    };
    let mut listing = TargetList {
        reader,
        mode: request.mode,
        syntax: request.syntax,
        chosen: settled
            .and_then(|plan| plan.target.own_aspect())
            .filter(|_| request.action == Intent::Convert),
        seen: FxHashSet::default(),
        targets: Vec::new(),
    };
    for source in &sources {
        // While it is open which of several units is meant, their targets have no values.
        let token = match sources.len() {
            1 => read::token(
                reader.registry(),
                &request.value,
                source,
                DecimalSign::Unknown,
            )
            .ok(),
            _ => None,
        };
        listing.add_from(source, stated.or(source.own_aspect()), token.as_ref());
    }
    listing.targets
}

pub fn completions(reader: &Reader, text: &str) -> Vec<Completion> {
    let mut starts = text.char_indices().map(|(at, _)| at);
    let Some(start) = starts.find(|&at| at + word_length(&text[at..]) == text.len()) else {
        return Vec::new();
    };
    let (head, typed) = text.split_at(start);
    let mut completions = Vec::<Completion>::new();
    for meaning in reader.completions(typed) {
        for candidate in choose_scales(
            reader.registry(),
            std::slice::from_ref(&meaning),
            Preference::Points,
        ) {
            let unit = Unit::from_terms(vec![Term {
                prefix: meaning.prefix.clone(),
                ..Term::of(candidate.scale)
            }]);
            let word = spell::unit(reader, &unit);
            if completions.len() < MAX_COMPLETIONS
                && completions.iter().all(|known| known.word != word)
            {
                completions.push(Completion {
                    text: format!("{head}{word}"),
                    word,
                    unit,
                });
            }
        }
    }
    completions
}

struct TargetList<'a> {
    reader: &'a Reader,
    mode: Mode,
    syntax: UnitSyntax,
    /// The aspect that the request's target states, which rules out the source's others.
    chosen: Option<EntryId>,
    seen: FxHashSet<EntryId>,
    targets: Vec<Target>,
}

impl TargetList<'_> {
    fn add_from(&mut self, source: &Unit, stated: Option<EntryId>, token: Option<&Token>) {
        let (reader, network) = (self.reader, self.reader.network());
        let Some(start) = source
            .single_scale()
            .or_else(|| route::systematic_scale(network, source))
        else {
            return;
        };
        self.seen.extend(source.exact_scale());
        let mut aspects = vec![stated.or(self.chosen)];
        if aspects == [None] {
            aspects.extend(network.aspects_of(start).into_iter().map(Some));
        }
        for aspect in aspects {
            let needed = if aspect == stated { None } else { aspect };
            for scale in network.search(start, aspect).take(MAX_TARGETS) {
                if self.targets.len() < MAX_TARGETS
                    && !self.seen.contains(&scale)
                    && let Ok(plan) = route::find(
                        reader,
                        &Goal::conversion(source, &Unit::of(scale), aspect),
                        self.mode,
                    )
                    && plan.fit == Fit::Full
                {
                    let result = token.and_then(|token| {
                        route::apply_in_full(reader.registry(), &plan, token).ok()
                    });
                    let (spelling, answer) = match result {
                        Some(token) => {
                            let answer = Answer::new(reader, token, plan);
                            (spell::unit(reader, &answer.plan.target), Some(answer))
                        }
                        None => (spell::unit(reader, &plan.target), None),
                    };
                    self.seen.insert(scale);
                    let spelling = match self.syntax {
                        UnitSyntax::Ordinary => Some(spelling),
                        UnitSyntax::Ucum => coded::ucum(reader, &Unit::of(scale)),
                    };
                    let Some(spelling) = spelling else { continue };
                    self.targets.push(Target {
                        scale,
                        spelling,
                        aspect: needed.map(|aspect| spell::aspect(reader, aspect)),
                        answer,
                    });
                }
            }
        }
    }
}
