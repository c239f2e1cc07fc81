//! Splitting a model into groups. The tables here are invented, in the shapes that published ones have.

use rnought_answer::{ask as ask_with, ask_with_wholes, open};
use rnought_api::error::{GroupNote, GroupTableError, SplitDoubt, SplitError, TableNote};
use rnought_api::protocol::*;
use rnought_api::{Error, limits};

use crate::common::*;

fn groups(sizes: &[f64]) -> Vec<SplitGroup> {
    let group = |(place, &size): (usize, &f64)| SplitGroup { name: format!("{}-{}", 10 * place, 10 * place + 9), size };
    sizes.iter().enumerate().map(group).collect()
}

fn plan(sizes: &[f64], mixing: Mixing) -> Split {
    Split { title: "Age".into(), groups: groups(sizes), mixing, differing: Vec::new() }
}

fn differing(plan: Split, name: &str, values: &[f64], side: Side) -> Split {
    Split {
        differing: [plan.differing, vec![Differing { name: name.into(), values: values.into(), side }]].concat(),
        ..plan
    }
}

fn matrix(rows: &[&[f64]], flipped: bool, keeps_r0: bool) -> Mixing {
    Mixing::Matrix { rows: rows.iter().map(|row| row.to_vec()).collect(), flipped, keeps_r0 }
}

#[track_caller]
fn split(of: &str, plan: Split) -> SplitModel {
    ask(of, &[], plan).unwrap_or_else(|error| panic!("{error:?} in {of}"))
}

fn r0(of: &str, plan: Split) -> f64 {
    split(of, plan).r0_after.unwrap()
}

/// The larger eigenvalue of a matrix of 2 × 2.
fn root([[a, b], [c, d]]: [[f64; 2]; 2]) -> f64 {
    0.5 * (a + d + ((a - d).powi(2) + 4.0 * b * c).sqrt())
}

/// The sum of every element of a name, at each time.
fn summed(columns: &Columns, stem: &str) -> Vec<f64> {
    let own = || columns.columns.iter().filter(|(name, _)| name.split('[').next() == Some(stem));
    assert!(own().count() > 0, "{stem} is gone");
    (0..columns.times.len()).map(|row| own().map(|(_, values)| values[row]).sum()).collect()
}

/// Compares the two models here, apart from the split's own check.
#[track_caller]
fn assert_adds_up(of: &str, plan: Split) -> String {
    let new = split(of, plan);
    let text = &new.text;
    assert_eq!(new.check, SplitCheck::Agrees, "{text}");
    match model(source(of).text()).setup().r0() {
        Ok(old) => assert_close(model(text).setup().r0().expect(text), old, 1e-8),
        Err(_) => assert!(new.r0_after.is_err(), "{text}"),
    }
    let [old, new] = [of, text].map(|text| ask(text, &[], Simulate(14)).unwrap());
    for stem in old.columns.iter().filter_map(|(name, _)| name.split('[').next()) {
        let (old, new) = (summed(&old, stem), summed(&new, stem));
        let largest = old.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        assert!(old.iter().zip(&new).all(|(a, b)| (a - b).abs() <= 1e-5 * largest), "{stem}: {old:?} {new:?}\n{text}");
    }
    let warnings = |text: &str| ask_alone(Lint(source(text).text().into())).unwrap().len();
    assert!(warnings(text) <= warnings(of), "{text}");
    text.clone()
}

const HOST_VECTOR: &str = include_str!("../catalog/templates/host-vector.epi");
const START: &str =
    "state S = 990; infected I = 10; state R = 0; param beta = 0.3; param gamma = 0.1; I -> R : gamma*I\n";
