//! The identifiers that UCUM 2.2, D-SI and the SI Reference Point have for units and prefixes.
//!
//! They say which texts are well formed, and which of a registry's entries a text asks for. No
//! unit has a size here.

use smol_str::SmolStr;

use crate::number::Number;

/// How the address of each unit in the SI Reference Point starts.
pub const UNITS_ADDRESS: &str = "https://si-digital-framework.org/SI/units/";

/// The UCUM atoms that take prefixes.
const METRIC_ATOMS: &str = "\
    A B B[10.nV] B[SPL] B[V] B[W] B[kW] B[mV] B[uV] Bd Bi Bq By C Cel Ci F G Gal Gb Gy H Hz J K \
    Ky L Lmb Mx N Np Oe Ohm P Pa R RAD REM S St Sv T U V W Wb [G] [IU] [c] [e] [eps_0] [g] [h] \
    [iU] [k] [ly] [m_e] [m_p] [mu_0] ar bar bit cal cal_IT cal_[15] cal_[20] cal_m cal_th cd dyn \
    eV eq erg g g% gf kat l lm lx m m[H2O] m[Hg] mho mol osm pc ph rad s sb sr st t tex u";

const OTHER_ATOMS: &str = "\
    % %[slope] ' '' AU Ao [APL'U] [AU] [Amb'a'1'U] [BAU] [Btu] [Btu_39] [Btu_59] [Btu_60] \
    [Btu_IT] [Btu_m] [Btu_th] [CCID_50] [CFU] [Cal] [Ch] [D'ag'U] [EID_50] [ELU] [EU] [FEU] \
    [FFU] [FNU] [GPL'U] [HPF] [HP] [IR] [LPF] [Lf] [MET] [MPL'U] [NTU] [PFU] [PNU] [PRU] [S] \
    [TCID_50] [USP'U] [acr_br] [acr_us] [anti'Xa'U] [arb'U] [bbl_us] [bdsk'U] [beth'U] [bf_i] \
    [bu_br] [bu_us] [car_Au] [car_m] [cft_i] [ch_br] [ch_us] [cicero] [cin_i] [cml_i] [cr_i] \
    [crd_us] [cup_m] [cup_us] [cyd_i] [degF] [degR] [degRe] [den] [didot] [diop] [dpt_us] \
    [dqt_us] [dr_ap] [dr_av] [drp] [dye'U] [fdr_br] [fdr_us] [foz_br] [foz_m] [foz_us] [ft_br] \
    [ft_i] [ft_us] [fth_br] [fth_i] [fth_us] [fur_us] [gal_br] [gal_us] [gal_wi] [gil_br] \
    [gil_us] [gr] [hd_i] [hnsf'U] [hp'_C] [hp'_M] [hp'_Q] [hp'_X] [hp_C] [hp_M] [hp_Q] [hp_X] \
    [in_br] [in_i'H2O] [in_i'Hg] [in_i] [in_us] [ka'U] [kn_br] [kn_i] [knk'U] [kp_C] [kp_M] \
    [kp_Q] [kp_X] [lb_ap] [lb_av] [lb_tr] [lbf_av] [lcwt_av] [ligne] [lk_br] [lk_us] [lne] \
    [lton_av] [m/s2/Hz^(1/2)] [mclg'U] [mesh_i] [mi_br] [mi_i] [mi_us] [mil_i] [mil_us] [min_br] \
    [min_us] [nmi_br] [nmi_i] [oz_ap] [oz_av] [oz_m] [oz_tr] [p'diop] [pH] [pc_br] [pca] \
    [pca_pr] [pied] [pk_br] [pk_us] [pnt] [pnt_pr] [pouce] [ppb] [ppm] [ppth] [pptr] [psi] \
    [pt_br] [pt_us] [pwt_tr] [qt_br] [qt_us] [rch_us] [rd_br] [rd_us] [rlk_us] [sc_ap] [sct] \
    [scwt_av] [sft_i] [sin_i] [smgy'U] [smi_us] [smoot] [srd_us] [ston_av] [stone_av] [syd_i] \
    [tb'U] [tbs_m] [tbs_us] [todd'U] [tsp_m] [tsp_us] [twp] [wood'U] [yd_br] [yd_i] [yd_us] a \
    a_g a_j a_t atm att b bit_s circ d deg gon h min mo mo_g mo_j mo_s sph wk";

