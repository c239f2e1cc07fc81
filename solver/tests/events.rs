//! Conditions, schedules, events and totals.

use rnought_answer::open;
use rnought_api::Error;
use rnought_api::error::{BadValue, Place, Setting, StopCause};
use rnought_api::protocol::*;
use rnought_api::scenario::Scenario;
use rnought_api::tally::Tally;
use rnought_numerics::simulate::{Options, run, run_many};
use rnought_solver::Model;

use crate::cli::{file, json, rnought};
use crate::common::*;

fn columns(text: &str, set: &[(&str, f64)], points: usize) -> Columns {
    ask(text, set, Simulate(points)).unwrap()
}

/// A series at the whole times from 0 to 10.
#[track_caller]
fn check(text: &str, name: &str, expected: impl Fn(f64) -> f64) {
    let trajectory = simulate(text, 10.0, 11);
    assert_eq!(trajectory.stopped(), None);
    for (time, value) in trajectory.times().iter().zip(trajectory.column(name).unwrap()) {
        assert!((value - expected(*time)).abs() <= 1e-8 * (1.0 + value.abs()), "{value} at {time} in {text}");
    }
}

#[track_caller]
fn check_error(line: &str, expected: &str) {
    let error = Model::parse(&format!("{SIR}{line}")).expect_err(line);
    assert!(error.diagnostics().len() == 1 && error.to_string().contains(expected), "{line}: {error}");
}

/// The values are SciPy's, with the equations written out by hand.
#[test]
fn the_scale_up_and_the_lockdown_have_their_reference_values() {
    for (goal, infections, deaths, cost) in
        [(0.8, 167788.4892, 49464.33934, 2.083210197e8), (0.1, 571646.5288, 238961.0971, 2.107134423e8)]
    {
        let (text, set) = (sample("scale-up"), [("goal", goal)]);
        let all = columns(&text, &set, 2).columns;
        assert_eq!((all[3].0.as_str(), all[4].0.as_str()), ("deaths", "cost"));
        assert_close(all[3].1[1], deaths, 1e-8);
        assert_close(all[4].1[1], cost, 1e-8);
        assert_close(explore(&text, &set).paths.unwrap().course.unwrap().infections, infections, 1e-8);
    }
    let Columns { columns, events, .. } = columns(&sample("lockdown"), &[], 2);
    assert_eq!(events.len(), 15);
    for (place, time) in [(0, 26.71957), (1, 59.29197), (2, 66.90417), (14, 291.516)] {
        assert_close(events[place].time, time, 2e-7);
    }
    for (place, value) in [(0, 67691.69997), (1, 1209.965861), (3, 204.7628436)] {
        assert_close(columns[place].1[1], value, 1e-8);
    }
}

#[test]
fn the_command_lists_events_with_their_lines() {
    let listed = rnought(&["run", &sample_path("pulses"), "--events"]).stdout;
    assert!(listed.starts_with("t,line,what\n1.5,15,move S -> R : 0.0285"), "{listed}");
    assert_eq!(listed.lines().count(), 7);
}

#[test]
fn the_new_functions_have_their_values() {
    type OfTime = fn(f64) -> f64;
    let cases: [(&str, OfTime); 9] = [
        ("if(t < 3 or not t <= 7 and t != 9, 1, 2)", |t| if t < 3.0 || (t > 7.0 && t != 9.0) { 1.0 } else { 2.0 }),
        ("if((t == 4 or t ≥ 8) and (t + 1)*2 > 0, t, -1)", |t| if t == 4.0 || t >= 8.0 { t } else { -1.0 }),
        ("if(t > 5, ln(t - 5), 0)", |t| if t > 5.0 { (t - 5.0).ln() } else { 0.0 }),
        ("steps(t, 2: 10, a: 20, 8: 5)", |t| [10.0, 20.0, 5.0][usize::from(t >= 4.0) + usize::from(t >= 8.0)]),
        ("ramp(t, 2: 10, a: 20, 8: 0)", |t| 10.0 + 5.0 * (t.clamp(2.0, 4.0) - 2.0) - 5.0 * (t.clamp(4.0, 8.0) - 4.0)),
        ("ramp(t, a: 1, 4: 3)", |t| if t < 4.0 { 1.0 } else { 3.0 }),
        ("mod(t - 5, 3)", |t| (t - 5.0).rem_euclid(3.0)),
        ("floor(t/4 - 1) + 10*ceil(t/4 - 1)", |t| (t / 4.0 - 1.0).floor() + 10.0 * (t / 4.0 - 1.0).ceil()),
        ("tanh(t - 5)", |t| (t - 5.0).tanh()),
    ];
    for (expression, expected) in cases {
        check(&format!("state X = 1; param a = 4; output y = {expression}"), "y", expected);
        let written = rnought_model::parse_expression(expression).unwrap();
        let again = rnought_model::parse_expression(&rnought_model::symbolic::Notation::epi(&written)).unwrap();
        for t in (0..=10).map(f64::from) {
            let value = again.evaluate(&mut |name| if name == "t" { t } else { 4.0 });
            assert!((value - expected(t)).abs() < 1e-12, "{expression} at {t}");
        }
    }
}

