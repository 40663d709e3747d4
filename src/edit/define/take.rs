//! Copying a unit of the built-in registry, with what it takes to join it to the open one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::DefineError;
use super::additions::{Additions, FieldValues, Under, list_of};
use super::counterpart::EntryMatcher;
use crate::convert::{Converter, Preference, Term, coherent_size, descent};
use crate::edit::{Version, propose};
use crate::formula::{Affine, Source};
use crate::model::{EntryId, Field, Kind, Mapping, Placement, Registry, Uid, Value};

struct Taker<'a, 'v> {
    additions: &'a mut Additions<'v>,
    matcher: EntryMatcher<'v>,
    theirs: &'static Registry,
    /// What stands for each entry that has been looked for. None if nothing does yet.
    links: FxHashMap<EntryId, Option<Uid>>,
    /// The scales that are copied, in order.
    copied: Vec<EntryId>,
}

/// The references whose name or symbol starts with a text, best first.
pub fn builtin_units_like(text: &str) -> Vec<EntryId> {
    let (reader, mut seen) = (Version::builtin().converter.reader(), FxHashSet::default());
    let meanings = reader
        .completions(text.trim())
        .into_iter()
        .filter(|meaning| meaning.prefix.is_none());
    meanings
        .filter_map(|meaning| reader.registry().unit_of(meaning.entry))
        .filter(|&id| seen.insert(id))
        .collect()
}

/// A warning if the copy of a reference has come out at another size, by resting on a wrong entry.
pub fn other_size(original: EntryId, version: &Version, copy: EntryId) -> Option<String> {
    let size = |version: &Version, reference| {
        let own = coherent_size(
            version.converter.network(),
            &[Term::of(version.registry().main_scale(reference)?)],
        )?;
        Some((
            own.size,
            version.registry().typeset_dimensions(&own.dimensions),
        ))
    };
    let ((due, due_unit), (found, unit)) =
        (size(Version::builtin(), original)?, size(version, copy)?);
    (!due.equals(&found)).then(|| {
        format!(
            "It comes to {} {unit} here, and not {} {due_unit}: an entry that it rests on is wrong",
            found.concise(),
            due.concise()
        )
    })
}

/// The entry of a registry that is the same thing as a built-in one.
pub fn counterpart(version: &Version, built_in: EntryId) -> Option<EntryId> {
    let matcher = EntryMatcher {
        theirs: &Version::builtin().converter,
        own: &version.converter,
    };
    matcher.find(built_in)
}

/// Returns the built-in reference.
pub fn add(additions: &mut Additions<'_>, name: &str) -> Result<EntryId, DefineError> {
    let builtin: &'static Converter = &Version::builtin().converter;
    let reference = named(builtin, name)?;
    let matcher = EntryMatcher {
        theirs: builtin,
        own: &additions.version.converter,
    };
    let known = matcher.find(reference);
    let mut taker = Taker {
        additions,
        matcher,
        theirs: builtin.registry(),
        links: FxHashMap::default(),
        copied: Vec::new(),
    };
    if let Some(known) = known {
        return Err(DefineError::Exists {
            name: taker.additions.registry().name(known),
            reference: Some(known),
        });
    }
    taker.additions.main = Some(taker.take(reference));
    taker.join()?;
    Ok(reference)
}

fn named(builtin: &Converter, name: &str) -> Result<EntryId, DefineError> {
    let (registry, reader) = (builtin.registry(), builtin.reader());
    let by_name = registry
        .of_kind(Kind::Reference)
        .find(|(_, own)| own.text(Field::Name) == name);
    if let Some(id) = by_name
        .map(|(id, _)| id)
        .or(registry.by_name(name))
        .and_then(|id| registry.unit_of(id))
    {
        return Ok(id);
    }
    let units = reader.units(name, Preference::Points).unwrap_or_default();
    let mut found: Vec<_> = units
        .iter()
        .filter(|unit| unit.own_aspect().is_none())
        .filter_map(|unit| registry.unit_of(unit.exact_scale()?))
        .collect();
    found.dedup();
    let names = |ids: &[EntryId]| ids.iter().take(5).map(|&id| registry.name(id)).collect();
    match found[..] {
        _ if name.is_empty() => Err(DefineError::NoName),
        [only] => Ok(only),
        [] => {
            let roots = units
                .iter()
                .filter_map(|unit| registry.unit_of(unit.single_scale()?));
            let near: Vec<_> = roots.chain(builtin_units_like(name)).collect();
            Err(DefineError::NotBuiltIn {
                name: name.into(),
                near: names(&near),
            })
        }
        _ => Err(DefineError::SeveralBuiltIn {
            name: name.into(),
            names: names(&found),
        }),
    }
}

