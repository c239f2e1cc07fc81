//! The words over the chart are true of the chart.

use rnought_api::protocol::*;
use rnought_words::{Story, Words, curve_summary, offers_warning, plan_warning};

use crate::cli::{json, rnought};
use crate::common::*;

fn story(model: &str, set: &[(&str, f64)]) -> Story {
    Story::of(&ask(model, set, Describe).unwrap(), &explore(model, set), ask(model, set, LongRun).ok().as_ref())
}

fn notes(model: &str) -> String {
    story(model, &[]).notes.join(" ")
}

/// The numbers in a sentence, but for its percentages. "Less than 1" is NaN.
fn numbers(sentence: &str) -> Vec<f64> {
    let plain = sentence.replace("less than 1", "NaN").replace(" million", "e6").replace(" billion", "e9");
    let plain = plain.replace("×10", "e").replace("10⁻", "1e-").replace('⁻', "-").replace(',', "");
    let digit = |letter: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == letter);
    let plain: String =
        plain.chars().map(|letter| digit(letter).map_or(letter, |digit| (b'0' + digit as u8).into())).collect();
    plain.split(' ').filter_map(|word| word.trim_end_matches('.').parse().ok()).collect()
}

#[track_caller]
fn check_against_chart(model: &str, set: &[(&str, f64)]) -> Regime {
    let (description, exploration) = (ask(model, set, Describe).unwrap(), explore(model, set));
    let (paths, Story { headline, run, meaning, .. }) = (exploration.paths.as_ref().unwrap(), story(model, set));
    let drawn = description.classes.iter().zip(&paths.classes).filter(|(class, _)| class.infected);
    let infected: Vec<f64> = (0..paths.times.len()).map(|row| drawn.clone().map(|(_, line)| line[row]).sum()).collect();
    let (first, last, most) = (infected[0], infected[infected.len() - 1], infected.iter().copied().fold(0.0, f64::max));
    let least = infected.iter().copied().fold(f64::INFINITY, f64::min);
    let context = format!("{set:?}: {headline} {run}");
    let holds = match headline {
        "Infection grows." | "Infection grows, then levels off." => last > first && last > 0.98 * most,
        "Infection falls." => last < first && first > 0.98 * most,
        "Infection dies out." => first > 0.98 * most && last < 1e-3 * most,
        "Infection rises, then falls." => most > 1.02 * first.max(last),
        "Infection falls, then rises." => least < first.min(last) - 0.02 * most,
        "Infection goes up and down." => most > 1.02 * least,
        "Infection stays level." => least > 0.98 * most,
        _ => false,
    };
    assert!(holds, "{context}");

    // The start, and then pairs of an amount and its time. Each is rounded as the sentence shows it.
    let said = numbers(run.split(" New infections").next().unwrap());
    let whole = if paths.population[0] < FEWEST_PEOPLE { 0.0 } else { 0.5 };
    let near = |said: f64, low: f64, high: f64| {
        if said.is_nan() { low < 1.0 } else { (0.994 * low - whole..=1.006 * high + whole).contains(&said) }
    };
    assert!(said.len() >= 3 && near(said[0], first, first) && near(said[said.len() - 2], last, last), "{context}");
    assert_eq!(said[said.len() - 1], paths.times[paths.times.len() - 1], "{context}");
    if let [_, amount, time, _, _] = said[..] {
        let extreme = if run.contains("peak") { most } else { least };
        let when = paths.times[infected.iter().position(|value| *value == extreme).unwrap()];
        let precision = 0.05 * (when - paths.times[0]) + 0.005 * (paths.times[paths.times.len() - 1] - paths.times[0]);
        assert!(near(amount, extreme, extreme) && (time - when).abs() <= precision, "{context}");
    }
    let r0 = exploration.verdict.r0.unwrap();
    assert!(meaning.starts_with(if r0 > 1.0 { "R₀ is above 1" } else { "R₀ is below 1" }), "{meaning}");
    exploration.verdict.regime
}

