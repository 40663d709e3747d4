//! Measures each figure of docs/performance.md beside its peer, in one run: `cargo bench`.
//!
//! The peers are GNU `units`, `mawk` and `python3`; GNU `time` measures memory. `MLAYER_CORPUS`
//! names the folder that holds mlayer-org-0.3.0. A figure whose peer or data is missing is left
//! out. `cargo bench --bench speed -- shapes` measures only the registries of awkward shapes.

mod frames;
mod generate;
mod register;
mod shapes;

use std::ops::Range;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use shapes::Shape;

const MLAYER: &str = env!("CARGO_BIN_EXE_mlayer");

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = |name: &str| folder.path().join(name).display().to_string();
    if std::env::args().all(|argument| argument != "registers") {
        growth(folder.path());
    }
    if std::env::args().any(|argument| argument == "shapes") {
        return;
    }
    println!("| Work | This program | Beside it | Ratio |\n|---|---|---|---|");
    race(
        "One conversion",
        200,
        &[MLAYER, "convert", "72", "degF", "degC"],
        &["units", "-t", "tempF(72)", "tempC"],
    );
    batch(&path("table.csv"));
    if let Ok(corpus) = std::env::var("MLAYER_CORPUS") {
        open_and_check("mlayer-org-0.3.0", &format!("{corpus}/mlayer-org-0.3.0"));
    }
    later_register(folder.path());
    if std::env::args().any(|argument| argument == "registers") {
        return;
    }
    let [small, medium, large] = [1_000, 10_000, 100_000].map(|entries| {
        let pair = Generated {
            plain: path(&entries.to_string()),
            edited: path(&format!("{entries}-edited")),
        };
        generate::registry(Path::new(&pair.plain), entries, false);
        generate::registry(Path::new(&pair.edited), entries, true);
        pair
    });
    scaling("Open", &large, &medium, |own| {
        vec![MLAYER, "--registry", &own.plain, "list", "systems"]
    });
    scaling("Check", &large, &medium, |own| {
        vec![MLAYER, "check", &own.edited]
    });
    scaling("Diff", &large, &medium, |own| {
        vec![MLAYER, "diff", &own.plain, &own.edited]
    });
    window(&large, &small);
}

/// The folders of a generated registry, and of the same with some wrong factors.
struct Generated {
    plain: String,
    edited: String,
}

/// For each shape and command: time and memory at 20,000 entries, and each against 2,000.
fn growth(folder: &Path) {
    println!("| Shape | Open | Convert | Check | Diff |\n|---|---|---|---|---|");
    for shape in Shape::ALL {
        let [small, large] = [2_000, 20_000].map(|entries| {
            let [plain, edited] = [false, true].map(|is_edited| {
                let root = folder.join(format!("{} {entries} {is_edited}", shape.name()));
                shape.write(&root, entries, is_edited);
                root.display().to_string()
            });
            let [first, last] = [1, shape.units(entries) - 1].map(shapes::scale_name);
            let commands: [&[&str]; 4] = [
                &[MLAYER, "--registry", &plain, "list", "systems"],
                &[MLAYER, "--registry", &plain, "convert", "1", &last, &first],
                &[MLAYER, "check", &plain],
                &[MLAYER, "diff", &plain, &edited],
            ];
            commands.map(|command| {
                let mut times = [(); 5].map(|()| time(command).unwrap_or(f64::NAN));
                (median(&mut times), peak_megabytes(command))
            })
        });
        print!("| {} |", shape.name());
        for ((time, memory), (small_time, small_memory)) in large.into_iter().zip(small) {
            let (time_ratio, memory_ratio) = (time / small_time, memory / small_memory);
            print!(" {time:.0} ms ({time_ratio:.1}×), {memory:.0} MB ({memory_ratio:.1}×) |");
        }
        println!();
    }
    println!();
}

fn batch(table: &str) {
    const CONVERSIONS: [(&str, &str, &str, Range<f64>); 5] = [
        ("degF", "degC", "($2 - 32) * 5 / 9", -40.0..210.0),
        ("dBm", "mW", "10 ^ ($2 / 10)", -120.0..30.0),
        ("mW", "dBm", "10 * log($2) / log(10)", 0.01..1000.0),
        ("deg", "rad", "$2 * 3.141592653589793 / 180", 0.0..360.0),
        ("deg360", "deg180", "($2 + 180) % 360 - 180", 0.0..360.0),
    ];
    let ours = |from, to| {
        [
            MLAYER, "batch", table, "--column", "t", "--from", from, "--to", to,
        ]
    };
    for (from, to, formula, values) in CONVERSIONS {
        let awk = format!(
            r#"NR == 1 {{ print $0 ",y"; next }} {{ printf "%s,%.15g\n", $0, {formula} }}"#
        );
        generate::table(Path::new(table), 1_000_000, values);
        let work = format!("Batch, 1 million rows, {from} to {to}");
        race(&work, 7, &ours(from, to), &["mawk", "-F,", &awk, table]);
    }
    generate::table(Path::new(table), 10_000_000, -40.0..210.0);
    println!(
        "| Batch, 10 million rows | {:.0} MB | | |",
        peak_megabytes(&ours("degF", "degC"))
    );
}