#[test]
fn a_switch_in_a_rate_is_never_stepped_over() {
    let quiet = |rate: &str| value_at(&format!("state X = 0; state Y = 0; -> Y : 1; -> X : {rate}"), "X", 1000.0);
    assert_close(quiet("if(t > 700 and t < 700.001, 1, 0)"), 0.001, 1e-8);
    assert_close(quiet("if(Y > 700 and Y < 700.001, 1, 0)"), 0.001, 1e-8);
    assert_close(quiet("if(mod(t, 100) < 0.01, 1, 0)"), 0.1, 1e-8);
    assert_close(quiet("if(cos(2*pi*(t - 50)/100) > cos(2*pi*0.005), 1, 0)"), 10.0, 1e-8);
    assert_close(quiet("if(abs(Y - 700) < 0.5, 1, 0)"), 1.0, 1e-8);
    assert_close(quiet("if(abs(t - 700) < 0.5, 1, 0)"), 1.0, 1e-8);
    assert_close(quiet("if(exp(-(Y - 700)^2) > exp(-0.25), 1, 0)"), 1.0, 1e-8);
    assert_close(quiet("floor(Y/100)"), 4500.0, 1e-10);
    assert_close(quiet("if(t < 500, sqrt(500 - t), 0)"), 500f64.powf(1.5) / 1.5, 1e-7);
}

/// In SIR the peak is I₀ + S₀ − (N/R₀)·(1 + ln(R₀·S₀/N)).
#[test]
fn a_peak_that_only_just_passes_its_level_is_seen() {
    let peak = 1000.0 - 1000.0 / 3.0 * (1.0 + 2.997f64.ln());
    for (margin, times) in [(-1e-4, 1), (1e-4, 0)] {
        let text = format!("{SIR}when I > {} move -> R : 0", peak + margin);
        assert_eq!(columns(&text, &[], 2).events.len(), times);
    }
}

#[test]
fn a_gradual_change_starts_from_the_value_just_before_it() {
    let text = |rules: &str| format!("state X = 0; param p = 1; -> X : p; output y = p; {rules}");
    check(&text("from 2 to 6 reach p = 3*p"), "y", |t| 1.0 + 0.5 * (t.clamp(2.0, 6.0) - 2.0));
    check(&text("from 2 to 6 reach p = 3"), "X", |t| {
        t + 0.25 * (t.clamp(2.0, 6.0) - 2.0).powi(2) + 2.0 * (t - 6.0).max(0.0)
    });
    check(&text("from -2 to 2 reach p = 5"), "y", |t| (3.0 + t).min(5.0));
    check(&text("from -1 set p = 9; from 2 to 6 reach p = 5*p"), "y", |t| 11.0 - t.clamp(2.0, 6.0));
    check(&text("from 0 to 8 reach p = 9; from 4 to 6 reach p = 1"), "y", |t| (1.0 + t).min(13.0 - 2.0 * t).max(1.0));
    let interrupted = |t: f64| if t == 3.0 || t == 4.0 { 0.0 } else { 1.0 + t };
    check(&text("from 0 to 10 reach p = 11; from 2.5 to 4.5 set p = 0"), "y", interrupted);
}

