//! R₀ over a cycle of seasons or campaigns.

use std::f64::consts::TAU;

use rnought_api::error::{NoCycle, NoR0, Place};
use rnought_api::protocol::{
    Basis, Bifurcate, Curves, Describe, Equilibria, Explore, FindPeriod, Joint, NextGeneration, Question, Regime,
    Sensitivity, Structure,
};
use rnought_api::{Error, ParameterId};
use rnought_words::Story;

use crate::common::*;

/// SIS with nobody else: R₀ is the mean of transmission over the mean of recovery, whatever their shapes.
fn one_class(transmission: &str, more: &str) -> String {
    format!(
        "time 0 .. 10; state S = 999; infected I = 1; param beta = 3 in 0 .. 10; param gamma = 2 in 0.1 .. 10
        S => I : ({transmission})*S*I/(S + I); I -> S : gamma*I\n{more}"
    )
}

/// Halfway through each year, `beta` is 6, and otherwise 1.
fn two_stages(transmission: &str, more: &str) -> String {
    format!(
        "time 0 .. 10; state S = 999; infected E = 0; infected I = 1; param beta = 1 in 0 .. 10; param sigma = 3
        S => E : ({transmission})*S*I/(S + E + I); E -> I : sigma*E; I -> S : 2*I\n{more}"
    )
}

#[track_caller]
fn r0(text: &str) -> f64 {
    model(text).setup().r0().unwrap_or_else(|reason| panic!("{reason}\n{text}"))
}

#[track_caller]
fn refusal(text: &str) -> NoCycle {
    let exploration = ask(text, &[], Explore::default()).unwrap();
    assert!(exploration.paths.unwrap().stopped.is_none());
    match exploration.verdict.r0 {
        Err(NoR0::Cycle(reason)) => reason,
        other => panic!("{other:?}\n{text}"),
    }
}

/// The mean of S between campaigns that each reach the share `p`, with births and deaths at the rate `mu`.
fn mean_susceptible(mu: f64, p: f64, interval: f64) -> f64 {
    let renewed = -(-mu * interval).exp_m1();
    1.0 - p * renewed / (mu * interval * (p + (1.0 - p) * renewed))
}

#[test]
fn the_reference_models_have_their_values() {
    let seasonal = model(&sample("seasonal"));
    assert_close(seasonal.setup().r0().unwrap(), 0.9770172743, 1e-7);
    assert_close(seasonal.setup().growth_rate().unwrap(), -0.0386876790, 1e-6);
    let [threshold] = seasonal.setup().thresholds("beta0").unwrap()[..] else { panic!() };
    assert_close(threshold, 4.2987980974, 1e-7);

    let pulses = model(&sample("pulses"));
    assert_close(pulses.setup().r0().unwrap(), 0.7762005053, 1e-7);
    let [threshold] = pulses.setup().thresholds("T").unwrap()[..] else { panic!() };
    assert_close(threshold, 1.9569445057, 1e-7);
}

#[test]
fn campaigns_match_their_closed_form_however_slowly_people_are_replaced() {
    let pulses = model(&sample("pulses"));
    for (mu, p, interval) in
        [(0.02, 0.5, 1.5), (0.02, 1.0, 4.0), (0.01, 1e-4, 1.0 / 365.0), (40.0, 0.9, 2.0), (0.02, 0.0, 1.0)]
    {
        let mut setup = pulses.setup();
        [("mu", mu), ("p", p), ("T", interval)].into_iter().for_each(|(name, value)| setup.set(name, value).unwrap());
        let expected = 1800.0 * mean_susceptible(mu, p, interval) / (100.0 + mu);
        assert_close(setup.r0().unwrap(), expected, 1e-7);
        assert_close(setup.growth_rate().unwrap(), (expected - 1.0) * (100.0 + mu), 1e-6);
        let state = setup.disease_free().unwrap();
        assert_close(state[0] + state[2], 1.0, 1e-7);
    }
}

