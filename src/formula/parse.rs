//! A recursive-descent parser for the Python subset that registries use.

use super::FormulaError;
use super::syntax::{Elementary, Expr, Operator};
use crate::number::read_literal;

const MAX_LENGTH: usize = 2000;
const MAX_NESTING: usize = 50;
/// Bounds the tree after parameters are filled in, and with it the depth of every walk over it.
const MAX_NODES: usize = 400;

type Parsed = Result<Expr, FormulaError>;

/// Supplies the tree that a name stands for, if the name is a parameter.
pub(super) type Parameters<'a> = dyn FnMut(&str) -> Option<Parsed> + 'a;

/// Parses `lambda x: …`.
pub(super) fn function(text: &str, parameters: &mut Parameters<'_>) -> Parsed {
    let mut parser = Parser::new(text, parameters)?;
    if parser.name() != "lambda" {
        parser.at = 0;
        return Err(parser.error("expected “lambda x:”"));
    }
    parser.variable = parser.name();
    if parser.variable.is_empty() || !parser.eat(":") {
        return Err(parser.error("expected one argument and a colon"));
    }
    parser.finish()
}

/// Parses an expression that has no argument.
pub(super) fn expression(text: &str, parameters: &mut Parameters<'_>) -> Parsed {
    Parser::new(text, parameters)?.finish()
}

/// The length of the number at the start of `text`.
pub(super) fn literal_length(text: &str) -> usize {
    let mut previous = ' ';
    let ends_it = |c: char| {
        let follows_e = matches!(std::mem::replace(&mut previous, c), 'e' | 'E');
        !(c.is_ascii_digit()
            || matches!(c, '.' | 'e' | 'E')
            || (follows_e && matches!(c, '+' | '-')))
    };
    text.find(ends_it).unwrap_or(text.len())
}

struct Parser<'a, 'p> {
    text: &'a str,
    at: usize,
    variable: &'a str,
    depth: usize,
    nodes: usize,
    parameters: &'a mut Parameters<'p>,
}

impl<'a, 'p> Parser<'a, 'p> {
    fn new(text: &'a str, parameters: &'a mut Parameters<'p>) -> Result<Self, FormulaError> {
        if text.len() > MAX_LENGTH {
            let problem = format!("the text is longer than the limit of {MAX_LENGTH} characters");
            return Err(FormulaError::Syntax {
                problem,
                column: MAX_LENGTH,
            });
        }
        Ok(Self {
            text,
            at: 0,
            variable: "",
            depth: 0,
            nodes: 0,
            parameters,
        })
    }

    fn finish(mut self) -> Parsed {
        let tree = self.sum()?;
        match self.rest().chars().next() {
            None => Ok(tree),
            Some('^') => Err(self.error("a power is written “**”; unexpected “^”")),
            Some(other) => Err(self.error(&format!("unexpected “{other}”"))),
        }
    }

    fn error(&self, problem: &str) -> FormulaError {
        FormulaError::Syntax {
            problem: problem.into(),
            column: self.text[..self.at].chars().count() + 1,
        }
    }

    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let is_there = self.rest().starts_with(symbol);
        self.at += if is_there { symbol.len() } else { 0 };
        is_there
    }

    fn name(&mut self) -> &'a str {
        let rest = self.rest();
        let length = rest
            .find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '.'))
            .unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn sum(&mut self) -> Parsed {
        self.chain(
            [("+", Operator::Add), ("-", Operator::Subtract)],
            Self::product,
        )
    }

    fn product(&mut self) -> Parsed {
        self.chain(
            [("*", Operator::Multiply), ("/", Operator::Divide)],
            Self::unary,
        )
    }

    fn chain(
        &mut self,
        operators: [(&str, Operator); 2],
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut left = operand(self)?;
        while let Some((_, operator)) = operators.into_iter().find(|(symbol, _)| self.eat(symbol)) {
            left = Expr::binary(operator, left, operand(self)?);
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed {
        self.depth += 1;
        self.nodes += 2;
        if self.depth > MAX_NESTING {
            return Err(self.error(&format!(
                "nesting deeper than the limit of {MAX_NESTING} levels"
            )));
        }
        if self.nodes > MAX_NODES {
            return Err(self.error(&format!("more than the limit of {} terms", MAX_NODES / 2)));
        }
        let tree = if self.eat("-") {
            Expr::Negate(Box::new(self.unary()?))
        } else if self.eat("+") {
            self.unary()?
        } else {
            let base = self.atom()?;
            match (self.eat("**"), base) {
                (false, base) => base,
                (true, base) if base.is_eulers_number() => {
                    Expr::Call(Elementary::Exp, Box::new(self.unary()?))
                }
                (true, base) => Expr::binary(Operator::Power, base, self.unary()?),
            }
        };
        self.depth -= 1;
        Ok(tree)
    }

    fn atom(&mut self) -> Parsed {
        if self.eat("(") {
            let inner = self.sum()?;
            return if self.eat(")") {
                Ok(inner)
            } else {
                Err(self.error("expected “)”"))
            };
        }
        if self
            .rest()
            .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        {
            let text = &self.rest()[..literal_length(self.rest())];
            self.at += text.len();
            return Ok(Expr::Literal(read_literal(text)?, text.into()));
        }
        let name = self.name();
        if name.is_empty() {
            return Err(self.error("expected a number or a name"));
        }
        if self.eat("(") {
            return self.call(name);
        }
        if name == self.variable {
            return Ok(Expr::Variable);
        }
        match (self.parameters)(name) {
            Some(tree) => tree.inspect(|tree| self.nodes += tree.size()),
            None => Expr::constant(name).ok_or_else(|| FormulaError::Undefined(name.into())),
        }
    }

    fn call(&mut self, name: &str) -> Parsed {
        let mut arguments = vec![self.sum()?];
        while self.eat(",") {
            arguments.push(self.sum()?);
        }
        if !self.eat(")") {
            return Err(self.error("expected “)”"));
        }
        let scaled = |a: &Expr, x: &Expr| Expr::binary(Operator::Multiply, a.clone(), x.clone());
        let elementary = |function, x: &Expr| Expr::Call(function, Box::new(x.clone()));
        Ok(match (name, arguments.as_slice()) {
            ("ml_math.ratio_convert", [x, a]) => scaled(a, x),
            ("ml_math.interval_convert", [x, a, b]) => {
                Expr::binary(Operator::Add, scaled(a, x), b.clone())
            }
            ("ml_math.bounded_convert", [x, a, low, high]) => {
                Expr::Wrap(Box::new([scaled(a, x), low.clone(), high.clone()]))
            }
            ("ml_math.lookup", [Expr::Variable])
                if self.depth == 1 && self.nodes == 4 && self.rest().is_empty() =>
            {
                Expr::Lookup
            }
            ("ml_math.undefined", _) => return Err(FormulaError::Placeholder),
            ("math.exp", [x]) => elementary(Elementary::Exp, x),
            ("math.log", [x]) => elementary(Elementary::Ln, x),
            ("math.log10", [x]) => elementary(Elementary::Log10, x),
            ("math.sqrt", [x]) => elementary(Elementary::Sqrt, x),
            _ => {
                return Err(self.error(&format!(
                    "no function “{name}” takes these {} argument(s)",
                    arguments.len()
                )));
            }
        })
    }
}
