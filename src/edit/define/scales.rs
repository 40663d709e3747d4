//! The entries for each form of definition.

use super::additions::{Additions, FieldValues, Under, labels, list_of};
use super::anchor::{Anchor, Newcomer};
use super::statement::{self, Equality, UnitStatement};
use super::{DefineError, OtherDefinition, UnitRequest};
use crate::convert::{Answer, Converter, Origin, Refusal, Token, Unit, present};
use crate::edit::Version;
use crate::formula::{Affine, Source};
use crate::is_deceptive;
use crate::model::{EntryId, Field, Kind, ScaleType, Uid, Value, Word};
use crate::number::Number;

struct Definer<'a, 'v> {
    additions: &'a mut Additions<'v>,
    converter: &'v Converter,
    request: &'a UnitRequest,
    symbol: &'a str,
    /// Of the reference.
    labels: FieldValues,
    aspect: Option<EntryId>,
    warnings: Vec<String>,
}

/// An exact number of a unit.
struct Amount {
    value: Number,
    unit: Unit,
}

/// Returns the converter's warnings about how the definition was read.
pub fn add(
    additions: &mut Additions<'_>,
    request: &UnitRequest,
) -> Result<Vec<String>, DefineError> {
    Definer::new(additions, request)?.define()
}

/// How many of which unit it is, if the definition is a size.
pub fn size(
    version: &Version,
    request: &UnitRequest,
) -> Result<Option<(Number, Unit)>, DefineError> {
    let UnitStatement::Size(size) = read(request)? else {
        return Ok(None);
    };
    let Amount { value, unit } =
        Definer::new(&mut Additions::new(version), request)?.amount(size.amount)?;
    Ok(Some((value.divide(&size.count)?, unit)))
}

/// The parts of a definition that are in other units.
pub fn amounts(request: &UnitRequest) -> Result<Vec<&str>, DefineError> {
    Ok(match read(request)? {
        UnitStatement::Size(size) => vec![size.amount],
        UnitStatement::Offset { step, zero } => step
            .map(|step| step.amount)
            .into_iter()
            .chain([zero])
            .collect(),
        UnitStatement::Points(points) => points.map(|point| point.amount).into(),
        UnitStatement::Levels(_) => Vec::new(),
    })
}

fn read(request: &UnitRequest) -> Result<UnitStatement<'_>, DefineError> {
    let (name, symbol) = names(request)?;
    statement::read(&request.definition, &[symbol, name])
}

/// The name and the symbol. Either stands in for the other.
fn names(request: &UnitRequest) -> Result<(&str, &str), DefineError> {
    let given = |text| Some(str::trim(text)).filter(|text| !text.is_empty());
    let symbol = given(&request.symbol)
        .or(statement::leading_symbol(&request.definition))
        .or(given(&request.name));
    let symbol = symbol.ok_or(DefineError::NoName)?;
    let name = given(&request.name).unwrap_or(symbol);
    match [("symbol", symbol), ("name", name)]
        .into_iter()
        .find(|(_, text)| text.contains(is_deceptive))
    {
        Some((part, _)) => Err(DefineError::HiddenCharacter(part)),
        None => Ok((name, symbol)),
    }
}

impl<'a, 'v> Definer<'a, 'v> {
    fn new(
        additions: &'a mut Additions<'v>,
        request: &'a UnitRequest,
    ) -> Result<Self, DefineError> {
        let (name, symbol) = names(request)?;
        let converter = &*additions.version.converter;
        let aspect = converter.reader().aspect(&request.aspect);
        let aspect = aspect.map_err(|error| {
            DefineError::Aspect(present::refusal(converter.reader(), &error.into()).to_string())
        })?;
        let mut labels = labels(name, symbol);
        labels.push((Field::Source, Value::text(request.source.trim())));
        Ok(Self {
            additions,
            converter,
            request,
            symbol,
            labels,
            aspect,
            warnings: Vec::new(),
        })
    }

    fn define(mut self) -> Result<Vec<String>, DefineError> {
        match read(self.request)? {
            UnitStatement::Size(size) => self.ratio(&size)?,
            UnitStatement::Offset { step, zero } => self.with_offset(step.as_ref(), zero)?,
            UnitStatement::Points(points) => self.through_points(&points)?,
            UnitStatement::Levels(levels) => self.ordinal(&levels),
        }
        Ok(self.warnings)
    }

