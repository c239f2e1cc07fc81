//! Two or more diseases in one model.

use rnought_api::error::{DiseaseError, NoR0};
use rnought_api::protocol::*;
use rnought_api::scenario::Outcome;
use rnought_api::{ClassId, ParameterId, SeriesId};
use rnought_numerics::random::Random;
use rnought_words::diseases;

use crate::cli::{file, json, rnought};
use crate::common::*;

const HIV_TB: &str = include_str!("../catalog/models/hiv-tb.epi");

/// Two strains in a closed population. The second takes over hosts of the first, `s` times as easily as the uninfected.
const STRAINS: &str = "state S = 980; infected I1 = 10; infected I2 = 10; disease one : I1; disease two : I2
    param b1 = 3 in 0 .. 4; param b2 = 2 in 0 .. 4; param s = 0 in 0 .. 3; param g = 1 in 0.5 .. 2
    S => I1 : b1*S*I1/1000; S => I2 : b2*S*I2/1000; I1 => I2 : s*b2*I1*I2/1000; I1 -> S : g*I1; I2 -> S : g*I2\n";

fn contest(text: &str, set: &[(&str, f64)]) -> Standings {
    ask(text, set, Contest).unwrap()
}

fn r0s(text: &str, set: &[(&str, f64)]) -> Vec<f64> {
    ask(text, set, EachR0).unwrap().into_iter().map(|spread| spread.number.unwrap()).collect()
}

fn ends(persistence: &Persistence) -> Vec<Vec<usize>> {
    persistence.0.iter().map(|end| end.members()).collect()
}

fn without_disease_lines(text: &str) -> String {
    text.lines().filter(|line| !line.starts_with("disease ")).collect::<Vec<_>>().join("\n")
}

