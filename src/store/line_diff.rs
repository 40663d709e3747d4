//! Which lines of two texts differ.

use std::time::Instant;

use similar::{Algorithm, DiffOp};

/// What turns `old` into `new`. Past the `deadline` it settles for more changes than are needed.
pub fn diff_lines<Line: AsRef<[u8]>>(
    algorithm: Algorithm,
    old: &[Line],
    new: &[Line],
    deadline: Option<Instant>,
) -> Vec<DiffOp> {
    // Every algorithm is compiled for each type of line that it is given, so it is given one.
    let [old, new] = [old, new].map(|lines| lines.iter().map(Line::as_ref).collect::<Vec<_>>());
    similar::capture_diff_slices_deadline(algorithm, &old, &new, deadline)
}
