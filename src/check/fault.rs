//! What the rules find, as values.

use smol_str::SmolStr;

use super::field_problem::FieldProblem;
use crate::convert::SyntaxError;
use crate::formula::{Affine, FormulaError, Misreading};
use crate::model::{
    Breach, Dimensions, EntryId, Field, Kind, Placement, ScaleType, SystemDimensions, Uid,
};
use crate::number::{Number, WrapRange};
use crate::recognition::{ClueKind, Identified, PossibleUnit};
use crate::store::{FileFault, Flaw, Irregularity, ManifestMismatch, NotAnEntry};

#[derive(Clone, Debug)]
pub enum Fault {
    Structure(StructureFault),
    Formula(FormulaFault),
    Number(NumberFault),
    Care(CareFault),
}

/// In each repeat, `first` is the earlier entry.
#[derive(Clone, Debug)]
pub enum StructureFault {
    UnreadableFile(FileFault),
    Irregular(Irregularity),
    Manifest(ManifestMismatch),
    NotAnEntry(NotAnEntry),
    InvalidFields {
        flaws: Vec<Flaw>,
        problems: Vec<(Field, FieldProblem)>,
    },
    Nameless,
    InvalidUcumCode {
        code: String,
        error: SyntaxError,
    },
    RepeatedKeys(Vec<String>),
    WrongFolder(Kind),
    RepeatedUuid {
        first: EntryId,
        repeat: EntryId,
    },
    RepeatedName {
        first: EntryId,
    },
    RepeatedEnds {
        first: EntryId,
    },
    RepeatedRow {
        first: EntryId,
    },
    BrokenLink {
        field: Field,
        link: Uid,
        leads: LinkEnd,
    },
    StaleLinks(Vec<Uid>),
    ExponentCount {
        count: usize,
        system: EntryId,
    },
    BaseUnitDimensions {
        system: EntryId,
        position: usize,
        due: Dimensions,
        stated: Dimensions,
    },
    BaseUnitSize {
        system: EntryId,
    },
    AspectExponentCount {
        count: usize,
        due: usize,
    },
    StrongerScale {
        admitted: ScaleType,
        scale: EntryId,
        scale_type: ScaleType,
    },
}

/// Where a broken link leads.
#[derive(Clone, Copy, Debug)]
pub enum LinkEnd {
    WrongKind(Kind),
    /// An entry has its name, but another UUID.
    Namesake,
    Nowhere,
}

#[derive(Clone, Debug)]
pub enum FormulaFault {
    Unusable(FormulaError),
    UnusedParameters(Vec<String>),
    /// Each with what it is taken for.
    MisreadParameters(Vec<(SmolStr, Misreading)>),
    ForeignName {
        name: String,
        stops_loading: bool,
    },
    Unloadable(Unloadable),
    NonPositiveFactor(Number),
    EmptyRange(WrapRange),
    NotInvariant {
        entry: EntryId,
        from: ScaleType,
        to: ScaleType,
        allowed: AllowedShape,
    },
    Table(TableFault),
    Weakens {
        from: ScaleType,
        to: ScaleType,
        aspect_would_do: bool,
    },
    Shadows(EntryId),
    DropsAspect(EntryId),
}

/// What Python does not read.
#[derive(Clone, Debug)]
pub enum Unloadable {
    Fraction,
    NoIdentifier(SmolStr),
    LeadingZero(SmolStr),
    NoAspectFile,
}

#[derive(Clone, Copy, Debug)]
pub enum AllowedShape {
    Factor,
    FactorAndOffset,
    Wrap,
}

#[derive(Clone, Debug)]
pub enum TableFault {
    NotALevel { level: SmolStr, scale: EntryId },
    TwoRows(SmolStr),
    SharedResult(SmolStr),
    NoRow(SmolStr),
    Reversed { lower: SmolStr, higher: SmolStr },
    Empty,
}