const MEETINGS: [&str; 12] = [
    "S => I : beta*S*I/1000",
    "S => I : beta*(S/(S + I + R))*I",
    "let N = S + I + R; let lambda = beta*I/N; output force = lambda; S => I : lambda*S",
    "let N = S + I + R; let cases = beta*S*I/N; S => I : cases; total seen : 0.5*cases",
    "let N = S + I + R; output prevalence = I/N; S => I : beta*prevalence*S",
    "let N = S + I + R; let s = S/N; S => I : beta*s*I",
    "S => I : beta*S*I/(1000 + 2*I)",
    "S => I : beta*S*I*exp(-0.01*I)/(1 + 0.001*S)/500",
    "S => I : S*(1 - exp(-beta*I/1000)); -> S : 0.01*S*(1 - (S + I + R)/1000)",
    "let N = S + I + R; S => I : if(I > 0, beta*S*I/N, 0); S -> R : min(2, 10*S); -> S : 2; R -> : 0.01*R; S -> : 0.01*S",
    "S => I : beta*(S*I + S*I^2/500)/1000",
    "let N = S + I + R; => I : beta*S*I/N; S -> : beta*S*I/N",
];
const EQUATIONS: [&str; 3] = [
    "state S = 990; infected E = 0; infected I = 10; param beta = 0.0004; param p = 0.2
     S' = 10 - beta*S*I - 0.01*S # those at risk
     E' = (1 - p)*beta*S*I - 0.3*E; dI/dt = p*beta*S*I + 0.3*E - 0.1*I",
    "infected I = 10; param N = 1000; param beta = 0.3\nI' = beta*(N - I)*I/N - 0.1*I",
    "infected x = 0.01; x' = 0.3*x*(1 - x) - 0.1*x",
];
const TWO_DISEASES: &str = "state S = 9800; infected A = 100; infected B = 100; infected C = 0
    disease first : A, C; disease second : B, C; disease_free S = 10000
    param a = 0.8; param b = 0.09; let N = S + A + B + C
    -> S : 200; S => A : a*S*(A + C)/N; B => C : a*B*(A + C)/N; S => B : b*S*(B + C)/N; A => C : 3*b*A*(B + C)/N
    A -> S : 0.3*A; C -> B : 0.3*C; S -> : 0.02*S; A -> : 0.02*A; B -> : 0.1*B; C -> : 0.1*C";
const GROUPED: &str = r#"strata g, h = women, men "Sex"; strata k = 1 .. 2
    param between[g, h] = [[0, 0.6], [0.3, 0]]; param onward[k] = [0.5, 0.1]; param c = 1
    state S[g] = [500, 400]; infected I[g, k] = if(g == men and k == 1, 10, 0)
    let N[g] = S[g] + sum(k: I[g, k])
    let force[g] = c*sum(h: between[g, h]*sum(k: I[h, k])/N[h])
    S[g] => I[g, 1] : force[g]*S[g]
    I[g, k] -> I[g, k + 1] : onward[k]*I[g, k]; I[g, 2] -> S[g] : onward[2]*I[g, 2]*N/910
    output among[g] = sum(k: I[g, k])/N[g]; output ill[g] = sum(k: I[g, k]); total cases : sum(g: force[g]*S[g])
    when I[men, 2] > 50 set between = 0.5*between"#;

fn assorted() -> Vec<String> {
    let samples = [
        "cascade",
        "groups3",
        "hiv-tb",
        "lockdown",
        "outbreak",
        "pulse",
        "pulse-campaign",
        "pulses",
        "root-cost",
        "scale-up",
        "seasonal",
        "sink-class",
        "stiff10",
        "vaccination-r0-zero",
    ];
    let exported = ["awkward", "campaigns", "switches", "seasons", "greek-output", "empty-share", "roundtrip-name"];
    let path = |name| format!("{}/../tests/exports/{name}.epi", env!("CARGO_MANIFEST_DIR"));
    (built_in_names().map(String::from))
        .chain(rnought_catalog::catalog().templates.iter().map(|template| template.text.clone()))
        .chain(samples.map(sample))
        .chain(exported.map(|name| std::fs::read_to_string(path(name)).unwrap()))
        .chain(MEETINGS.map(|meeting| format!("{START}{meeting}")))
        .chain(EQUATIONS.into_iter().chain([TWO_DISEASES, GROUPED]).map(String::from))
        .collect()
}

#[test]
fn groups_that_are_alike_add_up_to_any_model() {
    for of in assorted() {
        assert_adds_up(&of, plan(&[2.0, 7.0, 1.0], Mixing::Random));
    }
}

#[test]
fn so_they_do_with_every_parameter_written_for_each_group() {
    for (of, side) in assorted().iter().zip([Side::AtRisk, Side::Infectious, Side::Contacts].into_iter().cycle()) {
        let all = ask(of, &[], MayDiffer).unwrap().into_iter();
        // A rate of contact of 0 leaves nobody to meet.
        let side = |own: &SplitParameter| if own.value > 0.0 && own.side.is_some() { side } else { Side::AtRisk };
        let start = plan(&[3.0, 1.0], Mixing::Preferring(0.4));
        assert_adds_up(
            of,
            all.fold(start, |plan, own| differing(plan, &own.quantity.name, &[own.value; 2], side(&own))),
        );
    }
}