#[test]
fn the_sentence_is_true_of_the_chart_on_both_sides_of_the_threshold() {
    for model in built_in_names().map(String::from).chain(["hiv-tb", "cascade"].map(sample)) {
        let description = ask(&model, &[], Describe).unwrap();
        let mut regimes = vec![check_against_chart(&model, &[])];
        for curve in ask(&model, &[], Curves(description.parameter_ids().collect())).unwrap() {
            let name = &description.parameters[curve.parameter].quantity.name;
            for zone in curve.zones.iter().filter(|zone| matches!(zone.regime, Regime::DiesOut | Regime::TakesHold)) {
                let values = [0.05, 0.5].map(|share| zone.from + share * (zone.to - zone.from));
                let runs = values.into_iter().filter(|&value| {
                    let exploration = explore(&model, &[(name, value)]);
                    exploration.verdict.r0.is_ok() && exploration.paths.is_ok_and(|paths| paths.remarks.is_empty())
                });
                regimes.extend(runs.map(|value| check_against_chart(&model, &[(name, value)])));
            }
        }
        assert!(regimes.contains(&Regime::DiesOut) && regimes.contains(&Regime::TakesHold), "{}", description.title);
    }
}

#[test]
fn ethiopia_is_told_by_its_own_run() {
    let Story { run, meaning, notes, .. } = story("ethiopia", &[]);
    assert!(run.contains("a peak of 38.4 million (34% of the population) at year 35"), "{run}");
    assert!(!meaning.contains("doubling") && meaning.contains("After this run ends"), "{meaning}");
    assert!(notes[0].contains("far from the disease-free state") && notes[0].contains("1.47 at the start"));
}

#[test]
fn an_r0_of_zero_comes_with_the_r_of_the_run() {
    let finished = rnought(&["report", &sample_path("vaccination-r0-zero")]);
    assert!(finished.stdout.contains("\"r0\": 0.0"));
    assert!(finished.stderr.contains("is 3 at the start") && finished.stderr.contains("94% of the population"));
    assert!(finished.stderr.contains("No endemic equilibrium was found."));
}

#[test]
fn r_is_given_after_an_intervention() {
    let text = format!("{SIR} from 20 set beta = 0.05");
    let expected = 0.5 * value_at(&text, "S", 20.0) / 1000.0;
    assert!(notes(&text).contains(&format!("3 at the start and {expected:.3} just after the change at t = 20")));
}

#[test]
fn a_run_that_stops_gets_no_verdict() {
    let Story { headline, run, meaning, .. } = story(&SIR.replace("beta*S", "beta*sqrt(1 - t/50)*S"), &[]);
    assert_eq!(headline, "The run is not complete.");
    assert!(run.starts_with("The run stopped at t = 50") && !meaning.contains("settle"));
}

#[test]
fn a_class_that_runs_out_is_named_with_its_time_and_its_flow() {
    let text = sample("doses-negative");
    let stderr = rnought(&["run", &sample_path("doses-negative")]).stderr;
    assert!(stderr.contains("S runs out at t = 64.471, but the flow from S to V"), "{stderr}");
    assert!(value_at(&text, "S", 64.470) > 0.0 && value_at(&text, "S", 64.472) < 0.0);
}

#[test]
fn an_intervention_that_has_no_meaning_or_no_effect_is_remarked_on() {
    assert!(
        notes(&format!("{SIR} from 30 to 31 set gamma = -0.1"))
            .contains("At t = 30 an intervention makes the flow from I to R negative")
    );
    assert!(notes(&format!("{SIR} from 130 set beta = 0")).contains("from t = 130 lies outside the time span"));
    assert_eq!(notes(SIR), "");
    assert_eq!(notes("state S = 200; -> S : S*(1 - S/100)"), "");
}

#[test]
fn immunity_at_the_start_is_pointed_out() {
    let immune = SIR.replace("S = 999", "S = 399").replace("R = 0", "R = 600");
    assert_close(explore(&immune, &[]).verdict.r0.unwrap(), 1.2, 1e-12);
    assert!(notes(&immune).contains("60% start in R. If they were susceptible, it would be 3."));
    // Where immunity wanes, R₀ is for a population that has lost it.
    assert!(!notes(&(immune + "R -> S : 0.01*R")).contains("immune"));
}

#[test]
fn money_and_the_dead_are_not_counted_as_people() {
    let paths = explore(&sample("cascade"), &[]).paths.unwrap();
    let living: f64 = paths.classes[..4].iter().map(|line| line[line.len() - 1]).sum();
    assert_close(paths.course.unwrap().end.population, living, 1e-12);
}