    fn ratio(&mut self, size: &Equality<'_>) -> Result<(), DefineError> {
        let Amount { value, unit } = self.amount(size.amount)?;
        if self.scale_type(&unit)? == ScaleType::Interval {
            return Err(DefineError::PointAsSize(self.converter.spell(&unit)));
        }
        let factor = value.divide(&size.count)?;
        let anchor = self.anchor(&unit, factor.is_one())?;
        if self.additions.main.is_none() {
            let reference = self.add_reference();
            let line = Affine::scaling(&factor * &anchor.factor);
            self.add_joined(&reference, ScaleType::Ratio, &anchor, &line, Vec::new())?;
            if self.aspect.or(unit.own_aspect()).is_none() {
                self.keep_doubts(&reference, &unit, &factor, &anchor)?;
            }
        }
        Ok(())
    }

    /// A revolution is an angle on one scale and a count on another, and so is a unit that is made of
    /// it. Where the unit cannot carry the doubt that its definition has, the curator is told.
    fn keep_doubts(
        &mut self,
        reference: &Uid,
        unit: &Unit,
        factor: &Number,
        first: &Anchor,
    ) -> Result<(), DefineError> {
        let (network, spelt) = (self.converter.network(), self.converter.spell(unit));
        let other_scale = |scale| network.other_ratio_scale(scale);
        if let Some(single) = unit.single()
            && let Some(other) = other_scale(single.scale)
        {
            let anchor = Anchor::existing(self.additions, other, single.factor)?;
            self.add_joined(
                reference,
                ScaleType::Ratio,
                &anchor,
                &Affine::scaling(factor * &anchor.factor),
                Vec::new(),
            )?;
        } else if unit.single().is_none() && unit.scales().any(|scale| other_scale(scale).is_some())
        {
            self.warnings.push(format!("The definition is read as {spelt} alone; to keep both an angle and a count, give it in a unit that has both"));
        } else if unit.terms.len() > 1
            && first.scale.is_some_and(|scale| network.is_fraction(scale))
            && first.aspects.len() != 1
        {
            self.warnings.push(format!(
                "{spelt} is taken as a plain number; name an aspect to say what it is a fraction of"
            ));
        }
        Ok(())
    }

    fn with_offset(&mut self, step: Option<&Equality<'_>>, zero: &str) -> Result<(), DefineError> {
        let mut zero = self.amount(zero)?;
        let mut factor = Number::one();
        if let Some(step) = step {
            let amount = self.amount(step.amount)?;
            if zero.unit.terms.is_empty() {
                zero.unit = amount.unit.clone();
            }
            factor =
                &amount.value.divide(&step.count)? * &self.step_in(&amount.unit, &zero.unit)?;
        }
        self.interval(
            &zero.unit,
            &Affine {
                factor,
                offset: zero.value,
            },
        )
    }