#[test]
fn one_class_feels_only_the_mean_of_any_season() {
    for (transmission, period, mean) in [
        ("beta*(1 + cos(2*pi*t))", 1.0, 3.0),
        ("beta*abs(sin(pi*t))", 1.0, 12.0 / TAU),
        ("beta*cos(pi*t/365)^2", 365.0, 1.5),
        ("if(mod(t, 1) < 0.3, 2*beta, beta)", 1.0, 3.9),
        ("steps(mod(t, 365), 0: 0, 6: beta, 100: 0, 115: beta, 200: 0)", 365.0, 3.0 * 179.0 / 365.0),
        ("ramp(mod(t, 2), 0: 0, 0.5: beta, 2: 0)", 2.0, 1.5),
        ("if(mod(floor(t), 7) < 5, beta, 0)", 7.0, 15.0 / 7.0),
        ("1 + 1e4*exp(-((mod(t, 1) - 0.37)/1e-4)^2)", 1.0, 1.0 + (TAU / 2.0).sqrt()),
        ("if(cos(2*pi*t) > 0.5 and t >= 0, beta, 0)", 1.0, 1.0),
    ] {
        assert_close(r0(&one_class(transmission, &format!("period {period}"))), mean / 2.0, 1e-7);
        let offer = ask(&one_class(transmission, ""), &[], FindPeriod).unwrap().unwrap();
        assert_eq!(offer.line, format!("period {period}"));
        assert_close(r0(&offer.text), mean / 2.0, 1e-7);
    }
}

#[test]
fn every_way_to_write_two_seasons_gives_the_product_of_two_exponentials() {
    // exp(A/2) for A = [[−3, b], [3, −2]], by Sylvester's formula.
    let half_year = |b: f64| {
        let gap = (0.25 + 3.0 * b).sqrt();
        let (even, odd) = ((0.5 * gap).cosh(), (0.5 * gap).sinh() / gap);
        [even - 0.5 * odd, b * odd, 3.0 * odd, even + 0.5 * odd].map(|entry| entry * (-1.25f64).exp())
    };
    for text in [
        two_stages("if(mod(t, 1) < 0.5, 1, 6)", "period 1"),
        two_stages("steps(t - floor(t), 0: 6, 0.5: 1)", "period 2"),
        two_stages("beta", "every 1 from 0.5 store beta = 6; every 1 store beta = 1"),
        two_stages("beta", "period 1; every 0.5 store beta = 7 - beta"),
    ] {
        let divisor = r0(&text);
        let ([a, b, c, d], [e, f, g, h]) = (half_year(1.0 / divisor), half_year(6.0 / divisor));
        // 1 is an eigenvalue where the trace is 1 more than the determinant.
        assert_close(a * e + b * g + c * f + d * h, 1.0 + (-5f64).exp(), 1e-7);
    }
}

#[test]
fn many_groups_that_mix_evenly_are_one_and_too_much_work_is_refused() {
    let groups = |count: usize, period: f64| {
        let force = (0..count).map(|i| format!("I{i}")).collect::<Vec<_>>().join(" + ");
        let group = |i: usize| {
            format!(
                "state S{i} = {}; infected E{i} = 0; infected I{i} = 0; E{i} -> I{i} : E{i}/3; I{i} -> S{i} : I{i}/5
                S{i} => E{i} : force*S{i}; every {period} move I{i} -> S{i} : 0.5*I{i}\n",
                2.0 * (i + 1) as f64 / (count * (count + 1)) as f64
            )
        };
        format!("let force = 0.3*(1 + cos(2*pi*t/{period}))*({force})\n{}", (0..count).map(group).collect::<String>())
    };
    for (count, period) in [(12, 365.0), (4, 1.0)] {
        assert_close(r0(&groups(count, period)), r0(&groups(1, period)), 1e-7);
    }
    assert_eq!(refusal(&one_class("beta*(1 + cos(2*pi*t))", "period 5000")), NoCycle::TooMuchWork);
}

#[test]
fn seasons_may_be_written_as_equations() {
    let equations = "period 1; state S = 0.9; infected E = 0; infected I = 0.1
        dS/dt = 0.1*(1 + cos(2*pi*t)) - 0.1*S - 4*(1 + sin(2*pi*t))*S*I
        dE/dt = 4*(1 + sin(2*pi*t))*S*I - 3*E; dI/dt = 3*E - 2*I";
    let flows = "period 1; state S = 0.9; infected E = 0; infected I = 0.1; -> S : 0.1*(1 + cos(2*pi*t)); S -> : 0.1*S
        S => E : 4*(1 + sin(2*pi*t))*S*I; E -> I : 3*E; I -> : 2*I";
    assert_close(r0(equations), r0(flows), 1e-7);
    for text in [equations, flows] {
        let too_strong = ask(&text.replace("1 + sin", "0.9 + sin"), &[], Explore::default()).unwrap();
        assert!(matches!(too_strong.verdict.r0, Err(NoR0::NegativeRate(_))));
    }
}

