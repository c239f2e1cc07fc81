use rnought_api::error::AnalysisError;
use rnought_api::protocol::{Equilibria, Formulas, Sensitivity, Stability};
use rnought_solver::{Model, R0Error};

use crate::common::*;

fn r0(text: &str) -> Result<f64, R0Error> {
    model(text).setup().r0()
}

#[test]
fn a_closed_population_gets_its_infected_back() {
    let sir = model(SIR);
    assert_eq!(sir.setup().disease_free().unwrap(), [1000.0, 0.0, 0.0]);
    assert_close(sir.setup().r0().unwrap(), 3.0, 1e-14);
    assert_close(r0(&SIR.replace("beta*S*I/N", "lambda*S; let lambda = beta*I/N")).unwrap(), 3.0, 1e-14);
}

#[test]
fn the_uninfected_settle_and_keep_their_total() {
    let text = format!("{SIR} S -> R : 0.3*S; R -> S : 0.1*R");
    assert_close(model(&text).setup().disease_free().unwrap()[0], 250.0, 1e-11);
}

#[test]
fn settling_follows_the_motion() {
    let settled = |growth: &str, start: f64| {
        model(&format!("state S = {start}; infected I = 0; -> S : {growth}; S => I : S*I; I -> : I"))
            .setup()
            .disease_free()
            .unwrap()[0]
    };
    assert_close(settled("0.1*S*(1 - S/5000)", 1.0), 5000.0, 1e-12);
    // An Allee effect: the population lives from above 100 and dies from below.
    assert_close(settled("S*(S/100 - 1)*(1 - S/900)", 101.0), 900.0, 1e-12);
    assert_eq!(settled("S*(S/100 - 1)*(1 - S/900)", 99.0), 0.0);
}

#[test]
fn a_disease_free_line_overrides_the_search() {
    assert_close(r0(&format!("{SIR} disease_free S = 500; disease_free R = 500")).unwrap(), 1.5, 1e-14);
}

#[test]
fn no_transmission_and_a_vector_cycle() {
    assert_eq!(r0(&SIR.replace("0.3", "0")), Ok(0.0));
    let vector = "state H = 1; infected Hi = 0; state M = 1; infected Mi = 0
        H => Hi : 2*H*Mi; M => Mi : 3*M*Hi; Hi -> H : 0.5*Hi; Mi -> M : 0.25*Mi";
    assert_close(r0(vector).unwrap(), (4.0f64 * 12.0).sqrt(), 1e-14);
}

#[test]
fn undefined_comes_with_its_reason() {
    let with = |name: &str, set: &[(&str, f64)]| {
        let model = Model::built_in(name).unwrap();
        let mut setup = model.setup();
        set.iter().for_each(|(name, value)| setup.set(name, *value).unwrap());
        setup.r0()
    };
    assert_eq!(with("treatment-immigrants", &[("p2", 0.8)]), Err(R0Error::PastPole));
    assert_eq!(with("treatment-immigrants", &[("Q0", 0.0)]), Err(R0Error::NobodyLeft));
    let backwards = with("treatment-education", &[("u", 1.0), ("epsilon0", 3.0), ("c", 1.0)]);
    assert_eq!(backwards, Err(R0Error::NegativeRate("from S to I".into())));
    assert_eq!(r0("state S = 1"), Err(R0Error::NoInfected));
    assert_eq!(r0(&format!("{SIR} -> I : 2")), Err(R0Error::InfectedFlow("into I".into())));
    assert_eq!(r0(&format!("{SIR} -> S : 0.01*S")), Err(R0Error::Unbounded("S".into())));
    assert_eq!(r0(&format!("{SIR} -> S : 5")), Err(R0Error::Unbounded("S".into())));
    assert_eq!(r0(&SIR.replace("0.1", "0")), Err(R0Error::NoExit("I".into())));
    assert_eq!(r0(&SIR.replace("S*I/N", "S*sqrt(I)")), Err(R0Error::NoSlope("from S to I".into())));
}