/// A generated register in the layout of 2026, and a lab's registry that follows it.
fn later_register(folder: &Path) {
    let [upstream, lab] =
        ["register-2026", "lab"].map(|name| folder.join(name).display().to_string());
    register::write(Path::new(&upstream));
    open_and_check("a full-size register of 2026", &upstream);
    let row = |work: &str, command: &[&str]| {
        let mut times = [(); 9].map(|()| time(command).unwrap_or(f64::NAN));
        println!("| {work} | {:.0} ms | | |", median(&mut times));
    };
    time(&[MLAYER, "init", &lab, "--from", &upstream]);
    time(&[
        MLAYER,
        "--registry",
        &lab,
        "set",
        "UN2",
        "/locale/default/name",
        "\"ours\"",
    ]);
    time(&[
        MLAYER,
        "--registry",
        &upstream,
        "set",
        "SC24->SC1@AS2",
        "/parameters/a",
        "\"23\"",
    ]);
    row(
        "Preview of an update from it, with one change on each side",
        &[MLAYER, "update", &lab],
    );
    println!(
        "| A frame while typing in its form | {:.1} ms | | |",
        frames::typing_in(Path::new(&upstream), "UN24")
    );
}

fn open_and_check(name: &str, folder: &str) {
    let load = "import glob, json, sys\n\
        for name in glob.glob(sys.argv[1] + '/*.json'): json.load(open(name, encoding='utf-8'))";
    // Named by its real path, so that no launcher script is timed with it.
    let python = Command::new("python3")
        .args(["-c", "import sys; print(sys.executable)"])
        .output();
    let python = python.map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned());
    race(
        &format!("Open {name}"),
        40,
        &[MLAYER, "--registry", folder, "list", "systems"],
        &[&python.unwrap_or_default(), "-c", load, folder],
    );
    let mut times = [(); 9].map(|()| time(&[MLAYER, "check", folder]).unwrap_or(f64::NAN));
    println!("| Check {name} | {:.0} ms | | |", median(&mut times));
}

fn scaling(
    work: &str,
    large: &Generated,
    medium: &Generated,
    command: fn(&Generated) -> Vec<&str>,
) {
    let (large, medium) = (command(large), command(medium));
    race(
        &format!("{work}, 100,000 entries beside 10,000"),
        15,
        &large,
        &medium,
    );
    row(
        &format!("{work}, memory"),
        peak_megabytes(&large),
        peak_megabytes(&medium),
        "MB",
    );
}

fn window(large: &Generated, small: &Generated) {
    let [large, small] =
        [large, small].map(|own| frames::measure(Path::new(&own.plain), Path::new(&own.edited)));
    for ((activity, large), (_, small)) in large.times.iter().zip(small.times) {
        row(
            &format!("A frame while {activity}, 100,000 entries beside 1,000"),
            *large,
            small,
            "ms",
        );
    }
    println!(
        "| Repaints of an idle window in 3 s | {} | | |",
        large.idle_repaints
    );
}

/// Times two commands in turn, so that both meet the same load, and prints their medians.
fn race(work: &str, runs: usize, ours: &[&str], theirs: &[&str]) {
    let pairs: Option<Vec<_>> = (0..runs).map(|_| time(ours).zip(time(theirs))).collect();
    let Some(pairs) = pairs else {
        return println!("| {work} | | {} is missing | |", theirs[0]);
    };
    let (mut ours, mut theirs): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
    row(work, median(&mut ours), median(&mut theirs), "ms");
}

fn row(work: &str, ours: f64, theirs: f64, unit: &str) {
    let decimals = if ours < 3.0 {
        2
    } else {
        usize::from(ours < 100.0)
    };
    println!(
        "| {work} | {ours:.decimals$} {unit} | {theirs:.decimals$} {unit} | {:.2} |",
        ours / theirs
    );
}

/// The milliseconds that a whole process takes, unless it cannot be started.
fn time(command: &[&str]) -> Option<f64> {
    let start = Instant::now();
    let status = Command::new(command[0])
        .args(&command[1..])
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .ok()?;
    assert!(matches!(status.code(), Some(0 | 1)), "{command:?} failed");
    Some(start.elapsed().as_secs_f64() * 1e3)
}

fn peak_megabytes(command: &[&str]) -> f64 {
    let output = Command::new("time")
        .args(["-f", "%M"])
        .args(command)
        .stdout(Stdio::null())
        .output();
    output
        .ok()
        .and_then(|output| {
            String::from_utf8_lossy(&output.stderr)
                .lines()
                .last()?
                .parse::<f64>()
                .ok()
        })
        .map_or(f64::NAN, |kibibytes| kibibytes * 1024.0 / 1e6)
}

fn median(values: &mut [f64]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
