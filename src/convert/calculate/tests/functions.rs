use super::{check, evaluate, notes, refused};

#[test]
fn logarithms_take_plain_numbers() {
    check("log10(2 V / 2 mV)", "3");
    check("ln(2)", "0.693147180559945");
    check("exp(-1 s / 500 ms)", "0.135335283236613");
    check("log10(1000 %)", "1");
    for line in ["ln(2 m)", "exp(20 °C)", "log10(3 dB)", "ln(10 dBm)"] {
        refused(line, "takes a plain number");
    }
    refused("ln(0)", "above zero");
    refused("log(100)", "more than one way");
}

#[test]
fn circular_functions_take_angles() {
    check("sin(30°)", "0.5");
    check("cos(pi)", "-1");
    check("2 m * tan(45 deg)", "2 m");
    check("sin(270 deg360)", "-1");
    check("sin(1 rad)", "0.841470984807897");
    check("atan(1 m / 100 cm) to °", "45 °");
    check("acos(0.5) to °", "60 °");
    refused("sin(1 m)", "takes a plane angle");
    refused("sin(1 sr)", "takes a plane angle");
    refused("tan(90°)", "no tangent");
    refused("asin(2)", "beyond ±1");
}

#[test]
fn a_bare_number_may_have_been_meant_in_degrees() {
    refused("sin(30)", "more than one way");
    assert!(notes("sin(pi/6)").contains("in radians"));
    assert!(!evaluate("sin(pi/6)").unwrap().plan.notes.has_warning());
}

#[test]
fn only_an_amount_has_a_size() {
    check("abs(-3 V)", "3 V");
    check("abs(20 °C - 25 °C)", "5 Δ°C");
    refused("abs(-3 °C)", "true zero");
}

#[test]
fn each_function_has_its_slope() {
    for (line, slope) in [
        ("ln(0.3 ± 1e-6)", 1.0 / 0.3),
        ("log10(0.3 ± 1e-6)", 1.0 / (0.3 * 10f64.ln())),
        ("exp(0.3 ± 1e-6)", 0.3f64.exp()),
        ("abs(-0.3 ± 1e-6)", -1.0),
        ("sin(0.3 ± 1e-6 rad)", 0.3f64.cos()),
        ("cos(0.3 ± 1e-6 rad)", -0.3f64.sin()),
        ("tan(0.3 ± 1e-6 rad)", 0.3f64.cos().powi(-2)),
        ("sin(60 ± 1e-6 °)", 0.5f64.to_radians()),
        ("asin(0.6 ± 1e-6)", 1.25),
        ("acos(0.6 ± 1e-6)", -1.25),
        ("atan(0.5 ± 1e-6)", 0.8),
        ("2^(3 ± 1e-6)", 8.0 * 2f64.ln()),
    ] {
        let token = evaluate(line).unwrap().token;
        let found = token.uncertainty().influences()[0].sensitivity.to_f64();
        assert!((found / slope - 1.0).abs() < 1e-12, "{line}: {found}");
    }
}

#[test]
fn a_power_binds_more_tightly_than_a_factor_or_a_sign() {
    for line in ["4π²", "4 pi^2", "4 π**2", "-(-4π^2)", "8 * 1/2 π^2"] {
        check(line, "39.4784176043574");
    }
    check("-π^2", "-9.86960440108936");
    check("2 sqrt(4)", "4");
    check("x = 2; -3^x", "-9");
    check("(-3)^(2)", "9");
    refused("3 m / 4π^2", "may multiply the divisor");
}
