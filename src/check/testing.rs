//! Small registries for the tests of each rule, and what is expected of them.

use uuid::Uuid;

use super::care;
use super::finding::Finding;
use super::rule::Rule;
use crate::edit::Edit;
use crate::model::{Field, Kind, Uid, Value};
use crate::store::{Draft, Folder};
pub use crate::testing::replaced;
use crate::testing::{is_about_no_aspect, version_of};
use crate::work::Progress;

/// A registry under construction. The unit `a` is the reference `local_a` and the scale
/// `ml_a_ratio`.
#[derive(Clone, Default)]
pub struct Sketch(Vec<(Kind, Vec<(Field, Value)>)>);

pub fn text(text: &str) -> Value {
    Value::text(text)
}

/// A link whose UUID follows from its name.
pub fn link(name: &str) -> Value {
    Value::Uid(Uid {
        name: name.into(),
        uuid: Uuid::new_v5(&Uuid::NAMESPACE_OID, name.as_bytes()),
    })
}

/// A list of the words in a text.
pub fn words(words: &str) -> Value {
    Value::List(words.split(' ').map(text).collect())
}

/// One unit for each word.
pub fn units(symbols: &str) -> Sketch {
    let mut sketch = Sketch::default();
    for symbol in symbols.split_whitespace() {
        let reference = format!("local_{symbol}");
        sketch = sketch
            .add(
                Kind::Reference,
                &reference,
                [
                    (Field::Name, text(&format!("unit {symbol}"))),
                    (Field::Symbol, text(symbol)),
                ],
            )
            .add(
                Kind::Scale,
                &scale(symbol),
                [
                    (Field::Reference, link(&reference)),
                    (Field::ScaleType, text("ratio")),
                ],
            );
    }
    sketch
}

/// Two units with real names and symbols, and a conversion from the first to the second.
pub fn labelled(name: &str, symbol: &str, to_name: &str, to_symbol: &str, factor: &str) -> Sketch {
    units("x1 x2")
        .labelled("x1", name, symbol)
        .labelled("x2", to_name, to_symbol)
        .converts(&[&format!("x1 x2 {factor}")])
}

/// One unit for each word, after the base units `m` and `s` of `lab_system`.
pub fn system_with(symbols: &str) -> Sketch {
    let basis = Value::List(vec![link("local_m"), link("local_s")]);
    units(&format!("m s {symbols}"))
        .add(
            Kind::UnitSystem,
            "lab_system",
            [(Field::Name, text("lab")), (Field::Basis, basis)],
        )
        .placed("m", "[1, 0]", "1")
        .placed("s", "[0, 1]", "1")
        .on_scale("m", Field::Systematic, Value::Flag(true))
        .on_scale("s", Field::Systematic, Value::Flag(true))
}

fn scale(symbol: &str) -> String {
    format!("ml_{symbol}_ratio")
}

fn aspect_link(name: &str) -> Value {
    if name.is_empty() {
        Value::Uid(Uid::NO_ASPECT)
    } else {
        link(&format!("ml_{name}"))
    }
}

impl Sketch {
    pub fn add(
        mut self,
        kind: Kind,
        name: &str,
        values: impl IntoIterator<Item = (Field, Value)>,
    ) -> Self {
        self.0.push((
            kind,
            [(Field::Uid, link(name))]
                .into_iter()
                .chain(values)
                .collect(),
        ));
        self
    }

    pub fn labelled(self, unit: &str, name: &str, symbol: &str) -> Self {
        self.on_unit(unit, Field::Name, text(name))
            .on_unit(unit, Field::Symbol, text(symbol))
    }

    /// One aspect `ml_WORD` for each word, and the one that stands for none.
    pub fn aspects(self, names: &str) -> Self {
        let none = self
            .add(Kind::Aspect, "", [(Field::Name, text(""))])
            .with(Field::Uid, aspect_link(""));
        names.split(' ').fold(none, |sketch, name| {
            sketch.add(
                Kind::Aspect,
                &format!("ml_{name}"),
                [(Field::Name, text(name))],
            )
        })
    }

    /// Conversions written as `a b 2`, or with a formula as `a b 2*x + 1`.
    pub fn converts(self, conversions: &[&str]) -> Self {
        conversions.iter().fold(self, |sketch, conversion| {
            sketch.mapping(Kind::Conversion, conversion)
        })
    }

    pub fn converts_under(self, aspect: &str, conversion: &str) -> Self {
        self.mapping(Kind::AspectConversion, conversion)
            .with(Field::Aspect, aspect_link(aspect))
    }

    /// An empty name is no aspect.
    pub fn casts(self, from: &str, to: &str, cast: &str) -> Self {
        self.mapping(Kind::Cast, cast)
            .with(Field::FromAspect, aspect_link(from))
            .with(Field::ToAspect, aspect_link(to))
    }

    /// Sets a field of the entry that was added last.
    pub fn with(self, field: Field, value: Value) -> Self {
        let last = self.0.len() - 1;
        self.set_at(last, field, value)
    }