/// The atoms that are only another name for an atom, or for a power of one.
const SYNONYMS: &[(&str, &str, i32)] = &[
    ("l", "L", 1),
    ("L", "l", 1),
    ("a", "a_j", 1),
    ("mo", "mo_j", 1),
    ("cal", "cal_th", 1),
    ("[Btu]", "[Btu_th]", 1),
    ("[IU]", "[iU]", 1),
    ("[iU]", "[IU]", 1),
    ("[crd_us]", "[cr_i]", 1),
    ("[sin_i]", "[in_i]", 2),
    ("[sft_i]", "[ft_i]", 2),
    ("[syd_i]", "[yd_i]", 2),
    ("[cin_i]", "[in_i]", 3),
    ("[cft_i]", "[ft_i]", 3),
    ("[cyd_i]", "[yd_i]", 3),
    ("[srd_us]", "[rd_us]", 2),
    ("[smi_us]", "[mi_us]", 2),
];

macro_rules! prefixes {
    ($($name:literal $ucum:literal $base:literal $power:literal;)+) => {
        &[$(CodedPrefix { name: $name, ucum: $ucum, base: $base, power: $power }),+]
    };
}

pub const PREFIXES: &[CodedPrefix] = prefixes! {
    "quetta" "" 10 30; "ronna" "" 10 27; "yotta" "Y" 10 24; "zetta" "Z" 10 21; "exa" "E" 10 18;
    "peta" "P" 10 15; "tera" "T" 10 12; "giga" "G" 10 9; "mega" "M" 10 6; "kilo" "k" 10 3;
    "hecto" "h" 10 2; "deca" "da" 10 1; "deci" "d" 10 -1; "centi" "c" 10 -2; "milli" "m" 10 -3;
    "micro" "u" 10 -6; "nano" "n" 10 -9; "pico" "p" 10 -12; "femto" "f" 10 -15; "atto" "a" 10 -18;
    "zepto" "z" 10 -21; "yocto" "y" 10 -24; "ronto" "" 10 -27; "quecto" "" 10 -30;
    "kibi" "Ki" 2 10; "mebi" "Mi" 2 20; "gibi" "Gi" 2 30; "tebi" "Ti" 2 40; "pebi" "" 2 50;
    "exbi" "" 2 60; "zebi" "" 2 70; "yobi" "" 2 80;
};

macro_rules! units {
    ($($reach:ident: $($name:literal $ucum:literal),+;)+) => {
        &[$($(NamedUnit { name: $name, ucum: $ucum, currency: Currency::$reach }),+),+]
    };
}

/// The gram comes before the kilogram, and the bel before the decibel, as their roots.
pub const NAMED_UNITS: &[NamedUnit] = units! {
    Both: "metre" "m", "gram" "g", "kilogram" "kg", "second" "s", "ampere" "A", "kelvin" "K",
        "mole" "mol", "candela" "cd", "one" "1", "radian" "rad", "steradian" "sr", "hertz" "Hz",
        "newton" "N", "pascal" "Pa", "joule" "J", "watt" "W", "coulomb" "C", "volt" "V",
        "farad" "F", "ohm" "Ohm", "siemens" "S", "weber" "Wb", "tesla" "T", "henry" "H",
        "degreeCelsius" "Cel", "lumen" "lm", "lux" "lx", "becquerel" "Bq", "gray" "Gy",
        "sievert" "Sv", "katal" "kat", "minute" "min", "hour" "h", "day" "d", "degree" "deg",
        "arcminute" "'", "arcsecond" "''", "hectare" "har", "litre" "L", "tonne" "t",
        "electronvolt" "eV", "dalton" "", "astronomicalunit" "AU", "neper" "Np", "bel" "B",
        "decibel" "dB";
    DsiOnly: "percent" "%", "ppm" "[ppm]", "bit" "bit", "byte" "By", "bar" "bar";
    ReadOnly: "meter" "m", "liter" "L", "mmHg" "mm[Hg]", "angstrom" "Ao",
        "nauticalmile" "[nmi_i]", "barn" "b", "knot" "[kn_i]", "erg" "erg", "dyne" "dyn",
        "poise" "P", "stokes" "St", "stilb" "sb", "phot" "", "gal" "Gal", "maxwell" "Mx",
        "gauss" "G", "oersted" "Oe", "atomicmassunit" "u", "clight" "[c]", "electronmass" "[m_e]",
        "elementarycharge" "[e]", "hartree" "", "bohr" "";
};

