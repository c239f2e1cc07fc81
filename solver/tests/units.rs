//! The units and sources that a chapter's table gives.

use rnought_api::protocol::{Formulate, Listed};

use crate::common::{SIR, ask, built_in_names, parameter};

fn listed(model: &str, name: &str) -> Listed {
    let place = parameter(model, name).0;
    let all = ask(model, &[], Formulate).unwrap().parameters;
    all.into_iter().find(|own| own.members.iter().any(|member| member.place == place)).unwrap()
}

/// The powers of people and of time.
fn powers(model: &str, name: &str) -> Option<(f64, f64)> {
    listed(model, name).dimension.map(|own| (own.people, own.time))
}

fn with_flow(flow: &str) -> String {
    format!("time 0 .. 9 \"days\"; state S = 99; infected I = 1; param a = 1; param b = 1\n{flow}\n")
}

#[test]
fn the_equations_force_a_unit() {
    assert_eq!(powers(SIR, "beta"), Some((0.0, -1.0)));
    assert_eq!(powers("sita", "Q0"), Some((1.0, -1.0)));
    assert_eq!(powers("sita", "epsilon"), Some((0.0, 0.0)));
    assert_eq!(powers("sita", "phi"), Some((0.0, -1.0)));
    assert_eq!(powers("treatment-noise", "sigma"), Some((0.0, -0.5)));
    assert_eq!(powers("measles", "p"), Some((0.0, 0.0)));
    let saturated = with_flow("S => I : a*S*I/(1 + b*I)");
    assert_eq!([powers(&saturated, "a"), powers(&saturated, "b")], [Some((-1.0, -1.0)), Some((-1.0, 0.0))]);
    let counted = with_flow("S => I : S*I/(a - 1)/b; state R = a");
    assert_eq!([powers(&counted, "a"), powers(&counted, "b")], [Some((1.0, 0.0)), Some((0.0, 1.0))]);
}

#[test]
fn what_they_leave_open_has_no_unit() {
    assert_eq!(powers("sita", "c1"), None, "only the product with β₁ is fixed");
    assert_eq!(powers("treatment-education", "m1"), None, "a cost has a unit of its own");
    assert_eq!(powers(&with_flow("S => I : a*S/365"), "a"), None, "the number may change the unit");
    let clash = with_flow("-> S : a; S -> : a*S; S => I : b*S");
    assert_eq!([powers(&clash, "a"), powers(&clash, "b")], [None, Some((0.0, -1.0))]);
}

#[test]
fn a_description_settles_a_product() {
    let model = |description: &str| with_flow(&format!("param c = 1 \"{description}\"; S => I : c*a*S*I/(S + I)"));
    assert_eq!(powers(&model("Contacts per day"), "a"), Some((0.0, 0.0)));
    assert_eq!(powers(&model("Chance of passing it on"), "a"), Some((0.0, -1.0)));
    assert_eq!(powers(&model("Contacts"), "a"), None);
    let other = model("Contacts per week");
    assert_eq!((listed(&other, "c").unit.as_deref(), powers(&other, "a")), (Some("per week"), None));
}

#[test]
fn a_time_in_a_description_is_not_always_its_unit() {
    let unit = |description: &str, flow: &str| {
        let own = listed(&with_flow(&format!("param c = 1 \"{description}\"; S => I : {flow}")), "c");
        (own.unit, own.dimension.map(|own| own.time))
    };
    for description in ["1/incubation period (weeks)", "Inverse of the stay in years", "Burial rate (days)"] {
        assert_eq!(unit(description, "c*S"), (None, Some(-1.0)), "{description}");
        assert_eq!(unit(description, "c*a*S"), (None, None), "{description}");
    }
    assert_eq!(unit("Efficacy of a mask worn 8 hours per day", "(1 - c)*a*S"), (None, Some(0.0)));
    assert_eq!(unit("Shedding (cells/ml per person per day)", "c*a*S"), (None, None));
    assert_eq!(unit("Chance of infection per week", "c*a*S"), (None, None));
}

#[test]
fn a_comment_gives_a_unit_and_a_source() {
    let model = with_flow(
        "param c = 1 \"Rank #1 source: none\" # Unit: bites/night; source: Lee (2019); Omar (2010)\nparam d = 2 # a guess\nS => I : c*d*S",
    );
    let (own, other) = (listed(&model, "c"), listed(&model, "d"));
    assert_eq!([own.unit.as_deref(), own.source.as_deref()], [Some("bites/night"), Some("Lee (2019); Omar (2010)")]);
    assert_eq!([other.unit, other.source], [None, None]);
}

#[test]
fn every_built_in_model_has_an_equation_for_each_class_and_a_short_name_for_its_source() {
    for name in built_in_names() {
        let (found, entry) = (ask(name, &[], Formulate).unwrap(), rnought_catalog::model(name).unwrap());
        assert_eq!(found.slopes.len(), found.classes.len(), "{name}");
        assert_eq!(entry.cited.is_some(), entry.citation.is_some(), "{name}");
    }
}
