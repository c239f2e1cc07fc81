use proptest::prelude::*;
use rnought_answer::open;
use rnought_api::protocol::{Contrast, Describe, Design, Itemise, Outcomes, Reckon};
use rnought_api::scenario::{Accounting, Baseline, Counted, Scenario, Values};
use rnought_api::worth::{Bargain, Standing, standings};
use rnought_words::outcomes::{basis, cautions, headline, plan_name};
use rnought_words::sureness::{Differences, drawn_before};
use rnought_words::{Words, run_labels};

use crate::cli::{file, json, rnought};
use crate::common::*;
use crate::properties::seeded;

/// A model with the rest of a link.
fn scenario(text: &str, keys: &str) -> Scenario {
    let link = Scenario { model: source(text), ..Scenario::default() }.to_link();
    let (scenario, notices) = open(&format!("{link}&{keys}")).unwrap();
    assert_eq!(notices, [], "{keys}");
    assert_eq!(open(&scenario.to_link()).unwrap().0, scenario);
    scenario
}

fn reckon(text: &str, keys: &str) -> Outcomes {
    let scenario = scenario(text, keys);
    rnought_answer::ask(&scenario.model, &scenario.values, Reckon(scenario.options.accounting())).unwrap()
}

fn basis_of(text: &str, keys: &str) -> String {
    let (model, items) = (ask(text, &[], Describe).unwrap(), ask(text, &[], Itemise).unwrap());
    basis(&model, &scenario(text, keys).options.accounting(), &items, model.span.0)
}

/// The values are SciPy's.
#[test]
fn the_command_compares_a_plan_with_its_base() {
    let arguments = ["compare", &sample_path("scale-up"), "goal=0.1", "--plan", "goal=0.8"];
    let result = json(&arguments);
    for (name, base, plan) in [
        ("new-infections", 571646.5288, 167788.4892),
        ("deaths", 238961.0971, 49464.33934),
        ("cost", 2.107134423e8, 2.083210197e8),
    ] {
        for (part, expected) in [("base", base), ("plan", plan), ("difference", plan - base)] {
            assert_close(result[part][name].as_f64().unwrap(), expected, 1e-6);
        }
    }
    assert!(result.get("interval").is_none());
    let sentence = "Between 2020 and 2050 this plan averts 404,000 infections and 189,000 deaths, and saves money: it costs 2.39 million less.";
    assert!(rnought(&arguments).stderr.contains(sentence));
}

/// From 65,536 Sobol points, each solved by SciPy's DOP853. Of 4,000 random draws, a 2.5% point has a standard error
/// of about 0.04 standard deviations.
#[test]
fn the_interval_agrees_with_scipy() {
    let path = sample_path("scale-up");
    let draw = |seed| {
        json(&["compare", &path, "goal=0.1", "--plan", "goal=0.8", "--draws", "4000", "--spread", "20", "--seed", seed])
    };
    let result = draw("7");
    for (name, ends, deviation) in [
        ("new-infections", [-595342.2, -177845.2], 125911.5),
        ("deaths", [-285641.5, -94475.7], 58534.3),
        ("cost", [-17843065.5, 11904118.0], 8244470.8),
    ] {
        for (end, expected) in ends.into_iter().enumerate() {
            let found = result["interval"][name][end].as_f64().unwrap();
            assert!((found - expected).abs() < 0.1 * deviation, "{name}: {found} against {expected}");
        }
    }
}

/// The difference is (3 − 1)·10·k, and k is even on 1 .. 3.
#[test]
fn draws_are_paired_and_leave_the_plan_alone() {
    let path = file(
        "paired.epi",
        "time 0 .. 10; state X = 1; param p = 1; param k = 2; param other = 1000; total sum : p*k + other",
    );
    let interval = |seed| {
        json(&["compare", &path, "--plan", "p=3", "--draws", "2000", "--spread", "50", "--seed", seed])["interval"]["sum"].clone()
    };
    assert_close(interval("1")[0].as_f64().unwrap(), 21.0, 2e-3);
    assert_close(interval("1")[1].as_f64().unwrap(), 59.0, 2e-3);
    assert_eq!(interval("1"), interval("1"));
    assert_ne!(interval("1"), interval("2"));
}

