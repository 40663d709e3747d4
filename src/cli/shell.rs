//! How shells quote an argument, and how their users ask for help.

use std::ffi::OsString;

/// The process's arguments. Users of Windows ask any command for its help with `/?`.
pub fn arguments() -> impl Iterator<Item = OsString> {
    std::env::args_os().map(|argument| {
        if argument == "/?" {
            "--help".into()
        } else {
            argument
        }
    })
}

/// As one word for this system's shells. The marks for feet and inches are quotation marks too.
pub fn quoted(text: &str) -> String {
    if cfg!(windows) {
        // Command Prompt knows no single quotes.
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// Advice for a failed command, if it looks as though Windows has parted its arguments wrongly.
pub fn advice_on_quoting() -> Option<&'static str> {
    if !cfg!(windows) {
        return None;
    }
    std::env::args_os().find_map(|argument| advice_on(&argument.to_string_lossy()))
}

fn advice_on(argument: &str) -> Option<&'static str> {
    if argument.starts_with('\'') {
        Some("Command Prompt takes only double quotes around an argument")
    } else if argument.matches('"').count() == 1 {
        Some("if a quoted folder ends in a backslash, leave that out: Windows misreads it")
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotation_marks_are_escaped() {
        let expected = if cfg!(windows) {
            r#""5' 3""""#
        } else {
            r#"'5'\'' 3"'"#
        };
        assert_eq!(quoted("5' 3\""), expected);
    }

    #[test]
    fn what_is_left_of_quotes_that_windows_misread_is_noticed() {
        assert!(advice_on("'1").is_some_and(|text| text.contains("double quotes")));
        for folder in [r#"C:\My Lab""#, r#"C:\My Lab" eval 3"#] {
            assert!(advice_on(folder).is_some_and(|text| text.contains("backslash")));
        }
        for sound in [r"C:\My Lab\", r#""a name""#, "5'"] {
            assert_eq!(advice_on(sound), None, "{sound}");
        }
    }
}