#[test]
fn a_split_model_can_be_split_again() {
    for of in ["sir", "prep", "media-campaign", &sample("hiv-tb")] {
        let once = split(of, plan(&[1.0, 3.0], matrix(&[&[5.0, 1.0], &[2.0, 3.0]], false, true))).text;
        assert_adds_up(&once, Split { title: "Place".into(), ..plan(&[2.0, 1.0], Mixing::Random) });
    }
    let twice = split(&split("sir", plan(&[1.0, 3.0], Mixing::Random)).text, plan(&[2.0, 1.0], Mixing::Random)).text;
    assert_adds_up(&twice, plan(&[1.0, 1.0], Mixing::OtherOnly));
}

#[test]
fn the_page_splits_a_model_with_groups_as_a_program_does() {
    for of in [GROUPED, "hiv-groups", &split("sir", plan(&[1.0, 3.0], Mixing::Random)).text] {
        let again = || plan(&[2.0, 1.0], Mixing::Random);
        let on_page = ask_with_wholes(&source(of), &Default::default(), again()).unwrap();
        assert_eq!((on_page.check, on_page.text), (SplitCheck::Agrees, split(of, again()).text));
    }
}

#[test]
fn an_output_that_may_be_a_share_is_for_everyone() {
    let of = format!(
        "{START}param N = 1000; S => I : beta*S*I/N; let ever = I + R; output attack = ever/N; output Rt = 0.003*S
         output per100k = 100*I/N*1000; output touched = ever; output beds = 0.1*I; output cases = beta*S*I/N"
    );
    let text = assert_adds_up(&of, plan(&[1.0, 3.0], Mixing::Random));
    for start in ["attack =", "Rt =", "per100k =", "touched[g] =", "beds[g] =", "cases[g] ="] {
        assert!(text.contains(&format!("output {start}")), "{start}\n{text}");
    }
}

#[test]
fn every_way_of_writing_a_meeting_is_mixed() {
    // Groups that kept to themselves would add up too. These numbers, as they are, multiply R₀ by 2.
    let doubled = || plan(&[1.0, 3.0], matrix(&[&[0.0, 4.0], &[1.0, 0.0]], false, false));
    let others =
        EQUATIONS.into_iter().chain([TWO_DISEASES, GROUPED, "prep", "media-campaign", "treatment-noise", "measles"]);
    for of in MEETINGS.map(|meeting| format!("{START}{meeting}")).into_iter().chain(others.map(String::from)) {
        let new = split(&of, doubled());
        assert_close(new.r0_after.expect(&new.text), 2.0 * new.r0_before.unwrap(), 1e-7);
    }
}

#[test]
fn a_scaled_matrix_keeps_r0() {
    let rows: [&[f64]; 3] = [&[9.0, 2.0, 0.5], &[3.0, 6.0, 1.0], &[2.0, 4.0, 1.5]];
    for of in ["sir", "ethiopia", "treatment-education", HOST_VECTOR] {
        let new = split(of, plan(&[4.0, 5.0, 1.0], matrix(&rows, false, true)));
        assert_close(new.r0_after.unwrap(), new.r0_before.unwrap(), 1e-9);
    }
    assert_close(r0("sir", plan(&[1.0, 1.0], matrix(&[&[0.0, 9.0], &[1.0, 0.0]], false, true))), 3.0, 1e-9);
}

#[test]
fn the_rows_of_a_matrix_are_those_who_are_infected() {
    let infected = |flipped| {
        let text = split("sir", plan(&[1.0, 1.0], matrix(&[&[1.0, 1.0], &[0.0, 0.0]], flipped, false))).text;
        let run = ask(&text, &[], Simulate(2)).unwrap();
        let left = &run.columns.iter().find(|(name, _)| name == "S[10-19]").unwrap().1;
        left[0] - left[1]
    };
    assert_eq!(infected(false), 0.0);
    assert!(infected(true) > 400.0);
}

