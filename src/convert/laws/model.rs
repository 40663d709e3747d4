//! Random calculations, with a printer and an evaluator that share no code with the converter.

use std::collections::BTreeMap;

/// A run of random numbers. Once it is used up, every roll is the simplest choice.
pub struct Dice(std::vec::IntoIter<u16>);

impl Dice {
    pub fn new(rolls: Vec<u16>) -> Self {
        Self(rolls.into_iter())
    }

    pub fn roll(&mut self, sides: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) % sides
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.roll(options.len())]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Fraction,
    Length,
    Time,
    Mass,
    Voltage,
    Current,
    Resistance,
    Speed,
    Area,
    Power,
}

/// A unit's symbol, its kind, and its size in SI units by definition.
pub type Unit = (&'static str, Kind, f64);

pub const UNITS: &[Unit] = &[
    ("", Kind::Number, 1.0),
    ("m", Kind::Length, 1.0),
    ("km", Kind::Length, 1e3),
    ("s", Kind::Time, 1.0),
    ("kg", Kind::Mass, 1.0),
    ("m/s", Kind::Speed, 1.0),
    ("m²", Kind::Area, 1.0),
    ("mm", Kind::Length, 1e-3),
    ("ms", Kind::Time, 1e-3),
    ("V", Kind::Voltage, 1.0),
    ("mV", Kind::Voltage, 1e-3),
    ("A", Kind::Current, 1.0),
    ("mA", Kind::Current, 1e-3),
    ("Ω", Kind::Resistance, 1.0),
    ("kΩ", Kind::Resistance, 1e3),
    ("W", Kind::Power, 1.0),
    ("mW", Kind::Power, 1e-3),
    ("%", Kind::Fraction, 1e-2),
    ("ppm", Kind::Fraction, 1e-6),
    ("in", Kind::Length, 0.0254),
    ("ft", Kind::Length, 0.3048),
    ("min", Kind::Time, 60.0),
    ("h", Kind::Time, 3600.0),
    ("g", Kind::Mass, 1e-3),
    ("lb", Kind::Mass, 0.453_592_37),
    ("km/h", Kind::Speed, 1.0 / 3.6),
    ("m s-1", Kind::Speed, 1.0),
    ("mm2", Kind::Area, 1e-6),
    ("in^2", Kind::Area, 0.0254 * 0.0254),
];

/// The first is the product of the other two.
const PRODUCTS: [[Kind; 3]; 4] = [
    [Kind::Length, Kind::Speed, Kind::Time],
    [Kind::Area, Kind::Length, Kind::Length],
    [Kind::Voltage, Kind::Resistance, Kind::Current],
    [Kind::Power, Kind::Voltage, Kind::Current],
];

/// A value in SI units, with the standard uncertainty that each input gives it.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub value: f64,
    contributions: BTreeMap<usize, f64>,
}

/// A calculation as tokens, between which spaces are free, and what it comes to.
#[derive(Clone, Debug)]
pub struct Calculation {
    tokens: Vec<String>,
    /// 0 for a sum, 1 for a product, 2 for a power or a measurement, and 3 for a plain number.
    binding: u8,
    pub estimate: Estimate,
}

pub struct Generator<'a> {
    pub dice: Dice,
    units: &'a [Unit],
    inputs: usize,
    /// Each name with its kind and its definition.
    names: Vec<(Kind, Calculation)>,
}

impl Estimate {
    pub fn uncertainty(&self) -> f64 {
        self.contributions
            .values()
            .map(|part| part * part)
            .sum::<f64>()
            .sqrt()
    }

    /// A function of some estimates, each given with the slope along it.
    fn of(value: f64, arguments: &[(&Self, f64)]) -> Self {
        let mut contributions = BTreeMap::new();
        for (argument, slope) in arguments {
            for (input, part) in &argument.contributions {
                *contributions.entry(*input).or_default() += slope * part;
            }
        }
        Self {
            value,
            contributions,
        }
    }
}

impl Calculation {
    /// `space` gives what stands before and after each operator.
    pub fn text(&self, mut space: impl FnMut() -> &'static str) -> String {
        let spaced = |token: &String| match token.as_str() {
            "+" | "-" | "*" | "×" | "/" | "^" => format!("{}{token}{}", space(), space()),
            _ => token.clone(),
        };
        self.tokens.iter().map(spaced).collect()
    }