#[test]
fn an_offer_shows_what_it_would_leave() {
    let ethiopia = ask("ethiopia", &[("theta", 0.8561)], Foresee).unwrap().course.unwrap();
    assert!(ethiopia.peak.infected > 3e7);
    let text = sample("hiv-tb");
    let edge = ask(&text, &[], Curves(vec![parameter(&text, "beta_H")])).unwrap()[0].safe_edge.unwrap();
    let warning = offers_warning(&[("β".into(), ask(&text, &[("beta_H", edge)], Foresee).unwrap())]).unwrap();
    assert!(warning.contains("would not end this epidemic") && warning.contains("84%"), "{warning}");
    assert_eq!(ask("si", &[("beta", 0.001)], Foresee).unwrap().stays, None);
}

#[test]
fn a_model_with_no_levers_opens_on_transmission() {
    for (name, expected) in [("hiv-tb", "beta_H"), ("cascade", "beta")] {
        let description = ask(&sample(name), &[], Describe).unwrap();
        assert_eq!((description.levers.len(), description.transmission), (0, Some(parameter(&sample(name), expected))));
    }
}

#[test]
fn a_plan_that_wins_by_losing_people_is_called_that() {
    let warning = |name: &str| {
        let (model, prices) = ("treatment-immigrants", vec![(parameter("treatment-immigrants", name), 1000.0)]);
        let best = ask(model, &[], Optimize { prices: prices.clone(), active: vec![0], from: None }).unwrap().best;
        plan_warning(&ask(model, &[], Describe).unwrap(), &ask(model, &[], Baselines(prices)).unwrap().none, &best)
    };
    assert!(warning("theta").unwrap().contains("wins by losing people"));
    assert_eq!(warning("beta1"), None);
}

#[test]
fn an_outbreak_that_never_took_off_is_told_from_one_that_ran_its_course() {
    for points in ["2", "101"] {
        let ensemble = json(&["ensemble", "sir", "--runs", "3000", "--points", points]);
        let [gone, never, finished] = ["died_out", "never_took_off", "ran_its_course"]
            .map(|key| ensemble[key].as_array().unwrap().last().unwrap().as_f64().unwrap());
        assert!((never - 1.0 / 3.0).abs() < 4.0 * (2.0f64 / 9.0 / 3000.0).sqrt(), "{never}");
        assert!(gone > 0.97 && (never + finished - gone).abs() < 1e-12);
    }
}

const SIS_WITHOUT_S: &str = "time 0 .. 300; infected I = 1; param beta = 0.3; param gamma = 0.1; param N = 1000
    dI/dt = beta*(N - I)*I/N - gamma*I\n";

#[test]
fn no_share_is_given_of_a_population_that_the_model_leaves_out() {
    let Story { run, meaning, notes, .. } = story(SIS_WITHOUT_S, &[]);
    assert!(run.contains("to 667 at") && !format!("{run}{meaning}").contains('%'), "{run} {meaning}");
    assert!(notes.concat().contains("output population"));
    let told = story(&format!("{SIS_WITHOUT_S} output population = N"), &[]);
    assert!(told.run.contains("67% of the population") && told.notes.is_empty(), "{told:?}");
}

#[test]
fn bacteria_are_not_people() {
    let cholera = "time 0 .. 2000; state S = 999; infected I = 1; infected B = 0
        S => I : 0.3e-6*S*B; I -> S : 0.1*I; -> B : 1000*I; B -> : B";
    let Story { run, meaning, .. } = story(cholera, &[]);
    assert!(run.contains("to 667 (67% of the population)") && meaning.contains("with 67% infected"), "{run} {meaning}");
}

#[test]
fn a_share_of_hosts_and_vectors_says_so() {
    let text = "state S = 99; infected I = 1; state U = 1000; infected V = 0
        S => I : 0.001*S*V; I -> S : 0.1*I; U => V : 0.002*U*I; V -> U : 0.1*V";
    assert!(story(text, &[]).run.contains("of all groups together"));
}

#[test]
fn a_model_with_no_flow_that_infects_is_not_said_to_be_safe() {
    let meaning = story(&SIR.replace("=>", "->"), &[("beta", 0.05)]).meaning;
    assert!(meaning.contains("No flow is marked") && !meaning.contains("die out"), "{meaning}");
}