#[test]
fn two_thresholds_in_one_cell_are_both_found() {
    let text =
        "state S = 1; infected I = 0; param p = 0 in 0 .. 1; S => I : (0.9999999999 + (p - 0.4011)^2)*S*I; I -> : I";
    let thresholds = model(text).setup().thresholds("p").unwrap();
    assert_eq!(thresholds.len(), 2);
    assert_close(thresholds[0], 0.4011 - 1e-5, 1e-9);
    assert_close(thresholds[1], 0.4011 + 1e-5, 1e-9);
}

#[test]
fn a_jump_across_a_division_by_zero_is_no_threshold() {
    let text = "state S = 1; infected I = 0; param p = 0.9 in 0 .. 1; S => I : S*I/(p - 0.3333); I -> : 2*I";
    let thresholds = model(text).setup().thresholds("p").unwrap();
    assert_eq!(thresholds.len(), 1);
    assert_close(thresholds[0], 0.8333, 1e-12);
}

#[test]
fn a_class_that_carries_infection_must_be_marked() {
    let open = "state S = 990; infected I = 10; -> S : 20; S -> : 0.02*S; I -> : 0.02*I; param rho = 0.05\n";
    let r0 = |rest: &str| r0(&format!("{open}{rest}"));
    let relapse = "state R = 0; S => I : 0.0004*S*I; I -> R : 0.5*I; R -> I : rho*R; R -> : 0.02*R";
    assert_eq!(r0(relapse), Err(R0Error::Carrier("R".into())));
    assert_close(r0(&relapse.replace("state", "infected")).unwrap(), 0.4 / (0.52 - 0.5 * 0.05 / 0.07), 1e-12);
    assert_close(r0(&relapse.replace("rho*R", "0*rho*R")).unwrap(), 0.4 / 0.52, 1e-12);
    assert_eq!(r0("state W = 0; -> W : I; W -> : W; S => I : 0.001*S*W"), Err(R0Error::Carrier("W".into())));
    // Nothing fills this one.
    assert_close(r0("state L = 0; L -> I : L; S => I : 0.0004*S*I").unwrap(), 20.0, 1e-12);

    // The block for I and R is [[−0.12, 0.05], [0.5, −0.07]].
    let free = ask(&format!("{open}{relapse}"), &[], Equilibria).unwrap().disease_free.unwrap();
    assert_close(free.eigenvalues[0].0, (-0.19 + (0.05f64.powi(2) + 0.1).sqrt()) / 2.0, 1e-10);
}

#[test]
fn nothing_is_derived_from_a_slope_that_does_not_exist() {
    let power =
        "state S = 900; infected I = 100; param q = 1; -> S : 10; S -> : 0.01*S; S => I : 0.0003*S*I^q; I -> : 0.1*I";
    assert_eq!(ask(power, &[("q", 0.8)], Equilibria).unwrap().disease_free.unwrap().stability, Stability::Unknown);
    assert_eq!(ask(power, &[], Sensitivity).unwrap().r0, Err(AnalysisError::R0NotSmooth));
    assert_eq!(ask(power, &[], Formulas).unwrap().r0, None);

    let balanced = format!("{SIR}param b = 0.02; param mu = 0.02; -> S : b*N; S -> : mu*S; I -> : mu*I; R -> : mu*R");
    assert_eq!(ask(&balanced, &[], Sensitivity).unwrap().prevalence, Err(AnalysisError::EndemicLevelNotSmooth));
    let tied = ask(&balanced.replace("b*N", "mu*N"), &[], Sensitivity).unwrap().prevalence.unwrap();
    // The prevalence is μ·(1/(γ + μ) − 1/β).
    assert_close(tied[3], 1.0 - 0.02 / 0.12f64.powi(2) / (1.0 / 0.12 - 1.0 / 0.3), 1e-8);
}

#[test]
fn a_class_that_fills_for_ever_is_left_out_of_the_endemic_prevalence() {
    let text = "state S = 990; infected I = 10; state X = 0; param beta = 0.001
        -> S : 20; S -> : 0.02*S; S => I : beta*S*I; I -> X : 0.1*I";
    // S = 100 and I = 180.
    assert_close(ask(text, &[], Equilibria).unwrap().endemic[0].prevalence, 180.0 / 280.0, 1e-10);
}