#[test]
fn a_very_fast_stage_changes_nothing() {
    let text = two_stages("3*(1 + cos(2*pi*t))", "period 1").replace("sigma = 3", "sigma = 1e9");
    assert_close(r0(&text), 1.5, 1e-6);
    let stiff = one_class("3*(1 + cos(2*pi*t))", "period 1; state A = 0; S -> A : 1e7*S; A -> S : 1e7*A");
    assert_close(r0(&stiff.replace("(S + I)", "(S + A + I)")), 0.75, 1e-6);
}

#[test]
fn events_among_the_infected_count() {
    let treated = 3.0 / (2.0 - 0.4f64.ln() / 0.5);
    for (event, expected) in [
        ("every 0.5 move I -> S : 0.6*I", treated),
        ("every 0.5 from 7.1 store I = 0.4*I", treated),
        ("every 0.5 move I -> : if(I > 0, 0.6*I*S/(S + I), 0)", treated),
        ("every 0.5 move I -> S : 2*I", 0.0),
        ("every 0.5 move I -> S : 100", 0.0),
        ("every 0.5 move I -> S : I - 100", 1.5),
        ("every 1 move I -> S : 0.6*I; every 1.5 move I -> S : 0.5*I", 3.0 / (2.0 - 0.4f64.ln() - 0.5f64.ln() / 1.5)),
    ] {
        assert_close(r0(&one_class("beta", event)), expected, 1e-7);
    }
    // Each case at a yearly gathering infects 5, and all of them must fade by e⁻² in the year.
    assert_close(r0(&one_class("0", "every 1 move S => I : 5*I")), 5.0 / 2f64.exp_m1(), 1e-7);
}

#[test]
fn closed_populations_keep_their_totals() {
    let closed = "state S = 990; infected I = 10; state R = 0; state doses = 0; S => I : 3e-3*S*I; I -> R : I\n";
    let emptied = model(&format!("{closed}every 1 move S -> R : 0.1*S"));
    assert_eq!(emptied.setup().r0(), Ok(0.0));
    assert_close(emptied.setup().disease_free().unwrap()[2], 1000.0, 1e-8);

    let doses = model(&format!("{closed}every 1 move S -> R : 1"));
    assert_close(doses.setup().disease_free().unwrap()[2], 1000.0, 1e-8);

    let waning = format!("{closed}R -> S : 0.02*R; -> doses : S*exp(-0.03*t); every 2 move S -> R : 0.3*S");
    assert_close(r0(&waning), 3.0 * mean_susceptible(0.02, 0.3, 2.0), 1e-7);
    assert!(model(&waning).setup().disease_free().unwrap()[3].is_nan());
    assert_close(r0(&format!("{waning}\ndisease_free S = 500")), 1.5, 1e-7);
}

#[test]
fn a_population_that_is_not_linear_is_followed_to_its_cycle() {
    let logistic = |cull: &str| {
        format!(
            "state S = 1; infected I = 0.01; -> S : 0.5*S*(1 - S/1e4); S => I : 1e-3*S*I; I -> : 2*I; every 1 {cull}"
        )
    };
    // Over a cycle ln S comes back, so the mean of r·(1 − S/K) makes up for the cull.
    assert_close(r0(&logistic("move S -> : 0.2*S")), 5.0 * (1.0 + 0.8f64.ln() / 0.5), 1e-7);
    assert_eq!(ask(&logistic("move S -> : 0.9*S"), &[], Explore::default()).unwrap().verdict.r0, Err(NoR0::NobodyLeft));
    for (more, reason) in [
        ("every 1 move -> S : 0.1*S", NoR0::Unbounded("S".into())),
        ("period 1; -> S : 1 + cos(2*pi*t)", NoR0::Unbounded("S".into())),
        ("period 1; S -> : 30", NoR0::NegativeClass("S".into())),
    ] {
        assert_eq!(ask(&one_class("beta", more), &[], Explore::default()).unwrap().verdict.r0, Err(reason));
    }
}