#[test]
fn the_sizes_say_which_way_round_a_matrix_is() {
    let imbalance = |sizes: &[f64], flipped| {
        split("sir", plan(sizes, matrix(&[&[5.0, 3.0], &[1.0, 4.0]], flipped, true))).imbalance.unwrap()
    };
    assert_eq!(imbalance(&[1.0, 3.0], false), Imbalance { as_read: 0.0, other_way: 0.8 });
    assert_eq!(imbalance(&[1.0, 3.0], false).favours_reading(), Some(true));
    assert_eq!(imbalance(&[1.0, 3.0], true).favours_reading(), Some(false));
    assert_eq!(imbalance(&[1.0, 1.0], true).favours_reading(), None);
}

#[test]
fn parameters_that_differ_give_the_textbook_r0() {
    let (shares, partners, each) = ([0.9, 0.1], [1.0, 12.0], 0.1 / 0.12);
    let by = |mixing, side| r0("si", differing(plan(&shares, mixing), "c", &partners, side));
    // The arrivals are shared out, so the disease-free sizes have these shares.
    let (mean, square) = (0.9 + 1.2, 0.9 + 14.4);
    assert_close(by(Mixing::Random, Side::AtRisk), each * mean, 1e-9);
    assert_close(by(Mixing::Random, Side::Contacts), each * square / mean, 1e-9);
    assert_close(by(Mixing::Preferring(1.0), Side::Contacts), each * 12.0, 1e-9);
    assert_close(by(Mixing::OtherOnly, Side::AtRisk), each * 12.0_f64.sqrt(), 1e-9);
    let mixed = |g: usize, h: usize| partners[g] * (0.3 * f64::from(g == h) + 0.7 * partners[h] * shares[h] / mean);
    assert_close(
        by(Mixing::Preferring(0.3), Side::Contacts),
        each * root([0, 1].map(|g| [0, 1].map(|h| mixed(g, h)))),
        1e-9,
    );
}

#[test]
fn a_parameter_can_belong_to_either_side_of_a_meeting() {
    let left = |side| {
        let text = split("sir", differing(plan(&[1.0, 1.0], Mixing::Random), "beta", &[0.6, 0.0], side)).text;
        let run = ask(&text, &[], Simulate(2)).unwrap();
        ["S[0-9]", "S[10-19]"].map(|class| run.columns.iter().find(|(name, _)| name == class).unwrap().1[1])
    };
    assert_eq!(left(Side::AtRisk)[1], 499.5);
    let [first, second] = left(Side::Infectious);
    assert!(first < 100.0 && (first - second).abs() < 1e-6);

    let side = |of, name: &str| {
        ask(of, &[], MayDiffer).unwrap().into_iter().find(|own| own.quantity.name == name).map(|own| own.side)
    };
    assert_eq!(side("si", "c"), Some(Some(Side::Contacts)));
    assert_eq!(side("prep", "beta"), Some(Some(Side::AtRisk)));
    assert_eq!(side("prep", "eta"), Some(Some(Side::Infectious)));
    assert_eq!(side("prep", "tau"), Some(None));
    let by_duration = "state S = 990; infected I = 10; param R0 = 2; param D = 5; S => I : R0/D*S*I/1000; I -> : I/D";
    assert_eq!([side(by_duration, "R0"), side(by_duration, "D")], [Side::AtRisk, Side::Infectious].map(Some).map(Some));
    let treated = "state S = 990; infected I = 10; infected T = 0; param beta = 0.3; param eps = 0.9; param u = 0.2
        let N = S + I + T; T' = 0.1*I - 0.03*T
        S' = 30 - (1 - u)*beta*S*(I + (1 - eps)*T)/N - 0.03*S; I' = (1 - u)*beta*S*(I + (1 - eps)*T)/N - 0.2*I";
    assert_eq!([side(treated, "u"), side(treated, "eps")], [Side::AtRisk, Side::Infectious].map(Some).map(Some));
    assert_eq!(side(&sample("pulses"), "T"), None);
}

#[test]
fn totals_and_outputs_follow_the_mixing_and_each_groups_values() {
    let of = format!("{SIR}param price = 1; total cases : beta*S*I/N; output spent = price*R/N");
    let uneven = differing(plan(&[1.0, 3.0], Mixing::OtherOnly), "beta", &[0.9, 0.1], Side::AtRisk);
    let run = ask(&split(&of, differing(uneven, "price", &[2.0, 0.0], Side::AtRisk)).text, &[], Simulate(2)).unwrap();
    let end = |name: &str| run.columns.iter().find(|(own, _)| own == name).unwrap().1[1];
    assert_close(end("cases[0-9]"), 0.25 * 999.0 - end("S[0-9]"), 1e-7);
    assert_close(end("spent"), 2.0 * end("R[0-9]") / 1000.0, 1e-9);
}