#[derive(Clone, Debug)]
pub enum NumberFault {
    SymbolPrefix {
        scale: EntryId,
        spelt: Number,
        stated: Number,
    },
    SymbolDimensions {
        scale: EntryId,
        spelt: SystemDimensions,
        stated: SystemDimensions,
    },
    SymbolSize {
        scale: EntryId,
        spelt: Number,
        stated: Number,
    },
    OwnDimensions {
        stated: SystemDimensions,
        objection: Objection,
    },
    JoinsRivals {
        from: EntryId,
        to: EntryId,
    },
    JoinsDimensions {
        from: SystemDimensions,
        to: SystemDimensions,
    },
    /// The exponents are those of the defining registry's base units.
    DefinedDimensions {
        exponents: Dimensions,
        base_symbols: Vec<String>,
    },
    OddAmongAspect {
        aspect: EntryId,
        own: SystemDimensions,
        usual: SystemDimensions,
    },
    RelationDimensions {
        result: EntryId,
        stated: Dimensions,
        product: Dimensions,
    },
    Disagreement(Box<Disagreement>),
    RepeatedSystematic {
        first: EntryId,
    },
    OtherSlope {
        points: EntryId,
        slope: Number,
    },
    WrapOntoRatio,
    OtherRange {
        own: WrapRange,
        due: WrapRange,
    },
    CastDiffers {
        cast: EntryId,
        implied: Affine,
        by_prefixes: bool,
    },
    NumberComesBack {
        start: Number,
        end: Number,
        inverse: EntryId,
    },
    LevelComesBack {
        start: SmolStr,
        end: SmolStr,
        inverse: EntryId,
    },
    Unfinished(Unfinished),
    /// The dimensions that the two ends have by their definitions, typeset.
    JoinsDefinitions([String; 2]),
    /// The second is at odds with the first.
    Labels(Box<[Label; 2]>),
    LabelPlacement {
        label: Label,
        stated: Placement,
    },
    UnknownDefinition(String),
}

/// One of a unit's labels, and what it most likely stands for.
#[derive(Clone, Debug)]
pub struct Label {
    pub kind: ClueKind,
    pub text: String,
    pub meaning: Option<PossibleUnit>,
}

/// What a rule gave up on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfinished {
    /// The products along some routes grew past the limit on numbers.
    Products,
    /// The search for the fewest entries to blame.
    Blame,
    /// Holding this many casts against the conversions.
    Casts(usize),
}

/// What speaks against the dimensions that a unit states.
#[derive(Clone, Debug)]
pub enum Objection {
    ConvertsWith {
        scale: EntryId,
        dimensions: SystemDimensions,
    },
    Root(SystemDimensions),
    Expresses {
        aspect: EntryId,
        dimension: Dimensions,
    },
}

/// Two accounts of what one of a scale is.
#[derive(Clone, Debug)]
pub struct Disagreement {
    pub from: EntryId,
    /// None for the coherent unit of the scale's dimensions.
    pub to: Option<EntryId>,
    pub written: Affine,
    pub implied: Affine,
    pub against: Against,
    /// Whether the fault is as likely to lie on the other route.
    pub is_even: bool,
}

/// What the second account comes from.
#[derive(Clone, Copy, Debug)]
pub enum Against {
    Definition,
    /// That of a unit which is not recognised beyond doubt.
    LikelyDefinition,
    PresentValue,
    /// The registry's own units that a compound is made of.
    Parts,
    SameScale,
    OtherEntries,
    Prefixes,
    Inverse,
    OtherRoute,
}

#[derive(Clone, Debug)]
pub enum CareFault {
    Naming { entry: EntryId, breach: Breach },
    SharedSymbol { first: EntryId },
    UnusedReference,
    RepeatedUnit { first: EntryId },
    NoRoute,
    NoRouteToBase,
    AssumedEncoding,
}

/// One line of what a finding rests on.
#[derive(Clone, Debug)]
pub enum Evidence {
    Here(Leg),
    OtherRoute(Leg),
    Implied(Affine),
    /// What the definitions give.
    Defined(Affine),
    Recognised(Identified),
    /// The variant that the written value belongs to.
    ValueOf(PossibleUnit),
    /// A copy of the same mistake.
    Likewise(Leg),
    /// An entry that has it right.
    Elsewhere(EntryId),
}

/// One statement of a scale's size.
#[derive(Clone, Debug)]
pub enum Leg {
    Conversion(EntryId),
    Definition { scale: EntryId, line: Affine },
    StatedSize { scale: EntryId, line: Affine },
}

/// What a fix does.
#[derive(Clone, Debug)]
pub enum Remedy {
    /// Writes what the definitions or the other entries give.
    UseImpliedValue,
    SetNumber(Number),
    SetDimensions(Dimensions),
    Respell,
    RemoveParameters,
    DeleteCopy,
    Relink(SmolStr),
    UpdateNames,
    MoveTo(String),
    AddEntry,
    RenewManifest,
}

impl From<StructureFault> for Fault {
    fn from(fault: StructureFault) -> Self {
        Self::Structure(fault)
    }
}

impl From<FormulaFault> for Fault {
    fn from(fault: FormulaFault) -> Self {
        Self::Formula(fault)
    }
}

impl From<NumberFault> for Fault {
    fn from(fault: NumberFault) -> Self {
        Self::Number(fault)
    }
}

impl From<CareFault> for Fault {
    fn from(fault: CareFault) -> Self {
        Self::Care(fault)
    }
}