#[test]
fn what_does_not_repeat_is_refused_by_name_and_still_runs() {
    let wave = "beta*(1 + cos(2*pi*t))";
    assert!(
        matches!(refusal(&one_class(wave, "period 0.7")), NoCycle::FalsePeriod { found: Some(found), .. } if (found - 1.0).abs() < 1e-9)
    );
    for late in ["exp(-1e-6*t)", "if(t > 7.5 and t < 7.50001, 2, 1)", "steps(t, 0: 1, 9: 0.9)"] {
        let text = one_class(&format!("{wave}*{late}"), "");
        assert!(matches!(refusal(&format!("{text}period 1")), NoCycle::FalsePeriod { found: None, .. }));
        assert_eq!(ask(&text, &[], FindPeriod), Ok(None));
    }
    let campaign = "every 1.5 move I -> S : 0.5*I";
    assert!(matches!(refusal(&one_class(wave, campaign)), NoCycle::RateChanges(_)));
    assert_close(
        r0(&ask(&one_class(wave, campaign), &[], FindPeriod).unwrap().unwrap().text),
        3.0 / (2.0 + 2f64.ln() / 1.5),
        1e-7,
    );
    for (more, reason) in [
        ("period 1; every 1.01 move I -> S : 0.5*I", NoCycle::NoCommonPeriod),
        ("every 1 move I -> S : I/(1 + t)", NoCycle::EventChanges(Place::Line(3))),
        ("every 1 move S => I : 1", NoCycle::BringsInfection(Place::Line(3))),
        ("every 1 store beta = 7 - beta", NoCycle::NoOrbit),
    ] {
        assert_eq!(refusal(&one_class("beta", more)), reason);
    }
}

#[test]
fn interventions_stay_out_and_an_undeclared_season_is_taken_at_the_start() {
    let once = "from 2 set beta = 0; at 1 move S -> : 0.5*S; when I > 2 set gamma = 9; period 1";
    assert_close(r0(&one_class("beta*(1 + cos(2*pi*t))", once)), 1.5, 1e-7);
    let undeclared = one_class("beta*(1 + cos(2*pi*t/Y))", "param Y = 2");
    let verdict = ask(&undeclared, &[], Explore::default()).unwrap().verdict;
    assert_eq!((verdict.r0, verdict.basis), (Ok(3.0), Basis::Start));
    assert_eq!(ask(&undeclared, &[], FindPeriod).unwrap().unwrap().line, "period Y");
    assert_eq!(ask(&sample("seasonal"), &[], FindPeriod), Ok(None));
}

#[test]
fn curves_indices_and_levers_follow_the_periodic_r0() {
    let pulses = sample("pulses");
    let exact = |[beta, gamma, mu, p, interval]: [f64; 5]| beta * mean_susceptible(mu, p, interval) / (gamma + mu);
    let own = [1800.0, 100.0, 0.02, 0.5, 1.5];
    let with =
        |place: usize, value: f64| exact(std::array::from_fn(|other| if other == place { value } else { own[other] }));
    assert!(ask(&pulses, &[], Describe).unwrap().parameters.iter().all(|parameter| parameter.moves_r0));
    let indices = ask(&pulses, &[], Sensitivity).unwrap().r0.unwrap();
    for (place, curve) in ask(&pulses, &[], Curves(ParameterId::first(5).collect())).unwrap().iter().enumerate() {
        curve.points.iter().for_each(|&(value, r0)| assert_close(r0, with(place, value), 1e-6));
        assert_close(with(place, curve.thresholds[0]), 1.0, 1e-7);
        assert!((0.99..1.0).contains(&with(place, curve.safe_edge.unwrap())));
        let [down, up] = [0.9999, 1.0001].map(|factor| with(place, factor * own[place]));
        assert_close(indices[place], (up - down) / 2e-4 / exact(own), 1e-5);
    }
    let [p, interval] = ask(&pulses, &[("T", 4.0)], Joint(vec![ParameterId(3), ParameterId(4)])).unwrap().unwrap()[..]
    else {
        panic!()
    };
    assert!(p > 0.5 && interval < 4.0 && (0.99..1.0).contains(&exact([1800.0, 100.0, 0.02, p, interval])));
}