#[test]
fn the_text_reads_as_its_author_would_write_it() {
    let text = split("sir", differing(plan(&[30.0, 70.0], Mixing::Random), "gamma", &[0.2, 0.1], Side::AtRisk)).text;
    for line in [
        "strata g, h = \"0-9\", \"10-19\" \"Age\"",
        "state    S[g] = share[g]*999 \"Susceptible\"",
        "state    R[g] = 0            \"Recovered\"",
        "param beta     = 0.3        in 0 .. 1    \"Infections per case per day\"",
        "param gamma[g] = [0.2, 0.1] in 0.01 .. 1 \"Recovery\"",
        "S[g] => I[g] : beta*S[g]*sum(h: mixing[g, h]*I[h]/N[h])   # => marks a new infection",
        "let mixing[g, h] = N[h]/N",
    ] {
        assert!(text.lines().any(|own| own == line), "{line}\n{text}");
    }
    let prep = split("prep", plan(&[1.0, 1.0], Mixing::Random)).text;
    assert!(prep.contains("let risk[g] = beta*sum(h: mixing[g, h]*(I[h] + eta*T[h])/N[h])\n"), "{prep}");
    assert!(prep.contains("output coverage = P/(S + P) \""), "{prep}");
    let inside =
        split(&format!("{START}S => I : beta*S*(I + # the ill\n 0*R)/1000"), plan(&[1.0, 1.0], Mixing::Random));
    assert!(inside.text.contains("# the ill\n"));
}

#[test]
fn the_sliders_and_the_interventions_are_kept() {
    let (scenario, _) =
        open("model=vaccination&set=beta:0.5,I:30&until=90&change=beta:x0.5:20:40,every-S:V:0.1:30:10").unwrap();
    let new = ask_with(&scenario.model, &scenario.values, plan(&[1.0, 2.0], Mixing::Random)).unwrap();
    let (old, run) =
        (ask_with(&scenario.model, &scenario.values, Simulate(2)).unwrap(), ask(&new.text, &[], Simulate(2)).unwrap());
    assert_eq!((run.times[1], new.check), (90.0, SplitCheck::Agrees));
    assert_close(summed(&run, "R")[1], summed(&old, "R")[1], 1e-6);
}

#[test]
fn so_are_the_elements_and_the_scales_of_earlier_groups() {
    let set = [("between[*]", 0.8), ("onward[1]", 0.3), ("S[men]", 300.0), ("I[women,2]", 4.0)];
    let new = ask(GROUPED, &set, plan(&[1.0, 2.0], Mixing::Random)).unwrap();
    assert_eq!(new.check, SplitCheck::Agrees, "{}", new.text);
    assert_ne!(new.r0_before, split(GROUPED, plan(&[1.0, 2.0], Mixing::Random)).r0_before);
}

#[test]
fn what_was_assumed_is_said() {
    let doubts = |of: &str, plan| split(of, plan).doubts;
    let even = || plan(&[1.0, 1.0], Mixing::Random);
    assert_eq!(doubts("ethiopia", even()), []);
    assert_eq!(doubts(&split("sir", even()).text, even()), []);
    assert_eq!(doubts("treatment-noise", even()), [SplitDoubt::SeparateNoise]);
    assert_eq!(doubts(HOST_VECTOR, even()), [SplitDoubt::SeveralPopulations]);
    assert_eq!(doubts(EQUATIONS[0], even()), [SplitDoubt::EquationsBecameFlows]);
    assert_eq!(doubts("sir", plan(&[1.0, 2.0], Mixing::OtherOnly)), [SplitDoubt::UnequalPartners]);
    let partners = |rates: &[f64]| differing(plan(&[2.0, 98.0], Mixing::OtherOnly), "c", rates, Side::Contacts);
    assert_eq!(doubts("si", partners(&[200.0, 2.0])), [SplitDoubt::UnequalPartners]);
    assert_eq!(doubts("si", partners(&[98.0, 2.0])), []);
    assert_eq!(
        doubts("si", differing(even(), "Lambda", &[1.0, 2.0], Side::AtRisk)),
        [SplitDoubt::TimesShare("Lambda".into())]
    );
    assert_eq!(
        doubts(&format!("{SIR}I -> R : min(5, I)"), even()),
        [SplitDoubt::SmallCopy { line: "I -> R : min(5, I)".into() }]
    );
    let linear = doubts(&format!("{START}=> I : beta*I"), even());
    assert_eq!(linear, [SplitDoubt::InfectionStaysInGroup("I".into()), SplitDoubt::NobodyMeets]);
}