#[test]
fn events_happen_in_the_order_of_their_lines_and_are_reported_at_once() {
    let text = |rules: &str| format!("state X = 8; state Y = 0; param p = 1; output y = p; {rules}");
    check(&text("every 2 move X -> Y : X/2"), "X", |t| 8.0 / 2f64.powf((t / 2.0).floor()));
    check(&text("every 4 from -8 move X -> : 3"), "X", |t| (5.0 - 3.0 * (t / 4.0).floor()).max(0.0));
    check(&text("at 3 move X -> Y : 100; at 3 store Y = Y + 1"), "Y", |t| if t < 3.0 { 0.0 } else { 9.0 });
    check(&text("at 3 store Y = Y + 1; at 3 store Y = 2*Y, X = Y"), "X", |t| if t < 3.0 { 8.0 } else { 1.0 });
    check(&text("at 3 move -> Y : p; from 3 set p = 5; at 3 move -> Y : 10*p"), "Y", |t| 51.0 * f64::from(t >= 3.0));
    check(&text("when Y > 0 store p = t; at 4 move X -> Y : 1"), "y", |t| if t < 4.0 { 1.0 } else { 4.0 });
    check(
        &text("from 1 to 8 set p = 3; at 4 store p = 2*p; from 0 set p = 1"),
        "y",
        |t| if t < 4.0 { 1.0 } else { 2.0 },
    );
    check(&text("when X > 1 move X -> Y : 1"), "Y", |_| 1.0);
    check(&text("when X > 1 move X -> : X; when X > 1 store Y = X + 1"), "Y", |_| 1.0);
    // 3 × 0.1 is not 0.3 in floating point.
    let tenths = simulate(&text("every 0.1 move -> Y : 1"), 3.0, 31);
    assert_eq!(tenths.column("Y").unwrap(), (0..=30).map(f64::from).collect::<Vec<_>>());
}

#[test]
fn a_setting_follows_its_conditions() {
    let text = |rule: &str| format!("state X = 0; param p = 0; -> X : p; total clock : 1; {rule} set p = 1");
    check(&text("when t > 2.5 and t < 3"), "X", |t| (t - 2.5).max(0.0));
    check(&text("when t < 1"), "X", |t| t);
    check(&text("when t > 2 until X > 3"), "X", |t| (t - 2.0).clamp(0.0, 3.0));
    check(&text("when clock > 2 until clock > 1"), "X", |_| 0.0);
    check(&text("when mod(t, 5) > 1 until mod(t, 5) > 3"), "X", |t| {
        (t - 1.0).clamp(0.0, 2.0) + (t - 6.0).clamp(0.0, 2.0)
    });
}

#[test]
fn a_switch_that_chatters_is_named() {
    for rule in ["when I > 50 until I < 50 set beta = 0", "I -> R : if(I > 50, I, 0)", "when I > 50 store I = 50"] {
        let stop = columns(&format!("{SIR}{rule}"), &[], 2).stopped.unwrap();
        assert_eq!(stop.cause, StopCause::Chatters(Some(Place::Line(3))), "{rule}");
    }
    let endless = "state X = 0; when X < 1 store X = 2; when X > 1 store X = 0";
    assert!(matches!(columns(endless, &[], 2).stopped.unwrap().cause, StopCause::Chatters(_)));
    let often = ask("state X = 1; param T = 1; every T move X -> : 0", &[("T", 1e-9)], Simulate(2));
    assert_eq!(often, Err(Error::Value(BadValue::TooFrequent(Setting::Event(Place::Line(1))))));
    let undefined = columns("state X = 1\nat 5 store X = ln(-X)", &[], 2).stopped.unwrap();
    assert_eq!((undefined.time, undefined.cause), (5.0, StopCause::UndefinedEvent(Place::Line(2))));
}

#[test]
fn a_stiff_model_keeps_its_events_and_totals() {
    let text = "time 0 .. 10; state X = 1; state Y = 1; X -> Y : 1e7*X; Y -> X : 1e7*Y; X -> : X
        total lost : X; when X + Y < 1 move -> X : 1; every 3 move Y -> : 0";
    let Columns { columns, events, stopped, .. } = columns(text, &[], 2);
    let refills: Vec<f64> = events.iter().filter(|event| event.time.fract() != 0.0).map(|event| event.time).collect();
    assert_eq!((stopped, refills.len()), (None, 7));
    assert_close(refills[6], 14.0 * 2f64.ln(), 1e-6);
    assert_close(columns[2].1[1], 9.0 - columns[0].1[1] - columns[1].1[1], 1e-8);
}

