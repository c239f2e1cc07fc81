use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;
use rnought_api::SeriesId;
use rnought_api::protocol::*;
use rnought_api::scenario::{Clock, Datum, Loss, Series};

use crate::cli::{file, json};
use crate::common::*;

/// Its infected follow the logistic curve, which gives the tests a truth that no solver made.
const SIS: &str =
    "time 0 .. 40 \"days\"; state S = 990; infected I = 10; param beta = 0.8 in 0 .. 2; param gamma = 0.3 in 0 .. 1
    param idle = 1; output spare = idle; S => I : beta*S*I/1000; I -> S : gamma*I";

fn logistic(time: f64) -> f64 {
    600.0 / (1.0 + 59.0 * (-0.3 * time).exp())
}

fn evidence(model: &str, target: &str, loss: Loss, points: impl Iterator<Item = (f64, f64)>) -> Evidence {
    let points = points.map(|(time, value)| Datum { time, value: Some(value), ..Datum::default() }).collect();
    let data = [Series { target: target.into(), unit: 1.0, points, ..Series::default() }];
    Evidence {
        clock: Clock::new(&ask(model, &[], Describe).unwrap(), &data, None, None),
        data: data.into(),
        loss,
        held_back: 0,
    }
}

fn fit(model: &str, evidence: &Evidence, free: &[&str], starts: usize) -> Fit {
    let free: Vec<String> = free.iter().map(|name| name.to_string()).collect();
    let attempts = (0..starts)
        .map(|start| ask(model, &[], FitFrom { evidence: evidence.clone(), free: free.clone(), start }))
        .collect();
    ask(model, &[], Appraise { evidence: evidence.clone(), free, attempts }).unwrap()
}

#[test]
fn intervals_cover_the_truth_about_95_times_in_100() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for loss in [Loss::Plain, Loss::Log] {
        let mut covered = [0; 3];
        for _ in 0..200 {
            let noisy = |day: u8| {
                let (truth, noise): (f64, f64) = (logistic(2.0 * f64::from(day)), StandardNormal.sample(&mut random));
                (
                    2.0 * f64::from(day),
                    if loss == Loss::Log { truth * (0.1 * noise).exp() } else { truth + 15.0 * noise },
                )
            };
            let fit = fit(SIS, &evidence(SIS, "I", loss, (1..=15).map(noisy)), &["beta", "gamma"], 1);
            for ((count, estimate), truth) in
                covered.iter_mut().zip(fit.estimates.iter().chain(&fit.r0)).zip([0.5, 0.2, 2.5])
            {
                *count += i32::from(estimate.interval.is_some_and(|(low, high)| (low..=high).contains(&truth)));
            }
        }
        // Three standard deviations of a binomial count either side of 190.
        assert!(covered.iter().all(|count| (181..=199).contains(count)), "{covered:?}");
    }
}

#[test]
fn new_infections_are_counted_over_each_period() {
    // The integral of βSI/N is the rise of I plus γ times the integral of I.
    let so_far = |time: f64| logistic(time) + 0.2 * 2000.0 * ((0.3 * time).exp() + 59.0).ln();
    let weekly = (0..5).map(|week| 7.0 * f64::from(week)).map(|day| (day, so_far(day + 7.0) - so_far(day)));
    let fit =
        fit(SIS, &evidence(SIS, SeriesId::NEW_INFECTIONS, Loss::Weighted, weekly), &["beta", "gamma"], FIT_STARTS);
    fit.estimates.iter().zip([0.5, 0.2]).for_each(|(estimate, truth)| assert_close(estimate.value, truth, 1e-6));
}

#[test]
fn rates_that_only_appear_as_sums_cannot_be_told_apart() {
    let run = model(source("treatment-immigrants").text()).setup().simulate(21).unwrap();
    let points = run
        .times()
        .iter()
        .zip(run.column("I1").unwrap())
        .map(|(time, value)| (*time, value * (1.0 + 0.02 * time.sin())));
    let fit = fit(
        "treatment-immigrants",
        &evidence("treatment-immigrants", "I1", Loss::Log, points),
        &["beta1", "beta2", "sigma"],
        3,
    );
    assert_eq!(fit.confounded, [["beta1", "beta2", "sigma"]]);
    assert!(fit.estimates.iter().all(|estimate| estimate.interval.is_none()));
    assert!(fit.r0.unwrap().interval.is_some_and(|(low, high)| low < 2.9895 && 2.9895 < high));
}

#[test]
fn a_bound_and_an_idle_parameter_are_reported() {
    let narrow = SIS.replace("0.8 in 0 .. 2", "0.4 in 0 .. 0.45");
    let fit = fit(
        &narrow,
        &evidence(SIS, "I", Loss::Plain, (0..20).map(|day| (day.into(), logistic(day.into())))),
        &["beta", "gamma", "idle"],
        3,
    );
    assert_eq!((fit.estimates[0].value, fit.estimates[0].on_bound), (0.45, true));
    assert_eq!(fit.confounded, [["idle"]]);
}

#[test]
fn a_value_below_a_bound_in_the_data_is_no_misfit() {
    let mut evidence = evidence(SIS, "I", Loss::Plain, [].into_iter());
    let points = vec![
        Datum { time: 0.0, upper: Some(100.0), ..Datum::default() },
        Datum { time: 0.0, upper: Some(4.0), ..Datum::default() },
    ];
    evidence.data = [Series { points, ..evidence.data[0].clone() }].into();
    assert_eq!(ask(SIS, &[], Compare(evidence)).unwrap().residuals, [[(0.0, 0.0), (0.0, -6.0)]]);
}

#[test]
fn the_command_lines_up_dates_with_the_model() {
    let rows: String = (0..31).map(|day| format!("2020-03-{:02},{},x\n", day + 1, logistic(day.into()))).collect();
    let fit = json(&[
        "fit",
        &file("sis.epi", SIS),
        "gamma=0.2",
        &file("march.csv", format!("date,I,ward\n{rows}")),
        "--free",
        "β",
    ]);
    assert_close(fit["parameters"]["β"].as_f64().unwrap(), 0.5, 1e-7);
    assert_close(fit["r0"].as_f64().unwrap(), 2.5, 1e-7);
}
