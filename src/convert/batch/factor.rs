//! A power of ten in a heading that scales the column's values, as in `p x1000 (Pa)`.

use crate::number::script::lowered;

/// The first such factor, as it is written.
pub fn factor_in(heading: &str) -> Option<&str> {
    let is_in_number = |c: char| c.is_ascii_digit() || c == '.';
    let starts = heading.char_indices().map(|(at, _)| at);
    let mut starts = starts.filter(|&at| {
        heading[at..].starts_with(is_in_number) && !heading[..at].ends_with(is_in_number)
    });
    starts.find_map(|at| {
        let (before, rest) = heading.split_at(at);
        let is_in_factor = |c: char| is_in_number(c) || "^eE-".contains(c) || lowered(c).is_some();
        let (number, after) = rest.split_at(rest.find(|c| !is_in_factor(c)).unwrap_or(rest.len()));
        scales(before.trim_end(), number, after.trim_start()).then_some(number)
    })
}

fn scales(before: &str, number: &str, after: &str) -> bool {
    let exponent = number.strip_prefix("10").unwrap_or_default();
    if exponent.starts_with(|c| c == '^' || lowered(c).is_some()) {
        return true;
    }
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    if mantissa.trim_matches(['0', '.']) != "1" || number == "1" {
        return false;
    }
    // `X10` is rather a terminal, and `Max 100` no product.
    let follows_x = before
        .strip_suffix('x')
        .is_some_and(|rest| !rest.ends_with(char::is_alphanumeric));
    match before.chars().next_back() {
        Some('×' | '*') => true,
        // `L/100 km` is a unit.
        Some('/') => !after.starts_with(char::is_alphabetic),
        // `(10 V)` and `(100 Ω)` are rather a range and a nominal value.
        Some('(' | '[') => !["10", "100", "1.0"].contains(&number),
        _ => follows_x,
    }
}
