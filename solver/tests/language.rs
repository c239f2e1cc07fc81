use rnought_solver::Model;

use crate::common::*;

fn errors(text: &str) -> Vec<String> {
    Model::parse(text).expect_err("the text has errors").diagnostics().iter().map(ToString::to_string).collect()
}

#[track_caller]
fn check(text: &str, expected: &str) {
    let errors = errors(text);
    assert!(errors.len() == 1 && errors[0].contains(expected), "{errors:?}");
}

fn evaluate(expression: &str) -> f64 {
    value_at(&format!("state X = 1; param a = 4; output y = {expression}"), "y", 1.0)
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (expression, value) in [
        ("-a^2", -16.0),
        ("2^3^2", 512.0),
        ("1/2*4", 2.0),
        ("2**-1", 0.5),
        ("a·2 − 3×1", 5.0),
        ("a² + 1.e1 + .5 + 2.", 28.5),
        ("8 - 2 - 1", 5.0),
        ("min(a, 7, 3) + max(1, 2) + abs(-1) + sqrt(a)", 8.0),
        ("log(exp(2)) + cos(pi) + t", 2.0),
        ("(a +\n  1\n) *\n 2", 10.0),
    ] {
        assert_eq!(evaluate(expression), value, "{expression}");
    }
}

#[test]
fn pasted_text_reads_as_typed() {
    let pasted = "\u{feff}title “A \\\"plain\\\" SIR”\r\nstate S\u{a0}= 999\r\ninfected I = 1 # a comment\rparam β₁ = 0.3 in 0..1\r\n\
        param gamma = 1e−1\r\nS ⇒ I : beta_1·S·I/(S + I)\r\nI –> : γ*I + 0*β1\r\n";
    assert_close(model(pasted).setup().r0().unwrap(), 3.0, 1e-12);
}

#[test]
fn no_name_but_t_is_taken() {
    let text = "state time = 1; infected E = 1; param e = 2; param pi = 3; param lambda = 1; param state = 1
        time => E : e*pi*time*E; E -> : lambda*state*E";
    assert_close(model(text).setup().r0().unwrap(), 12.0, 1e-12);
    check("state t = 1", "`t` is time");
}

#[test]
fn errors_point_at_the_token_and_offer_the_fix() {
    check(
        "state I = 1\nparam gamma = 1\nI -> : gama*I",
        "line 3, column 8: `gama` is not defined. Did you mean `gamma`?",
    );
    check(
        "state S = 1\r\nparam β₁ = 1\r\nparam beta1 = 2",
        "line 3, column 7: `beta1` is declared twice: first on line 2",
    );
    check("state S = 1; let a = b; let b = a", "a cycle of `a`, `b`");
    check("state Sick = 1; Sick -> Sik : 1", "`Sik` is not a class. Did you mean `Sick`?");
    check("state S = N0 - I0; param N0 = 5; param I0 = 9", "column 11: `S` starts at −4");
    check("state S = 1; time 5 .. 5", "The time span 5 .. 5 is empty");
    check("state S = 1; S -> : beta S I + 1", "Did you mean `beta*S*I`?");
    check("state S = 1; S -> : 2mu", "Did you mean `2*mu`?");
    check("state S = 1; param β = 1; S -> : βS", "Did you mean `β*S`?");
    check("state S = 1; param b = 0,5", "decimal point");
    check("state S = 1; state R = 0; S => R : S", "must end in a class declared with `infected`");
    check("state S = 1; state R = S", "`S` changes over time");
    check("state S = 1; param a = 1/0", "not a finite number");
    check("state S = 1; parm a = 1; S -> : a*S", "Did you mean `param`?");
    check("state S = 1 \"open", "quote is never closed");
    check("# nothing", "no classes");
}

#[test]
fn all_errors_come_at_once() {
    let errors = errors("state S = (1\nparam a = \nS -> Q : b\nlet c = 2 3");
    assert_eq!(
        errors.iter().map(|error| &error[..6]).collect::<Vec<_>>(),
        ["line 1", "line 2", "line 3", "line 3", "line 4"]
    );
}

#[test]
fn slips_are_warnings() {
    let model = model("state S = 1; param unused = 1; S -> : 3");
    let warnings: Vec<&str> = model.warnings().iter().map(|warning| warning.message()).collect();
    assert!(warnings.len() == 2 && warnings[0].contains("never used") && warnings[1].contains("when `S` is empty"));
}

#[test]
fn each_limit_is_allowed_and_one_more_is_refused() {
    let lines = |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let output = |expression: String| format!("state X = 1; output y = {expression}");
    let cases: [(usize, &dyn Fn(usize) -> String); 7] = [
        (256 * 1024, &|n| format!("state X = 1 #{}", "x".repeat(n - 13))),
        (2000, &|n| lines(n, |i| format!("state X{i} = 1\n"))),
        (1000, &|n| lines(n, |i| format!("param p{i} = 1\n")) + "state X = 1"),
        (200, &|n| output("(".repeat(n) + "X" + &")".repeat(n))),
        (200, &|n| output("-".repeat(n) + "X")),
        (200, &|n| output("X^".repeat(n) + "X")),
        (200, &|n| lines(n, |i| format!("let a{i} = a{} + 1\n", i + 1)) + &format!("state a{n} = 1")),
    ];
    for (limit, text) in cases {
        model(&text(limit));
        check(&text(limit + 1), "limit of");
    }
}

#[test]
fn a_very_long_sum_is_not_nesting() {
    assert_eq!(evaluate(&["X"; 100_000].join("+")), 1e5);
}
