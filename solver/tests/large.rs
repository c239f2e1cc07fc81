//! Models of up to 2,000 classes: against closed forms, and against the dense methods of small models.

use std::fmt::Write;

use rnought_answer::{answer_any, answer_core};
use rnought_api::error::{Analysis, AnalysisError, NoCycle, NoR0};
use rnought_api::protocol::*;
use rnought_api::scenario::Outcome;
use rnought_api::{Error, ParameterId, SeriesId};
use rnought_model::Model;
use rnought_numerics::analysis::{Linearizer, r0_parts};
use rnought_words::{Words, no_endemic};

use crate::common::*;

const BETA: f64 = 0.3;
const SIGMA: f64 = 0.5;
const GAMMA: f64 = 0.1;
const MU: f64 = 0.01;
/// Of one place by itself.
const R0: f64 = BETA * SIGMA / ((SIGMA + MU) * (GAMMA + MU));

/// SEIR with births in each of so many places, which differ in size. `force` is in terms of `p0`, `p1`, … and `p`, the
/// shares who are infectious in each place and in all.
fn places(count: usize, force: impl Fn(usize) -> String) -> String {
    let all = |name: &str| (0..count).map(|g| format!("{name}{g}")).collect::<Vec<_>>().join("+");
    let mut text = format!(
        "time 0 .. 100; param beta = {BETA} in 0 .. 1; param sigma = {SIGMA}; param gamma = {GAMMA} in 0.01 .. 1
        param mu = {MU} in 0.001 .. 0.1; param size = 99; let p = ({})/({})\n",
        all("I"),
        all("N")
    );
    for g in 0..count {
        let (scale, force) = (1 + g % 7, force(g));
        _ = writeln!(
            text,
            "state S{g}={scale}*size;infected E{g}=0;infected I{g}={scale};state R{g}=0;let N{g}=S{g}+E{g}+I{g}+R{g};let p{g}=I{g}/N{g}
S{g}=>E{g}:beta*S{g}*{force};E{g}->I{g}:sigma*E{g};I{g}->R{g}:gamma*I{g}
->S{g}:mu*N{g};S{g}->:mu*S{g};E{g}->:mu*E{g};I{g}->:mu*I{g};R{g}->:mu*R{g}"
        );
    }
    text
}

fn ring(count: usize) -> String {
    places(count, |g| format!("(p{g}/2+p{}/4+p{}/4)", (g + 1) % count, (g + count - 1) % count))
}

/// Sixteen places with an uneven contact matrix: 64 classes, and so the largest that is solved densely.
fn mixing() -> String {
    let contacts =
        |g: usize| (0..16).map(|h| format!("{}*p{h}", (1 + (g * h + g) % 17) as f64 / 120.0)).collect::<Vec<_>>();
    places(16, |g| format!("({}+0.2*p)", contacts(g).join("+"))).replace("I3=4", "I3=40")
}

/// The same model with enough empty classes to be solved sparsely.
fn padded(text: &str) -> String {
    let text = (0..65).fold(format!("{text}\n"), |text, class| format!("{text}state Spare{class} = 0\n"));
    assert!(Model::parse(&text).unwrap().compiled.is_large);
    text
}

#[track_caller]
fn assert_all_close(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert!(actual.len() >= expected.len(), "{actual:?} against {expected:?}");
    for (place, (a, b)) in actual.iter().zip(expected).enumerate() {
        assert!(
            (a - b).abs() <= tolerance * b.abs().max(1.0) || (a.is_nan() && b.is_nan()),
            "{a} against {b} at {place}"
        );
    }
}

