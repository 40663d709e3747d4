//! Columns that hold the unit of each value. In most tables, the readings are 2 V and 250 mV.

use super::job;

const MILLIVOLTS: &[&str] = &["2000", "250"];

#[test]
fn a_heading_ties_units_to_their_values() {
    for table in [
        "Ref unit,Ref,DUT unit,DUT\nV,2,kV,7\nmV,250,kV,8\n",
        "Ref,DUT,Ref unit,DUT unit\n2,7,V,kV\n250,8,mV,kV\n",
        "DUT,Ref,Unit of DUT,Unit of Ref\n7,2,kV,V\n8,250,kV,mV\n",
    ] {
        job("Ref", "", "mV").gives(table, MILLIVOLTS);
        job("DUT", "", "V").gives(table, &["7000", "8000"]);
    }
    let of_another = "DUT,Ref,DUT unit\n7,2,kV\n8,0.25,kV\n";
    job("Ref", "V", "mV").gives(of_another, MILLIVOLTS);
    job("Ref", "", "mV").refuses(of_another, "does not say what unit");
    let with_ambient = "Ref value,Ref unit,Ref temp (°C)\n2,V,100\n250,mV,0\n";
    job("Ref value", "", "mV").gives(with_ambient, MILLIVOLTS);
    job("Ref temp", "", "°F").gives(with_ambient, &["212", "32"]);
}

#[test]
fn between_two_columns_of_units_the_ends_of_the_row_decide() {
    for table in [
        "Unit,Ref,Unit,DUT\nV,2.0,kV,7\nmV,250,kV,8\n",
        "Point,Unit,Ref,Unit,DUT\na,V,2.0,kV,7\nb,mV,250,kV,8\n",
        "DUT,Unit,Ref,Unit\n7,kV,2,V\n8,kV,250,mV\n",
    ] {
        job("Ref", "", "mV").gives(table, MILLIVOLTS);
        job("DUT", "", "V").gives(table, &["7000", "8000"]);
    }
    let open = "DUT,Unit,Ref,Unit,Error\n7,kV,2,V,0\n8,kV,250,mV,0\n";
    job("Ref", "", "mV").warns(open, MILLIVOLTS, "units in column 4");
    let alike = "DUT,Unit,Ref,Unit,Error\n7,V,2,V,0\n8,mV,250,mV,0\n";
    job("Ref", "", "mV").gives(alike, MILLIVOLTS);
}

#[test]
fn a_table_s_only_column_of_units_is_never_passed_over_in_silence() {
    for table in [
        "Point,Reading,Error,Unit\n1,2,0.1,V\n2,250,0.1,mV\n",
        "Unit ID,Point,Reading,Error,Unit\nX17,1,2,0.1,V\nX18,2,250,0.1,mV\n",
        "Point,Unit,Nominal,Reading\n1,V,2,2\n2,mV,250,250\n",
    ] {
        job("Reading", "", "mV").warns(table, MILLIVOLTS, "may be those of other values");
        job("Reading", "V", "mV").warns(table, &["2000", "250000"], "has other units");
    }
}

#[test]
fn a_distant_column_of_units_yields_to_the_heading_and_to_another_kind() {
    let table = "Range (V),Temp,Reading,Unit\n2,100,7,mV\n0.25,0,8,mV\n";
    job("Range", "", "mV").gives(table, MILLIVOLTS);
    job("Range", "V", "mV").gives(table, MILLIVOLTS);
    job("Temp", "°C", "°F").gives(table, &["212", "32"]);
    job("Temp", "", "°F").refuses(table, "does not say what unit");
}

#[test]
fn units_after_a_nominal_value_do_not_overrule_the_next_column_s_own() {
    let errors = job("3", "", "g");
    let in_grams = &["0.00005", "0.00012"];
    errors.gives("Nominal,Unit,Error (mg)\n100,g,0.05\n1,kg,0.12\n", in_grams);
    errors.gives(
        "Nominal,Unit,Error\n,,mg\n100,g,0.05\n1,kg,0.12\n",
        in_grams,
    );
    let unstated = "Nominal,Unit,Error\n100,g,0.05\n1,kg,0.12\n";
    job("3", "mg", "g").warns(unstated, in_grams, "has other units");
}

#[test]
fn units_that_overrule_a_heading_bring_a_warning() {
    let table = "Reading (V),Unit\n2,V\n250,mV\n";
    job("1", "", "mV").warns(table, MILLIVOLTS, "from the units in column 2");
    job("1", "", "mV").gives("Reading (V),Unit\n2,V\n0.25,V\n", MILLIVOLTS);
}

#[test]
fn a_unit_may_be_a_device() {
    for table in [
        "v,Unit ID\n2,A\n0.25,kV\n",
        "Unit under test,v\nTH-01,2\nTH-02,0.25\n",
    ] {
        job("v", "V", "mV").gives(table, MILLIVOLTS);
    }
}
