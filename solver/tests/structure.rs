use rnought_api::protocol::*;

use crate::common::*;

const HOST_AND_VECTOR: &str =
    "state S = 999; infected I = 1; state M = 5000; infected V = 0; param a = 0.3; param g = 0.1; param m = 0.2
S => I : a*S*V/(S + I); I -> S : g*I; M => V : a*M*I/(S + I); V -> M : m*V";

fn formula(model: &str) -> Vec<String> {
    ask(model, &[], Structure).unwrap().formula.unwrap().lines.into_iter().map(|math| math.latex()).collect()
}

#[test]
fn the_opening_formula_is_the_papers() {
    assert_eq!(
        formula("treatment-immigrants"),
        [
            r"R_{0} &= \frac{\beta_{1} + \sigma}{\Delta_{1}} + \frac{\theta (\beta_{2} + \sigma)}{\Delta_{1} \Delta_{2}}",
            r"\Delta_{1} &= \theta + k_{1} + \delta_{1} + \mu - \phi (1 - \epsilon) - p_{1}",
            r"\Delta_{2} &= k_{2} + \delta_{2} + \mu - p_{2}",
        ]
    );
    assert_eq!(formula(SIR), [r"R_{0} &= \frac{\beta}{\gamma}"]);
    assert!(formula(HOST_AND_VECTOR)[0].contains(r"\sqrt"));
}

#[test]
fn the_parts_of_r0_are_the_papers() {
    let parts = ask("treatment-immigrants", &[], NextGeneration).unwrap().parts.unwrap();
    assert_close(parts[0], 1.515101, 1e-6);
    assert_close(parts[1], 1.474413, 1e-6);
    assert_eq!(parts[2..], [0.0, 0.0]);
}

#[test]
fn equations_keep_the_authors_order() {
    let equations = ask("si", &[], Structure).unwrap().equations;
    assert_eq!(equations[0].latex(), r"\frac{dS}{dt} &= \Lambda - \frac{c \beta I S}{N} - \mu S");
    let adjoints = ask("treatment-education", &[], Adjoints(Vec::new())).unwrap().adjoints;
    assert_eq!(adjoints[3].latex(), r"\frac{d\lambda_{4}}{dt} &= (\mu + \delta) \lambda_{4}");
}

#[test]
fn the_formula_holds_where_a_rate_is_zero() {
    let text = format!("{SIR}param u = 0; S -> R : u*S");
    assert_eq!(formula(&text), [r"R_{0} &= \frac{\beta}{\gamma}"]);
    assert_eq!(ask(&text, &[], Formulas).unwrap().held, ["u"]);
}
