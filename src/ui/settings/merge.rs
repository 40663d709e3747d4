//! Adding one window's changes to settings that another window may have changed too.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{MAX_HISTORY, MAX_RECENT, Settings};
use crate::review::export::{Remark, Submission};

impl Settings {
    /// `theirs`, with whatever these settings have changed since `base`.
    pub(super) fn merged(&self, base: &Self, theirs: Self) -> Self {
        let mut merged = Self {
            theme: value(&base.theme, &self.theme, theirs.theme),
            zoom: value(&base.zoom, &self.zoom, theirs.zoom),
            layout: value(&base.layout, &self.layout, theirs.layout),
            locale: value(&base.locale, &self.locale, theirs.locale),
            style: value(&base.style, &self.style, theirs.style),
            uncertainty: value(&base.uncertainty, &self.uncertainty, theirs.uncertainty),
            recent: list(&base.recent, &self.recent, theirs.recent),
            history: list(&base.history, &self.history, theirs.history),
            favourites: list(&base.favourites, &self.favourites, theirs.favourites),
            submissions: map(
                &base.submissions,
                &self.submissions,
                theirs.submissions,
                submission,
            ),
        };
        merged.recent.truncate(MAX_RECENT);
        merged.history.truncate(MAX_HISTORY);
        merged
    }
}

fn submission(
    base: &Arc<Submission>,
    ours: &Arc<Submission>,
    theirs: Arc<Submission>,
) -> Arc<Submission> {
    let theirs = Arc::unwrap_or_clone(theirs);
    Arc::new(Submission {
        author: value(&base.author, &ours.author, theirs.author),
        description: text(&base.description, &ours.description, theirs.description),
        remarks: map(&base.remarks, &ours.remarks, theirs.remarks, remark),
    })
}

fn remark(base: &Remark, ours: &Remark, theirs: Remark) -> Remark {
    Remark {
        is_reviewed: value(&base.is_reviewed, &ours.is_reviewed, theirs.is_reviewed),
        comment: text(&base.comment, &ours.comment, theirs.comment),
        is_withheld: value(&base.is_withheld, &ours.is_withheld, theirs.is_withheld),
    }
}

fn value<T: Clone + PartialEq>(base: &T, ours: &T, theirs: T) -> T {
    if ours == base { theirs } else { ours.clone() }
}

/// Where two windows have written in one place, both texts are kept, each on its own lines.
fn text(base: &str, ours: &str, theirs: String) -> String {
    if ours == base || theirs == ours {
        return theirs;
    }
    if theirs == base {
        return ours.into();
    }
    let parts = match (
        theirs.strip_prefix(&format!("{base}\n")),
        theirs.strip_suffix(&format!("\n{base}")),
    ) {
        (Some(after), _) => [ours, after],
        (None, before) => [before.unwrap_or(&theirs), ours],
    };
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    parts.join("\n")
}

fn list<T: Clone + PartialEq>(base: &[T], ours: &[T], mut theirs: Vec<T>) -> Vec<T> {
    if theirs == base {
        return ours.into();
    }
    theirs.retain(|item| ours.contains(item) || !base.contains(item));
    for (index, item) in ours.iter().enumerate() {
        let was_put_first = index == 0
            && base
                .first()
                .is_some_and(|first| first != item && ours.contains(first));
        if was_put_first || !base.contains(item) {
            theirs.retain(|other| other != item);
            theirs.insert(index.min(theirs.len()), item.clone());
        }
    }
    theirs
}

/// An absent key stands for the default value.
fn map<T: Clone + Default + PartialEq>(
    base: &BTreeMap<String, T>,
    ours: &BTreeMap<String, T>,
    mut theirs: BTreeMap<String, T>,
    merge: fn(&T, &T, T) -> T,
) -> BTreeMap<String, T> {
    let nothing = T::default();
    for key in base.keys().chain(ours.keys()).collect::<BTreeSet<_>>() {
        let [base, ours] = [base, ours].map(|map| map.get(key).unwrap_or(&nothing));
        if base != ours {
            let merged = merge(base, ours, theirs.remove(key).unwrap_or_default());
            theirs.extend((merged != nothing).then(|| (key.clone(), merged)));
        }
    }
    theirs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_comments_on_one_change_both_survive_further_typing() {
        let stored = text("", "b", "mine".into());
        let stored = text("b", "by", stored);
        assert_eq!(text("mine", "mine too", stored), "mine too\nby");
    }

    #[test]
    fn a_list_takes_additions_and_removals_from_both_sides() {
        assert_eq!(list(&[1, 2, 3], &[4, 1, 3], vec![1, 2, 5]), [4, 1, 5]);
        assert_eq!(list(&[1, 2], &[2, 1], vec![3, 1, 2]), [2, 3, 1]);
    }
}
