//! A whole unit of the tree, looked up.

use super::error::LookupError;
use super::mention::Mention;
use super::scales::Preference;
use super::terms::{self, Purpose};
use super::{Reader, coded_mentions, spellings};
use crate::convert::choices::Choices;
use crate::convert::network::descent;
use crate::convert::syntax::tree::{Atom, Factor, Joint, UnitForm, WrittenUnit};
use crate::convert::syntax::{SyntaxProblem, Vocabulary};
use crate::convert::time;
use crate::convert::unit::{Origin, Term, Unit};
use crate::model::Dimensions;

impl Reader {
    /// One reading of a unit.
    pub fn look_up(
        &self,
        written: &WrittenUnit<'_>,
        purpose: Purpose,
        choices: &mut Choices,
    ) -> Result<Unit, LookupError> {
        let text = written.piece.text().trim();
        if text.is_empty() {
            return Err(LookupError::NoUnit);
        }
        if written.form == UnitForm::Ucum {
            let mentions = coded_mentions::of_ucum(self, written.piece.text())?;
            mentions.iter().try_for_each(Mention::require_known)?;
            return Ok(self.unit_of(&mentions, purpose, choices));
        }
        if time::is_calendar_name(text) {
            return self.calendar();
        }
        let Some(date) = written.origin else {
            return self.without_origin(written, purpose, choices);
        };
        let origin = Origin::Since(time::parse(&time::padded(date.text()))?);
        let unit = self.without_origin(written, Preference::Differences.into(), choices)?;
        Ok(Unit { origin, ..unit })
    }

    fn without_origin(
        &self,
        written: &WrittenUnit<'_>,
        purpose: Purpose,
        choices: &mut Choices,
    ) -> Result<Unit, LookupError> {
        let text = written.piece.text();
        let identified = self.by_identifier(text);
        if let Some(scale) = identified.filter(|&id| self.registry().scale(id).is_some()) {
            return Ok(Unit::of(scale));
        }
        let registered = self.lexicon.whole(text);
        if !registered.is_empty() {
            // A registered symbol leaves nothing to choose about its parts.
            let to_the_letter = Purpose {
                counts_words: false,
                ..purpose
            };
            let parsed = self.product(written, to_the_letter, &mut Choices::default());
            let parsed = parsed.ok();
            if parsed.as_ref().is_none_or(Unit::is_compound)
                && let Some(unit) = terms::of_whole(self, text, registered, purpose, choices)
            {
                return Ok(self.with_terms(unit, parsed));
            }
        }
        self.product(written, purpose, choices).or_else(|error| {
            terms::of_whole(self, text, identified.as_slice(), purpose, choices).ok_or(error)
        })
    }

    fn product(
        &self,
        written: &WrittenUnit<'_>,
        purpose: Purpose,
        choices: &mut Choices,
    ) -> Result<Unit, LookupError> {
        let (factors, aspect) = match written.factors() {
            [] => {
                let unknown = LookupError::UnknownUnit(written.piece.text().into());
                return Err(unknown.at(written.piece.span()));
            }
            // `(rad/s)<angular frequency>` gives the whole its aspect.
            [
                Factor {
                    joint: Joint::Blank,
                    atom: Atom::Bracket(inner),
                    aspect: Some(name),
                    exponent: None,
                    is_root: false,
                    ..
                },
            ] => {
                let aspect = self.aspect(name.text());
                (
                    &inner.factors[..],
                    aspect.map_err(|error| error.at(name.span()))?,
                )
            }
            factors => (factors, None),
        };
        let mentions = self.mentions(factors, choices)?;
        for mention in &mentions {
            self.require_known_or_counted(mention, purpose)?;
        }
        let purpose = Purpose {
            aspect: aspect.or(purpose.aspect),
            ..purpose
        };
        let unit = self.unit_of(&mentions, purpose, choices);
        Ok(aspect.map_or(unit.clone(), |aspect| unit.under(Some(aspect))))
    }

    fn require_known_or_counted(
        &self,
        mention: &Mention<'_>,
        purpose: Purpose,
    ) -> Result<(), LookupError> {
        let word = mention.word;
        match mention.require_known() {
            Err(_) if purpose.counts_words && word.after().starts_with('(') => {
                let problem = SyntaxProblem::UnknownFunction(word.text().into());
                Err(word.error(problem).into())
            }
            Err(_) if purpose.counts_words && !spellings::resembles_a_unit(self, word.text()) => {
                Ok(())
            }
            known => known,
        }
    }

    /// A registered compound symbol stands for its scale, and keeps its terms for pairing off.
    fn with_terms(&self, registered: Unit, parsed: Option<Unit>) -> Unit {
        match registered.single().zip(parsed) {
            Some((single, parsed)) if self.symbol_terms(single.scale).is_some() => Unit {
                spelt: Some(single),
                ..parsed
            },
            _ => registered,
        }
    }
}

impl Vocabulary for Reader {
    fn is_unit(&self, word: &str) -> bool {
        !self.meanings(word).is_empty()
    }

    fn is_whole_unit(&self, text: &str) -> bool {
        !self.lexicon.whole(text).is_empty()
            || self.by_identifier(text).is_some()
            || time::is_calendar_name(text)
    }

    fn is_dimensionless(&self, text: &str) -> bool {
        let times = |product: Dimensions, term: &Term| {
            let placement = descent(self.network(), term.scale()?, None)?.placement;
            product.times(&placement.dimensions, term.exponent)
        };
        let unit = self.first_unit(text);
        let dimensions =
            unit.and_then(|unit| unit.terms.iter().try_fold(Dimensions::default(), times));
        dimensions.is_some_and(|dimensions| dimensions.is_zero())
    }
}