#[track_caller]
fn assert_same_analysis(dense: &str) {
    let texts = [padded(dense), dense.into()];
    let [large, small] = texts.each_ref().map(|text| ask(text, &[], Explore::default()).unwrap());
    assert_eq!(
        (large.verdict.regime, large.verdict.r0.as_ref().err()),
        (small.verdict.regime, small.verdict.r0.as_ref().err())
    );
    let numbers = |Verdict { r0, doubling_time, r_at_start, immune, .. }: Verdict| {
        [r0.ok(), Some(1.0 / doubling_time), r_at_start, immune.map(|own| own.r0_without)]
            .map(|own| own.unwrap_or(f64::NAN))
    };
    assert_all_close(&numbers(large.verdict), &numbers(small.verdict), 1e-9);

    let [large, small] = texts.each_ref().map(|text| ask(text, &[], Sensitivity).unwrap());
    for (large, small) in [(large.r0, small.r0), (large.prevalence, small.prevalence)] {
        assert_eq!(large.as_ref().err(), small.as_ref().err());
        assert_all_close(&large.unwrap_or_default(), &small.unwrap_or_default(), 1e-7);
    }
    let [large, small] = texts.each_ref().map(|text| ask(text, &[], Report).unwrap());
    assert_all_close(&large.disease_free.unwrap_or_default(), &small.disease_free.unwrap_or_default(), 1e-9);
    for (large, small) in large.thresholds.into_iter().zip(small.thresholds) {
        assert_all_close(&large.unwrap(), &small.unwrap(), 1e-9);
    }
}

#[test]
fn sparse_and_dense_methods_agree_on_the_built_in_models() {
    for name in built_in_names().filter(|name| !Model::parse(source(name).text()).unwrap().compiled.is_periodic()) {
        println!("{name}");
        assert_same_analysis(source(name).text());
    }
}

#[test]
fn and_where_sums_are_kept() {
    assert!(Model::parse(&padded(&mixing())).unwrap().compiled.sums.count >= 16);
    assert_same_analysis(&mixing());
    for more in [
        // Infected newborns, reinfection, and a force that is written with two signs that cancel.
        "-> I0 : 0.002*p*N0; R1 => E1 : 0.5*p*R1",
        "S2 => E2 : 0.1*S2*(1 - exp(-p))",
        // One that nobody leaves, a place that is empty, and people who are immune from the start.
        "infected D = 0; I0 -> D : 0.01*I0; state Z = 0; infected Y = 0; Z => Y : Z*p; Y -> : Y",
        "state V = 500; S0 -> V : 0*S0",
        // Each of these leaves R₀ undefined.
        "S2 => E2 : -3*S2*p",
        "I0 -> : 5*p",
        "-> I0 : 1000*p",
        "-> S0 : 0.001*N0",
    ] {
        println!("{more}");
        let fewer = places(13, |g| format!("(p{g}+p)"));
        assert_same_analysis(&format!("{fewer}{more}"));
    }
}

#[test]
fn and_on_the_matrices_the_equilibria_and_r_over_time() {
    let texts = [padded(&mixing()), mixing()];
    let [large, small] = texts.each_ref().map(|text| {
        let model = Model::parse(text).unwrap();
        let setup = model.setup();
        let near = Linearizer::new(&setup).at(&setup.parameters).unwrap();
        [near.f.as_slice(), near.v.as_slice(), near.next_generation().unwrap().1.as_slice(), &r0_parts(&near).unwrap()]
            .concat()
    });
    assert_all_close(&large, &small, 1e-9);

    let [large, small] = texts.each_ref().map(|text| ask(text, &[], Equilibria).unwrap());
    assert_eq!((large.fate, large.endemic.len()), (small.fate, 1));
    assert_all_close(&large.endemic[0].state, &small.endemic[0].state, 1e-9);
    assert_close(large.endemic[0].eigenvalues[0].0, small.endemic[0].eigenvalues[0].0, 1e-7);

    let question = Explore { effective_r: true, ..Explore::default() };
    let [large, small] = texts.each_ref().map(|text| ask(text, &[], question.clone()).unwrap().paths.unwrap());
    assert_all_close(&r_on_whole_days(&large), &r_on_whole_days(&small), 1e-7);
}

fn r_on_whole_days(paths: &Paths) -> Vec<f64> {
    paths.times.iter().zip(&paths.effective_r).filter(|(time, _)| time.fract() == 0.0).map(|(_, r)| *r).collect()
}

