//! Answers and refusals as JSON, for scripts and for the clipboard.

use serde_json::{Value as Json, json};

use super::budget::{BudgetRow, UncertaintyBudget};
use super::notes::WordedNote;
use super::steps::{WordedStep, steps};
use super::{refusals, units};
use crate::convert::answer::{Answer, Refusal, Suggestion};
use crate::convert::coded::CodedUnit;
use crate::convert::read::Reader;
use crate::convert::spell;
use crate::convert::token::UncertaintyStyle;
use crate::convert::unit::{Base, Origin, Term};
use crate::model::{EntryId, Registry};
use crate::number::{Exactness, Number, Style};

pub fn answer(
    reader: &Reader,
    answer: &Answer,
    notes: &[WordedNote],
    style: Style,
    form: UncertaintyStyle,
) -> Json {
    let (registry, plan) = (reader.registry(), &answer.plan);
    let value = answer.token.render(style);
    let exactness = match value.exactness {
        Exactness::Exact => "exact",
        Exactness::Rounded => "rounded",
        Exactness::Approximate => "approximate",
    };
    let scale = match plan.target.exact_scale() {
        Some(scale) if plan.target.origin == Origin::Own => registry.uid_name(scale).into(),
        _ => spell::unit(reader, &plan.target),
    };
    let mut report = json!({
        "value": value.text,
        "exact": answer.token.exact_form(),
        "exactness": exactness,
        "scale": scale,
        "unit": answer.unit,
        "aspect": plan.aspect.map(|aspect| registry.uid_name(aspect)),
        "dimensions": units::dimensions(reader, &plan.target),
        "read_as": {
            "from": units::unit(registry, &plan.source),
            "to": units::unit(registry, &plan.target),
        },
        "steps": steps(reader, plan).iter().map(|own| step(registry, own)).collect::<Json>(),
        "notes": notes.iter().map(|note| note.text.as_str()).collect::<Json>(),
    });
    if let Some((value, standard)) = answer
        .token
        .number()
        .zip(answer.token.uncertainty().combined())
    {
        let expanded = &standard * &form.factor();
        report["uncertainty"] = standard.render(style).text.into();
        report["coverage_factor"] = form.factor().to_string().into();
        report["expanded_uncertainty"] = expanded.render(style).text.into();
        report["concise"] = value.render_concisely(&expanded, style.notation).into();
    }
    if let Some(budget) = UncertaintyBudget::of(reader, answer) {
        let rows = budget
            .rows
            .iter()
            .map(|row| budget_row(row, &budget.unit, style));
        report["budget"] = rows.collect();
    }
    let CodedUnit { ucum, dsi, uri } = answer.coded_unit(reader);
    report["spellings"] = json!({"ucum": ucum, "dsi": dsi, "uri": uri});
    if let Some(text) = answer.in_several_units(style, str::to_owned) {
        report["mixed"] = text.into();
    }
    if answer.is_tolerance {
        report["tolerance"] = true.into();
    }
    report
}

pub fn refusal(reader: &Reader, refusal: &Refusal, style: Style) -> Json {
    let worded = refusals::refusal(reader, refusal);
    let offers = refusal.suggestions.iter().zip(&worded.choices);
    let offers = offers.map(|(own, label)| suggestion(reader.registry(), own, label, style));
    json!({
        "error": worded.to_string(),
        "suggestions": offers.collect::<Json>(),
        "near_matches": worded.near_matches,
    })
}

/// The result as an M-layer expression: its token, with the identifiers of its scales and aspect.
pub fn expression(reader: &Reader, answer: &Answer, style: Style) -> String {
    let (registry, target) = (reader.registry(), &answer.plan.target);
    let expression = json!({
        "token": answer.token.render(style).text,
        "exact": answer.token.exact_form(),
        "uncertainty": answer.token.uncertainty().combined().map(|spread| spread.render(style).text),
        "unit": spell::unit(reader, target),
        "terms": target.terms.iter().map(|own| term(registry, own)).collect::<Json>(),
        "aspect": identifier(registry, answer.plan.aspect),
    });
    format!("{expression:#}")
}

fn budget_row(row: &BudgetRow, unit: &str, style: Style) -> Json {
    let text = |number: &Number| number.render(style).text;
    json!({
        "input": row.input,
        "value": text(&row.value),
        "unit": row.unit,
        "stated": row.stated,
        "uncertainty": text(&row.standard_uncertainty),
        "sensitivity": text(&row.sensitivity),
        "sensitivity_unit": row.sensitivity_unit,
        "contribution": text(&row.contribution),
        "contribution_unit": unit,
        "share": text(&row.share),
    })
}

fn step(registry: &Registry, step: &WordedStep) -> Json {
    let entries = step
        .entry
        .map(|id| registry.uid_names(id))
        .unwrap_or_default();
    json!({"description": step.title, "function": step.formula, "entries": entries})
}

fn suggestion(registry: &Registry, suggestion: &Suggestion, label: &str, style: Style) -> Json {
    let Suggestion {
        request, answer, ..
    } = suggestion;
    json!({
        "operation": request.action.verb(),
        "aspect": answer.plan.aspect.map(|aspect| registry.uid_name(aspect)),
        "value": answer.token.render(style).text,
        "uncertainty": answer.token.uncertainty().combined().map(|spread| spread.render(style).text),
        "unit": answer.unit,
        "label": label,
        "line": suggestion.line,
        "from": request.from,
        "to": request.to,
        "syntax": request.syntax,
        "from_aspect": request.has_aspect().then_some(&request.aspect),
    })
}

fn term(registry: &Registry, term: &Term) -> Json {
    let scale = match &term.base {
        Base::Scale(scale) => identifier(registry, Some(*scale)),
        Base::Word(word) => word.as_str().into(),
        Base::Count(count) => count.number().to_string().into(),
    };
    json!({
        "scale": scale,
        "prefix": term.prefix_factor().to_string(),
        "exponent": term.exponent.to_string(),
        "aspect": identifier(registry, term.aspect),
    })
}

fn identifier(registry: &Registry, id: Option<EntryId>) -> Json {
    match id.and_then(|id| registry[id].uid()) {
        Some(uid) => json!([uid.name.as_str(), uid.number()]),
        None => Json::Null,
    }
}