    pub fn set(self, name: &str, field: Field, value: Value) -> Self {
        let index = self
            .0
            .iter()
            .position(|(_, values)| values.contains(&(Field::Uid, link(name))));
        self.set_at(index.expect(name), field, value)
    }

    pub fn on_scale(self, symbol: &str, field: Field, value: Value) -> Self {
        self.set(&scale(symbol), field, value)
    }

    pub fn on_unit(self, symbol: &str, field: Field, value: Value) -> Self {
        self.set(&format!("local_{symbol}"), field, value)
    }

    pub fn typed(self, symbol: &str, scale_type: &str) -> Self {
        self.on_scale(symbol, Field::ScaleType, text(scale_type))
    }

    /// Gives a unit dimensions and a size in `lab_system`.
    pub fn placed(self, symbol: &str, dimensions: &str, size: &str) -> Self {
        self.on_unit(symbol, Field::System, link("lab_system"))
            .on_unit(symbol, Field::Dimensions, text(dimensions))
            .on_unit(symbol, Field::Prefix, words(&format!("{size} 1")))
    }

    /// The files, with the first occurrence of a text replaced in the first file of a folder.
    pub fn edited(self, folder: &str, old: &str, new: &str) -> Folder {
        replaced(&self.into(), folder, old, new)
    }

    fn mapping(mut self, kind: Kind, mapping: &str) -> Self {
        let [from, to, body] = mapping.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{mapping}")
        };
        let (function, parameters) = if body.contains('x') {
            (format!("lambda x: {body}"), Vec::new())
        } else {
            ("lambda x: a*x".into(), vec![("a".into(), body.into())])
        };
        let ends = [
            (Field::From, link(&scale(from))),
            (Field::To, link(&scale(to))),
        ];
        self.0.push((kind, ends.into()));
        self.with(Field::Function, text(&function))
            .with(Field::Parameters, Value::pairs(&parameters))
    }

    fn set_at(mut self, index: usize, field: Field, value: Value) -> Self {
        let (_, values) = &mut self.0[index];
        values.retain(|(known, _)| *known != field);
        values.push((field, value));
        self
    }
}

impl From<Sketch> for Folder {
    fn from(sketch: Sketch) -> Self {
        let mut folder = Self::default();
        for (kind, values) in sketch.0 {
            folder
                .append(&folder.default_path(kind), &Draft::new(kind, &values))
                .unwrap();
        }
        folder
    }
}

/// The notes that many a sound registry gets.
pub fn is_about_care(rule: &Rule) -> bool {
    rule.name == "beyond-reference" || care::CHECKS.iter().any(|check| check.rules.contains(&rule))
}

/// The active findings, without the notes on care unless they are of the rule under test.
pub fn findings(rule: &Rule, folder: &Folder) -> Vec<Finding> {
    let report = version_of(folder).check(&Progress::default());
    report
        .active()
        .filter(|finding| finding.rule == rule || !is_about_care(finding.rule))
        .filter(|finding| !is_about_no_aspect(finding))
        .cloned()
        .collect()
}

/// Expects just one finding, of this rule, and no fix.
#[track_caller]
pub fn fires(rule: &Rule, registry: impl Into<Folder>, title: &str, message: &str) -> Finding {
    let finding = only_finding(rule, &registry.into(), title, message);
    assert!(finding.fix.is_none(), "{finding:#?}");
    finding
}

/// Expects just one finding, of this rule, and that its fix leaves none.
#[track_caller]
pub fn fires_with_fix(
    rule: &Rule,
    registry: impl Into<Folder>,
    title: &str,
    message: &str,
) -> Finding {
    let mut folder = registry.into();
    let finding = only_finding(rule, &folder, title, message);
    Edit::from(finding.fix.as_ref().expect("a fix"))
        .apply(&mut folder)
        .unwrap();
    spares(rule, folder);
    finding
}

/// Expects no finding, so that no other rule can have kept this one from looking.
#[track_caller]
pub fn spares(rule: &Rule, registry: impl Into<Folder>) {
    let found = findings(rule, &registry.into());
    let messages: Vec<_> = found
        .iter()
        .map(|finding| (finding.rule.name, &finding.message))
        .collect();
    assert!(messages.is_empty(), "{messages:#?}");
}

#[track_caller]
fn only_finding(rule: &Rule, folder: &Folder, title: &str, message: &str) -> Finding {
    let found = findings(rule, folder);
    let summary: Vec<_> = found
        .iter()
        .map(|finding| (finding.rule.name, finding.title.as_str()))
        .collect();
    assert_eq!(
        summary,
        [(rule.name, title)],
        "{:#?}",
        found
            .iter()
            .map(|finding| &finding.message)
            .collect::<Vec<_>>()
    );
    assert!(
        found[0].message.contains(message),
        "“{}” lacks “{message}”",
        found[0].message
    );
    found[0].clone()
}