#[test]
fn the_command_names_what_is_wrong() {
    let explosive = file("explosive.epi", "state X = 1; param k = 0; -> X : k*X^2");
    for (arguments, cause) in [
        (&["sir"][..], "--plan"),
        (&["sir", "--plan", "beta"], "as in beta=0.3"),
        (&["sir", "--plan", "bta=1"], "beta"),
        (&["sir", "--plan", "beta=1", "--plan", "beta=2"], "once for each"),
        (&["sir", "--plan", "S=-1"], "cannot be negative"),
        (&["sir", "--plan", "beta=1", "--spread", "5"], "--draws"),
        (&["sir", "--plan", "beta=1", "--draws", "0"], "--draws"),
        (&["sir", "--plan", "beta=1", "--draws", "9", "--spread", "-5"], "from 0 to 100"),
        (&[&explosive, "--plan", "k=1"], "t = 1"),
    ] {
        let finished = rnought(&[&["compare"], arguments].concat());
        assert!(
            finished.status != 0 && finished.stdout.is_empty() && finished.stderr.contains(cause),
            "{}",
            finished.stderr
        );
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// A falls exponentially between campaigns, so every outcome is a sum of exponentials.
    #[test]
    fn deaths_and_discounted_prices_match_their_closed_forms(
        [a, m, d] in [0.001..0.1, 0.001..0.1, 0.001..0.1f64],
        [by_time, by_flow, by_move] in [0.0..50.0, 0.0..500.0, 0.0..500.0f64],
        (share, interval, first) in (0.0..0.9f64, 1..6i32, 0..5i32),
        (from, length, rate) in (0..10i32, 1..25i32, 0.0..15.0f64),
        (unit, a_year) in prop::sample::select(&[("years", 1.0), ("weeks", 365.25 / 7.0)]),
    ) {
        let text = format!("time 0 .. 30 \"{unit}\"; state A = 1000; infected B = 0; A => B : {a}*A; A -> : {m}*A; A -> : {d}*A");
        let keys = format!(
            "change=every-A:B:{share}:{interval}:{first}&over={from}:{}&discount={rate}&deaths=flow-A--2&costs=time-A:{by_time},flow-A-B:{by_flow},move-A-B:{by_move}",
            from + length
        );
        let (fall, force) = (a + m + d, (1.0 + rate / 100.0).ln() / a_year);
        let (mut left, mut lived, mut cost) = (1000.0, 0.0, 0.0);
        for time in 0..(from + length).min(30) {
            let moved = if time >= first && (time - first) % interval == 0 { share * left } else { 0.0 };
            left -= moved;
            if time >= from {
                lived += left * -(-fall).exp_m1() / fall;
                let running = (by_time + by_flow * a) * left * -(-fall - force).exp_m1() / (fall + force);
                cost += (by_move * moved + running) * (-force * f64::from(time - from)).exp();
            }
            left *= (-fall).exp();
        }
        let found = reckon(&text, &keys);
        assert_close(found.infections, a * lived, 1e-6);
        assert_close(found.deaths.unwrap(), d * lived, 1e-6);
        assert_close(found.cost.unwrap(), cost, 1e-6);
    }

    /// A plan is worth choosing if and only if it has the highest net benefit at some price of a gain.
    #[test]
    fn the_plans_worth_choosing_are_those_with_the_best_net_benefit(plans in prop::collection::vec((-3..6i32, -3..6i32), 1..9)) {
        let plans: Vec<Bargain> = plans.into_iter().map(|(gain, cost)| Bargain { gain: gain.into(), cost: cost.into() }).collect();
        let found = standings(&plans);
        for (own, standing) in plans.iter().zip(&found) {
            // Every slope between two of these plans is a whole number of 840ths.
            let is_best = |price: f64| plans.iter().all(|other| price * (own.gain - other.gain) >= 840.0 * (own.cost - other.cost));
            let is_ever_best = (1..=9 * 840).map(f64::from).any(is_best);
            let is_beaten = plans.iter().any(|other| other != own && other.gain >= own.gain && other.cost <= own.cost);
            match *standing {
                Standing::Cheapest => assert!(is_ever_best && plans.iter().all(|other| other.cost >= own.cost)),
                Standing::Step { from, ratio } => {
                    assert!(ratio > 0.0 && is_best((840.0 * ratio).round()) && plans[from].gain < own.gain);
                    assert!(matches!(found[from], Standing::Cheapest | Standing::Step { .. }));
                }
                Standing::Dominated(by) => assert!(is_beaten && plans[by].gain >= own.gain && plans[by].cost <= own.cost),
                Standing::ExtendedlyDominated(low, high) => {
                    assert!(!is_ever_best && !is_beaten && plans[low].gain < own.gain && own.gain < plans[high].gain);
                }
                Standing::Same(twin) => assert_eq!(plans[twin], *own),
                Standing::Unknown => panic!("{own:?} is known"),
            }
        }
    }
}

#[test]
fn what_the_model_discounts_is_not_discounted_again() {
    let text = sample("scale-up");
    assert_close(reckon(&text, "discount=10").cost.unwrap(), 2.083210197e8, 1e-8);
    assert!(basis_of(&text, "").contains("Both are guesses. The model is taken to discount"));
    assert!(reckon(&text, "discount=10&costs=cost:1").cost.unwrap() < 1e8);
    assert!(
        basis_of(&text, "costs=cost:1").ends_with("(cost). Rnought then discounts the costs to 2020 at 3% a year.")
    );
}

#[test]
fn classes_that_count_are_guessed_and_agree_with_their_flows() {
    let text = sample("cascade");
    let guessed = reckon(&text, "over=2025:2040");
    let between = |name| value_at(&text, name, 2040.0) - value_at(&text, name, 2025.0);
    assert_close(guessed.deaths.unwrap(), between("Deaths"), 1e-7);
    assert_close(guessed.cost.unwrap(), between("Spent"), 1e-7);
    let rate = 100.0 * 0.03f64.exp_m1();
    let chosen = reckon(
        &text,
        &format!("over=2025:2040&discount={rate}&deaths=flow-U-Deaths,flow-D-Deaths&costs=time-T:120,flow-U-D:250"),
    );
    assert_close(chosen.deaths.unwrap(), between("Deaths"), 1e-7);
    assert_close(chosen.cost.unwrap(), between("Spent"), 1e-7);
    let none = reckon(&text, "deaths=&costs=");
    assert_eq!((none.deaths, none.cost), (None, None));
}

#[test]
fn events_count_at_the_first_instant_and_an_empty_class_has_no_flow() {
    let text = "time 0 .. 4; state S = 100; infected I = 0; state A = 0; state B = 0; state Dead = 0
        at 0 move S => I : 10; at 2 move I -> Dead : 3; at 4 move S => I : 1; A -> B : A/(A + B)";
    let whole = reckon(text, "costs=flow-A-B:5");
    assert_eq!((whole.infections, whole.deaths, whole.cost, whole.totals[0].1), (11.0, Some(3.0), Some(0.0), 3.0));
    let (early, late) = (reckon(text, "over=0:2"), reckon(text, "over=2:4"));
    assert_eq!((early.deaths, early.totals[0].1), (Some(0.0), 0.0));
    assert_eq!((late.infections, late.deaths, late.totals[0].1), (1.0, Some(3.0), 3.0));
}

#[test]
fn the_sentence_says_what_kind_of_plan_it_is() {
    let model = ask(&sample("scale-up"), &[], Describe).unwrap();
    for (infections, deaths, cost, rest) in [
        (
            -120e3,
            Some(-41e3),
            Some(310e6),
            "averts 120,000 infections and 41,000 deaths, and costs 310 million more: about 7,600 for each death averted.",
        ),
        (-200.0, None, Some(50.0), "averts 200 infections, and costs 50 more: about 0.25 for each infection averted."),
        (-1.0, None, None, "averts 1 infection."),
        (30.0, Some(4.0), Some(9.0), "does harm: it leads to 30 more infections and 4 more deaths, and costs 9 more."),
        (30.0, None, Some(-9.0), "does harm: it leads to 30 more infections, though it costs 9 less."),
        (-30.0, Some(4.0), Some(9.0), "averts 30 infections but leads to 4 more deaths, and costs 9 more."),
        (0.0, Some(0.0), Some(0.0), "makes no difference to infections or deaths, and costs the same."),
    ] {
        let more = Outcomes { infections, deaths, cost, totals: Vec::new() };
        assert_eq!(
            headline(&model, "this plan", (2025.0, 2040.0), &more),
            format!("Between 2025 and 2040 this plan {rest}")
        );
    }
}

/// SciPy has the plan cheaper in 56.6% of draws.
#[test]
fn the_chance_of_being_better_is_that_of_paired_draws() {
    let text = sample("scale-up");
    let model = ask(&text, &[], Describe).unwrap();
    let drawn = model.parameter_ids().filter(|&id| id != parameter(&text, "goal"));
    let ranges = drawn.map(|id| (id, 0.8 * model.parameters[id].value, 1.2 * model.parameters[id].value)).collect();
    let design = Design { ranges, samples: 1000, seed: 1, ..Design::default() };
    let repeated = [series(&text, "deaths"), series(&text, "cost")];
    let differences = |baseline: Values| {
        let contrast = Contrast { baseline, accounting: Accounting::default(), design: design.clone(), rows: 0..1000 };
        let pairs = ask(&text, &[], contrast).unwrap().into_iter();
        Differences::new(
            &model,
            &pairs.map(|pair| pair.map(|[base, plan]| plan.less(&base))).collect::<Vec<_>>(),
            &repeated,
        )
        .unwrap()
    };
    let scaled_up = differences(values(&[("goal", 0.1)]));
    assert_eq!(scaled_up.names(), ["deaths averted", "infections averted", "extra cost"]);
    let saving = scaled_up.column("extra cost").unwrap().iter().filter(|cost| **cost < 0.0).count();
    assert!((536..=596).contains(&saving), "{saving}");
    let chances = format!("averts infections in every draw and saves money in {:.0}% of draws.", saving as f64 / 10.0);
    assert!(scaled_up.chances().ends_with(&chances), "{}", scaled_up.chances());
    assert!(scaled_up.rows().concat().iter().all(|cell| !cell.contains('−')), "{:?}", scaled_up.rows());

    // A switch that changes nothing still changes the solver's steps.
    let idle = differences(scenario(&text, "change=delta:x1:2033").values);
    assert!(idle.rows().iter().all(|row| row[2] == "0 to 0"), "{:?}", idle.rows());
    assert_eq!(idle.chances().matches("in no draw").count(), 3);
}

#[test]
fn the_baseline_is_a_pin_or_else_the_run_without_interventions() {
    let compared = |keys: &str| scenario(SIR, keys).compared().map(|own| (own.runs.len(), own.baseline, own.plan));
    assert_eq!(compared("baseline=2"), None);
    assert_eq!(compared("change=beta:x0.5:10"), Some((2, 1, 0)));
    assert_eq!(compared("change=beta:x0.5:10&pin=a&pin=b"), Some((3, 1, 0)));
    assert_eq!(compared("change=beta:x0.5:10&pin=a&baseline=untouched"), Some((3, 2, 0)));
    assert_eq!(compared("vary=beta:0.1:0.2"), Some((3, 0, 1)));
    assert_eq!(compared("pin=a&baseline=5"), Some((2, 1, 0)));
    let mut pinned = scenario(SIR, "pin=a&pin=b&pin=c&baseline=2");
    pinned.remove_pin(0);
    assert_eq!(pinned.options.baseline, Some(Baseline::Run(1)));
    pinned.remove_pin(0);
    assert_eq!(pinned.options.baseline, None);
}

#[test]
fn prices_follow_a_renamed_class_and_what_is_gone_is_named() {
    let renamed = SIR.replace('R', "Q");
    let mut priced = scenario(SIR, "costs=flow-I-R:5,time-Z:2&deaths=flow-R-");
    priced.follow_renaming(&ask(SIR, &[], Describe).unwrap(), &ask(&renamed, &[], Describe).unwrap());
    assert!(priced.to_link().contains("deaths=flow-Q-&costs=flow-I-Q:5,time-Z:2"));
    let missing = priced.options.accounting().missing_among(&ask(&renamed, &[], Itemise).unwrap());
    assert!(matches!(&missing[..], [Counted::Flow(..), Counted::Time(class)] if class == "Z"));
    assert_eq!(reckon(SIR, "deaths=flow-R-").deaths, None);
}

#[test]
fn bad_prices_and_years_are_refused() {
    for part in [
        "costs=time-I:-1",
        "costs=time-I:NaN",
        "costs=flow--:1",
        "deaths=time-I",
        "deaths=flow-I--0",
        "over=5:5",
        "discount=-1",
        "baseline=x",
    ] {
        let (scenario, notices) = open(&format!("v=1&model=sir&{part}")).unwrap();
        assert_eq!((scenario.options, notices.len()), (Default::default(), 1), "{part}");
    }
    let late = Accounting { over: Some((500.0, 600.0)), ..Accounting::default() };
    assert!(ask(SIR, &[], Reckon(late)).unwrap_err().words().contains("from 0 to 100"));
}

#[test]
fn the_range_of_draws_is_worded_on_either_side_of_zero() {
    let model = ask(SIR, &[], Describe).unwrap();
    for (least, effect) in [
        (-300, "averts 105 to 295 infections"),
        (-50, "gives between 45 fewer and 145 more infections"),
        (100, "leads to 105 to 295 more infections"),
    ] {
        let more = |infections: i32| {
            Some(Outcomes { infections: infections.into(), deaths: None, cost: None, totals: Vec::new() })
        };
        let draws: Vec<_> = (least..=least + 200).map(more).chain([None]).collect();
        let differences = Differences::new(&model, &draws, &[]).unwrap();
        assert_eq!(differences.headline("it"), format!("In 95% of 201 draws, it {effect}."));
        assert!(differences.chances().contains("In 1 of 202 draws a run could not be finished"));
    }
}

/// X stays at 1 for 10 units of time, so each cost is 10 times its rate.
#[test]
fn every_cost_is_counted_once() {
    let parts = "total drug_cost : 5*p*X; total care_cost : 3*X";
    for (totals, rate, left_out) in [
        (parts.to_owned(), 13.0, ""),
        ("total drug_cost : 5*X; total care_cost : 3*X".into(), 8.0, ""),
        (format!("{parts}; total both_costs : X*(3 + p*5)"), 13.0, "drug_cost and care_cost"),
        (format!("{parts}; total care_cost_now : 3*X*exp(-0.03*t)"), 13.0, "care_cost_now"),
        (format!("{parts}; total care_cost_now : 3*X/1.03^t"), 13.0, "care_cost_now"),
        ("total drug_cost : 5*X; total care_cost : 3*X; total total_cost : 8*X".into(), 8.0, "drug_cost and care_cost"),
        ("total cost : 3*X; total drug_cost : 5*p*X".into(), 13.0, ""),
        (format!("{parts}; total beds : X \"Days spent in hospital\""), 13.0, ""),
        (format!("{parts}; total deaths : X; total child_deaths : X/p"), 13.0, "child_deaths"),
    ] {
        let text = format!("time 0 .. 10; state X = 1; param p = 2; {totals}");
        assert_close(reckon(&text, "").cost.unwrap(), 10.0 * rate, 1e-9);
        let basis = basis_of(&text, "");
        let named = basis.split_once("counted twice: ").map_or("", |(_, rest)| rest.split('.').next().unwrap());
        let expected: Vec<_> = left_out.split(" and ").map(rnought_api::name::shown).collect();
        assert_eq!(named, expected.join(" and "), "{totals}");
    }
}

fn cascade(keys: &str) -> (rnought_api::description::Description, Scenario) {
    let (scenario, notices) = open(&format!("v=1&model=hiv-cascade&{keys}")).unwrap();
    assert_eq!(notices, [], "{keys}");
    (rnought_answer::ask(&scenario.model, &Values::default(), Describe).unwrap(), scenario)
}

#[test]
fn a_campaign_that_is_free_or_loses_people_is_pointed_out() {
    let (free, lost) = ("have no price", "remove people from the model");
    for (keys, expected) in [
        ("change=every-D:T:0.5:1:2026", &["from D to T have no price"][..]),
        ("change=every-D:T:0.5:1:2026&costs=flow-D-T:60", &[free]),
        ("change=every-D:T:0.5:1:2026&costs=cost:1,move-D-T:60", &[]),
        ("change=every-D:T:0.5:1:2026&costs=", &[]),
        ("pin=&pin-change=every-D:T:0.5:1:2026", &[free]),
        ("change=every-S::0.2:2:2022", &[lost, free]),
        ("change=every-S::0.2:2:2022&deaths=deaths,move-S-", &[free]),
        ("change=tau:2:2026", &[]),
    ] {
        let (model, scenario) = cascade(keys);
        let items = rnought_answer::ask(&scenario.model, &scenario.values, Itemise).unwrap();
        let (accounting, runs) = (scenario.options.accounting(), scenario.compared().unwrap().runs);
        let found = cautions(&model, &accounting.deaths_among(&items), &accounting.prices_among(&items), &runs);
        assert_eq!(found.len(), expected.len(), "{keys}: {found:?}");
        assert!(found.iter().zip(expected).all(|(found, part)| found.contains(part)), "{keys}: {found:?}");
    }
}

#[test]
fn plans_are_named_by_how_they_differ_from_the_baseline() {
    let labels = |keys: &str| {
        let (model, scenario) = cascade(keys);
        run_labels(&model, &scenario)
    };
    let pins = "set=tau:1,theta:2,phi:0.03&pin=&pin=&pin-set=tau:1&pin=&pin-set=tau:1,theta:2";
    assert_eq!(labels(pins), ["now: τ = 1, θ = 2, φ = 0.03", "τ = 0.4, θ = 0.6, φ = 0.07", "τ = 1", "τ = 1, θ = 2"]);
    assert_eq!(labels(&format!("{pins}&baseline=2"))[..2], ["now: θ = 2, φ = 0.03", "τ = 0.4"]);
    assert_eq!(labels("vary=tau:1:2"), ["now: τ = 0.4", "τ = 1", "τ = 2"]);
    assert_eq!(labels("change=tau:2:2026&pin="), ["now: τ changed at 2026", "no intervention"]);
    assert_eq!(labels("change=tau:2:2026&pin=&pin-change=tau:3:2026"), ["now: τ = 2 from 2026", "τ = 3 from 2026"]);
}

#[test]
fn a_baseline_is_named_unless_it_is_the_run_without_interventions() {
    let name = |keys: &str| {
        let (model, scenario) = cascade(keys);
        plan_name(&scenario.compared().unwrap(), &run_labels(&model, &scenario))
    };
    let keys = "change=reach-tau:2:2025:2030&pin=&pin-change=reach-tau:3:2025:2030";
    assert_eq!(name(keys), "this plan, compared with “τ = 3 by 2030”,");
    assert_eq!(name(&format!("{keys}&baseline=untouched")), "this plan");
}

#[test]
fn a_driver_that_a_plan_changes_is_its_value_before() {
    let (model, scenario) = cascade("change=reach-tau:2:2025:2030");
    let said = |values: &Values| drawn_before(&model, model.parameter_ids(), &[values]);
    assert_eq!(said(&scenario.values).unwrap(), "Here τ is its value before an intervention changes it.");
    assert_eq!(said(&Values::default()), None);
}

/// A is 1000·exp(−k·t), so each outcome is the integral of an exponential from 2 to 6.
#[test]
fn the_command_counts_as_its_link_does() {
    let text = "time 0 .. 10 \"years\"; state A = 1000; param k = 0.1; A -> : k*A; total lived : A";
    let link = format!("#{}", scenario(text, "deaths=flow-A-&costs=time-A:7&over=2:6&discount=10").to_link());
    let result = json(&["compare", &link, "--plan", "k=0.3"]);
    for (part, k) in [("base", 0.1), ("plan", 0.3f64)] {
        let lived = |force: f64| 1000.0 * (-2.0 * k).exp() * -(-4.0 * (k + force)).exp_m1() / (k + force);
        for (name, expected) in
            [("lived", lived(0.0)), ("all-deaths", k * lived(0.0)), ("all-costs", 7.0 * lived(1.1f64.ln()))]
        {
            assert_close(result[part][name].as_f64().unwrap(), expected, 1e-7);
        }
    }
    assert!(rnought(&["compare", &link, "--plan", "k=0.3"]).stderr.contains("Between year 2 and year 6"));
    let unknown = rnought(&["compare", "#v=1&model=sir&costs=time-Z:1", "--plan", "beta=1"]).stderr;
    assert!(unknown.contains("Not counted, because the model does not have it: time in Z."), "{unknown}");
}