#[test]
fn a_total_is_no_class() {
    let (plain, counted) = (explore(SIR, &[]), explore(&format!("{SIR}total cost : 1e9*I; output each = cost/N"), &[]));
    assert_eq!(plain.verdict.r0, counted.verdict.r0);
    let paths = counted.paths.unwrap();
    assert!(paths.population.iter().all(|people| (people - 1000.0).abs() < 1e-6));
    // R′ = γ·I.
    assert_close(*paths.outputs[0].last().unwrap(), 1e7 * paths.classes[2].last().unwrap(), 1e-8);
}

#[test]
fn a_guard_on_the_infected_does_not_hide_them_from_r0() {
    let guarded = SIR.replace("beta*S*I/N", "if(I > 0, beta*S*I/N, 0)");
    assert_close(model(&guarded).setup().r0().unwrap(), 3.0, 1e-12);
    let wary = SIR.replace("beta*S*I/N", "if(I <= 100, beta, 0.1*beta)*S*I/N");
    assert_close(model(&wary).setup().r0().unwrap(), 3.0, 1e-12);
}

#[test]
fn no_word_becomes_reserved() {
    let words = "total period when every at until reach move store and or not if steps ramp mod floor ceil tanh then for else days";
    for word in words.split(' ') {
        let as_parameter = format!(
            "state X = 1; param {word} = 2 in 0 .. 5; -> X : {word}; output y = ({word}) + {word}*{word}
            from {word} to 2*{word} set {word} = {word}; every {word} from {word} move -> X : {word}
            when t > {word} and {word} < 3 until {word} > 3 set {word} = {word}"
        );
        check(&as_parameter, "X", |t| 1.0 + 2.0 * t + 2.0 * (t / 2.0).floor());
        check(&format!("state {word} = 1; state Y = 0; {word} -> Y : {word}; at 20 move {word} -> Y : 1"), word, |t| {
            (-t).exp()
        });
        check(&format!("state {word} = 1; {word}' = -{word}"), word, |t| (-t).exp());
    }
}

#[test]
fn a_wrong_form_is_shown_the_right_one() {
    for (line, expected) in [
        ("output y = ifelse(t > 3, 1, 0)", "Write `if`, as in `if(t < 30"),
        ("from 30 set I = 5", "write `at 30 store I = 5`"),
        ("at 30 set beta = 0.1", "Did you mean `from 30 set …`?"),
        ("from 30 move S -> R : 5", "Did you mean `at 30 move …`?"),
        ("from 30 reach beta = 0.1", "needs its end too"),
        ("output y = beta*(t > 30)", "write `if(t > 30, 1, 0)`"),
        ("output y = if(10 < t < 20, 1, 0)", "Did you mean `10 < t and t < 20`?"),
        ("output y = if(t > 1 && t < 2, 1, 0)", "Write `and` here"),
        ("output y = if(t = 1, 1, 0)", "Write `==` here"),
        ("when I => 100 set beta = 0", "Write `>=` here"),
        ("when I set beta = 0", "A condition must stand here"),
        ("if I > 100 set beta = 0", "Write `when I > 100"),
        ("output y = if(t > 1, 1)", "a condition and two values"),
        ("output y = steps(t, 1, 2)", "as in `2020: 0.5`"),
        ("output y = steps(1: 2, 3: 4)", "takes an argument and then pairs"),
        ("output y = ramp(t, 5: 1, 3: 2)", "List them from first to last"),
        ("every 0 move S -> R : 1", "must be greater than 0"),
        ("every I move S -> R : 1", "`I` changes over time"),
        ("total spent : I; let left = 5 - spent; S -> R : left", "`left` is a total, or is worked out from one"),
        ("total spent = I", "as in `total deaths : delta*I`"),
        ("output y = if t > 3 then 1 else 0", "as in `if(t < 30"),
        ("output y = 1 if (t > 3) else 0", "as in `if(t < 30"),
        ("output y = 2 sin t", "needs brackets: `sin(…)`"),
        ("output y = if(t % 7 < 5, 1, 0)", "`mod(t, 7)`"),
        ("output y = t % 7", "`mod(t, 7)`"),
        ("when I > 100 for 14 set beta = 0", "`when I > 100 store ends = t + 14`"),
        ("from 30 set beta = 0 for 14 days", "`from 30 to 44 set …`"),
        ("every 7 days move S -> R : 1", "Write `every 7 move …`"),
        ("period 1 year", "Write `period 1`"),
        ("time 0 .. 50 weeks", "Write `time 0 .. 50 \"weeks\"`"),
        ("param d = 1; every 7 d move S -> R : 1", "Did you mean `7*d`?"),
        ("period = 365", "as in `period 365`"),
        ("every 7 from 10 to 50 move S -> R : 1", "if(t <= 50, 0.1*S, 0)"),
        ("every 7 until 50 move S -> R : 1", "if(t <= 50, 0.1*S, 0)"),
        ("when I > 100 set beta = 0 until I < 50", "Did you mean `when I > 100 until I < 50 set beta = 0`?"),
        ("from 10 set beta = 0 until 20", "Did you mean `from 10 to 20 set beta = 0`?"),
        ("from 10 until 20 set beta = 0", "Write `to` here"),
        ("at 30 move 100 from S to R", "as in `at 30 move S -> R : 100`"),
        ("at 30 move S -> R 100", "as in `at 30 move S -> R : 100`"),
        ("at 1 store N = 1", "Only a class or a parameter"),
        ("period 1; period 2", "two `period` lines"),
    ] {
        check_error(line, expected);
    }
}

