//! Works with the values of a calibration certificate: `cargo run --example certificate`.

use mlayer::{Error, ErrorKind, Registry, Request};

fn main() -> Result<(), Error> {
    let registry = Registry::builtin();

    // One route, for every reading in the certificate's unit.
    let to_psi = registry.plan(&Request::new(r"\kilo\pascal", "psi"))?;
    for reading in ["100.02 ± 0.04 (k=2)", "200.05 ± 0.06 (k=2)"] {
        let pressure = to_psi.apply(reading)?;
        let uncertainty = pressure.uncertainty.unwrap_or_default();
        println!("{} psi, u = {uncertainty}", pressure.value);
    }

    // A calculation, and where its uncertainty comes from.
    let line = "U = 4.999 ± 0.0032 V; I = 19.661 ± 0.0095 mA; U / I to Ω";
    let resistance = registry.evaluate(line)?;
    println!("{} {}", resistance.value, resistance.unit);
    for part in &resistance.budget {
        println!("  {} contributes {}", part.input, part.uncertainty);
    }

    // Nothing is guessed: what is open comes back as offers.
    match registry.convert("1", "gal", "L", None) {
        Err(error) if error.kind() == ErrorKind::Ambiguous => {
            for offer in error.offers() {
                println!("{}: {} L", offer.label, offer.result.value);
            }
        }
        other => println!("{} L", other?.value),
    }
    Ok(())
}