    /// In brackets, unless it binds at least this tightly.
    fn tokens(&self, binding: u8) -> Vec<String> {
        match self.binding >= binding {
            true => self.tokens.clone(),
            false => [vec!["(".into()], self.tokens.clone(), vec![")".into()]].concat(),
        }
    }

    fn combined(&self, operator: &str, other: &Self) -> Self {
        let (x, y) = (self.estimate.value, other.estimate.value);
        let (binding, value, by_x, by_y) = match operator {
            "+" => (0, x + y, 1.0, 1.0),
            "-" => (0, x - y, 1.0, -1.0),
            "/" => (1, x / y, 1.0 / y, -x / (y * y)),
            _ => (1, x * y, y, x),
        };
        Self {
            tokens: [
                self.tokens(binding),
                vec![operator.into()],
                other.tokens(binding + 1),
            ]
            .concat(),
            binding,
            estimate: Estimate::of(value, &[(&self.estimate, by_x), (&other.estimate, by_y)]),
        }
    }

    fn squared(&self) -> Self {
        let x = self.estimate.value;
        Self {
            tokens: [self.tokens(3), vec!["^".into(), "2".into()]].concat(),
            binding: 2,
            estimate: Estimate::of(x * x, &[(&self.estimate, 2.0 * x)]),
        }
    }

    fn root(&self) -> Self {
        let root = self.estimate.value.sqrt();
        Self {
            tokens: [vec!["sqrt(".into()], self.tokens(0), vec![")".into()]].concat(),
            binding: 3,
            estimate: Estimate::of(root, &[(&self.estimate, 0.5 / root)]),
        }
    }
}

impl<'a> Generator<'a> {
    pub fn new(dice: Dice, units: &'a [Unit]) -> Self {
        Self {
            dice,
            units,
            inputs: 0,
            names: Vec::new(),
        }
    }

    /// Any kind but that of plain numbers.
    pub fn kind(&mut self) -> Kind {
        self.dice.pick(&self.units[1..]).1
    }

    pub fn unit(&mut self, kind: Kind) -> Unit {
        let of_kind: Vec<_> = self.units.iter().filter(|unit| unit.1 == kind).collect();
        *self.dice.pick(&of_kind)
    }

    /// The definitions of the names that have been used.
    pub fn definitions(&self) -> String {
        let definition = |(index, (_, value)): (usize, &(Kind, Calculation))| {
            format!("q_{index} = {}; ", value.text(|| " "))
        };
        self.names.iter().enumerate().map(definition).collect()
    }

    pub fn calculation(&mut self, kind: Kind, depth: usize) -> Calculation {
        let Some(depth) = depth.checked_sub(1) else {
            return self.operand(kind);
        };
        let times = self.dice.pick(&["*", "×"]);
        let has = |kind| self.units.iter().any(|unit| unit.1 == kind);
        let products = PRODUCTS
            .into_iter()
            .filter(|kinds| kinds.iter().all(|&kind| has(kind)));
        let mut ways = vec![
            (kind, "+", kind),
            (kind, "-", kind),
            (Kind::Number, times, kind),
            (kind, times, Kind::Number),
            (kind, "/", Kind::Number),
        ];
        for [product, first, second] in products {
            ways.extend((kind == product).then_some((first, times, second)));
            ways.extend((kind == first).then_some((product, "/", second)));
            ways.extend((kind == second).then_some((product, "/", first)));
        }
        match (self.dice.roll(8), kind) {
            (0, _) => self.operand(kind),
            (1, Kind::Number | Kind::Length) => {
                let of = if kind == Kind::Length {
                    Kind::Area
                } else {
                    kind
                };
                self.calculation(of, depth).root()
            }
            (2, Kind::Number | Kind::Area) => {
                let of = if kind == Kind::Area {
                    Kind::Length
                } else {
                    kind
                };
                self.calculation(of, depth).squared()
            }
            _ => {
                let (left, operator, right) = self.dice.pick(&ways);
                let (left, right) = (
                    self.calculation(left, depth),
                    self.calculation(right, depth),
                );
                // Every value stays well above zero, so that floats are good enough to judge by.
                let is_close = operator == "-" && left.estimate.value < 1.5 * right.estimate.value;
                left.combined(if is_close { "+" } else { operator }, &right)
            }
        }
    }

