use rnought_api::protocol::{Equilibria, Rewrite};
use rnought_solver::Model;

use crate::common::*;

/// A model's flows summed into an equation for each class. Those that enter have their factors in another order.
fn as_equations(text: &str) -> String {
    let is_flow = |line: &&str| {
        (line.contains("->") || line.contains("=>")) && !line.starts_with("noise") && !line.contains(" move ")
    };
    let (flows, rest): (Vec<&str>, Vec<&str>) =
        text.lines().map(|line| line.split('#').next().unwrap()).partition(is_flow);
    let equation = |class: &&str| {
        let term = |flow: &&str| {
            let (ends, rate) = flow.split_once(':').unwrap();
            let (from, to) = ends.split_once("->").or(ends.split_once("=>")).unwrap();
            let reversed =
                if rate.contains('(') { rate.into() } else { rate.rsplit('*').collect::<Vec<_>>().join("*") };
            (from.trim() == *class)
                .then(|| format!(" - {rate}"))
                .or((to.trim() == *class).then(|| format!(" + {reversed}")))
        };
        let terms: String = flows.iter().filter_map(term).collect();
        format!("d{class}/dt = {}\n", if terms.is_empty() { "0" } else { &terms })
    };
    // As they are declared, with any letters.
    let declared = rest.iter().filter_map(|line| line.strip_prefix("state ").or(line.strip_prefix("infected ")));
    let classes: Vec<&str> = declared.map(|line| line.split('=').next().unwrap().trim()).collect();
    rest.join("\n") + "\n" + &classes.iter().map(equation).collect::<String>()
}

fn assert_same(original: &Model, rewritten: &Model, set: &[(&str, f64)]) {
    let [a, b] = [original, rewritten].map(|model| {
        let mut setup = model.setup();
        set.iter().for_each(|(name, value)| setup.set(name, *value).unwrap());
        (setup.r0().unwrap(), setup.simulate(11).unwrap())
    });
    assert_close(b.0, a.0, 1e-10);
    for (name, values) in a.1.columns() {
        values.iter().zip(b.1.column(name).unwrap()).for_each(|(a, b)| assert_close(*b, *a, 1e-6));
    }
    assert_eq!(rewritten.warnings(), []);
}

#[test]
fn every_built_in_model_is_the_same_as_equations_and_as_flows_again() {
    for name in built_in_names() {
        let (original, text) = (Model::built_in(name).unwrap(), as_equations(source(name).text()));
        let set: &[_] = if name == "treatment-education" { &[("u", 0.5), ("epsilon0", 2.7)] } else { &[] };
        let flows = ask(&text, &[], Rewrite::AsFlows).unwrap();
        assert!(!flows.contains("/dt"), "{flows}");
        for rewritten in [&text, &flows] {
            assert_same(&original, &model(rewritten), &[]);
            assert_same(&original, &model(rewritten), set);
        }
    }
}

fn flows(equations: &str) -> Vec<String> {
    let head = "state S = 9; infected E = 0; infected I = 1; state R = 0; let N = S + E + I + R
        param b = 1; param p = 0.1; param q = 0.2; param g = 0.5; param m = 0.1\n";
    let text = ask(&format!("{head}{equations}"), &[], Rewrite::AsFlows).unwrap();
    text.lines().skip(2).map(|line| line.trim().to_owned()).collect()
}

#[test]
fn terms_match_whatever_their_order_and_brackets() {
    assert_eq!(
        flows("S' = -(1 - p)*b*S*I/N; I' = (I*b - p*b*I)*(S/(R + I + E + S)) - I*(g + m); R' = g*I"),
        ["S => I : b*(1 - p)*S*I/N", "I -> R : g*I", "I ->  : m*I"]
    );
    assert_eq!(flows("let force = b*I/N\nS' = -force*S; I' = b*S*I/N").last().unwrap(), "S => I : b*I*S/N");
    assert_eq!(flows("S' = -b*S*I; E' = 0.3*b*S*I; I' = 0.7*b*S*I"), ["S => E : 0.3*b*S*I", "S => I : 0.7*b*S*I"]);
}

#[test]
fn a_split_comes_from_one_source() {
    assert_eq!(flows("S' = -b*S*I; E' = (1 - p)*b*S*I; I' = p*b*S*I"), ["S => E : b*(1 - p)*S*I", "S => I : p*b*S*I"]);
    assert_eq!(flows("S' = (1 - p)*m; R' = p*m"), ["-> S : m*(1 - p)", "-> R : p*m"]);
}

#[test]
fn an_arrival_is_a_new_infection_only_as_a_product_of_both_kinds() {
    assert_eq!(flows("I' = b*S*I + q*I + p*N*E - g*I"), ["=> I : b*S*I", "-> I : q*I", "I ->  : g*I", "-> I : p*N*E"]);
}

#[test]
fn a_model_may_leave_out_those_who_can_catch_it() {
    let rates = "param b = 0.3; param g = 0.1; param N = 1000; infected I = 1";
    for equations in [
        "I' = b*(N - I)*I/N - g*I",
        "I' = b*I*(1 - I/N) - g*I",
        "I' = b*I - b*I^2/N - g*I",
        "I' = (b - g)*I",
        "let S = N - I; I' = b*S*I/N - g*I",
        "state R = 0; I' = b*(N - I - R)*I/N - g*I; R' = g*I",
        "infected E = 0; E' = b*I - 2*E; I' = 2*E - g*I",
    ] {
        assert_close(model(&format!("{rates}; {equations}")).setup().r0().unwrap(), 3.0, 1e-12);
    }
    // In SIR everybody who is ever infected is in I or R.
    let sir = format!("{rates}; state R = 0; I' = b*(N - I - R)*I/N - g*I; R' = g*I");
    let paths = explore(&sir, &[]).paths.unwrap();
    let ever: f64 = paths.classes.iter().filter_map(|class| class.last()).sum();
    assert_close(paths.course.unwrap().infections, ever - 1.0, 1e-6);

    let ross_macdonald = "infected x = 0.01; infected z = 0; param m = 20; param a = 0.3; param b = 0.5
        x' = m*a*b*z*(1 - x) - 0.1*x; z' = a*b*x*(1 - z) - 0.1*z";
    assert_close(model(ross_macdonald).setup().r0().unwrap(), 45f64.sqrt(), 1e-12);
    assert_close(ask(ross_macdonald, &[], Equilibria).unwrap().endemic[0].state[0], 44.0 / 46.5, 1e-9);
}

#[test]
fn equations_that_clash_or_explode_are_refused() {
    let huge = format!(
        "state S = 1; param a = 1; param b = 1; S' = {}S",
        "(a + b*S + S^2)*".repeat(3) + &(2..30).map(|n| format!("(a + {n}*b)*")).collect::<String>()
    );
    for (text, words) in [
        ("state S = 1; S' = S; dS/dt = 2", "two equations"),
        ("state S = 1; S' = S; S -> : S", "both an equation and flows"),
        (&huge, "too many terms"),
    ] {
        assert!(Model::parse(text).unwrap_err().to_string().contains(words), "{text}");
    }
}
