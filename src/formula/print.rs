//! Formulas typeset: in plain Unicode, and as a row of fractions for drawing.
//!
//! A product is gathered over one bar, so that nothing depends on the order of `·` and `/`.

use std::cmp::Ordering;

use super::syntax::{Elementary, Expr, Operator};
use super::{Affine, Shape};
use crate::number::script::superscript;
use crate::number::{Number, typeset};

/// Text on the line, or a fraction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stacked {
    pub above: String,
    /// Empty for text on the line.
    pub below: String,
}

/// An expression in both forms, and how tightly it holds together.
#[derive(Clone)]
pub(super) struct Printed {
    pub text: String,
    pub row: Vec<Stacked>,
    binding: Binding,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

/// The factors of a product, on either side of its bar.
#[derive(Default)]
struct Factors {
    is_negative: bool,
    above: Vec<Printed>,
    below: Vec<Printed>,
}

const VARIABLE: &str = "x";

impl Stacked {
    pub fn plain(text: impl Into<String>) -> Self {
        Self {
            above: text.into(),
            below: String::new(),
        }
    }
}

impl Binding {
    fn of(self, text: impl Into<String>) -> Printed {
        let text = text.into();
        Printed {
            row: vec![Stacked::plain(&text)],
            text,
            binding: self,
        }
    }
}

impl Printed {
    fn followed_by(mut self, joint: &str, next: Self, binding: Binding) -> Self {
        self.text = format!("{}{joint}{}", self.text, next.text);
        self.row.push(Stacked::plain(joint));
        self.row.extend(next.row);
        Self { binding, ..self }
    }

    /// In brackets, unless it holds together at least as tightly as `needed`.
    fn bound(self, needed: Binding) -> Self {
        if self.binding < needed {
            Binding::Atom.of(format!("({})", self.text))
        } else {
            self
        }
    }
}

pub(super) fn equation(body: &Expr, shape: &Shape) -> Printed {
    let right = match shape {
        Shape::Affine(line) if is_computed(body) => computed_line(line),
        _ => print(body),
    };
    Binding::Atom
        .of("y")
        .followed_by(" = ", right, Binding::Sum)
}

fn is_computed(tree: &Expr) -> bool {
    matches!(tree, Expr::Constant(_, symbol) if symbol.is_empty())
        || tree.children().iter().any(is_computed)
}

fn computed_line(line: &Affine) -> Printed {
    let mut scaled = Factors::of_number(&line.factor);
    scaled.above.push(Binding::Atom.of(VARIABLE));
    match line.offset.sign() {
        Ordering::Equal => scaled.print(),
        _ => sum(scaled.print(), Factors::of_number(&line.offset)),
    }
}

fn sum(left: Printed, right: Factors) -> Printed {
    let sign = if right.is_negative { " − " } else { " + " };
    left.followed_by(
        sign,
        Factors {
            is_negative: false,
            ..right
        }
        .print(),
        Binding::Sum,
    )
}

fn numeral(text: &str) -> Printed {
    match text.strip_prefix("1×") {
        Some(power) => Binding::Power.of(power),
        None if text.contains(" + ") || text.contains(" − ") => Binding::Sum.of(text),
        None if text.contains('×') => Binding::Product.of(text),
        None => Binding::Atom.of(text),
    }
}

fn print(tree: &Expr) -> Printed {
    match tree {
        Expr::Variable => Binding::Atom.of(VARIABLE),
        Expr::Lookup => Binding::Atom.of("table(x)"),
        Expr::Constant(_, symbol) => Binding::Atom.of(symbol.as_str()),
        Expr::Literal(value, _) => numeral(&typeset(&value.to_string())),
        Expr::Call(function, argument) => {
            let name = match function {
                Elementary::Exp => "exp",
                Elementary::Ln => "ln",
                Elementary::Log10 => "log₁₀",
                Elementary::Sqrt => "√",
            };
            Binding::Atom.of(format!("{name}({})", print(argument).text))
        }
        Expr::Wrap(arguments) => {
            let [value, low, high] = arguments.each_ref().map(print);
            let range = Binding::Atom.of(format!("[{}, {})", low.text, high.text));
            value.followed_by(", wrapped into ", range, Binding::Sum)
        }
        Expr::Binary(operator @ (Operator::Add | Operator::Subtract), operands) => {
            let mut right = Factors::of(&operands[1]);
            right.is_negative ^= *operator == Operator::Subtract;
            sum(print(&operands[0]), right)
        }
        Expr::Binary(Operator::Power, operands) => {
            let exponent = print(&operands[1]);
            let raised = match exponent.text.replace('−', "-").parse::<i32>() {
                Ok(whole) => superscript(&whole.to_string()),
                Err(_) => format!("^{}", exponent.bound(Binding::Atom).text),
            };
            Binding::Power.of(print(&operands[0]).bound(Binding::Atom).text + &raised)
        }
        Expr::Negate(_) | Expr::Binary(Operator::Multiply | Operator::Divide, _) => {
            Factors::of(tree).print()
        }
    }
}

impl Factors {
    fn of(tree: &Expr) -> Self {
        let mut factors = Self::default();
        factors.gather(tree, false);
        factors
    }

    fn of_number(value: &Number) -> Self {
        let text = value.abs().concise();
        let (above, below) = match text.split_once('/') {
            Some(parts) if !text.contains(' ') => parts,
            _ => (text.as_str(), "1"),
        };
        let side = |text: &str| Vec::from_iter((text != "1").then(|| numeral(text)));
        Self {
            is_negative: value.sign().is_lt(),
            above: side(above),
            below: side(below),
        }
    }

    fn gather(&mut self, tree: &Expr, is_below: bool) {
        match tree {
            Expr::Negate(inner) => {
                self.is_negative = !self.is_negative;
                self.gather(inner, is_below);
            }
            Expr::Binary(operator @ (Operator::Multiply | Operator::Divide), operands) => {
                self.gather(&operands[0], is_below);
                self.gather(&operands[1], is_below != (*operator == Operator::Divide));
            }
            Expr::Literal(value, _) if value.is_one() => {}
            _ if is_below => self.below.push(print(tree)),
            _ => self.above.push(print(tree)),
        }
    }

    fn print(mut self) -> Printed {
        let variable = self.above.iter().position(|factor| factor.text == VARIABLE);
        let magnitude = match variable {
            _ if self.below.is_empty() => product(self.above).bound(Binding::Product),
            Some(position) => {
                let variable = self.above.remove(position);
                let mut factor = fraction(self.above, self.below);
                factor.text = format!("({})", factor.text);
                factor.followed_by("·", variable, Binding::Product)
            }
            None => fraction(self.above, self.below),
        };
        if self.is_negative {
            Binding::Atom
                .of("")
                .followed_by("−", magnitude, Binding::Product)
        } else {
            magnitude
        }
    }
}

fn product(factors: Vec<Printed>) -> Printed {
    let times = |left: Printed, right: Printed| {
        left.bound(Binding::Product).followed_by(
            "·",
            right.bound(Binding::Product),
            Binding::Product,
        )
    };
    factors
        .into_iter()
        .reduce(times)
        .unwrap_or_else(|| Binding::Atom.of("1"))
}

fn fraction(above: Vec<Printed>, below: Vec<Printed>) -> Printed {
    let (above, below) = (product(above), product(below));
    Printed {
        row: vec![Stacked {
            above: above.text.clone(),
            below: below.text.clone(),
        }],
        text: format!(
            "{}/{}",
            above.bound(Binding::Product).text,
            below.bound(Binding::Power).text
        ),
        binding: Binding::Product,
    }
}
