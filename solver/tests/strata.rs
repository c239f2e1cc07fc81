//! Groups in the language.

use rnought_api::Error;
use rnought_api::error::{GroupMistake, Mistake};
use rnought_api::protocol::{Lint, Problem};
use rnought_words::Words;

use crate::common::{ask_alone, assert_close, model, sample, simulate, value_at};

const SETS: &str = "strata g, h = women, men; strata k, j = 1 .. 3\n";

fn problems(text: &str) -> Vec<Problem> {
    ask_alone(Lint(text.into())).unwrap()
}

fn r0(text: &str, set: &[(&str, f64)]) -> f64 {
    let model = model(text);
    let mut setup = model.setup();
    set.iter().for_each(|(name, value)| setup.set(name, *value).unwrap());
    setup.r0().unwrap()
}

/// The figures are SciPy's, from the model written out by hand.
#[test]
fn the_reference_model_has_its_values() {
    let text = sample("groups");
    assert_close(r0(&text, &[]), 3.5522554604, 1e-10);
    assert_close(value_at(&text, "living_with_hiv[women]", 60.0), 35333.78918, 1e-8);
    assert_close(value_at(&text, "living_with_hiv[men]", 60.0), 22826.81714, 1e-8);
    assert_eq!(model(&text).classes()[4..6], ["I[women,low,1]", "I[women,low,2]"]);
    assert_eq!(model(&text).warnings(), []);
}

#[test]
fn a_name_sets_all_its_elements_or_some_or_one() {
    let text = "strata a, b = \"0-14\", \"15+\"; param c[a, b] = [[1, 2], [3, 4]]; state S[a] = 1; infected I[a] = 0
        S[a] => I[a] : S[a]*sum(b: c[a, b]*I[b]); I[a] -> : I[a]";
    let radius = |[a, b, c, d]: [f64; 4]| 0.5 * (a + d + ((a - d).powi(2) + 4.0 * b * c).sqrt());
    assert_close(r0(text, &[]), radius([1.0, 2.0, 3.0, 4.0]), 1e-12);
    assert_close(r0(text, &[("c", 2.0)]), 4.0, 1e-12);
    assert_close(r0(text, &[("c[0-14,b]", 5.0)]), radius([5.0, 5.0, 3.0, 4.0]), 1e-12);
    assert_close(r0(text, &[("c", 2.0), ("c[\"15+\", 0-14]", 7.0)]), radius([2.0, 2.0, 7.0, 2.0]), 1e-12);
    assert!(model(text).setup().set("S", 1.0).unwrap_err().to_string().contains("S[0-14]"));
}

#[test]
fn letters_compare_step_and_count() {
    let start = |value: &str| {
        let text = format!("{SETS}strata r, q = low, \"very high\"; state X[r, k] = {value}; param p[k] = [5, 6, 7]");
        let run = simulate(&text, 1.0, 2);
        ["low,1", "low,3", "very high,2"].map(|groups| run.column(&format!("X[{groups}]")).unwrap()[0])
    };
    assert_eq!(start("k^2"), [1.0, 9.0, 4.0]);
    assert_eq!(start("if(r == \"very high\" or k > 2, 1, 0)"), [0.0, 1.0, 1.0]);
    assert_eq!(start("if(k > 1, p[k - 1], 0)"), [0.0, 6.0, 5.0]);
    assert_eq!(start("if(k < 3 and p[k + 1] > 6, 1, 2)"), [2.0, 2.0, 1.0]);
    assert_eq!(start("sum(j, q: if(j <= k and q != r, p[j], 0))"), [5.0, 18.0, 11.0]);
    assert_eq!(start("sum(q: if(r + 1 == q, 1, 0))"), [1.0, 1.0, 0.0]);
    assert_eq!(start("[[1, 2, 3],\n [4, [p[k] - 1]*2, 6],\n]"), [1.0, 3.0, 10.0]);
    assert_eq!(start("[k + 1]*exp[0]"), [2.0, 4.0, 3.0]);
}