impl Taker<'_, '_> {
    /// What stands for an entry in the open registry, or among the copies.
    fn link(&mut self, id: EntryId) -> Option<Uid> {
        let own = self.additions.registry();
        self.links
            .entry(id)
            .or_insert_with(|| own[self.matcher.find(id)?].uid().cloned())
            .clone()
    }

    /// The same, but it is copied if nothing does.
    fn take(&mut self, id: EntryId) -> Uid {
        let entry = &self.theirs[id];
        // Copying a reference copies its scales.
        let reference = self.theirs.scale(id).and_then(|scale| scale.reference);
        if let Some(reference) = reference.filter(|_| self.link(id).is_none()) {
            self.take(reference);
        }
        if let Some(link) = self.link(id) {
            return link;
        }
        let mut naming: FieldValues = entry.values().into();
        naming.retain(|(field, _)| matches!(field, Field::Name | Field::Symbol | Field::ScaleType));
        naming.extend(
            reference
                .and_then(|own| self.link(own))
                .map(|own| (Field::Reference, Value::Uid(own))),
        );
        let uid = self.additions.identifier_like(entry, &naming);
        self.links.insert(id, Some(uid.clone()));
        let mut values: FieldValues = entry
            .values()
            .iter()
            .map(|(field, value)| (*field, self.carried(id, *field, value)))
            .collect();
        if !values
            .iter()
            .any(|(field, value)| *field == Field::PrefixedRoot && !value.is_absent())
        {
            values.retain(|(field, _)| *field != Field::PrefixedFactor);
        }
        values.extend(self.flags_of_coherence(id));
        self.additions.add(entry.kind(), values);
        self.copied.extend(reference.and(Some(id)));
        for &scale in self.theirs.scales_of(id) {
            self.take(scale);
        }
        uid
    }

    /// A field of a copy. What it needs is copied too, and a mere mention of what is not there goes.
    fn carried(&mut self, id: EntryId, field: Field, value: &Value) -> Value {
        let theirs = self.theirs;
        let targets = theirs.follow_all(&theirs[id], field).collect::<Vec<_>>();
        let links: Vec<_> = match field {
            Field::Uid => self.link(id).into_iter().collect(),
            Field::Dimensions => {
                let restated = theirs
                    .stated_placement(id)
                    .and_then(|own| self.matcher.dimensions(&own.system_dimensions()));
                return restated
                    .map_or(value.clone(), |own| Value::text(own.exponents.to_string()));
            }
            Field::Aspects => self.aspects(id),
            Field::PrefixedRoot if self.additions.layout().is_tables() => Vec::new(),
            Field::Reference
            | Field::System
            | Field::Basis
            | Field::Differences
            | Field::PrefixedRoot
            | Field::Refines => targets
                .into_iter()
                .map(|target| self.take(target))
                .collect(),
            _ if targets.is_empty() => return value.clone(),
            _ => targets
                .into_iter()
                .filter_map(|target| self.link(target))
                .collect(),
        };
        match value {
            Value::List(_) => list_of(&links),
            _ => links.into_iter().next().map(Value::Uid).unwrap_or_default(),
        }
    }

    /// The tables know a unit to be coherent only by a flag.
    fn flags_of_coherence(&self, id: EntryId) -> Option<(Field, Value)> {
        let is_coherent = self.theirs[id].kind() == Kind::Reference
            && self
                .theirs
                .stated_placement(id)
                .is_some_and(|own| own.is_coherent());
        let is_named = self
            .theirs
            .scales_of(id)
            .iter()
            .all(|&scale| !self.theirs.is_systematic(scale));
        (self.additions.layout().is_tables() && is_coherent && is_named)
            .then_some((Field::Special, Value::Flag(true)))
    }

    /// Those of a scale's aspects that the open registry has, or else a copy of its first.
    fn aspects(&mut self, scale: EntryId) -> Vec<Uid> {
        let all = self.matcher.theirs.network().aspects_of(scale);
        let known: Vec<_> = all.iter().filter_map(|&aspect| self.link(aspect)).collect();
        match all.first() {
            Some(&first) if known.is_empty() => vec![self.take(first)],
            _ => known,
        }
    }

    /// Copies the scales that the copies are defined by, and then all that joins them to what is there.
    fn join(&mut self) -> Result<(), DefineError> {
        let mut next = 0;
        while let Some(&scale) = self.copied.get(next) {
            if let Some(parent) = self.parent(scale) {
                self.take(parent);
            }
            next += 1;
        }
        let (theirs, mut seen) = (self.theirs, FxHashSet::default());
        for dimensions in self
            .copied
            .iter()
            .filter_map(|&scale| theirs.placement(scale))
            .map(Placement::system_dimensions)
        {
            if self.matcher.find(dimensions.system).is_some()
                && self.matcher.dimensions(&dimensions).is_none()
            {
                return Err(DefineError::NoBaseUnit(
                    theirs.typeset_dimensions(&dimensions),
                ));
            }
        }
        for scale in self.copied.clone() {
            for mapping in theirs.mappings_at(scale).filter(|own| seen.insert(own.id)) {
                self.copy_mapping(mapping)?;
            }
            self.spell_out_prefix(scale)?;
        }
        Ok(())
    }

