//! The budget of a result's uncertainty, as a table.

use num_traits::One;

use crate::convert::answer::Answer;
use crate::convert::read::Reader;
use crate::convert::spell;
use crate::convert::uncertainty::{Coverage, Influence, InputIdentity, UncertainInput};
use crate::convert::unit::{Term, Unit};
use crate::number::{Number, Style};
use crate::sorting::Arrange;

/// The digits of an uncertainty or a sensitivity in a table.
const TABLE_STYLE: Style = Style::digits(4);

pub struct UncertaintyBudget {
    pub rows: Vec<BudgetRow>,
    /// That of the contributions.
    pub unit: String,
}

pub struct BudgetRow {
    /// The input's name, or else the input as it was typed.
    pub input: String,
    pub value: Number,
    pub unit: String,
    /// What was stated, if it was no standard uncertainty: `0.2 (k=2)`.
    pub stated: Option<String>,
    pub standard_uncertainty: Number,
    pub sensitivity: Number,
    pub sensitivity_unit: String,
    pub contribution: Number,
    /// Of the variance. Only that of the next terms can be negative.
    pub share: Number,
    /// Whether it is no input, but what the terms beyond first order add or take away.
    pub is_next_terms: bool,
}

impl UncertaintyBudget {
    pub const HEADINGS: [&str; 6] = [
        "Input",
        "Value",
        "Standard uncertainty",
        "Sensitivity",
        "Contribution",
        "Share",
    ];

    /// There is none for a result without an uncertainty.
    pub fn of(reader: &Reader, answer: &Answer) -> Option<Self> {
        let uncertainty = answer.token.uncertainty();
        if uncertainty.is_empty() {
            return None;
        }
        let variance = uncertainty.variance();
        let unit = if spell::can_spell(&answer.plan.target) {
            spread_symbol(reader, &answer.plan.target)
        } else {
            answer.unit.clone()
        };
        let row = |(index, influence): (usize, &Influence)| {
            let input = &influence.input;
            let of_spread = spread_symbol(reader, &input.unit);
            BudgetRow {
                input: name(reader, input, index),
                value: input.value.clone(),
                unit: symbol(reader, &input.unit),
                stated: (input.coverage != Coverage::Standard)
                    .then(|| format!("{}{}", input.spread, input.coverage.suffix())),
                standard_uncertainty: input.standard(),
                sensitivity: influence.sensitivity.clone(),
                sensitivity_unit: quotient(&unit, &of_spread),
                contribution: influence.contribution().abs(),
                is_next_terms: input.identity == InputIdentity::NextTerms,
                share: influence
                    .variance()
                    .divide(&variance)
                    .unwrap_or_else(|_| Number::zero()),
            }
        };
        let mut influences = uncertainty.influences().to_vec();
        influences.arrange_by_key(|own| match own.input.identity {
            InputIdentity::Typed(place) => place,
            _ => usize::MAX,
        });
        let rows = influences.iter().enumerate().map(row).collect();
        Some(Self { rows, unit })
    }

    /// One text for each of the [headings](Self::HEADINGS). `dress` is applied to each number.
    pub fn cells(&self, row: &BudgetRow, dress: fn(&str) -> String) -> [String; 6] {
        let with_unit = |number: &Number, style, unit: &str| {
            let text = format!("{} {unit}", dress(&number.render(style).text));
            text.trim_end().to_owned()
        };
        let stated = row.stated.as_ref().map(|own| format!(", from {own}"));
        let mut cells = [
            row.input.clone(),
            with_unit(&row.value, Style::default(), &row.unit),
            with_unit(&row.standard_uncertainty, TABLE_STYLE, &row.unit)
                + &stated.unwrap_or_default(),
            with_unit(&row.sensitivity, TABLE_STYLE, &row.sensitivity_unit),
            with_unit(&row.contribution, TABLE_STYLE, &self.unit),
            format!("{:.1} %", 100.0 * row.share.to_f64()),
        ];
        if row.is_next_terms {
            cells[1..4].fill(String::new());
        }
        cells
    }

    /// With tabs between the cells, and each number apart from its unit, for a spreadsheet.
    pub fn table(&self, style: Style) -> String {
        let mut table = String::from(
            "Input\tValue\tUnit\tStated uncertainty\tStandard uncertainty\tSensitivity\tUnit\t\
             Contribution\tUnit\tShare of variance\n",
        );
        for row in &self.rows {
            let text = |number: &Number| number.render(style).text;
            let cells = [
                row.input.replace(['\t', '\n'], " "),
                row.value.render(Style::default()).text,
                row.unit.clone(),
                row.stated
                    .clone()
                    .unwrap_or_else(|| text(&row.standard_uncertainty)),
                text(&row.standard_uncertainty),
                text(&row.sensitivity),
                row.sensitivity_unit.clone(),
                text(&row.contribution),
                self.unit.clone(),
                text(&row.share),
            ];
            table += &(cells.join("\t") + "\n");
        }
        table
    }
}

fn name(reader: &Reader, input: &UncertainInput, index: usize) -> String {
    match (&input.name, &input.identity) {
        (Some(name), _) => name.to_string(),
        (None, InputIdentity::Factor(entry)) => {
            format!("factor of {}", reader.registry().name(*entry))
        }
        (None, InputIdentity::NextTerms) => "higher-order terms".into(),
        (None, _) => format!("value {}", index + 1),
    }
}

fn symbol(reader: &Reader, unit: &Unit) -> String {
    Some(spell::unit(reader, unit))
        .filter(|own| own != "1")
        .unwrap_or_default()
}

/// An uncertainty has no origin, and that of a level is a gain.
fn spread_symbol(reader: &Reader, unit: &Unit) -> String {
    let is_level = |term: &&Term| term.exponent.is_one();
    let mut scales = unit.terms.iter().filter(is_level).filter_map(Term::scale);
    let gain = scales.find_map(|scale| reader.network().levels.gain_for(scale));
    symbol(
        reader,
        &gain.map_or_else(|| unit.without_origin(), Unit::of),
    )
}

fn quotient(above: &str, below: &str) -> String {
    let enclosed = |text: &str| {
        if text.contains(['/', '·', ' ']) {
            format!("({text})")
        } else {
            text.to_owned()
        }
    };
    match (above, below) {
        _ if above == below => String::new(),
        (_, "") => above.into(),
        ("", _) => format!("/{}", enclosed(below)),
        _ => format!("{}/{}", enclosed(above), enclosed(below)),
    }
}
