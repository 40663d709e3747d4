//! What a unit's page shows, gathered in the background.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::convert::{Converter, Unit, present};
use crate::model::{EntryId, Field, Kind, Mapping, Registry, ScaleType};
use crate::sorting::Arrange;

pub struct Dossier {
    pub reference: EntryId,
    /// Further symbols, names and codes, each under its label.
    pub names: Vec<(&'static str, String)>,
    pub scales: Vec<ScaleFacts>,
    pub sources: Vec<String>,
    /// The reference, its scales, and their conversions and casts.
    pub entries: BTreeSet<EntryId>,
}

pub struct ScaleFacts {
    pub id: EntryId,
    pub title: String,
    pub facts: Vec<(&'static str, String)>,
    /// Those that define the unit come before those that are defined by it.
    pub joints: Vec<Relationship>,
}

/// The entries that say one thing about two scales: either way round, and under each aspect.
pub struct Relationship {
    pub leader: EntryId,
    pub is_cast: bool,
    /// Empty if the leader holds under any aspect.
    pub aspects: Vec<String>,
}

impl Dossier {
    pub fn of(converter: &Converter, reference: EntryId) -> Option<Self> {
        let registry = converter.registry();
        registry.get(reference)?;
        let scales = registry.scales_of(reference);
        let mappings = scales
            .iter()
            .flat_map(|&scale| registry.mappings_at(scale))
            .map(|own| own.id);
        let entries: BTreeSet<_> = mappings
            .chain(scales.iter().copied())
            .chain([reference])
            .collect();
        let leaving = scales
            .iter()
            .flat_map(|&scale| registry.leaving(scale))
            .map(|own| own.id);
        let mut sources = Vec::new();
        for id in [reference]
            .into_iter()
            .chain(scales.iter().copied())
            .chain(leaving)
        {
            for text in [Field::Source, Field::Url].map(|field| registry[id].text(field)) {
                if !text.is_empty()
                    && sources.len() < MAX_SOURCES
                    && !sources.iter().any(|known: &String| known.contains(text))
                {
                    sources.push(text.to_owned());
                }
            }
        }
        let mut scales: Vec<_> = scales
            .iter()
            .map(|&id| ScaleFacts::of(converter, id))
            .collect();
        scales.arrange_by_key(|own| {
            (
                registry.scale_type(own.id) != Some(ScaleType::Interval),
                Reverse(own.joints.len()),
            )
        });
        // What joins two of the unit's own scales is shown under the first of them.
        let mut shown = BTreeSet::new();
        for scale in &mut scales {
            scale.joints.retain(|own| shown.insert(own.leader));
        }
        Some(Self {
            reference,
            names: names(registry, reference),
            scales,
            sources,
            entries,
        })
    }
}

const MAX_SOURCES: usize = 8;

fn names(registry: &Registry, reference: EntryId) -> Vec<(&'static str, String)> {
    let entry = &registry[reference];
    let aliases = registry
        .users(reference)
        .iter()
        .filter(|&&id| registry[id].kind() == Kind::Alias)
        .map(|&id| registry.name(id));
    let translations = entry
        .translations()
        .map(|own| format!("{} ({})", own.name, own.locale));
    let systems = [Field::RecognisedBy, Field::AlsoIn]
        .into_iter()
        .flat_map(|field| registry.follow_all(entry, field));
    filled([
        (
            "Also written",
            joined(entry.texts(Field::Symbols).map(Into::into).chain(aliases)),
        ),
        ("Translated", joined(translations)),
        ("UCUM", entry.text(Field::UcumCode).into()),
        ("Used in", joined(systems.map(|id| registry.name(id)))),
    ])
}

impl ScaleFacts {
    fn of(converter: &Converter, id: EntryId) -> Self {
        let (registry, reader) = (converter.registry(), converter.reader());
        let entry = &registry[id];
        let aspects = converter
            .network()
            .own_aspects(id)
            .into_iter()
            .map(|aspect| registry.name(aspect));
        let size = converter
            .coherent_plans(id)
            .into_iter()
            .find(|plan| plan.source == Unit::of(id))
            .and_then(|plan| {
                Some(registry.statement_of(
                    id,
                    &registry.short_name(plan.target.lone_scale()?),
                    &plan.line()?.into(),
                ))
            });
        let facts = filled([
            ("Aspects", joined(aspects)),
            (
                "Dimensions",
                present::dimensions(reader, &Unit::of(id)).unwrap_or_default(),
            ),
            ("Size", size.unwrap_or_default()),
            ("Zero point", entry.text(Field::Zero).into()),
            ("Levels", joined(entry.texts(Field::Levels).map(Into::into))),
        ]);
        let title = format!(
            "{}: {} scale",
            registry.name(id),
            entry.text(Field::ScaleType)
        );
        Self {
            id,
            title,
            facts,
            joints: joints(registry, id),
        }
    }
}

fn joints(registry: &Registry, scale: EntryId) -> Vec<Relationship> {
    let other_end = |own: &Mapping| if own.from == scale { own.to } else { own.from };
    let mut mappings: Vec<_> = registry.mappings_at(scale).collect();
    // “1 ft = 0.3048 m” leads on the page of the foot, and on that of the metre too.
    mappings.arrange_by_key(|own| {
        let (defined, other) = (registry.quieter_end(own), other_end(own));
        (
            own.is_cast,
            defined != scale,
            registry.name(other).to_lowercase(),
            other,
            own.from != defined,
            !own.is_general(),
        )
    });
    let (mut joints, mut by_pair) = (
        Vec::<Relationship>::new(),
        FxHashMap::<_, Vec<usize>>::default(),
    );
    for own in mappings {
        let known = by_pair.entry((other_end(own), own.is_cast)).or_default();
        let source = registry[own.id].source();
        let takes_it_in = |&index: &usize| {
            registry
                .mapping(joints[index].leader)
                .is_some_and(|leader| {
                    let is_copy = leader.from == own.from
                        && registry[leader.id].source().means_the_same_as(&source);
                    let is_way_back =
                        leader.from != own.from && (!own.is_cast || leader.is_undone_by(own));
                    is_copy || is_way_back
                })
        };
        let index = known.iter().copied().find(takes_it_in).unwrap_or_else(|| {
            joints.push(Relationship {
                leader: own.id,
                is_cast: own.is_cast,
                aspects: Vec::new(),
            });
            *known.push_mut(joints.len() - 1)
        });
        let joint = &mut joints[index];
        let is_general = registry
            .mapping(joint.leader)
            .is_some_and(Mapping::is_general);
        for name in [own.from_aspect, own.to_aspect]
            .into_iter()
            .flatten()
            .map(|aspect| registry.name(aspect))
        {
            if !is_general && !joint.aspects.contains(&name) {
                joint.aspects.push(name);
            }
        }
    }
    joints
}

fn joined(texts: impl Iterator<Item = String>) -> String {
    texts.collect::<Vec<_>>().join(", ")
}

fn filled<const N: usize>(facts: [(&'static str, String); N]) -> Vec<(&'static str, String)> {
    facts
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .collect()
}