#[test]
fn r0_at_the_start_is_no_verdict_on_a_season() {
    let seasonal = format!("time 0 .. 365; {}", SIR.replace("beta*S", "beta*(1 - 0.9*cos(2*pi*t/365))*S"));
    let Story { meaning, notes, .. } = story(&seasonal, &[("S", 1e15)]);
    assert!(meaning.contains("below 1 at the start") && !meaning.contains("die out"), "{meaning}");
    assert!(notes.concat().contains("at its highest"), "{notes:?}");
    // With hardly anybody infected, R follows the season up to 3 × 1.9.
    let paths = explore(&seasonal, &[("I", 1e-40)]).paths.unwrap();
    assert_close(paths.landmarks[1].1, 5.7, 1e-3);
}

#[test]
fn slow_vaccination_does_not_promise_that_cases_die_out() {
    let text = format!("{SIR} param v = 0 in 0 .. 0.1; S -> R : v*S");
    let meaning = story(&text, &[("v", 1e-4)]).meaning;
    assert!(meaning.contains("settled without infection") && !meaning.contains("die out"), "{meaning}");
    assert!(ask(&text, &[], Curves(vec![parameter(&text, "v")])).unwrap()[0].safe_edge.is_some_and(|edge| edge > 0.0));
}

#[test]
fn a_class_that_drains_for_ever_is_not_said_to_grow() {
    let reason = explore(&format!("{SIR} S -> : 1"), &[]).verdict.r0.unwrap_err().words();
    assert!(reason.contains("below zero"), "{reason}");
    let stopped = simulate("state X = 0; X -> : 1 + X^2", 3.0, 2);
    assert!(stopped.stopped().unwrap().contains("falls without bound"));
}

#[test]
fn an_r0_with_campaigns_claims_nothing_of_the_start() {
    let text = format!("time 0 .. 160; {SIR} every 20 move S -> R : 0.2*S");
    let Story { run, meaning, .. } = story(&text, &[]);
    assert!(run.contains("65% of the population"), "{run}");
    assert!(meaning.contains("for the long run: after many campaigns, a few cases would die out"), "{meaning}");
    let summary = curve_summary(&ask(&text, &[], Describe).unwrap(), &explore(&text, &[]).curve.unwrap());
    assert!(summary.starts_with("After many campaigns,") && summary.contains("not tell how a run starts"), "{summary}");
}

#[test]
fn a_small_second_wave_is_not_called_a_fall() {
    let text = format!("time 0 .. 160; {SIR} when I > 60 until I < 30 set beta = 0.5*beta");
    assert!(value_at(&text, "I", 115.0) > 1.2 * value_at(&text, "I", 95.0));
    assert_eq!(story(&text, &[]).headline, "Infection goes up and down.");
}

#[test]
fn a_short_doubling_time_is_in_days() {
    // It is ln 2/(β − γ) years.
    let meaning = |beta| story(&format!("time 0 .. 9 \"years\"; {SIR}"), &[("beta", beta)]).meaning;
    assert!(meaning(21.1).contains("doubling every 12 days"), "{}", meaning(21.1));
    assert!(meaning(0.3).contains("doubling every 3.5 years"), "{}", meaning(0.3));
}

#[test]
fn a_run_that_goes_against_r0_says_why() {
    let meaning = |lines: &str, set: &[(&str, f64)]| story(&format!("{SIR} {lines}"), set).meaning;
    for (meaning, expected) in [
        (meaning("from 0.01 set beta = 0.05", &[]), "falls here: with the intervention, each case causes less"),
        (
            meaning("from 0.01 set beta = 0.12", &[("beta", 0.05)]),
            "grows here: with the intervention, each case causes more",
        ),
        (meaning("", &[("S", 100.0), ("I", 900.0)]), "falls here: in this population, each case causes less"),
    ] {
        assert!(meaning.contains(expected), "{meaning}");
    }
    assert!(!meaning("from 20 set beta = 0.05", &[]).contains("Yet"));
    let plan = rnought(&["report", "#v=1&model=hiv-cascade&change=reach-tau:3.21:2025:2030"]).stderr;
    assert!(plan.contains("Infection falls with the intervention, which R₀ leaves out."), "{plan}");
}

#[test]
fn a_switch_with_its_levels_swapped_says_why_it_stays_off() {
    let is_noted = |levels: &str| {
        notes(&format!("{SIR} when {levels} set beta = 0.1")).contains("The switch on line 3 never comes on")
    };
    assert!(is_noted("I > 100 until I < 200") && is_noted("I > 100 until I < 900"));
    assert!(!is_noted("I > 200 until I < 100") && !is_noted("I > 800 until I < 900"));
}