/// A prefix, which is `base` to the `power`.
#[derive(Debug, PartialEq, Eq)]
pub struct CodedPrefix {
    pub name: &'static str,
    /// Empty if UCUM lacks it.
    pub ucum: &'static str,
    pub base: u32,
    pub power: i32,
}

/// A unit as D-SI and the SI Reference Point name it. D-SI has the name in lower case.
pub struct NamedUnit {
    pub name: &'static str,
    /// Empty if UCUM has no code for just this unit.
    pub ucum: &'static str,
    pub currency: Currency,
}

/// Where a name is current.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Currency {
    Both,
    DsiOnly,
    /// It is from an earlier SI Brochure or another spelling, so it is read and never written.
    ReadOnly,
}

/// One UCUM atom, with its prefix.
#[derive(Clone, Copy, Debug)]
pub struct UcumSymbol {
    pub prefix: Option<&'static CodedPrefix>,
    pub atom: &'static str,
}

impl CodedPrefix {
    pub fn factor(&self) -> Option<Number> {
        Number::from(i64::from(self.base))
            .powr(self.power.into())
            .ok()
    }
}

impl UcumSymbol {
    pub fn text(self) -> SmolStr {
        smol_str::format_smolstr!("{}{}", self.prefix.map_or("", |own| own.ucum), self.atom)
    }

    /// The same under its other name, and the power of that.
    pub fn synonym(self) -> Option<(Self, i32)> {
        let &(_, atom, power) = SYNONYMS.iter().find(|(own, ..)| *own == self.atom)?;
        Some((Self { atom, ..self }, power))
    }
}

pub fn ucum_symbol(text: &str) -> Option<UcumSymbol> {
    if let Some(atom) = atom_among(METRIC_ATOMS, text).or_else(|| atom_among(OTHER_ATOMS, text)) {
        return Some(UcumSymbol { prefix: None, atom });
    }
    after_ucum_prefixes(text).find_map(|(prefix, rest)| {
        Some(UcumSymbol {
            prefix: Some(prefix),
            atom: atom_among(METRIC_ATOMS, rest)?,
        })
    })
}

/// The atom that a prefix is wrongly put before, as in `k[lb_av]`.
pub fn unprefixable_in(text: &str) -> Option<&'static str> {
    after_ucum_prefixes(text).find_map(|(_, rest)| atom_among(OTHER_ATOMS, rest))
}

pub fn prefix_named(name: &str) -> Option<&'static CodedPrefix> {
    PREFIXES.iter().find(|prefix| prefix.name == name)
}

/// The prefix and the unit that a name in lower case is run together from.
pub fn named_unit(name: &str) -> Option<(Option<&'static CodedPrefix>, &'static NamedUnit)> {
    let unit = |name: &str| {
        NAMED_UNITS
            .iter()
            .find(|unit| unit.name.eq_ignore_ascii_case(name))
    };
    let prefixed =
        |prefix: &'static CodedPrefix| Some((Some(prefix), unit(name.strip_prefix(prefix.name)?)?));
    let whole = unit(name).map(|unit| (None, unit));
    whole.or_else(|| PREFIXES.iter().find_map(prefixed))
}

/// What follows the start of a unit's address, with either of its schemes.
pub fn unit_in_address(text: &str) -> Option<&str> {
    let (_, wanted) = UNITS_ADDRESS.split_once("://")?;
    let (_, place) = text.split_once("://")?;
    place.strip_prefix(wanted)
}

fn after_ucum_prefixes(text: &str) -> impl Iterator<Item = (&'static CodedPrefix, &str)> {
    PREFIXES
        .iter()
        .filter(|prefix| !prefix.ucum.is_empty())
        .filter_map(|prefix| Some((prefix, text.strip_prefix(prefix.ucum)?)))
}

fn atom_among(atoms: &'static str, text: &str) -> Option<&'static str> {
    atoms.split(' ').find(|atom| *atom == text)
}