    /// The next scale on the way to the coherent unit.
    fn parent(&self, scale: EntryId) -> Option<EntryId> {
        let (theirs, network) = (self.theirs, self.matcher.theirs.network());
        if theirs.is_systematic(scale) {
            return network.prefixes.root(scale).map(|root| root.scale);
        }
        let down = descent(network, scale, None).and_then(|own| Some(own.hops.first()?.to));
        let mut leaving = theirs.leaving(scale).iter().filter(|own| !own.is_cast);
        down.or_else(|| Some(leaving.next()?.to))
    }

    /// Nothing is copied if one of its scales or aspects is not there.
    fn copy_mapping(&mut self, mapping: &Mapping) -> Result<(), DefineError> {
        let (Some(from), Some(to)) = (self.link(mapping.from), self.link(mapping.to)) else {
            return Ok(());
        };
        let [from_aspect, to_aspect] =
            [mapping.from_aspect, mapping.to_aspect].map(|own| match own {
                Some(aspect) => self.link(aspect),
                None => mapping.is_cast.then(|| self.no_aspect()).flatten(),
            });
        let entry = &self.theirs[mapping.id];
        let mut others: FieldValues = entry.values().into();
        others.retain(|(field, value)| {
            value.as_uid().is_none() && !matches!(field, Field::Function | Field::Parameters)
        });
        match (from_aspect, to_aspect) {
            _ if mapping.is_general() => {
                let aspects = self.shared_aspects(mapping.from, mapping.to);
                self.additions.add_conversion(
                    [&from, &to],
                    &entry.source(),
                    Under::Any(&aspects),
                    &others,
                )
            }
            (Some(from_aspect), Some(to_aspect)) if mapping.is_cast => {
                let ends = [
                    (Field::From, from),
                    (Field::FromAspect, from_aspect),
                    (Field::To, to),
                    (Field::ToAspect, to_aspect),
                ];
                others.extend(ends.map(|(field, link)| (field, Value::Uid(link))));
                others.extend(
                    [Field::Function, Field::Parameters]
                        .map(|field| (field, entry.get(field).clone())),
                );
                self.additions.add(Kind::Cast, others);
                Ok(())
            }
            (Some(aspect), _) if !mapping.is_cast => self.additions.add_conversion(
                [&from, &to],
                &entry.source(),
                Under::Only(&[aspect]),
                &others,
            ),
            _ => Ok(()),
        }
    }

    /// The aspect that stands for having none, unless the layout has no such thing.
    fn no_aspect(&mut self) -> Option<Uid> {
        let (own, layout) = (self.additions.registry(), self.additions.layout());
        let link = propose::no_aspect(own);
        if own.resolve(&link).is_none() && !layout.is_tables() {
            return Some(self.take(self.theirs.resolve(&Uid::NO_ASPECT)?));
        }
        layout.has_no_aspect().then_some(link)
    }

    /// The tables get conversions for what follows elsewhere from a prefix.
    fn spell_out_prefix(&mut self, scale: EntryId) -> Result<(), DefineError> {
        let root = self
            .matcher
            .theirs
            .network()
            .prefixes
            .root(scale)
            .filter(|_| self.additions.layout().is_tables());
        let Some(root) = root.filter(|root| {
            self.theirs
                .mappings_at(scale)
                .all(|own| own.to != root.scale)
        }) else {
            return Ok(());
        };
        let (own, other, aspects) = (
            self.take(scale),
            self.take(root.scale),
            self.shared_aspects(scale, root.scale),
        );
        for (ends, factor) in [
            ([&own, &other], root.factor.clone()),
            ([&other, &own], root.factor.recip()?),
        ] {
            let function = Source::of_line(&Affine::scaling(factor)).ok_or(DefineError::Inexact)?;
            self.additions
                .add_conversion(ends, &function, Under::Any(&aspects), &[])?;
        }
        Ok(())
    }

    /// The aspects for a layout that has to state a general conversion under some.
    fn shared_aspects(&mut self, from: EntryId, to: EntryId) -> Vec<Uid> {
        if !self.additions.layout().is_tables() {
            return Vec::new();
        }
        let network = self.matcher.theirs.network();
        let counts = [from, to].map(|scale| (scale, network.aspects_of(scale).len()));
        let narrower = counts
            .into_iter()
            .filter(|(_, count)| *count > 0)
            .min_by_key(|(_, count)| *count);
        narrower.map_or(Vec::new(), |(scale, _)| self.aspects(scale))
    }
}
