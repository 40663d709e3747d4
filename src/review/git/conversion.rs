//! What git does to a working file when it stores it, by its attributes and configuration.
//!
//! This is worked out here because git would run the repository's filter programs to do it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Repository;
use super::command::{fields, git, line};
use crate::store::{Encoding, with_line_feeds};

const ATTRIBUTES: [&str; 6] = [
    "text",
    "crlf",
    "eol",
    "ident",
    "working-tree-encoding",
    "filter",
];

/// The conversions of some files, which go by their paths in the repository.
pub struct Conversions {
    /// By path and attribute, those that are specified.
    attributes: FxHashMap<(String, String), String>,
    /// Whether `core.autocrlf` makes a text file of each that has no attribute to say otherwise.
    guesses_text: bool,
    stored_with_crlf: FxHashSet<String>,
}

impl Conversions {
    pub fn of<'a>(repository: &Repository, paths: impl Iterator<Item = &'a str>) -> Self {
        let run = |arguments: &[&str], input: &[u8]| {
            git(&repository.top, arguments, input).unwrap_or_default()
        };
        let request: String = paths.flat_map(|path| [path, "\0"]).collect();
        let arguments = [&["check-attr", "-z", "--stdin"][..], &ATTRIBUTES].concat();
        let answers: Vec<_> = fields(&run(&arguments, request.as_bytes())).collect();
        let (answers, _) = answers.as_chunks::<3>();
        let specified = answers.iter().filter(|[.., value]| value != "unspecified");
        let autocrlf = line(&run(
            &["config", "--type=bool-or-str", "core.autocrlf"],
            &[],
        ));
        Self {
            attributes: specified
                .cloned()
                .map(|[path, name, value]| ((path, name), value))
                .collect(),
            guesses_text: autocrlf == "true" || autocrlf.eq_ignore_ascii_case("input"),
            stored_with_crlf: stored_with_crlf(repository),
        }
    }

    /// The bytes that git would store, leaving aside any [filter](Self::filter).
    pub fn stored(&self, path: &str, mut bytes: Vec<u8>) -> Vec<u8> {
        if let Some(encoding) = self.working_encoding(path, &bytes)
            && let Some(text) = encoding.decode(&bytes)
        {
            bytes = text.into_owned().into_bytes();
        }
        if self.drops_carriage_returns(path, &bytes) {
            bytes = with_line_feeds(&bytes);
        }
        if self.attribute(path, "ident") == Some("set") {
            bytes = without_object_ids(&bytes);
        }
        bytes
    }

    /// The name of the program that git would put the file through.
    pub fn filter(&self, path: &str) -> Option<&str> {
        self.attribute(path, "filter")
            .filter(|value| !["set", "unset"].contains(value))
    }

    fn attribute(&self, path: &str, name: &str) -> Option<&str> {
        let key = (path.to_owned(), name.to_owned());
        self.attributes.get(&key).map(String::as_str)
    }

    fn working_encoding(&self, path: &str, bytes: &[u8]) -> Option<Encoding> {
        let name = self
            .attribute(path, "working-tree-encoding")?
            .to_uppercase();
        match name.replace("UTF1", "UTF-1").trim_end_matches("-BOM") {
            "UTF-8" | "UTF8" => None,
            // The byte-order mark, or the first character, tells the order of the bytes.
            name if name.starts_with("UTF-16") => Some(Encoding::detect(bytes)),
            name => Encoding::named(name),
        }
    }

    fn drops_carriage_returns(&self, path: &str, bytes: &[u8]) -> bool {
        let looks_like_text = || {
            let is_lone = |at: usize| bytes.get(at + 1) != Some(&b'\n');
            !bytes.contains(&0)
                && !memchr::memchr_iter(b'\r', bytes).any(is_lone)
                && !self.stored_with_crlf.contains(path)
        };
        match self
            .attribute(path, "text")
            .or(self.attribute(path, "crlf"))
        {
            Some("unset") => false,
            Some("set" | "input") => true,
            Some("auto") => looks_like_text(),
            _ if matches!(self.attribute(path, "eol"), Some("lf" | "crlf")) => true,
            _ => self.guesses_text && looks_like_text(),
        }
    }
}

/// Git guesses no conversion for a file that it already holds with such line ends.
fn stored_with_crlf(repository: &Repository) -> FxHashSet<String> {
    let arguments = ["ls-files", "-z", "--eol", "--full-name"];
    let output = git(&repository.root, &arguments, &[]).unwrap_or_default();
    let path_with_crlf = |row: String| {
        let (ends, path) = row.split_once('\t')?;
        (ends.starts_with("i/crlf") || ends.starts_with("i/mixed")).then(|| path.into())
    };
    fields(&output).filter_map(path_with_crlf).collect()
}

/// `$Id: 5f3a… $` becomes `$Id$`.
fn without_object_ids(bytes: &[u8]) -> Vec<u8> {
    let (mut plain, mut rest) = (Vec::new(), bytes);
    while let Some(start) = memchr::memmem::find(rest, b"$Id:") {
        let (before, after) = rest.split_at(start + "$Id".len());
        plain.extend(before);
        rest = match memchr::memchr2(b'$', b'\n', after) {
            Some(end) if after[end] == b'$' => &after[end..],
            _ => after,
        };
    }
    plain.extend(rest);
    plain
}