    fn through_points(&mut self, [first, second]: &[Equality<'_>; 2]) -> Result<(), DefineError> {
        let (low, high) = (self.amount(first.amount)?, self.amount(second.amount)?);
        if high
            .unit
            .single_scale()
            .is_some_and(|scale| self.converter.network().holds_differences(scale))
        {
            return Err(DefineError::DifferenceAsPoint(
                self.converter.spell(&high.unit),
            ));
        }
        let rise = &self.line(&high.unit, &low.unit)?.apply(&high.value) - &low.value;
        let run = &second.count - &first.count;
        if rise.is_zero() || run.is_zero() {
            return Err(DefineError::SamePoints);
        }
        let factor = rise.divide(&run)?;
        let offset = &low.value - &(&factor * &first.count);
        self.interval(&low.unit, &Affine { factor, offset })
    }

    /// A scale of points that `line` takes to `unit`, and one for its differences if `unit` has one.
    fn interval(&mut self, unit: &Unit, line: &Affine) -> Result<(), DefineError> {
        let network = self.converter.network();
        self.scale_type(unit)?;
        let mut anchor = self.anchor(unit, false)?;
        if anchor
            .scale
            .is_some_and(|scale| network.holds_differences(scale))
        {
            return Err(DefineError::DifferenceAsPoint(self.converter.spell(unit)));
        }
        anchor
            .aspects
            .retain(|&aspect| !network.differences.is_aspect(Some(aspect)));
        let zero = format!("{} {}", line.offset.concise(), self.converter.spell(unit));
        let (reference, line) = (
            self.add_reference(),
            line.then(&Affine::scaling(anchor.factor.clone())),
        );
        self.add_joined(
            &reference,
            ScaleType::Interval,
            &anchor,
            &line,
            vec![(Field::Zero, Value::text(zero.trim()))],
        )?;

        if let Some(scale) = anchor.scale.and_then(|scale| self.differences_on(scale)) {
            let mut anchor = Anchor::existing(self.additions, scale, Number::one())?;
            if network.aspect_of_differences(scale).is_some() {
                anchor
                    .aspects
                    .retain(|&aspect| network.differences.is_aspect(Some(aspect)));
            }
            if !anchor.aspects.is_empty() || self.additions.layout().has_no_aspect() {
                self.add_joined(
                    &reference,
                    ScaleType::Ratio,
                    &anchor,
                    &Affine::scaling(line.factor),
                    Vec::new(),
                )?;
            }
        }
        Ok(())
    }

    fn ordinal(&mut self, levels: &[&str]) {
        let levels = Value::List(levels.iter().copied().map(Value::text).collect());
        let aspects = list_of(&self.additions.links(self.aspect.as_slice()));
        let reference = self.add_reference();
        self.add_scale(
            &reference,
            ScaleType::Ordinal,
            vec![(Field::Levels, levels), (Field::Aspects, aspects)],
        );
    }

    fn add_reference(&mut self) -> Uid {
        let reference = self
            .additions
            .add_named(Kind::Reference, self.labels.clone());
        self.additions.main.insert(reference).clone()
    }

    fn add_scale(
        &mut self,
        reference: &Uid,
        scale_type: ScaleType,
        mut values: FieldValues,
    ) -> Uid {
        values.extend([
            (Field::Reference, Value::Uid(reference.clone())),
            (Field::ScaleType, Value::text(scale_type.word())),
            self.source(),
        ]);
        self.additions.add_named(Kind::Scale, values)
    }

    /// A scale, and a conversion each way between it and the anchor.
    fn add_joined(
        &mut self,
        reference: &Uid,
        scale_type: ScaleType,
        anchor: &Anchor,
        line: &Affine,
        mut values: FieldValues,
    ) -> Result<(), DefineError> {
        if !line.factor.is_positive() {
            return Err(DefineError::NotPositive);
        }
        let there = Source::of_line(&line.clone().within_limit()?).ok_or(DefineError::Inexact)?;
        let back = there.inverse().ok_or(DefineError::Inexact)?;
        let aspects = self.additions.links(&anchor.aspects);
        if anchor.lists_aspects {
            values.push((Field::Aspects, list_of(&aspects)));
        }
        let (scale, source) = (
            self.add_scale(reference, scale_type, values),
            [self.source()],
        );
        // A value on a ratio scale may be a difference, so only an aspect can make it a point.
        let is_to_points = scale_type == ScaleType::Interval
            && anchor
                .scale
                .is_none_or(|own| self.converter.registry().is_ratio(own));
        let under = if is_to_points {
            Under::Only(&aspects)
        } else {
            Under::Any(&aspects)
        };
        self.additions.add_conversion(
            [&scale, &anchor.link],
            &there,
            Under::Any(&aspects),
            &source,
        )?;
        self.additions
            .add_conversion([&anchor.link, &scale], &back, under, &source)
    }

    fn source(&self) -> (Field, Value) {
        (Field::Source, Value::text(self.request.source.trim()))
    }

    fn anchor(&mut self, unit: &Unit, is_the_unit: bool) -> Result<Anchor, DefineError> {
        let aspect = self.aspect.or(unit.own_aspect());
        Anchor::of(
            self.additions,
            unit,
            Newcomer {
                labels: &self.labels,
                symbol: self.symbol,
                is_the_unit,
                aspect,
            },
        )
    }

    fn scale_type(&self, unit: &Unit) -> Result<ScaleType, DefineError> {
        let registry = self.converter.registry();
        match unit
            .single_scale()
            .and_then(|scale| registry.scale_type(scale))
        {
            None => Ok(ScaleType::Ratio),
            Some(own @ (ScaleType::Ratio | ScaleType::Interval)) => Ok(own),
            Some(other) => Err(DefineError::ScaleType {
                unit: self.converter.spell(unit),
                scale_type: other.word(),
            }),
        }
    }

    /// The scale that differences between a scale's points are on.
    fn differences_on(&self, scale: EntryId) -> Option<EntryId> {
        let own = self.converter.registry().is_ratio(scale).then_some(scale);
        own.or(self.converter.network().differences.scale_for(scale))
    }

    /// How many of one unit a step of another is.
    fn step_in(&self, step: &Unit, points: &Unit) -> Result<Number, DefineError> {
        let of_differences = points
            .exact_scale()
            .and_then(|scale| self.differences_on(scale))
            .map(Unit::of);
        let line = self
            .line(step, points)
            .or_else(|error| self.line(step, &of_differences.ok_or(error)?));
        Ok(line?.factor)
    }

    fn line(&self, from: &Unit, to: &Unit) -> Result<Affine, DefineError> {
        let aspects = to
            .single_scale()
            .map(|scale| self.converter.network().aspects_of(scale))
            .unwrap_or_default();
        let line = if from == to {
            Some(Affine::identity())
        } else {
            self.converter
                .plan_between(from, to, &aspects)
                .and_then(|plan| plan.line())
        };
        line.ok_or_else(|| {
            DefineError::UnlikeUnits(self.converter.spell(from), self.converter.spell(to))
        })
    }

    fn amount(&mut self, text: &str) -> Result<Amount, DefineError> {
        let Answer { token, plan, .. } = self
            .evaluate(text)
            .map_err(|refusal| self.refused(text, &refusal))?;
        let notes = present::notes(self.converter.reader(), &plan).into_iter();
        self.warnings
            .extend(notes.filter(|note| note.is_warning).map(|note| note.text));
        if let Some(word) = plan.target.words().into_keys().next() {
            let is_built_in = Version::builtin()
                .converter
                .reader()
                .first_unit(word)
                .is_some();
            return Err(DefineError::UnknownUnit {
                word: word.to_string(),
                is_built_in,
            });
        }
        let is_registered = plan.target.origin == Origin::Own
            && plan.target.terms.iter().all(|term| term.scale().is_some());
        match token {
            Token::Number(_, uncertainty) if uncertainty.has_typed_input() => {
                Err(DefineError::Uncertain(text.into()))
            }
            Token::Number(value, _) if is_registered => Ok(Amount {
                value,
                unit: plan.target,
            }),
            _ => Err(DefineError::NotAnAmount(text.into())),
        }
    }

    /// In a definition, `π/180 rad` is a number of radians and does not divide by them.
    fn evaluate(&self, text: &str) -> Result<Answer, Refusal> {
        let is_number = |text| {
            self.converter
                .evaluate(text, None)
                .is_ok_and(|own| own.plan.target.terms.is_empty())
        };
        match text.split_once(' ') {
            Some((first, unit)) if first.contains('/') && is_number(first) => {
                self.converter.evaluate(&format!("({first}) {unit}"), None)
            }
            _ => self.converter.evaluate(text, None),
        }
    }

    fn refused(&self, text: &str, refusal: &Refusal) -> DefineError {
        let (reader, whole) = (self.converter.reader(), &self.request.definition);
        let start = whole.rfind(text).unwrap_or_default();
        let choices = refusal.suggestions.iter().filter_map(|suggestion| {
            let mut definition = whole.clone();
            definition.replace_range(start..start + text.len(), suggestion.line.as_deref()?);
            Some(OtherDefinition {
                label: present::unit(reader.registry(), &suggestion.answer.plan.target),
                definition,
            })
        });
        DefineError::Amount {
            text: text.into(),
            message: present::refusal(reader, refusal).to_string(),
            is_unreadable: refusal.is_unreadable(),
            choices: choices.collect(),
        }
    }
}