#[test]
fn a_run_that_stops_is_not_called_checked() {
    let new = split(&format!("{START}S => I : beta*sqrt(1 - t/50)*S*I/1000"), plan(&[1.0, 1.0], Mixing::Random));
    assert_eq!(new.check, SplitCheck::NotRun);
}

#[test]
fn any_name_stays_text() {
    let names = ["S", "g", "beta", "15", "a\"\nparam x = 1 # [b], c: d\\", "ሴቶች; “x”"];
    let groups = names.map(|name| SplitGroup { name: name.into(), size: 1.0 }).to_vec();
    let text = assert_adds_up("sir", Split { title: "\"\\".into(), groups, ..plan(&[], Mixing::Preferring(0.2)) });
    assert!(ask(&text, &[], Describe).unwrap().parameter("x").is_none());
}

#[test]
fn what_cannot_be_done_is_refused() {
    let refusal = |plan: Split| match ask("sir", &[], plan) {
        Err(Error::Split(error)) => error,
        other => panic!("{other:?}"),
    };
    let twins = vec![SplitGroup { name: "a,b".into(), size: 1.0 }, SplitGroup { name: "a:b".into(), size: 1.0 }];
    assert_eq!(refusal(Split { groups: twins, ..plan(&[], Mixing::Random) }), SplitError::SameName("a-b".into()));
    assert_eq!(refusal(plan(&[1.0], Mixing::Random)), SplitError::TooFewGroups);
    assert_eq!(refusal(plan(&[1.0, 0.0], Mixing::Random)), SplitError::SizeNotPositive("10-19".into()));
    assert_eq!(refusal(plan(&[1.0; 3], Mixing::OtherOnly)), SplitError::OtherNeedsTwo);
    assert_eq!(refusal(plan(&[1.0; 2], matrix(&[&[0.0, 1.0], &[0.0, 0.0]], false, true))), SplitError::NoContacts);
    assert_eq!(refusal(plan(&[1.0; 2], matrix(&[&[1.0]], false, true))), SplitError::MatrixSize { rows: 1, groups: 2 });
    assert_eq!(
        refusal(plan(&vec![1.0; limits::CLASSES], Mixing::Random)),
        SplitError::TooManyClasses(3 * limits::CLASSES)
    );
    let wide = |groups: usize| {
        plan(
            &vec![1.0; groups],
            Mixing::Matrix { rows: vec![vec![0.123456; groups]; groups], flipped: false, keeps_r0: true },
        )
    };
    assert_eq!(refusal(wide(400)), SplitError::TooManyValues(160_402));
    assert_eq!(refusal(wide(200)), SplitError::TextTooLong);
}

fn file(text: &str) -> Option<GroupFile> {
    Some(GroupFile { bytes: text.as_bytes().into(), decimal_comma: None })
}

fn read(sizes: Option<&str>, contacts: Option<&str>) -> Result<GroupTables, Error> {
    ask_alone(ReadGroups { sizes: sizes.and_then(file), contacts: contacts.and_then(file), ..ReadGroups::default() })
}

#[test]
fn a_matrix_may_be_a_list_of_lists() {
    for text in [
        "[[8, 4, 1],\n [1.3, 7, 1],\n [1, 3, 2]]\n",
        "[[8,4,1],[1.3,7,1],[1,3,2]]",
        "[[8.  4.  1. ]\n [1.3 7.  1. ]\n [1.  3.  2. ]]",
    ] {
        assert_eq!(
            read(None, Some(text)).unwrap().contacts.unwrap(),
            [[8.0, 4.0, 1.0], [1.3, 7.0, 1.0], [1.0, 3.0, 2.0]]
        );
    }
}

