//! `convert`, `cast` and `eval`.

use super::arguments::{ConvertOptions, EvalOptions};
use super::context::{Context, Exit, Failure, Status, warn};
use super::converting::{Converting, Typed};
use super::shared_options::ResultOptions;
use crate::convert::present::{self, UncertaintyBudget, WordedNote};
use crate::convert::{
    Answer, Intent, Mode, Reader, Refusal, Request, UncertaintyStyle, UnitSyntax,
};
use crate::number::{DecimalSign, Number, Style, read_number};

pub fn convert(context: &Context<'_>, options: &ConvertOptions) -> Exit {
    answer(context, &request(options), &options.result)
}

pub fn cast(context: &Context<'_>, options: &ConvertOptions, to_aspect: Option<&str>) -> Exit {
    let to_aspect = to_aspect.unwrap_or_default().into();
    let request = Request {
        action: Intent::Cast,
        to_aspect,
        ..request(options)
    };
    answer(context, &request, &options.result)
}

pub fn evaluate(context: &Context<'_>, options: &EvalOptions) -> Exit {
    let fill = read_fill(options.fill.as_deref())?;
    if options.syntax.chosen() == UnitSyntax::Ucum {
        let mut request = Request::of_ucum_line(&options.expression);
        if request.to.is_empty()
            || [" + ", " - ", " * ", " / ", ";"]
                .iter()
                .any(|own| request.value.contains(own))
        {
            let expected = "with --syntax ucum a line converts one value, as in “2 [in_i]2 to cm2”";
            return Err(Failure::unusable(expected));
        }
        if fill.is_some() && read_number(&request.value, DecimalSign::Unknown).ok() == fill {
            request.value = "NaN".into();
        }
        return answer(context, &request, &options.result);
    }
    let source = Converting::open(context)?;
    let result = source
        .converter
        .evaluate(&options.expression, fill.as_ref());
    Ok(print(
        context,
        &source,
        &result,
        Typed::Line(&options.expression),
        &options.result,
    ))
}

pub fn read_fill(text: Option<&str>) -> Result<Option<Number>, Failure> {
    let fill = text
        .map(|text| read_number(text, DecimalSign::Unknown))
        .transpose();
    fill.map_err(|error| Failure::unusable(format!("--fill: {error}")))
}

fn request(options: &ConvertOptions) -> Request {
    Request {
        aspect: options.aspect.clone().unwrap_or_default(),
        mode: if options.strict {
            Mode::Strict
        } else {
            Mode::Default
        },
        syntax: options.syntax.chosen(),
        ..Request::conversion(&options.value, &options.from, &options.to)
    }
}

fn answer(context: &Context<'_>, request: &Request, shown: &ResultOptions) -> Exit {
    let source = Converting::open(context)?;
    Ok(print(
        context,
        &source,
        &source.converter.answer(request),
        Typed::Request(request),
        shown,
    ))
}

fn print(
    context: &Context<'_>,
    source: &Converting,
    result: &Result<Answer, Refusal>,
    typed: Typed<'_>,
    shown: &ResultOptions,
) -> Status {
    let (style, form) = (shown.digits.style(), shown.form());
    match result {
        Ok(answer) => {
            let (reader, notes) = (source.reader(), source.notes(&answer.plan));
            if context.is_json {
                for warning in notes.iter().filter(|note| note.is_warning) {
                    warn(&warning.to_string());
                }
            }
            context.print(
                || present::json::answer(reader, answer, &notes, style, form),
                || lines(reader, answer, &notes, style, form),
            );
            Status::Done
        }
        Err(refusal) => source.print_refusal(context, refusal, typed, style),
    }
}

fn lines(
    reader: &Reader,
    answer: &Answer,
    notes: &[WordedNote],
    style: Style,
    form: UncertaintyStyle,
) -> Vec<String> {
    let (registry, plan) = (reader.registry(), &answer.plan);
    let mut lines = vec![answer.display_as(style, form, str::to_owned)];
    let is_uncertain = answer.token.shown_uncertainty(style).is_some();
    if answer.token.number().is_some() && !is_uncertain {
        let shown = answer.token.render(style);
        lines.push(match answer.token.exact_form() {
            Some(exact) if exact != shown.text => format!("  {}: {exact}", shown.exactness.label()),
            _ => format!("  {}", shown.exactness.label()),
        });
    }
    if plan.source != plan.target {
        let [from, to] = [&plan.source, &plan.target].map(|unit| present::unit(registry, unit));
        lines.push(format!("  read as: {from} to {to}"));
    }
    if let Some(aspect) = plan.aspect {
        lines.push(format!("  aspect: {}", registry.name(aspect)));
    }
    for step in present::steps(reader, plan) {
        lines.push(format!("  {}: {}", step.title, step.formula));
    }
    if is_uncertain && let Some(budget) = UncertaintyBudget::of(reader, answer) {
        lines.extend(budget_lines(&budget));
    }
    lines.extend(notes.iter().map(|note| format!("  {note}")));
    lines
}

/// A table whose columns are as wide as their widest cells.
fn budget_lines(budget: &UncertaintyBudget) -> Vec<String> {
    let mut rows = vec![UncertaintyBudget::HEADINGS.map(str::to_lowercase)];
    rows.extend(
        budget
            .rows
            .iter()
            .map(|row| budget.cells(row, str::to_owned)),
    );
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let line = |row: &[String; 6]| {
        let padded = |(column, cell)| format!("  {cell:0$}", width(column).unwrap_or(0));
        let line: String = row.iter().enumerate().map(padded).collect();
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