/// With the same share infected everywhere, all places move as one would alone.
#[test]
fn two_thousand_classes_follow_the_closed_forms_of_one_place() {
    let alone = places(1, |_| "p".into());
    for text in [ring(500), places(500, |_| "p".into())] {
        assert!(Model::parse(&text).unwrap().compiled.extent() < 12 * 2000);
        let Exploration { verdict, paths, curve, .. } = explore(&text, &[]);
        assert_close(verdict.r0.unwrap(), R0, 1e-12);
        assert_close(verdict.r_at_start.unwrap(), 0.99 * R0, 1e-12);
        assert_close(curve.unwrap().thresholds[0], BETA / R0, 1e-12);
        let growth = (-(SIGMA + GAMMA + 2.0 * MU) + ((SIGMA - GAMMA).powi(2) + 4.0 * BETA * SIGMA).sqrt()) / 2.0;
        assert_close(verdict.doubling_time, 2f64.ln() / growth, 1e-12);
        let susceptible = value_at(&alone, "S0", 100.0);
        let paths = paths.unwrap();
        assert_all_close(&r_on_whole_days(&paths), &r_on_whole_days(&explore(&alone, &[]).paths.unwrap()), 5e-4);
        assert_close(*paths.effective_r.last().unwrap(), R0 * susceptible / 100.0, 1e-7);
        assert_close(value_at(&text, "S499", 100.0), 3.0 * susceptible, 1e-7);

        let indices = ask(&text, &[], Sensitivity).unwrap();
        let (waits, stays) = (MU / (SIGMA + MU), MU / (GAMMA + MU));
        assert_all_close(&indices.r0.unwrap(), &[1.0, waits, stays - 1.0, -waits - stays, 0.0], 1e-8);
        assert_all_close(
            &indices.prevalence.unwrap(),
            &ask(&alone, &[], Sensitivity).unwrap().prevalence.unwrap(),
            1e-7,
        );

        let steady = ask(&text, &[], Equilibria).unwrap();
        assert_eq!((steady.fate, steady.endemic[0].stability), (Fate::Settles(0), Stability::Unknown));
        assert_close(steady.endemic[0].state[0], 100.0 / R0, 1e-9);
    }
}

/// The susceptible change places so quickly that they are spread evenly. That does not change their sum.
#[test]
fn a_stiff_model_of_two_thousand_classes_runs_to_its_end() {
    let mut text = places(500, |_| "p".into());
    (0..500).for_each(|g| _ = writeln!(text, "S{g}->S{0}:1e6*S{g};S{0}->S{g}:1e6*S{0}", (g + 1) % 500));
    let people: f64 = (0..500).map(|g| f64::from(1 + g % 7)).sum();
    text += &(1..500).fold("output all = S0".into(), |sum: String, g| format!("{sum}+S{g}"));
    let (run, alone) = (simulate(&text, 100.0, 2), value_at(&places(1, |_| "p".into()), "S0", 100.0));
    assert_close(run.column("all").unwrap()[1], people * alone, 1e-7);
    assert_close(run.column("S7").unwrap()[1], people / 500.0 * alone, 1e-5);
    assert_close(model(&text).setup().r0().unwrap(), R0, 1e-7);
}

#[test]
fn a_stiff_sum_a_switch_and_a_total_are_followed_as_in_a_small_model() {
    let text = places(13, |g| format!("(p{g}+p)"))
        + "state W = 0; -> W : 1e7*p; W -> : 1e7*W; S0 => E0 : W*S0; total cases : sigma*E0; from 30 to 50 set beta = 0";
    for name in ["S0", "I5", "W", "cases"] {
        assert_close(value_at(&padded(&text), name, 100.0), value_at(&text, name, 100.0), 1e-7);
    }
}