fn listed(tables: &GroupTables) -> String {
    tables.groups.iter().map(|group| format!("{}={}", group.name, group.size)).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn fault(result: Result<GroupTables, Error>) -> GroupTableError {
    match result {
        Err(Error::Split(SplitError::InTable(_, error))) => error,
        other => panic!("{other:?}"),
    }
}

#[test]
fn sizes_are_read_as_people_save_them() {
    for text in [
        "0-14,4200\n15-64,15800\n65+,950",
        "\u{feff}Population by age, 2020\r\n\r\nAge;People\r\n0–14;4.200\r\n15–64;15.800,0\r\n65 and over;950\r\nTotal;20.950\r\nSource: a census\r\n",
        "age\tpopulation\nunder 15\t4,200\n15 to 64 years\t15,800\n≥65\t950\n",
        "Age,2020\n\"[0,15)\",\"4,200\"\n\"[15,65)\",\"15,800\"\n65+,950",
        "Age,M,F\n65+,450,500\n15-64,7800,8000\n0-14,2100,2100",
        "Country,Year,AgeGrp,PopMale,PopFemale,PopTotal\nX,2020,0-14,1,1,4200\nX,2020,15-64,1,1,15800\nX,2020,65+,1,1,950",
        "0-14\t15-64\t65+\n4 200\t15 800\t950",
        ",age,n\n0,0,4200\n1,15,15800\n2,65,950",
        "value,group_name\n4200,0\n15800,15\n950,65+",
        "0-14 4200\n15-64 15800\n65+ 950",
    ] {
        assert_eq!(listed(&read(Some(text), None).expect(text)), "0-14=4200 15-64=15800 65+=950", "{text}");
    }
    assert_eq!(listed(&read(Some("women;51,5\nmen;48,5"), None).unwrap()), "women=51.5 men=48.5");
    assert_eq!(listed(&read(Some("Group 1,5\nGroup 2,7"), None).unwrap()), "Group 1=5 Group 2=7");
    assert_eq!(listed(&read(Some("sex,count\nfemale,5\nmale,7\nboth sexes,12"), None).unwrap()), "female=5 male=7");
}

#[test]
fn sizes_that_may_be_wrong_are_refused() {
    use GroupTableError::*;
    for (text, error) in [
        ("0-4,10\n9-May,20\n10-14,30\n15+,9", NotAnAge { line: 2, text: "9-May".into() }),
        ("0-4,10\n10-14,30\n15+,9", AgesBreak { line: 2 }),
        ("0,1\n1,1\n2,1\n3,1\n5,1", AgesBreak { line: 5 }),
        ("a,10\nb,30\nTotal,90", WrongTotal { line: 3 }),
        ("a,10\nb,30\na,9", Repeated { line: 3, name: "a".into() }),
        ("a,10\nb,n/a\nc,9", NotANumber { line: 2, text: "n/a".into() }),
        ("a,10\nb,30\nc,n/a", NotANumber { line: 3, text: "n/a".into() }),
        ("name,size\na,?\nb,30\nc,4", NotANumber { line: 2, text: "?".into() }),
        ("a,950\nb,1,200", Ragged { line: 2, cells: 3, usual: 2 }),
        ("a;1.200\nb;35", DecimalMark("1.200".into())),
        ("name,size\na,about 9\nb,30\nc,4", NotANumber { line: 2, text: "about 9".into() }),
        ("name,size\na,\nb,30\nc,4", NotANumber { line: 2, text: String::new() }),
        ("0-4,inf\n5-9,30\n10+,4", NotANumber { line: 1, text: "inf".into() }),
        ("a,9\nb,30\nc,4o", NotANumber { line: 3, text: "4o".into() }),
        ("0-4,9\n5-9,30\n10+,", NotANumber { line: 3, text: String::new() }),
        ("just words", NoSizes),
    ] {
        assert_eq!(fault(read(Some(text), None)), error, "{text}");
    }
}

#[test]
fn a_matrix_is_read_as_people_save_it() {
    for (text, names) in [
        ("2.5,1,0\n3,4,1\n0.25,2,6", "1 2 3"),
        ("2,5;1;0\r\n3;4;1\r\n0,25;2;6\r\n", "1 2 3"),
        ("2.5e0 1 0\n3 4 1\n2.5e-1 2 6", "1 2 3"),
        ("0,1,2\n2.5,1,0\n3,4,1\n0.25,2,6", "1 2 3"),
        (",0,1,2\n0,2.5,1,0\n1,3,4,1\n2,0.25,2,6", "1 2 3"),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",2.5,1,0\n\"2\",3,4,1\n\"3\",0.25,2,6", "1 2 3"),
        ("Contacts a day\n\tx\ty\tz\nx\t2.5\t1\t0\ny\t3\t4\t1\nz\t0.25\t2\t6\nInvented, 2020", "x y z"),
        ("x,y,z\nx,2.5,1,0\ny,3,4,1\nz,0.25,2,6", "x y z"),
        ("who,z,x,y,Total\nx,0,2.5,1,3.5\ny,1,3,4,8\nz,6,0.25,2,8.25\nTotal,7,5.75,7,19.75", "x y z"),
        ("0-4,5-9,10+\n2.5,1,0\n3,4,1\n0.25,2,6", "0-4 5-9 10+"),
        ("age,0,5,10\n0,2.5,1,0\n5,3,4,1\n10,0.25,2,6", "0 5 10"),
    ] {
        let tables = read(None, Some(text)).expect(text);
        assert_eq!(tables.contacts.unwrap(), [[2.5, 1.0, 0.0], [3.0, 4.0, 1.0], [0.25, 2.0, 6.0]], "{text}");
        assert_eq!(tables.groups.iter().map(|group| &group.name[..]).collect::<Vec<_>>().join(" "), names, "{text}");
        assert!(tables.contact_notes.contains(&GroupNote::SizesUnknown));
    }
    let comma = read(None, Some("1,5;2\n3;4")).unwrap();
    assert!(comma.contact_notes.contains(&GroupNote::Table(TableNote::DecimalComma)));
    use GroupTableError::*;
    assert_eq!(fault(read(None, Some("1.5,2,3\n4,5,6"))), NotSquare { rows: 2, columns: 3 });
    assert_eq!(fault(read(None, Some("1,2,3\n4,,6\n7,8,9"))), NotANumber { line: 2, text: String::new() });
    assert_eq!(fault(read(None, Some("1,2,3\n4,5\n7,8,9"))), Ragged { line: 2, cells: 2, usual: 3 });
    assert_eq!(fault(read(None, Some("1,-2\n3,4"))), Negative { line: 1 });
}

