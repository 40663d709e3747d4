//! The option that every converting command has.

use clap::Args;

use crate::number::{MAX_DIGITS, Style};

#[derive(Args)]
pub struct Digits {
    /// Significant digits of the result
    #[arg(long, value_name = "N", default_value_t = 15)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=MAX_DIGITS as i64))]
    digits: u8,
}

impl Digits {
    pub fn style(&self) -> Style {
        Style::digits(self.digits.into())
    }
}