#[test]
fn report_gives_each_disease_its_numbers() {
    let report = json(&["report", &sample_path("two-diseases")]);
    let (number, diseases) = (|value: &serde_json::Value| value.as_f64().unwrap(), &report["diseases"]);
    assert_close(number(&report["r0"]), 2.5, 1e-12);
    assert_close(number(&diseases["first"]["r0"]), 2.5, 1e-12);
    assert_close(number(&diseases["second"]["r0"]), 0.9, 1e-12);
    assert_close(number(&diseases["second"]["invasion"]), 1.98, 1e-10);
    assert!(diseases["first"]["invasion"].is_null());
    assert_close(number(&diseases["second"]["thresholds"]["b"][0]), 0.1, 1e-10);
    assert_close(number(&diseases["second"]["sensitivity"]["d"]), -0.8, 1e-10);
    assert_eq!(number(&diseases["second"]["sensitivity"]["a"]), 0.0);
    let present: Vec<String> =
        report["endemic"].as_array().unwrap().iter().map(|found| found["diseases"].to_string()).collect();
    assert_eq!(present, [r#"["first"]"#, r#"["first","second"]"#]);
}

#[test]
fn without_the_lines_report_only_offers_them() {
    let finished = rnought(&["report", &file("unnamed.epi", without_disease_lines(&sample("two-diseases")))]);
    assert!(!finished.stdout.contains("diseases"));
    assert!(finished.stderr.contains("“disease first : A, C” and “disease second : B, C”"), "{}", finished.stderr);
}

#[test]
fn superinfection_has_its_closed_form() {
    let (b1, b2, s) = (3.0, 1.5, 0.8);
    let standings = contest(STRAINS, &[("b2", b2), ("s", s)]);
    assert_close(standings.invasion_number(0).unwrap(), b1 / b2 / (1.0 + s * (b2 - 1.0)), 1e-10);
    assert_close(standings.invasion_number(1).unwrap(), b2 * (1.0 / b1 + s * (1.0 - 1.0 / b1)), 1e-10);
    assert_eq!(ends(&standings.persistence), [[0, 1]]);
}

#[test]
fn a_closed_population_keeps_those_who_start_with_the_other_disease() {
    assert_close(r0s(STRAINS, &[])[1], 2.0, 1e-12);
    assert_close(r0s(STRAINS, &[("I1", 510.0)])[1], 3.0, 1e-12);
    // A strain that nobody starts with still has its equilibrium.
    assert_close(contest(STRAINS, &[("I1", 0.0)]).invasion_number(1).unwrap(), 2.0 / 3.0, 1e-10);
}

#[test]
fn like_strains_tie_and_nothing_is_claimed() {
    let standings = contest(STRAINS, &[("b2", 3.0)]);
    assert_eq!(standings.invasions[0].as_ref().unwrap()[0].spread.regime, Regime::Balanced);
    assert_eq!(standings.persistence, Persistence::default());
}

#[test]
fn the_map_of_two_strains_is_competitive_exclusion() {
    let points: Vec<(f64, f64)> =
        (0..81).map(|index| (f64::from(index % 9) / 8.0, f64::from(index / 9) / 8.0)).collect();
    let axes = [ParameterId(0), ParameterId(1)].map(|parameter| (parameter, (0.0, 4.4)));
    for (found, (x, y)) in ask(STRAINS, &[], WhoPersists { axes, points: points.clone() }).unwrap().iter().zip(points) {
        match ends(found)[..] {
            [ref end] if 4.4 * x.max(y) < 1.0 => assert!(end.is_empty(), "{x}, {y}"),
            [ref end] if x == y => assert_eq!(end.len(), 1, "{x}"),
            [ref end] => assert_eq!(*end, [usize::from(y > x)], "{x}, {y}"),
            _ => panic!("{found:?} at {x}, {y}"),
        }
    }
}

#[test]
fn strains_that_each_keep_the_other_out_go_by_who_comes_first() {
    let text = format!("{STRAINS} I1 -> S : 4*I1*I2/1000; I2 -> S : 4*I1*I2/1000");
    let (standings, model) = (contest(&text, &[]), ask(&text, &[], Describe).unwrap());
    assert_eq!(ends(&standings.persistence), [[0], [1]]);
    assert_eq!(diseases::region(&model, &standings.persistence), "one or two, by who comes first");
}

#[test]
fn the_third_of_three_strains_meets_only_the_winner_of_the_others() {
    let text = format!("{STRAINS} infected I3 = 0; disease three : I3; S => I3 : 2.5*S*I3/1000; I3 -> S : g*I3");
    let standings = contest(&text, &[]);
    for (disease, among, number) in [(0, 2, 3.0 / 2.5), (1, 0, 2.0 / 3.0), (2, 0, 2.5 / 3.0)] {
        let [invasion] = &standings.invasions[disease].as_ref().unwrap()[..] else { panic!("{standings:?}") };
        assert_eq!(invasion.among.members(), [among]);
        assert_close(invasion.spread.number.clone().unwrap(), number, 1e-10);
    }
    assert_eq!(ends(&standings.persistence), [[0]]);
    assert_eq!(ask(&text, &[], EveryEquilibrium).unwrap().endemic.len(), 3);
}

#[test]
fn a_resident_below_its_threshold_is_found_and_the_start_decides() {
    // With x infected, the first is at rest where 0.8·(1 + 5x)·(1 − x) = 1.
    let text = STRAINS.replace("b1*S*I1/1000", "b1*(1 + I1/200)*S*I1/1000");
    let standings = contest(&text, &[("b1", 0.8), ("b2", 0.5)]);
    assert_close(standings.invasion_number(1).unwrap(), 0.5 * (1.0 - (4.0 + 11f64.sqrt()) / 10.0), 1e-10);
    assert_eq!(ends(&standings.persistence), [vec![], vec![0]]);
}

#[test]
fn each_stable_level_of_the_others_has_its_own_invasion_number() {
    // The first is at rest with 10%, 30% or 60% infected, and the middle level is unstable.
    let text = STRAINS.replace("b1*S*I1/1000", "I1*(1 - 10*(x - 0.1)*(x - 0.3)*(x - 0.6)); let x = I1/1000");
    let invasions = contest(&text, &[]).invasions[1].clone().unwrap();
    assert_eq!(invasions.len(), 2);
    for (invasion, susceptible) in invasions.into_iter().zip([0.4, 0.9]) {
        assert_close(invasion.spread.number.unwrap(), 2.0 * susceptible, 1e-10);
    }
}

#[test]
fn a_disease_that_needs_another_has_an_r0_of_zero_and_can_invade() {
    let text = "state S = 980; infected B = 10; infected D = 10; disease hbv : B, D; disease hdv : D
        S => B : 2*S*(B + D)/1000; B => D : 3*B*D/1000; B -> S : B; D -> S : D";
    let standings = contest(text, &[]);
    assert_eq!(r0s(text, &[]), [2.0, 0.0]);
    assert_close(standings.invasion_number(1).unwrap(), 1.5, 1e-10);
    assert_eq!(standings.invasions[0], Err(DiseaseError::OthersDieOut));
    assert_eq!(ends(&standings.persistence), [[0, 1]]);
}

#[test]
fn a_strain_that_arises_by_mutation_has_no_invasion_number() {
    let text = format!("{STRAINS} I1 -> I2 : 0.2*I1");
    let standings = contest(&text, &[]);
    assert_close(r0s(&text, &[])[0], 3.0 / 1.2, 1e-12);
    assert!(matches!(standings.invasions[1].as_ref().unwrap()[0].spread.number, Err(NoR0::InfectedFlow(_))));
    assert_eq!((ends(&standings.persistence), standings.doubts), (vec![vec![0, 1]], Vec::new()));
}

#[test]
fn outbreaks_that_end_are_not_said_to_persist() {
    let both = STRAINS.replace("-> S", "-> R") + "state R = 0";
    let standings = contest(&both, &[]);
    assert_eq!(standings.invasions, [Err(DiseaseError::OthersDoNotSettle), Err(DiseaseError::OthersDoNotSettle)]);
    assert_eq!(standings.persistence, Persistence::default());
    // The second invades the first, and ends once enough are immune.
    let second = contest(&(STRAINS.replace("I2 -> S", "I2 -> R") + "state R = 0"), &[("b2", 0.9), ("s", 3.0)]);
    assert!(second.invasion_number(1).unwrap() > 1.0);
    assert_eq!(second.persistence, Persistence::default());
}

#[test]
fn equations_and_a_tally_of_deaths_give_the_same_numbers() {
    let flows = sample("two-diseases");
    let equations = flows.split("  -> S").next().unwrap().to_owned()
        + "state D = 0 \"Deaths\"; dD/dt = d*(B + C)
        dS/dt = mu*10000 - a*S*(A + C)/N - b*S*(B + C)/N + g*A - mu*S
        dA/dt = a*S*(A + C)/N - e*b*A*(B + C)/N - (g + mu)*A
        dB/dt = b*S*(B + C)/N - a*B*(A + C)/N + g*C - (mu + d)*B
        dC/dt = a*B*(A + C)/N + e*b*A*(B + C)/N - (g + mu + d)*C";
    let [written, inferred] = [&flows, &equations].map(|text| contest(text, &[("b", 0.2)]));
    for disease in 0..2 {
        assert_close(inferred.invasion_number(disease).unwrap(), written.invasion_number(disease).unwrap(), 1e-10);
    }
    let rewritten = contest(&ask(&equations, &[], Rewrite::AsFlows).unwrap(), &[("b", 0.2)]);
    assert_close(rewritten.invasion_number(1).unwrap(), written.invasion_number(1).unwrap(), 1e-10);
    assert_eq!((inferred.persistence, inferred.doubts), (written.persistence, Vec::new()));
}

#[test]
fn what_may_be_a_slip_is_pointed_out() {
    let plain_arrow = contest(&sample("two-diseases").replace("A => C", "A -> C"), &[]);
    assert!(matches!(plain_arrow.doubts[..], [DiseaseDoubt::Unmarked { disease: 1, .. }]));
    let unlisted = contest(&STRAINS.replace("; disease two : I2", ""), &[]);
    assert_eq!(unlisted.doubts, [DiseaseDoubt::Unlisted(vec![ClassId(2)])]);
    assert_close(unlisted.invasion_number(0).unwrap(), 1.5, 1e-10);
}

#[test]
fn with_seasons_each_has_its_periodic_r0_and_no_invasion_number() {
    let text =
        sample("seasonal") + "\ninfected J = 5; S => J : 2*S*J/N; J -> R : J; disease own : E, I; disease other : J";
    let standings = contest(&text, &[]);
    assert_close(r0s(&text, &[])[0], 0.9770172743, 1e-7);
    assert_close(r0s(&text, &[])[1], 2.0, 1e-7);
    assert_eq!(standings.invasions[0], Err(DiseaseError::OthersFollowCycle));
    assert_close(ask(&text, &[], DiseaseIndices(0)).unwrap()[parameter(&text, "beta0")], 1.0, 1e-5);
}

#[test]
fn the_weaker_disease_has_its_own_indices_map_samples_and_levers() {
    let (tb, [beta_t, tau]) = (Some(1), ["beta2", "tau"].map(|name| parameter(HIV_TB, name)));
    let r0 = |beta_t: f64, tau: f64| beta_t * 0.002 / 0.022 / (tau + 0.17);
    assert_close(r0s(HIV_TB, &[])[1], r0(9.0, 0.8), 1e-12);
    assert_close(ask(HIV_TB, &[], DiseaseIndices(1)).unwrap()[tau], -0.8 / 0.97, 1e-10);
    assert_close(ask(HIV_TB, &[], EachCurve(vec![beta_t])).unwrap()[0][1].thresholds[0], 10.67, 1e-10);

    let axes = [(beta_t, (1.0, 2.0)), (tau, (0.5, 1.0))];
    for outcome in [Outcome::R0, Outcome::Peak] {
        let cells = ask(HIV_TB, &[], Of { disease: tb, question: Map { axes, outcome, size: 2, rows: 0..2 } }).unwrap();
        assert!(cells[1].growth < 0.0, "HIV would grow");
        assert_eq!((cells[1].outcome / r0(2.0, 0.5) - 1.0).abs() < 1e-12, outcome == Outcome::R0);
    }

    let design =
        Design { ranges: vec![(tau, 0.5, 1.0)], given: vec![(tau, vec![0.6])], samples: 1, ..Design::default() };
    let question = Draw { design, rows: 0..1, series: SeriesId::AllInfected, points: 2 };
    let drawn = ask(HIV_TB, &[], Of { disease: tb, question }).unwrap().remove(0);
    assert_close(drawn.r0, r0(9.0, 0.6), 1e-12);
    assert_close(drawn.path.unwrap()[0], 3500.0, 1e-12);

    let needed = ask(HIV_TB, &[("beta2", 15.0)], Of { disease: tb, question: Joint(vec![beta_t, tau]) });
    let needed = needed.unwrap().unwrap();
    assert!((0.99..1.0).contains(&r0(needed[0], needed[1])));
}

#[test]
fn tb_that_could_not_persist_alone_does_with_hiv() {
    let (standings, model) = (contest(HIV_TB, &[]), ask(HIV_TB, &[], Describe).unwrap());
    assert_eq!(diseases::each_r0(&model, &standings.alone), "R₀ is 1.50 for HIV and 0.84 for TB.");
    assert!(diseases::surprise(&model, &standings).unwrap().starts_with("Yet TB can spread where HIV has settled"));
    assert!(value_at(HIV_TB, "active_TB", 2000.0) > 10.0);
    let curve = ask(HIV_TB, &[], InvasionCurve { disease: 1, parameter: parameter(HIV_TB, "beta2") }).unwrap();
    assert_close(curve.thresholds[0], 9.0 / standings.invasion_number(1).unwrap(), 1e-9);
}

#[test]
fn the_lines_are_offered_only_for_separate_infections() {
    let lines = |text: &str| ask(text, &[], FindDiseases).unwrap().map(|offer| offer.lines);
    let with_aids = without_disease_lines(HIV_TB) + "\ninfected A = 0; H -> A : H; HT -> A : HT; A -> : A";
    assert_eq!(lines(&with_aids).unwrap(), ["disease TB : L, T, HL, HT", "disease HIV : H, HL, HT, A"]);
    let unnamed = STRAINS.replace("; disease one : I1; disease two : I2", "");
    assert_eq!(lines(&unnamed).unwrap(), ["disease first : I1", "disease second : I2"]);
    assert_eq!(lines(&format!("{unnamed} S => I1 : S*I2/1000; S => I2 : S*I1/1000")), None);
    assert_eq!(lines(HIV_TB), None);
    built_in_names().for_each(|name| assert_eq!(lines(name), None, "{name}"));
}

#[test]
fn diseases_may_have_groups() {
    let text = "strata g, h = town, village; param c[g, h] = [[2, 1], [1, 2]]
        state S[g] = 980; infected A[g] = 10; infected B[g] = 10
        S[g] => A[g] : S[g]*sum(h: c[g, h]*A[h])/1000; A[g] -> S[g] : A[g]
        S[g] => B[g] : S[g]*sum(h: c[g, h]*B[h])/1000; B[g] -> S[g] : 2*B[g]";
    let offer = ask(text, &[], FindDiseases).unwrap().unwrap();
    assert_eq!(offer.lines, ["disease first : A", "disease second : B"]);
    assert_close(contest(&offer.text, &[]).invasion_number(1).unwrap(), 0.5, 1e-10);
    assert_close(r0s(&offer.text, &[("c[*]", 2.0)])[1], 3.0, 1e-12);
}

/// Two diseases that may be carried together, and that ease or hinder each other.
fn random_pair(random: &mut Random) -> String {
    let mut between = |low: f64, high: f64| low * (high / low).powf(random.uniform());
    let [b1, b2] = [(); 2].map(|()| between(0.4, 4.0));
    let [e1, e2, c1, c2] = [(); 4].map(|()| between(0.1, 12.0));
    let [d1, d2, d3] = [(); 3].map(|()| between(0.02, 1.0));
    format!(
        "state S = 900; infected A = 40; infected B = 40; infected C = 20; disease one : A, C; disease two : B, C
        let N = S + A + B + C; let f1 = {b1}*(A + {c1}*C)/N; let f2 = {b2}*(B + {c2}*C)/N
        S => A : f1*S; B => C : {e1}*f1*B; S => B : f2*S; A => C : {e2}*f2*A
        A -> S : 0.5*A; C -> B : 0.5*C; B -> S : 0.5*B; C -> A : 0.5*C
        -> S : 200; S -> : 0.2*S; A -> : (0.2 + {d1})*A; B -> : (0.2 + {d2})*B; C -> : (0.2 + {d3})*C\n"
    )
}

/// The classes after a long run from these starts.
fn long_run(text: &str, starts: [f64; 4], until: f64) -> [f64; 4] {
    let (model, names) = (model(text), ["S", "A", "B", "C"]);
    let mut setup = model.setup();
    names.iter().zip(starts).for_each(|(name, start)| setup.set(name, start).unwrap());
    setup.set_until(until).unwrap();
    let run = setup.simulate(2).unwrap();
    names.map(|name| run.column(name).unwrap()[1].max(0.0))
}

#[test]
fn on_random_models_long_runs_end_as_the_numbers_say() {
    let (mut random, mut seen) = (Random::new(18, 0), Vec::new());
    for _ in 0..120 {
        let text = random_pair(&mut random);
        let standings = contest(&text, &[]);
        let invasions = standings.invasions.iter().flatten().flatten().map(|invasion| &invasion.spread);
        // Near a threshold, a run takes too long to tell.
        if standings.alone.iter().chain(invasions).any(|spread| (spread.number.clone().unwrap() - 1.0).abs() < 0.03) {
            continue;
        }
        let starts = [[900.0, 1.0, 1.0, 0.0], [100.0, 10.0, 10.0, 800.0]];
        let invaded = [[900.0, 50.0, 0.0, 0.0], [900.0, 0.0, 50.0, 0.0]].map(|start| {
            let [s, a, b, _] = long_run(&text, start, 3000.0);
            [s, a + 0.01, b + 0.01, 0.0]
        });
        let end = |start: [f64; 4]| {
            let [_, a, b, c] = long_run(&text, start, 3000.0);
            DiseaseSet::of([a + c, b + c].iter().enumerate().filter(|count| *count.1 > 1e-3).map(|count| count.0))
        };
        let mut reached: Vec<DiseaseSet> = starts.into_iter().chain(invaded).map(end).collect();
        reached.sort();
        reached.dedup();
        assert_eq!(reached, standings.persistence.0, "{text}");
        seen.push(standings.persistence);
    }
    seen.sort();
    seen.dedup();
    assert!(seen.len() >= 6, "{seen:?}");
}

/// Dividing a disease's transmission by its invasion number must leave a few cases level among the others.
#[test]
fn on_random_models_the_invasion_number_is_the_divisor_that_holds_a_few_cases_level() {
    let (mut random, mut tested) = (Random::new(19, 0), 0);
    for _ in 0..40 {
        let text = random_pair(&mut random);
        let standings = contest(&text, &[]);
        let resident_r0 = standings.alone[0].number.clone().unwrap();
        let Some(number) = standings.invasion_number(1).filter(|_| resident_r0 > 1.1) else { continue };
        let level = text.replace("let f2 = ", &format!("let f2 = 1/{number}*"));
        let [s, a, ..] = long_run(&level, [900.0, 50.0, 0.0, 0.0], 3000.0);
        let [early, late] = [40.0, 60.0].map(|time| long_run(&level, [s, a, 1e-4, 0.0], time)[2]);
        assert_close(late, early, 1e-4);
        tested += 1;
    }
    assert!(tested > 10);
}

const VARIANTS: &str = "state S = 9990; infected I1 = 10; infected I2 = 0; state R = 0
    param b2 = 0.35 in 0 .. 0.7; param b1 = 0.2; disease alpha : I1; disease delta : I2
    S => I1 : b1*S*I1/10000; S => I2 : b2*S*I2/10000; I1 -> R : 0.1*I1; I2 -> R : 0.1*I2; R -> S : 0.02*R";

#[test]
fn two_variants_change_places_where_their_rates_are_equal() {
    for now in [0.35, 0.2] {
        let diagram = ask(VARIANTS, &[("b2", now)], Bifurcate(ParameterId(0))).unwrap();
        let [Event { kind: EventKind::Branch, value, .. }] = diagram.events[..] else { panic!("{:?}", diagram.events) };
        assert_close(value, 0.2, 1e-9);
        assert_eq!(diagram.branches.len(), 2);
        // R₀ is that of the variant that b2 moves, even where the other's is larger.
        assert_eq!(diagram.disease, Some(1));
        diagram.r0[1..].iter().for_each(|&(b2, r0)| assert_close(r0, 9.99 * b2, 2e-3));
        for point in diagram.branches.iter().flatten().filter(|point| point.stable) {
            assert_close(point.prevalence, (1.0 - 0.1 / point.value.max(0.2)) / 6.0, 1e-8);
        }
    }
}

#[test]
fn a_diagram_has_the_branches_that_lack_a_disease() {
    let text = "state S = 0.98; infected I1 = 0.01; infected I2 = 0.01; state R1 = 0; state R2 = 0
        infected J1 = 0; infected J2 = 0; disease one : I1, J1; disease two : I2, J2
        param b1 = 8 in 0 .. 20; let l1 = b1*(I1 + J1); let l2 = 3*(I2 + J2)
        -> S : 0.1; S => I1 : l1*S; S => I2 : l2*S; R1 => J2 : 0.4*l2*R1; R2 => J1 : 0.4*l1*R2
        I1 -> R1 : 2*I1; I2 -> R2 : 2*I2; J1 -> R : 2*J1; J2 -> R : 2*J2
        state R = 0; J1 -> : 0.1*J1; J2 -> : 0.1*J2; R -> : 0.1*R
        S -> : 0.1*S; I1 -> : 0.1*I1; I2 -> : 0.1*I2; R1 -> : 0.1*R1; R2 -> : 0.1*R2";
    let diagram = ask(text, &[], Bifurcate(ParameterId(0))).unwrap();
    assert_eq!(diagram.branches.len(), 3);
    for value in (0..39).map(|step| 0.25 + 0.5 * f64::from(step)) {
        let spans = |[a, b]: &&[BranchPoint; 2]| a.stable && b.stable && (a.value - value) * (b.value - value) <= 0.0;
        assert!(diagram.branches.iter().flat_map(|branch| branch.array_windows()).any(|pair| spans(&pair)), "{value}");
    }
}

#[test]
fn a_line_of_equilibria_is_not_said_to_keep_swinging() {
    let states = ask(VARIANTS, &[("b2", 0.2)], EveryEquilibrium).unwrap();
    assert_eq!(states.endemic.len(), 3);
    assert!(states.endemic.iter().all(|found| (found.stability, found.period) == (Stability::Marginal, None)));
}

#[test]
fn a_disease_with_no_cases_at_the_start_is_named() {
    let (model, standings) = (ask(VARIANTS, &[], Describe).unwrap(), contest(VARIANTS, &[]));
    assert_eq!(diseases::persistence(&model, &standings.persistence), "Only delta persists.");
    assert_eq!(standings.doubts, [DiseaseDoubt::NoCases(1)]);
    assert_eq!(contest(VARIANTS, &[("I2", 1.0)]).doubts, []);
}
