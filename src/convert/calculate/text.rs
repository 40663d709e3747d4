//! A calculation as a line that has only that reading.

use super::tree::Calculation;
use crate::convert::read::Reader;
use crate::convert::spell;
use crate::convert::token::Token;
use crate::convert::uncertainty::{InputIdentity, UncertainInput};
use crate::convert::unit::Unit;
use crate::model::Operation;

impl Calculation {
    /// An uncertain value that has a name, or comes in twice, is defined first.
    pub fn text(&self, reader: &Reader) -> String {
        let mut writer = LineWriter {
            reader,
            names: Vec::new(),
        };
        let (operands, mut line) = (self.operands(), String::new());
        let inputs = || operands.iter().filter_map(|(token, _)| token.as_input());
        for (token, unit) in &operands {
            if let Some(input) = token.as_input()
                && (input.name.is_some() || inputs().filter(|own| *own == input).count() > 1)
                && writer.name_of(token).is_none()
            {
                let name = writer.free_name(input);
                line += &format!("{name} = {}; ", writer.quantity(token, unit));
                writer.names.push((input.identity.clone(), name));
            }
        }
        line + &writer.text(self)
    }
}

struct LineWriter<'a> {
    reader: &'a Reader,
    names: Vec<(InputIdentity, String)>,
}

impl LineWriter<'_> {
    fn text(&self, calculation: &Calculation) -> String {
        match calculation {
            Calculation::Operand { token, unit } => match self.name_of(token) {
                Some(name) => name.into(),
                None => self.quantity(token, unit),
            },
            Calculation::WithUnit { number, unit } => {
                self.with_unit(&format!("({})", self.text(number)), unit)
            }
            Calculation::Negation(inner) => format!("-({})", self.text(inner)),
            Calculation::Root(inner) => format!("sqrt({})", self.text(inner)),
            Calculation::Call(function, inner) => {
                format!("{}({})", function.name(), self.text(inner))
            }
            Calculation::Chain { first, rest } => {
                let is_base = rest
                    .first()
                    .is_some_and(|(own, _)| *own == Operation::Power);
                let mut text = self.operand(first, is_base);
                let mut last = &**first;
                for (operation, operand) in rest {
                    // Without brackets, `1 / 20 ms` could be a fraction of a millisecond.
                    let may_be_fraction = *operation == Operation::Division && !last.has_unit();
                    last = operand;
                    let binds_tightly = may_be_fraction || *operation == Operation::Power;
                    let operand = self.operand(operand, binds_tightly);
                    text += &format!(" {} {operand}", sign(*operation));
                }
                text
            }
            Calculation::Comparison {
                left,
                relation,
                right,
            } => format!(
                "{} {} {}",
                self.text(left),
                relation.sign(),
                self.text(right)
            ),
        }
    }

    fn operand(&self, operand: &Calculation, binds_tightly: bool) -> String {
        let is_whole = match operand {
            Calculation::Operand { token, .. } => {
                let is_negative = token.number().is_some_and(|value| value.sign().is_lt());
                self.name_of(token).is_some()
                    || !(binds_tightly && (operand.has_unit() || is_negative || token.has_pi()))
            }
            Calculation::Root(_) | Calculation::Call(..) => true,
            _ => false,
        };
        if is_whole {
            self.text(operand)
        } else {
            format!("({})", self.text(operand))
        }
    }

    fn quantity(&self, token: &Token, unit: &Unit) -> String {
        match token.in_full() {
            date if matches!(token, Token::Time(_)) => date,
            value if value.contains(['/', '±', ' ']) => {
                self.with_unit(&format!("({value})"), unit)
            }
            value => self.with_unit(&value, unit),
        }
    }

    fn with_unit(&self, number: &str, unit: &Unit) -> String {
        let text = format!("{number} {}", spell::explicit(self.reader, unit));
        text.trim_end().into()
    }

    fn name_of(&self, token: &Token) -> Option<&str> {
        let wanted = &token.as_input()?.identity;
        let (_, name) = self.names.iter().find(|(own, _)| own == wanted)?;
        Some(name)
    }

    /// The input's own name, with a number if a unit or another input has that.
    fn free_name(&self, input: &UncertainInput) -> String {
        let stem = input.name.as_deref().unwrap_or("x");
        let is_free = |name: &String| {
            self.reader.meanings(name).is_empty() && self.names.iter().all(|(_, own)| own != name)
        };
        std::iter::once(stem.to_owned())
            .chain((1..).map(|number| format!("{stem}_{number}")))
            .find(is_free)
            .unwrap_or_default()
    }
}

fn sign(operation: Operation) -> char {
    match operation {
        Operation::Addition => '+',
        Operation::Subtraction => '-',
        Operation::Division => '/',
        Operation::Power => '^',
        _ => '×',
    }
}
