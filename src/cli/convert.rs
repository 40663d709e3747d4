//! `convert`, `cast` and `eval`.

use super::arguments::{Conversion, Evaluation};
use super::{Context, Failure, Outcome, Status, warn};
use crate::convert::{Action, Answer, Mode, Note, Refusal, Request, Side, report};
use crate::edit::Version;
use crate::number::{DecimalSign, Number, Style, read_number};

/// With `to_aspect`, even an empty one, this is a cast.
pub fn convert(context: &Context<'_>, options: &Conversion, to_aspect: Option<&str>) -> Outcome {
    let version = context.open()?;
    let request = Request {
        action: if to_aspect.is_some() { Action::Cast } else { Action::Convert },
        value: options.value.clone(),
        from: options.from.clone(),
        to: options.to.clone(),
        aspect: options.aspect.clone().unwrap_or_default(),
        to_aspect: to_aspect.unwrap_or_default().into(),
        mode: if options.strict { Mode::Strict } else { Mode::Default },
    };
    let style = options.digits.style();
    Ok(match version.converter.answer(&request) {
        Ok(answer) => print_answer(context, version, answer, style),
        Err(refusal) => print_refusal(context, version, &refusal, style, &|side| {
            if side == Side::From { &request.from } else { &request.to }
        }),
    })
}

pub fn evaluate(context: &Context<'_>, options: &Evaluation) -> Outcome {
    let version = context.open()?;
    let style = options.digits.style();
    Ok(match version.converter.evaluate(&options.expression, read_fill(options.fill.as_deref())?.as_ref()) {
        Ok(answer) => print_answer(context, version, answer, style),
        Err(refusal) => print_refusal(context, version, &refusal, style, &|side| {
            if side == Side::Line { &options.expression } else { "" }
        }),
    })
}

pub fn read_fill(text: Option<&str>) -> Result<Option<Number>, Failure> {
    text.map(|text| read_number(text, DecimalSign::Unknown))
        .transpose()
        .map_err(|error| Failure::unusable(format!("--fill: {error}")))
}

/// Warnings about the entries that a plan rests on. The built-in registry is known to have no errors.
pub fn cautions(context: &Context<'_>, version: &Version, plan: &crate::convert::Plan) -> Vec<Note> {
    let report = context.registry.map(|_| version.check(&Default::default()));
    report
        .into_iter()
        .flat_map(|report| report.cautions(version.registry(), plan))
        .map(|(_, text)| Note::warning(text))
        .collect()
}

fn print_answer(context: &Context<'_>, version: &Version, mut answer: Answer, style: Style) -> Status {
    let converter = &version.converter;
    answer.plan.notes.extend(cautions(context, version, &answer.plan));
    let plan = &answer.plan;
    let lines = || {
        let mut lines = vec![answer.display(style, str::to_owned)];
        let exact = answer
            .token
            .exact_form()
            .filter(|form| *form != answer.token.render(style).0)
            .map(|form| format!(": {form}"));
        lines.extend(
            answer
                .token
                .number()
                .map(|_| format!("  {}{}", answer.token.render(style).1.label(), exact.unwrap_or_default())),
        );
        lines.extend((plan.source != plan.target).then(|| {
            format!("  read as: {} to {}", converter.describe(&plan.source), converter.describe(&plan.target))
        }));
        lines.extend(plan.aspect.map(|aspect| format!("  aspect: {}", converter.registry().name(aspect))));
        lines.extend(plan.steps.iter().map(|step| format!("  {}: {}", step.title, step.formula)));
        lines.extend(plan.notes.iter().map(|note| format!("  {note}")));
        lines
    };
    context.print(|| report::answer(converter, &answer, style), lines);
    Status::Done
}

/// `input` gives the text of each side, for pointing into it.
pub fn print_refusal<'a>(
    context: &Context<'_>,
    version: &Version,
    refusal: &Refusal,
    style: Style,
    input: &dyn Fn(Side) -> &'a str,
) -> Status {
    context.print(|| report::refusal(&version.converter, refusal, style), Vec::new);
    if !context.is_json {
        warn(&format!("error: {refusal}"));
        if let Some((text, before, inside)) = refusal
            .place
            .as_ref()
            .and_then(|(side, span)| {
                Some((input(*side), input(*side).get(..span.start)?, input(*side).get(span.clone())?))
            })
            .filter(|it| it.0.len() < 200)
        {
            warn(&format!("  {text}"));
            warn(&format!(
                "  {}{}",
                " ".repeat(before.chars().count()),
                "^".repeat(inside.chars().count().max(1))
            ));
        }
        for suggestion in &refusal.suggestions {
            let Request { action, from, to, aspect, to_aspect, .. } = &suggestion.request;
            let options = [("aspect", aspect), ("to-aspect", to_aspect)]
                .into_iter()
                .filter(|(_, name)| !name.is_empty());
            let how = match (input(Side::From).is_empty(), action) {
                (true, Action::Convert) if !aspect.is_empty() => format!("… to {}<{aspect}>", to.trim()),
                _ => options
                    .fold(format!("{} … '{from}' '{to}'", action.verb()), |line, (option, name)| {
                        format!("{line} --{option} '{name}'")
                    }),
            };
            warn(&format!(
                "  {}: {}   ({how})",
                suggestion.label,
                suggestion.answer.display(style, str::to_owned)
            ));
        }
    }
    if refusal.is_unreadable { Status::Unusable } else { Status::Negative }
}