#[test]
fn a_dragged_curve_follows_every_other_value_and_not_what_was_asked_before() {
    let (pulses, question) = (sample("pulses"), Explore { curve: Some(ParameterId(0)), ..Explore::default() });
    let curve = |beta: f64, p: f64| ask(&pulses, &[("beta", beta), ("p", p)], question.clone()).unwrap().curve.unwrap();
    let first = curve(700.0, 0.5);
    for (beta, p) in [(2900.0, 0.5), (2900.0, 0.3), (5000.0, 0.6)] {
        let (found, threshold) = (curve(beta, p), 100.02 / mean_susceptible(0.02, p, 1.5));
        assert_close(found.thresholds[0], threshold, 1e-7);
        assert_close(found.present.1, beta / threshold, 1e-7);
        assert!(found.points.contains(&found.present) && found.points.is_sorted());
    }
    assert_eq!(curve(700.0, 0.5), first);
}

#[test]
fn an_interval_that_must_fit_the_seasons_has_an_r0_at_single_values() {
    let text = one_class("beta*(1 + cos(2*pi*t))", "period 1; param T = 2 in 0.25 .. 4; every T move I -> S : 0.7*I");
    let exact = |interval: f64| 3.0 / (2.0 - 0.3f64.ln() / interval);
    let curve = ask(&text, &[], Curves(vec![parameter(&text, "T")])).unwrap().remove(0);
    assert!(curve.is_scattered && curve.points.len() > 10 && curve.thresholds.is_empty());
    curve.points.iter().for_each(|&(interval, r0)| assert_close(r0, exact(interval), 1e-6));
    assert_eq!(curve.zones.iter().map(|zone| zone.regime).collect::<Vec<_>>(), [Regime::DiesOut, Regime::TakesHold]);
    assert_eq!(curve.safe_edge, Some(1.0));
    assert_close(ask(&text, &[], Sensitivity).unwrap().r0.unwrap()[2], 1.0 - exact(2.0) / 1.5, 0.01);
}

#[test]
fn what_needs_a_state_of_rest_says_so() {
    let (seasonal, never_rests) = (sample("seasonal"), NoR0::Cycle(NoCycle::NeverRests));
    let states = ask(&seasonal, &[("beta0", 9.0)], Equilibria).unwrap();
    assert_eq!((states.disease_free, states.endemic.len()), (Err(never_rests.clone()), 0));
    assert_eq!(ask(&seasonal, &[], Bifurcate(ParameterId(0))), Err(Error::from(never_rests.clone())));
    assert_eq!(ask(&seasonal, &[], NextGeneration), Err(Error::from(never_rests)));
    assert!(ask(&seasonal, &[], Structure).unwrap().formula.is_none());
}

#[test]
fn the_verdict_says_what_r0_is_over_and_when_r_has_each_value() {
    let told = |text: &str| {
        let story = Story::of(&ask(text, &[], Describe).unwrap(), &ask(text, &[], Explore::default()).unwrap(), None);
        format!("{} {}", story.meaning, story.notes.join(" "))
    };
    let seasonal = told(&sample("seasonal"));
    assert!(seasonal.starts_with("R₀ is below 1 over a whole cycle of the seasons (1 year), so"), "{seasonal}");
    let pulses = told(&sample("pulses"));
    assert!(pulses.contains("of the campaigns (1.5 years)") && !pulses.contains("intervention"), "{pulses}");
    assert!(told(&(sample("pulses") + "from 2 set beta = 900")).contains("before any other intervention"));
    let lockdown = told(&sample("lockdown"));
    for part in
        ["switch on 8 times, and are on for 68% of the time", "the switch on at day 27", "the switch off at day 59"]
    {
        assert!(lockdown.contains(part) && !lockdown.contains("highest"), "{lockdown}");
    }
}

#[test]
fn the_small_solver_passes_a_periodic_model_on() {
    let is_passed = |name: &str| {
        let request = Explore::default().request(&source(&sample(name)), &values(&[]));
        rnought_api::protocol::is_passed_on(&rnought_answer::answer_core(&request))
    };
    assert!(is_passed("pulses") && !is_passed("lockdown"));
}
