//! The encodings that editors and spreadsheets save text in.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file's text is stored, so that it can be written back the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: &'static encoding_rs::Encoding,
    has_mark: bool,
}

impl Encoding {
    pub const UTF8: Self = Self {
        charset: UTF_8,
        has_mark: false,
    };

    /// An encoding by a name such as `UTF-16LE` or `latin1`.
    pub fn named(name: &str) -> Option<Self> {
        Some(Self {
            charset: encoding_rs::Encoding::for_label(name.as_bytes())?,
            has_mark: false,
        })
    }

    /// Recognises the encoding from a file's first bytes, which may end in the middle of a
    /// character.
    pub fn detect(bytes: &[u8]) -> Self {
        if let Some((charset, _)) = encoding_rs::Encoding::for_bom(bytes) {
            return Self {
                charset,
                has_mark: true,
            };
        }
        let charset = match bytes {
            [1..=255, 0, ..] => UTF_16LE,
            [0, 1..=255, ..] => UTF_16BE,
            _ if std::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_some()) => {
                WINDOWS_1252
            }
            _ => UTF_8,
        };
        Self {
            charset,
            has_mark: false,
        }
    }

    pub fn charset(self) -> &'static encoding_rs::Encoding {
        self.charset
    }

    pub fn is_utf16(self) -> bool {
        self.charset == UTF_16LE || self.charset == UTF_16BE
    }

    /// The byte-order mark, if the file starts with one.
    pub fn mark(self) -> Cow<'static, [u8]> {
        self.encode(if self.has_mark { "\u{feff}" } else { "" })
    }

    /// The text after the mark, or `None` if the bytes are not valid in this encoding.
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.charset
            .decode_without_bom_handling_and_without_replacement(bytes.get(self.mark().len()..)?)
    }

    /// The text of bytes in any encoding, with a replacement for whatever is not valid in it.
    pub fn decode_any(bytes: &[u8]) -> Cow<'_, str> {
        let (text, ..) = Self::detect(bytes).charset.decode(bytes);
        text
    }

    /// The text of some bytes of a file. A file that starts as plain ASCII is taken for UTF-8, and
    /// may prove to be single-byte text further on.
    pub fn decode_part(self, bytes: &[u8]) -> Cow<'_, str> {
        let strict = self
            .charset
            .decode_without_bom_handling_and_without_replacement(bytes);
        strict.unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(bytes).0)
    }

    /// The bytes of `text`, without a mark.
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        if self.is_utf16() {
            let bytes = if self.charset == UTF_16LE {
                u16::to_le_bytes
            } else {
                u16::to_be_bytes
            };
            return text.encode_utf16().flat_map(bytes).collect();
        }
        let (bytes, ..) = self.charset.encode(text);
        bytes
    }
}

/// One character, U+0000 to U+00FF, for each byte, so that JSON can hold a file in any encoding.
pub fn bytes_as_text(bytes: &[u8]) -> String {
    encoding_rs::mem::decode_latin1(bytes).into_owned()
}

/// Undoes [`bytes_as_text`].
pub fn text_as_bytes(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

/// The bytes with a line feed for each carriage return and line feed.
pub fn with_line_feeds(bytes: &[u8]) -> Vec<u8> {
    let mut converted = Vec::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(text) => converted.extend(text.iter().chain(b"\n")),
            None => converted.extend(line),
        }
    }
    converted
}
