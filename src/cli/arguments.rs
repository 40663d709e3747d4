//! The commands and their options. These names are promised to scripts.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::batch_options::BatchOptions;
use super::shared_options::{ResultOptions, SyntaxOption};
use crate::model::Kind;
use crate::review::export::Format;
use crate::store::merge::Winner;

/// Convert with, query, edit, check and compare M-layer registries.
///
/// Exit status: 0 done; 1 refused, errors found or differences found; 2 wrong usage, unreadable
/// input or a failed write.
#[derive(Parser)]
#[command(name = "mlayer", version)]
pub struct Arguments {
    /// The registry's folder [default: the built-in registry]
    #[arg(long, global = true, value_name = "DIR")]
    pub registry: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long, global = true)]
    pub json: bool,
    #[command(subcommand)]
    pub verb: Verb,
}

#[derive(Subcommand)]
pub enum Verb {
    /// Express a value on another scale, keeping its aspect
    Convert(ConvertOptions),
    /// Express a value on another scale or under another aspect
    Cast {
        #[command(flatten)]
        options: ConvertOptions,
        /// The aspect of the result [default: that of the value]
        #[arg(long, value_name = "B")]
        to_aspect: Option<String>,
    },
    /// Calculate with quantities, as in "1 m + 20 cm to mm"
    Eval(EvalOptions),
    /// Copy a table, and add columns that are converted from others
    Batch(BatchOptions),
    /// List the entries of one kind
    List(ListOptions),
    /// Show one entry and what uses it
    Show {
        /// An identifier's name, an mlayer.org id, or FROM[@ASPECT]->TO[@ASPECT] for a conversion or cast
        name: String,
    },
    /// Add a unit with its scale and its conversions, and save
    Define(DefineOptions),
    /// Change one value in an entry, and save
    Set {
        name: String,
        /// For example /locale/default/name
        json_pointer: String,
        #[arg(allow_hyphen_values = true)]
        json_value: String,
    },
    /// Change an identifier's name everywhere, and save
    Rename { old: String, new: String },
    /// Write the registry to a new folder, in the concept layout
    Export { new_dir: PathBuf },
    /// Show what a CSV or xlsx table would change, and with --apply save it
    Import(ImportOptions),
    /// Find the mistakes in a registry
    Check(CheckOptions),
    /// Say what a change to a registry means
    Diff(DiffOptions),
    /// Show what undoing someone's unfinished save would change, and with --apply save it
    Restore(RestoreOptions),
    /// Start a registry from the built-in one, from another, or from nothing
    Init(InitOptions),
    /// Show what the upstream has changed, and with --apply merge that in
    Update(UpdateOptions),
    /// Merge two versions of a registry, or of one file; git can use this as a merge driver
    Merge(MergeOptions),
}

#[derive(Args)]
pub struct ConvertOptions {
    /// For example 72, -1.5e-3, 3/8 or "20.0 ± 0.5"
    #[arg(allow_hyphen_values = true)]
    pub value: String,
    /// A unit expression, or a scale's identifier
    pub from: String,
    pub to: String,
    /// The aspect of the value
    #[arg(long, value_name = "A")]
    pub aspect: Option<String>,
    /// Answer only what the reference implementation answers
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub syntax: SyntaxOption,
    #[command(flatten)]
    pub result: ResultOptions,
}

#[derive(Args)]
pub struct EvalOptions {
    #[arg(allow_hyphen_values = true)]
    pub expression: String,
    /// A number that stands for a missing value
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    pub fill: Option<String>,
    #[command(flatten)]
    pub syntax: SyntaxOption,
    #[command(flatten)]
    pub result: ResultOptions,
}

#[derive(Args)]
pub struct ListOptions {
    /// aspects, references, scales, conversions, casts, systems, prefixes, …
    #[arg(value_parser = kinds)]
    pub kind: &'static [Kind],
    /// Only what expresses this aspect or holds under it
    #[arg(long, value_name = "A")]
    pub aspect: Option<String>,
    /// Only what belongs to this unit system or quantity system
    #[arg(long, value_name = "S")]
    pub system: Option<String>,
    /// Write a spreadsheet (.csv, .tsv or .xlsx) instead
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct DefineOptions {
    /// The new unit's symbol. Without a definition, the name or symbol of a built-in unit to take
    #[arg(required_unless_present = "list")]
    pub symbol: Option<String>,
    /// For example "1 yd = 3 ft", "0.05 mL/min", "0 °Ré = 0 °C; 80 °Ré = 100 °C" or "low < high"
    #[arg(allow_hyphen_values = true)]
    pub definition: Option<String>,
    /// What people call it [default: the symbol]
    #[arg(long, requires = "definition")]
    pub name: Option<String>,
    /// The kind of quantity that it expresses [default: those of its definition]
    #[arg(long, value_name = "A", requires = "definition")]
    pub aspect: Option<String>,
    /// The document that the definition rests on
    #[arg(long, value_name = "TEXT", requires = "definition")]
    pub source: Option<String>,
    /// Show what would be added, and save nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Show what a CSV or xlsx list of units would add, and what the checks say of each
    #[arg(long, value_name = "FILE", conflicts_with = "symbol")]
    pub list: Option<PathBuf>,
    /// The workbook's sheet, by name or number [default: the first with such a list]
    #[arg(
        long,
        value_name = "NAME",
        requires = "list",
        conflicts_with = "symbol"
    )]
    pub sheet: Option<String>,
    /// Add the units of the list, and save
    #[arg(long, requires = "list", conflicts_with_all = ["symbol", "dry_run"])]
    pub apply: bool,
}