#[test]
fn rules_take_letters() {
    let at_end = |lines: &str| {
        let text =
            format!("{SETS}state X[k] = [100, 10, 1]; state Y[g] = 0; param p[g] = [1, 2]; -> Y[g] : p[g]\n{lines}");
        let run = simulate(&text, 4.0, 2);
        ["X[1]", "X[2]", "X[3]", "Y[women]", "Y[men]"].map(|name| (1e6 * run.column(name).unwrap()[1]).round() / 1e6)
    };
    assert_eq!(at_end("from 2 set p = 0.5*p"), [100.0, 10.0, 1.0, 3.0, 6.0]);
    assert_eq!(at_end("from 2 set p[men] = 0"), [100.0, 10.0, 1.0, 4.0, 4.0]);
    assert_eq!(at_end("when Y[g] > 3 set p[g] = 0"), [100.0, 10.0, 1.0, 3.0, 3.0]);
    assert_eq!(at_end("when Y > 6 set p = 0"), [100.0, 10.0, 1.0, 2.0, 4.0]);
    // Nobody ages twice at one instant.
    assert_eq!(at_end("at 1 move X[k] -> X[k + 1] : X[k]")[..3], [0.0, 100.0, 11.0]);
    assert_eq!(at_end("at 1 store X[k + 1] = X[k]")[..3], [100.0, 100.0, 10.0]);
}

#[test]
fn equations_take_letters() {
    let head = "strata a, b = 1 .. 2; param c[a, b] = [[0.3, 0.1], [0.2, 0.4]]; state S[a] = 99; infected I[a] = 1
        let f[a] = sum(b: c[a, b]*I[b])/100\n";
    let flows = format!("{head}S[a] => I[a] : f[a]*S[a]; I[a] -> : 0.1*I[a]");
    let equations = format!("{head}dS[a]/dt = -f[a]*S[a]\nI[a]' = f[a]*S[a] - 0.1*I[a]");
    assert_close(r0(&equations, &[]), r0(&flows, &[]), 1e-12);
    let rewritten = crate::common::ask(&equations, &[], rnought_api::protocol::Rewrite::AsFlows).unwrap();
    assert!(rewritten.trim_end().ends_with("S[a] => I[a] : f[a]*S[a]\nI[a] ->  : 0.1*I[a]"), "{rewritten}");
    assert_close(value_at(&equations, "I[2]", 20.0), value_at(&flows, "I[2]", 20.0), 1e-8);
}

#[test]
fn people_move_between_places_and_a_repeated_sum_is_shared() {
    let text = "strata p, q = 1 .. 60; state X[p] = p; X[p] -> X[q] : 0.01*X[p]; output share[p] = X[p]/sum(q: X[q])";
    // Each place comes to the mean at the rate 60 × 0.01.
    assert_close(value_at(text, "share[1]", 2.0), (30.5 - 29.5 * (-1.2f64).exp()) / 1830.0, 1e-8);
}

#[test]
fn the_new_words_are_still_names() {
    let text = "state strata = 10; infected sum = 1; param disease = 0.5; param a = 1
        strata => sum : disease*strata*sum/[a + 9]; sum -> : exp[-0]*0.25*sum";
    assert_close(r0(text, &[]), 2.2, 1e-12);
    let text = "strata g = a, b; state strata[g] = 1; param sum[g] = [1, 2]; param min[g] = 3; strata[g] -> : sum[g]*min[g]*strata[g]
        output all = sum(g: sum[g])";
    assert_close(value_at(text, "strata[b]", 0.5), (-3f64).exp(), 1e-8);
}

