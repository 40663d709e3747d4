//! The options that the converting commands share.

use clap::{Args, ValueEnum};

use crate::convert::{UncertaintyStyle, UnitSyntax};
use crate::number::{MAX_DIGITS, Style};

#[derive(Args)]
pub struct Digits {
    /// Significant digits of the result
    #[arg(long, value_name = "N", default_value_t = 15)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=MAX_DIGITS as i64))]
    digits: u8,
}

/// How one result is shown.
#[derive(Args)]
pub struct ResultOptions {
    #[command(flatten)]
    pub digits: Digits,
    /// Show the uncertainty for this coverage factor
    #[arg(short, long, alias = "coverage", value_name = "K", default_value_t = 1.0, value_parser = coverage_factor)]
    k: f64,
    /// Show the uncertainty as in 254.26(20)
    #[arg(long)]
    concise: bool,
}

#[derive(Args)]
pub struct SyntaxOption {
    /// How the units are written. D-SI and SI Reference Point URIs are ordinary
    #[arg(long, default_value = "ordinary")]
    syntax: SyntaxName,
}

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    Ordinary,
    Ucum,
}

impl Digits {
    pub fn style(&self) -> Style {
        Style::digits(self.digits.into())
    }
}

impl ResultOptions {
    pub fn form(&self) -> UncertaintyStyle {
        UncertaintyStyle {
            coverage_factor: self.k,
            is_concise: self.concise,
        }
    }
}

impl SyntaxOption {
    pub fn chosen(&self) -> UnitSyntax {
        match self.syntax {
            SyntaxName::Ordinary => UnitSyntax::Ordinary,
            SyntaxName::Ucum => UnitSyntax::Ucum,
        }
    }
}

fn coverage_factor(text: &str) -> Result<f64, String> {
    let limit = UncertaintyStyle::MAX_COVERAGE_FACTOR;
    let factor = text.parse().ok().filter(|own| *own > 0.0 && *own <= limit);
    factor.ok_or_else(|| format!("a coverage factor is a number above 0, and at most {limit}"))
}