#[derive(Args)]
pub struct ImportOptions {
    #[arg(value_parser = kinds)]
    pub kind: &'static [Kind],
    /// A table with the columns that `list --output` writes
    pub file: PathBuf,
    /// The workbook's sheet, by name or number [default: the first with such a table]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Save the changes
    #[arg(long)]
    pub apply: bool,
}

#[derive(Args)]
pub struct CheckOptions {
    /// The registry's folder [default: that of --registry]
    pub dir: Option<PathBuf>,
    /// Fail on warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Leave out the notes
    #[arg(long)]
    pub no_notes: bool,
    /// Mend the errors whose fix is certain, and with --deny-warnings the warnings; then save
    #[arg(long)]
    pub fix: bool,
    /// Also replace each rounded factor by its exact definition
    #[arg(long, requires = "fix")]
    pub roundings: bool,
}

#[derive(Args)]
pub struct DiffOptions {
    /// The old registry, or with --git or --upstream the working folder
    pub old_dir: PathBuf,
    #[arg(required_unless_present_any = ["git", "upstream"], conflicts_with_all = ["git", "upstream"])]
    pub new_dir: Option<PathBuf>,
    /// Compare the folder with this git revision; "main..." is where it branched off main
    #[arg(long, value_name = "REV", allow_hyphen_values = true)]
    pub git: Option<String>,
    /// Compare the folder with its upstream. A patch or a report is then in the upstream's layout
    #[arg(long, conflicts_with = "git")]
    pub upstream: bool,
    /// Submit only the changes to this entry and to what is built on it; it can be repeated
    #[arg(long, value_name = "NAME", conflicts_with_all = ["git", "new_dir"])]
    pub only: Vec<String>,
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    #[arg(long, default_value = "", hide_default_value = true)]
    pub author: String,
    #[arg(long, default_value = "", hide_default_value = true)]
    pub description: String,
}

#[derive(Args)]
pub struct RestoreOptions {
    /// The registry's folder [default: that of --registry]
    pub dir: Option<PathBuf>,
    /// Put the earlier files back, and remove the save's journal
    #[arg(long)]
    pub apply: bool,
    /// Keep the files as they are, and remove the save's journal
    #[arg(long, conflicts_with = "apply")]
    pub discard: bool,
}

#[derive(Args)]
pub struct InitOptions {
    pub new_dir: PathBuf,
    /// The registry to start from, in any layout, which becomes the upstream [default: the built-in one]
    #[arg(long, value_name = "DIR")]
    pub from: Option<PathBuf>,
    /// Start from nothing, with no upstream
    #[arg(long, conflicts_with = "from")]
    pub empty: bool,
}

#[derive(Args)]
pub struct UpdateOptions {
    /// The registry's folder [default: that of --registry]
    pub dir: Option<PathBuf>,
    /// Where the upstream is now [default: where it last was]. A registry without one is given this
    #[arg(long, value_name = "DIR")]
    pub from: Option<PathBuf>,
    /// The same for the built-in registry
    #[arg(long, conflicts_with = "from")]
    pub from_builtin: bool,
    /// Save the result, unless there is a conflict
    #[arg(long)]
    pub apply: bool,
    /// Settle every conflict for this side
    #[arg(long, value_enum, value_name = "SIDE")]
    pub prefer: Option<Winner>,
}

#[derive(Args)]
pub struct MergeOptions {
    /// The folder or file that both sides started from
    pub base: PathBuf,
    /// Our version, which gets the result
    pub ours: PathBuf,
    pub theirs: PathBuf,
    /// What to call the file in messages, where git hands over copies of it
    #[arg(long, value_name = "PATH")]
    pub name: Option<PathBuf>,
    /// How many characters a conflict marker has
    #[arg(long, value_name = "N", default_value_t = 7)]
    pub marker_size: u8,
    /// Settle every conflict for this side
    #[arg(long, value_enum, value_name = "SIDE")]
    pub prefer: Option<Winner>,
}

/// A kind by its singular, its plural or its folder. “Conversions” covers both kinds of them.
fn kinds(text: &str) -> Result<&'static [Kind], String> {
    static ALL: [Kind; Kind::ALL.len()] = Kind::ALL;
    let fold = |name: &str| name.to_lowercase().replace([' ', '_'], "-");
    let wanted = fold(text);
    let is_named = |kind: &&Kind| {
        [kind.noun(), kind.title(), crate::store::folder_of(**kind)]
            .iter()
            .any(|name| fold(name) == wanted)
    };
    match wanted.as_str() {
        "conversion" | "conversions" => Ok(&[Kind::Conversion, Kind::AspectConversion]),
        "unit" | "units" => Ok(&[Kind::Reference]),
        "system" => Ok(&[Kind::UnitSystem]),
        _ => ALL
            .iter()
            .find(is_named)
            .map(std::slice::from_ref)
            .ok_or_else(|| {
                format!(
                    "expected one of {}",
                    ALL.map(|kind| fold(kind.title())).join(", ")
                )
            }),
    }
}