#[test]
fn the_forms_that_are_shown_for_an_end_do_end() {
    check("state X = 0; every 2 from 1 move -> X : if(t <= 5, 1, 0)", "X", |t| ((t.min(5.0) + 1.0) / 2.0).floor());
    let for_a_time = "state X = 0; state Y = 0; param p = 0; param ends = 0; -> X : 1; -> Y : p
        when X > 2.5 store ends = t + 4; when t < ends until t >= ends set p = 1";
    check(for_a_time, "Y", |t| (t - 2.5).clamp(0.0, 4.0));
}

const EVERYTHING: &str = "time 0 .. 60; state S = 9900; infected I = 100; state R = 0
    param beta = 0.4; param gamma = 0.1; param level = 900; param T = 7; param dose = 0
    S => I : beta*steps(t, 0: 1, 5*T: 0.8)*S*I/1e4; I -> R : gamma*I; S -> R : dose*S*if(I > level/3, 1, 0)
    when I > level until I < level/2 set beta = 0.1*beta; from T to 3*T reach dose = 0.01
    every T move S -> R : 0.05*S; at 60 store R = 0; total cost : (beta + dose)*S*exp(-0.03*t); output b = beta + dose";

#[test]
fn the_lanes_follow_every_kind_of_event() {
    let model = rnought_model::Model::parse(EVERYTHING).unwrap();
    let setup = model.setup();
    let set = |run: f64| vec![0.3 + 0.01 * run, 0.1, 500.0 + 37.0 * run, 4.0 + 0.25 * run, 0.0];
    let (sets, times): (Vec<_>, _) = ((0..21).map(f64::from).map(set).collect(), setup.times(31));
    for (together, parameters) in run_many(&setup, &sets, &times, 1e-10).map(Result::unwrap).zip(&sets) {
        let alone =
            run(&rnought_model::Setup { parameters: parameters.clone(), ..setup.clone() }, &times, Options::default())
                .unwrap();
        assert_eq!((together.evaluations, together.log.len()), (0, alone.log.len()));
        for ((name, ours), (_, theirs)) in together.columns(setup.model).iter().zip(alone.columns(setup.model)) {
            assert!(
                ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() <= 1e-6 * b.abs()),
                "{name}: {ours:?} {theirs:?}"
            );
        }
    }
}

fn last_of_runs(
    text: &str,
    method: Method,
    population: Option<f64>,
    runs: std::ops::Range<usize>,
    name: &str,
) -> Vec<f64> {
    let series = vec![Tracked::Series(series(text, name))];
    let runs = ask(text, &[], Ensemble { method, population, seed: 3, runs, points: 2, series }).unwrap();
    assert_eq!(runs.stopped, None);
    runs.runs.iter().map(|run| run[1]).collect()
}