#[test]
fn a_slip_is_reported_once_where_it_is_written() {
    for (line, at, words) in [
        ("S[g] -> : mu*S[g]", "mu", "`mu` is not defined"),
        ("S[g] -> : p*S[g]", "p*", "Say which, as in `p[k]`"),
        ("S -> : 1", "S ->", "Say which, as in `S[g]`"),
        ("S[g] -> : p[k]*p[k]*S[g]", "k]*p", "Which group is `k`"),
        ("I[k, g] -> : 1", "k, g", "another set"),
        ("I[g] -> : 1", "I[g]", "declared as `I[g, k]`"),
        ("S[man] -> : 1", "man", "which has women, men"),
        ("I[g, 4] -> : 1", "4]", "which has 1, 2, 3"),
        ("I[g, k] -> : I[g, k - 1]", "I[g, k - 1]", "`if(k != 1, I[g, k - 1], 0)`"),
        ("S[g] -> : g*S[g]", "g*", "no number"),
        ("S[g] -> : if(g == 1, 1, 0)*S[g]", "1, 1", "which has women, men"),
        ("S[g] -> : n[g]*S[g]", "n[g]", "declared without indices"),
        ("S[g] -> : sum(S)", "sum", "takes letters"),
        ("S[g] -> S[g] : 1", "->", "cannot end in the class"),
        ("I[g, k] => S[g] : 1", "=>", "must end in a class declared"),
        ("param x[k] = [1, 2]", "[1, 2]", "each group: 3, and not 2"),
        ("param x[g, k] = [1, 2]", "1, 2", "2 deep"),
        ("param x[g, g] = 1", "g] =", "stands here twice"),
        ("param x[women] = 1", "women", "`women` is one group"),
        ("param x[g, f] = 1", "f]", "`strata a, f = …`"),
        ("param x = [1,2]", "[1", "as in `x[a]`"),
        ("param x[g] = c(1, 2)", "c(", "square brackets"),
        ("param x[g] = [women: 1, men: 2]", "[women", "no names"),
        ("S[g] -> : I[g][1]", "[1]", "one bracket"),
        ("param x[g] = [1 2]", "1 2", "needs commas"),
        ("param x[g] = n", "n", "must be a plain number"),
        ("param k = 1", "k", "another meaning"),
        ("param S = 1", "S", "declared twice"),
        ("state X[g] = -1", "-1", "X[women]"),
        ("strata a = 0-14, 15-64", "-14", "in quotes"),
        ("strata a = x, y, x", "x", "twice"),
        ("strata a = \"a,b\"", "\"a", "none of"),
        ("strata a = 3 .. 1", "3", "from 1 to 2,000"),
    ] {
        let head = format!("{SETS}state S[g] = 1; infected I[g, k] = 0; param p[k] = 1; param n = 1\n");
        let errors: Vec<Problem> = problems(&format!("{head}{line}")).into_iter().filter(|own| own.is_error).collect();
        let [error] = &errors[..] else { panic!("{line}: {errors:?}") };
        assert!(error.line == 3 && line[error.span.start - head.len()..].starts_with(at), "{line}: {error:?}");
        assert!(error.cause.words().contains(words), "{line}: {}", error.cause.words());
    }
}

#[test]
fn a_warning_is_for_the_whole_line() {
    let text =
        format!("{SETS}state S[g] = 1; param idle[k] = 1; param p[k] = 1\nS[g] -> : p[1]\nlet x[g] = sum(g: S[g])");
    let warnings: Vec<Error> = problems(&text).into_iter().map(|problem| problem.cause).collect();
    let hidden = Mistake::from(GroupMistake::HiddenLetter("g".into()));
    let expected = [Mistake::UnusedParameter("idle".into()), Mistake::LeakingFlow("S[women]".into()), hidden];
    assert_eq!(warnings, expected.map(Error::from));
}

#[test]
fn a_likely_slip_that_changes_the_numbers_gets_a_warning() {
    let warnings = |line: &str| {
        let found = problems(&format!("{SETS}state S[g] = 1; state R[g] = 1\n{line}"));
        found.iter().map(|problem| problem.cause.words()).collect::<Vec<_>>().join("\n")
    };
    assert!(warnings("let N[g] = S + R").ends_with("Did you mean `S[g]`?"));
    assert!(warnings("let N[g] = S[g] + R").ends_with("Did you mean `R[g]`?"));
    assert!(warnings("S[g] -> R[h] : S[g]").contains("goes to every group of `h`"));
    assert_eq!(warnings("let x[g] = S[g]/(S + R) + S - S[g]; S[g] -> S[h] : S[g]; S[g] -> R[h] : S[g]*R[h]"), "");
}

/// Any of these would take hours, or all the memory, if it were written out.
#[test]
fn sizes_past_the_limits_are_refused_before_they_are_written_out() {
    let sets = "strata a, b, c, d, e, f, i = 1 .. 2000; state S = 1\n";
    for (line, mistake) in [
        ("state X[a, b, c, d, e, f, i] = 0", Mistake::TooManyClasses),
        ("state X[a] = 0", Mistake::TooManyClasses),
        ("total x[a, b] : 0", Mistake::TooManyTotals),
        ("param x[a, b, c] = 0", GroupMistake::TooManyElements.into()),
        ("let x[a, b] = 0", GroupMistake::TooManyElements.into()),
        ("param x[a] = 0; when S > b + c set x[a] = 1", GroupMistake::TooManyElements.into()),
        ("let x = sum(a, b, c, d: 1)", GroupMistake::TooManyTerms.into()),
        ("strata z = 1 .. 18446744073709551615", GroupMistake::TooManyGroups.into()),
    ] {
        let causes: Vec<Error> = problems(&format!("{sets}{line}")).into_iter().map(|problem| problem.cause).collect();
        assert_eq!(causes, [mistake.into()], "{line}");
    }
    let many = "strata a, b = 1 .. 40; param c[a, b] = 1; state S = sum(a, b: c[a, b])";
    assert_eq!(value_at(many, "S", 1.0), 1600.0);
}
