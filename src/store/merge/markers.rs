//! Conflicts within one file, marked as git marks them.

use similar::{Algorithm, DiffTag};

use crate::store::{Encoding, diff_lines};

/// `mine` and `theirs` are the merged file with every conflict settled for that side, so they differ
/// in the conflicts alone. The result has the encoding and the line ends of `mine`.
pub fn with_markers(mine: &[u8], theirs: &[u8], marker_size: usize) -> Vec<u8> {
    let texts = [mine, theirs].map(Encoding::decode_any);
    let end = if texts[0].contains("\r\n") {
        "\r\n"
    } else {
        "\n"
    };
    let [own, other] = texts
        .each_ref()
        .map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let [start, middle, stop] = ["<", "=", ">"].map(|sign| sign.repeat(marker_size));
    let mut text = String::new();
    for operation in diff_lines(Algorithm::Patience, &own, &other, None) {
        let sides = [
            own[operation.old_range()].concat(),
            other[operation.new_range()].concat(),
        ];
        if operation.tag() == DiffTag::Equal {
            text += &sides[0];
            continue;
        }
        let [own, other] = sides.map(|side| {
            if side.is_empty() || side.ends_with('\n') {
                side
            } else {
                side + end
            }
        });
        text += &format!("{start} mine{end}{own}{middle}{end}{other}{stop} theirs{end}");
    }
    let encoding = Encoding::detect(mine);
    [encoding.mark(), encoding.encode(&text)].concat()
}