#[test]
fn chance_follows_every_kind_of_event() {
    let noisy = format!("{EVERYTHING}; noise S -> I : 1e-6*I");
    for name in ["S", "R", "cost", "b"] {
        let exact = value_at(EVERYTHING, name, 60.0);
        assert_close(last_of_runs(&noisy, Method::Noise(Some(20_000)), None, 0..1, name)[0], exact, 2e-3);
        assert_close(
            last_of_runs(EVERYTHING, Method::Individuals { leaps: true }, Some(1e10), 0..1, name)[0],
            exact,
            1e-2,
        );
    }
    // A run does not depend on those that are made beside it.
    let loud = format!("{EVERYTHING}; noise S -> I : 0.1*I");
    let last = |runs| last_of_runs(&loud, Method::Noise(None), None, runs, "cost");
    assert_eq!(last(0..8)[5..], last(5..8));
}

/// With deaths at rate 1 each, 5 fall to 2 in 1/5 + 1/4 + 1/3 on average. A third of one person moves a third of the time.
#[test]
fn individuals_switch_at_their_own_times_and_move_whole() {
    let text = "time 0 .. 50; state X = 5; state Y = 0; param k = 1; X -> : k*X; when X < 3 set k = 0
        total open : k; at 1 move -> Y : 1/3";
    let last = |name| last_of_runs(text, Method::Individuals { leaps: true }, None, 0..1500, name);
    assert!(last("X").iter().all(|x| *x == 2.0) && last("Y").iter().all(|y| [0.0, 1.0].contains(y)));
    for (name, mean) in [("open", 47.0 / 60.0), ("Y", 1.0 / 3.0)] {
        let mut tally = Tally::default();
        last(name).iter().for_each(|value| tally.add(&[*value]));
        assert!((tally.mean[0] - mean).abs() < 4.0 * tally.standard_deviation()[0] / 1500f64.sqrt(), "{name}");
    }
}

#[test]
fn a_fit_finds_a_level_and_a_dose_from_a_total() {
    let text = format!(
        "{SIR}param level = 80 in 20 .. 200; param p = 0.1 in 0 .. 0.5; total cases : gamma*I
        when I > level set beta = 0.5*beta; every 20 move S -> R : p*S"
    );
    let truth = columns(&text, &[("level", 60.0), ("p", 0.07)], 21);
    let rises = truth.times.iter().zip(truth.columns[3].1.windows(2));
    let table: String = rises.map(|(time, pair)| format!("{time},{}\n", pair[1] - pair[0])).collect();
    let fit =
        json(&["fit", &file("level.epi", text), &file("level.csv", format!("t,cases\n{table}")), "--free", "level,p"]);
    assert_close(fit["parameters"]["level"].as_f64().unwrap(), 60.0, 1e-5);
    assert_close(fit["parameters"]["p"].as_f64().unwrap(), 0.07, 1e-5);
}

#[test]
fn every_kind_of_intervention_travels_in_a_link_and_acts_as_its_line() {
    let link = "v=1&model=sir&view=explore&target=I:beta:50:40:10\
        &change=reach-gamma:x2:10:30,every-S:R:0.05:7:14,every-I::0.5:50:20,when-beta:0.05:I.R:60:30";
    let (scenario, notices) = open(link).unwrap();
    assert_eq!((notices, scenario.to_link()), (Vec::new(), link.to_owned()));
    let lines = "from 10 to 30 reach gamma = 2*gamma; every 7 from 14 move S -> R : 0.05*S
        every 50 from 20 move I -> : 0.5*I; when I + R > 60 until I + R < 30 set beta = 0.05";
    let added = rnought_answer::ask(&scenario.model, &scenario.values, Simulate(9)).unwrap();
    assert_eq!(added.columns, columns(&format!("{}\n{lines}", scenario.model.text()), &[], 9).columns);
    assert!(added.events.iter().any(|event| event.place == Place::Added(4)));
    for broken in
        ["reach-gamma:2:30:10", "every-S:S:0.5:1:1", "every-S:R:2:1:1", "every-S:R:0.5:0:1", "when-beta:0:I:5:5"]
    {
        assert_eq!(Scenario::from_link(&format!("model=sir&change={broken}")).1.len(), 1, "{broken}");
    }
    assert_eq!(open("model=sir&change=every-S:V:0.5:1:1").unwrap().0.values.changes, []);
}
