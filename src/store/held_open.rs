//! Windows neither replaces nor removes a file that another program has open. A virus scanner or
//! an indexer holds every new file for a moment, and a spreadsheet holds its own until it is closed.

use std::io;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(2);
const RETRY_INTERVAL: Duration = Duration::from_millis(20);

const ACCESS_DENIED: i32 = 5;
const SHARING_VIOLATION: i32 = 32;

/// Repeats a step that Windows refuses in this way, for long enough to outlast a scanner.
pub fn patiently<T>(mut step: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let start = Instant::now();
    loop {
        let error = match step() {
            Err(error) if cfg!(windows) => error,
            outcome => return outcome,
        };
        let cause = match error.raw_os_error() {
            Some(SHARING_VIOLATION) => "another program has it open; close it there and try again",
            // A rename onto an open file gets the same answer as one without permission.
            Some(ACCESS_DENIED) => {
                "it is open in another program, or you may not change it; if it is open, close it \
                 there and try again"
            }
            _ => return Err(error),
        };
        if start.elapsed() > PATIENCE {
            return Err(io::Error::new(error.kind(), cause));
        }
        std::thread::sleep(RETRY_INTERVAL);
    }
}