/// Contacts that are a product of two factors make F·V⁻¹ a matrix of rank one, whose radius is its trace.
#[test]
fn each_of_ten_thousand_contacts_has_its_index() {
    let text = "strata a, b = 1 .. 100; strata k = 1 .. 18; param beta = 0.3; param gamma = 0.1 in 0.01 .. 1
        param contacts[a, b] = a*(101 - b)/200000
        state S[a] = 1000 + a; infected I[a, k] = 0; state R[a] = 0
        let N[a] = S[a] + sum(k: I[a, k]) + R[a]; let share[a] = sum(k: I[a, k])/N[a]
        S[a] => I[a, 1] : beta*S[a]*sum(b: contacts[a, b]*share[b])
        I[a, k] -> I[a, k + 1] : 18*gamma*I[a, k]; I[a, 18] -> R[a] : 18*gamma*I[a, 18]";
    let trace: f64 = (1..=100).map(|a| f64::from(a * (101 - a)) / 200_000.0).sum();
    let report = ask(text, &[], Report).unwrap();
    assert_close(report.r0.unwrap(), 3.0 * trace, 1e-12);
    // Only the two parameters with no indices are searched.
    assert_eq!(report.thresholds.iter().flatten().count(), 2);
    assert_close(report.thresholds[1].as_ref().unwrap().first().copied().unwrap(), 0.3 * trace, 1e-12);

    let share = |a: i32| f64::from(a * (101 - a)) / 200_000.0 / trace;
    let expected = (1..=100).flat_map(|a| (1..=100).map(move |b| share(a) * share(b)));
    assert_all_close(
        &ask(text, &[], Sensitivity).unwrap().r0.unwrap(),
        &Vec::from_iter([1.0, -1.0].into_iter().chain(expected)),
        1e-11,
    );
}

#[test]
fn a_search_that_was_not_made_finds_nothing_and_says_so() {
    let steady = ask(&ring(100), &[("beta", 0.01)], Equilibria).unwrap();
    assert_eq!((steady.endemic.len(), steady.fate, steady.starts), (0, Fate::Clears, 0));
    let unknown = SteadyStates { fate: Fate::Unknown, ..steady };
    assert!(no_endemic(&unknown, Regime::TakesHold).1.contains("too large for a search"));
}

#[test]
fn what_cannot_be_had_at_a_size_is_refused() {
    let (text, beta) = (ring(500), ParameterId(0));
    let draw = Draw {
        design: Design { samples: 16, ..Design::default() },
        rows: 0..16,
        series: SeriesId::AllInfected,
        points: 2,
    };
    let map = Map { axes: [(beta, (0.0, 1.0)); 2], outcome: Outcome::R0, size: 2, rows: 0..2 };
    let refusals = [
        (ask(&text, &[], Bifurcate(beta)).err(), Analysis::Bifurcation),
        (ask(&text, &[], draw).err(), Analysis::Samples),
        (ask(&text, &[], map).err(), Analysis::Map),
        (ask(&text, &[], Ensemble::usual(false, 1e4)).err(), Analysis::Chance),
        (ask(&text, &[], Baselines(vec![(beta, 1.0)])).err(), Analysis::Control),
    ];
    for (refusal, analysis) in refusals {
        assert_eq!(refusal, Some(Error::Analysis(AnalysisError::TooLarge(analysis, 2000))));
    }
    assert!(
        AnalysisError::TooLarge(Analysis::Map, 2000)
            .words()
            .contains("it has 2,000 classes, and the limit for that is 500")
    );

    let seasonal = ask(&(text + "period 10"), &[], Explore::default()).unwrap();
    assert_eq!((seasonal.verdict.r0, seasonal.paths.unwrap().stopped), (Err(NoR0::Cycle(NoCycle::TooMuchWork)), None));
}

#[test]
fn the_small_solver_passes_a_large_model_on() {
    let request = Explore::default().request(&source(&ring(17)), &values(&[]));
    assert!(is_passed_on(&answer_core(&request)));
    assert_close(Explore::response(&answer_any(&request)).unwrap().verdict.r0.unwrap(), R0, 1e-12);
}