#[test]
fn a_matrix_is_put_in_the_order_of_the_groups() {
    let tables = read(Some("Men,40\nWomen,60"), Some(",women,men\nwomen,1,2\nmen,3,4")).unwrap();
    assert_eq!(tables.contacts.unwrap(), [[4.0, 3.0], [2.0, 1.0]]);
    assert_eq!(
        read(Some("a,1\nb,1\nc,1"), Some("1,2\n3,4")),
        Err(SplitError::TablesDiffer { sizes: 3, rows: 2 }.into())
    );
}

#[test]
fn single_years_are_gathered_into_the_bands_of_a_matrix() {
    let years: String = (0..84).map(|age| format!("{age},{}\n", 100 - age)).collect();
    let ages = format!("group_name,value\n{years}84+,50\n");
    // Each row adds up to 16, which is therefore the largest eigenvalue.
    let row =
        |row: usize| (0..16).map(|column| if column == row { "8.5" } else { "0.5" }).collect::<Vec<_>>().join(",");
    let tables = read(Some(&ages), Some(&(0..16).map(row).collect::<Vec<_>>().join("\n"))).unwrap();
    assert!(listed(&tables).starts_with("0-4=490 5-9=465 ") && listed(&tables).ends_with(" 70-74=140 75+=239"));
    assert!(tables.contact_notes.contains(&GroupNote::BandsGuessed { years: 5 }));
    let mixing = Mixing::Matrix { rows: tables.contacts.unwrap(), flipped: false, keeps_r0: false };
    let plan = Split { title: "Age".into(), groups: tables.groups, mixing, differing: Vec::new() };
    assert_close(
        ask("sir", &[("beta", 0.03), ("gamma", 0.2)], plan).unwrap().r0_after.unwrap(),
        0.03 * 16.0 * 5.0,
        1e-10,
    );

    assert_eq!(listed(&read(Some(&ages), Some(",0-1,2+\n0-1,1,2\n2+,3,4")).unwrap()), "0-1=199 2+=4765");
    let typed = |sizes: &str, bands: &str| {
        ask_alone(ReadGroups { sizes: file(sizes), bands: Some(bands.into()), ..ReadGroups::default() })
    };
    assert_eq!(listed(&typed(&ages, "0, 1, 84").unwrap()), "0=100 1-83=4814 84+=50");
    assert_eq!(typed("0-4,1\n5-9,1\n10+,1", "0, 7"), Err(SplitError::BandCutsRow(7).into()));
    assert_eq!(typed(&ages, "15, 65"), Err(SplitError::BandsLeaveOut(0).into()));
}