    /// A measurement, or a name for one, which may have been used before.
    fn operand(&mut self, kind: Kind) -> Calculation {
        if self.dice.roll(8) < 7 {
            return self.measurement(kind);
        }
        let known = self.names.iter().position(|(named, _)| *named == kind);
        let index = known.unwrap_or_else(|| {
            let value = self.measurement(kind);
            self.names.push((kind, value));
            self.names.len() - 1
        });
        Calculation {
            tokens: vec![format!("q_{index}")],
            binding: 3,
            estimate: self.names[index].1.estimate.clone(),
        }
    }

    fn measurement(&mut self, kind: Kind) -> Calculation {
        let unit = self.unit(kind);
        let (before, after, estimate) = self.value(unit);
        let is_atom = kind == Kind::Number && !before.contains(['±', '+', '^']);
        let binding = if is_atom { 3 } else { 2 };
        let text = format!("{before} {}", unit.0).trim_end().to_owned() + &after;
        Calculation {
            tokens: vec![text],
            binding,
            estimate,
        }
    }

    /// A value in one of the spellings of an uncertainty, as what stands before its unit and what
    /// stands after it.
    pub fn value(&mut self, (_, kind, size): Unit) -> (String, String, Estimate) {
        let is_whole = self.dice.roll(2) == 0;
        let whole = self
            .dice
            .pick(&[2, 1, 3, 4, 5, 8, 10, 12, 20, 100, 105, 360]);
        let hundredths = if is_whole { 0 } else { self.dice.roll(100) };
        let x = f64::from(whole) + hundredths as f64 / 100.0;
        let last = 1 + self.dice.roll(3);
        let (v, u) = (format!("{x:.2}"), last as f64 / 100.0);
        let (other, _, other_size) = self.unit(kind);
        let has_units = !matches!(kind, Kind::Number | Kind::Fraction);
        let has_fractions = has_units && self.units.iter().any(|unit| unit.1 == Kind::Fraction);
        let (before, after, uncertainty) = match self.dice.roll(32) {
            16 => (format!("{v}({last})"), String::new(), u),
            17 => (format!("{v} ({last})"), String::new(), u),
            18 => (format!("{v}({u})e0"), String::new(), u),
            19 => (format!("({v} ± {u})"), String::new(), u),
            20 => (format!("({v} ± {u})e0"), String::new(), u),
            21 if kind != Kind::Fraction => {
                let sign = self.dice.pick(&[" ± ", "±", " +/- ", "+/-", " +- "]);
                (format!("{v}{sign}{u}"), String::new(), u)
            }
            22 if has_units => (format!("{v} ± {u}"), " (k=2)".into(), u / 2.0),
            23 if has_units => {
                let marks = [("rectangular", 3f64), ("triangular", 6.0), ("arcsine", 2.0)];
                let (mark, square) = self.dice.pick(&marks);
                (
                    format!("{v} ± {u}"),
                    format!(" ({mark})"),
                    u / square.sqrt(),
                )
            }
            24 if has_units && other_size <= size => {
                (v, format!(" ± {u} {other}"), u * other_size / size)
            }
            25 if has_fractions => (v, format!(" ± {last} %"), x * u),
            26 if has_fractions => (v, format!(" ± {last} ppm"), x * u * 1e-4),
            27 if has_fractions => (v, format!(" (± {last} %)"), x * u),
            28 if has_fractions => (format!("{v} ± {last} %"), String::new(), x * u),
            29 if has_fractions && other_size <= size => {
                let terms = format!(" ± (0.{last} % + {u} {other})");
                (v, terms, x * u / 10.0 + u * other_size / size)
            }
            30 if !is_whole => (format!("{:.3}e1", x / 10.0), String::new(), 0.0),
            31 if !is_whole => (format!("{:.3}×10^1", x / 10.0), String::new(), 0.0),
            _ => (x.to_string(), String::new(), 0.0),
        };
        self.inputs += 1;
        let estimate = Estimate {
            value: x * size,
            contributions: [(self.inputs, uncertainty * size)].into(),
        };
        (before, after, estimate)
    }
}
