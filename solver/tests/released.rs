//! A program that uses every released item of the library. Lines may be added, but never changed.

use std::error::Error;
use std::fmt::Debug;

use rnought_solver::{Diagnostic, Model, ModelError, R0Error, Setup, Trajectory, ValueError};

const SIR: &str = "state S = 999; infected I = 1; state R = 0; param beta = 0.3 in 0 .. 1; param gamma = 0.1 in -1 .. 1
    param unused = 1; S => I : beta*S*I/(S + I + R); I -> R : gamma*I; output ill = I";

#[test]
fn the_types_keep_their_traits() {
    fn is_value<T: Debug + Clone + PartialEq + Send + Sync + 'static>() {}
    fn is_error<T: Error + Clone + PartialEq + Send + Sync + 'static>() {}
    fn is_shared<T: Debug + Send + Sync + Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {}
    is_value::<(Diagnostic, Trajectory)>();
    is_error::<ModelError>();
    is_error::<R0Error>();
    is_error::<ValueError>();
    is_shared::<(Model, Setup<'static>, Trajectory, Diagnostic, ModelError, R0Error, ValueError)>();
}

#[test]
fn a_model_is_read_set_run_and_analysed() -> Result<(), Box<dyn Error>> {
    let model: Model = Model::parse(SIR)?;
    assert_eq!((model.classes(), model.parameters()), (vec!["S", "I", "R"], vec!["beta", "gamma", "unused"]));
    assert!(Model::built_in("sir").is_some() && Model::built_in("no such model").is_none());

    let mut setup: Setup<'_> = model.setup().clone();
    setup.set("β", 0.25)?;
    setup.set_until(50.0)?;
    assert_eq!(setup.disease_free()?, [1000.0, 0.0, 0.0]);
    assert!((setup.r0()? - 2.5).abs() < 1e-12 && (setup.growth_rate()? - 0.15).abs() < 1e-12);
    let (thresholds, poles): (Vec<f64>, Vec<f64>) = (setup.thresholds("gamma")?, setup.poles("gamma")?);
    assert!((thresholds[0] - 0.25).abs() < 1e-12 && poles[0].abs() < 1e-12);

    let trajectory: Trajectory = setup.simulate(3)?;
    assert_eq!((trajectory.times(), trajectory.stopped()), (&[0.0, 25.0, 50.0][..], None::<&str>));
    let columns: Vec<(&str, &[f64])> = trajectory.columns().collect();
    assert_eq!(columns.iter().map(|column| column.0).collect::<Vec<_>>(), ["S", "I", "R", "ill"]);
    assert_eq!(trajectory.column("ill"), Some(columns[1].1));
    Ok(())
}

#[test]
fn a_text_has_errors_and_warnings_with_their_places() {
    let error: ModelError = Model::parse("state S = 1\nS -> : gama*S").unwrap_err();
    let [found]: &[Diagnostic] = error.diagnostics() else { panic!("{error}") };
    let (line, column, message): (usize, usize, &str) = (found.line(), found.column(), found.message());
    assert_eq!((line, column), (2, 8));
    assert_eq!([error.to_string(), found.to_string()], [0; 2].map(|_| format!("line 2, column 8: {message}")));
    assert!(Model::parse(SIR).unwrap().warnings()[0].message().contains("unused"));
}

#[test]
fn values_are_refused_by_these_variants() {
    let model = Model::parse(SIR).unwrap();
    let mut setup = model.setup();
    let Err(ValueError::Unknown { name, nearest, .. }) = setup.set("bta", 1.0) else { panic!() };
    assert_eq!((name, nearest), ("bta".to_owned(), Some("beta".to_owned())));
    let Err(ValueError::NegativeStart { class, start, .. }) = setup.set("S", -1.0) else { panic!() };
    assert_eq!((class, start), ("S".to_owned(), -1.0));
    assert_eq!(setup.set("beta", f64::NAN), Err(ValueError::NotFinite("`beta`".into())));
    assert_eq!(setup.set_until(-1.0), Err(ValueError::EmptySpan(0.0)));
    assert_eq!(setup.simulate(1), Err(ValueError::Points));
    assert!(ValueError::NotFinite("`beta`".into()).to_string().contains("`beta`"));
}

#[test]
fn r0_is_undefined_by_these_variants() {
    let r0 = |text: &str| Model::parse(text).unwrap().setup().r0().unwrap_err();
    assert_eq!(r0("state S = 1"), R0Error::NoInfected);
    assert_eq!(r0("state S = 1; infected I1 = 1; -> I1 : 1"), R0Error::InfectedFlow("into I₁".into()));
    assert_eq!(r0("state S = 1; infected I1 = 1; S => I1 : S*I1"), R0Error::NoExit("I₁".into()));
    let named = [
        R0Error::InfectedFlow,
        R0Error::Unbounded,
        R0Error::NegativeRate,
        R0Error::NegativeClass,
        R0Error::NoSlope,
        R0Error::NoExit,
        R0Error::CrossRemoval,
    ];
    assert!(named.iter().all(|variant| variant("Xyz".into()).to_string().contains("Xyz")));
    let plain = [R0Error::NobodyLeft, R0Error::Unsettled, R0Error::PastPole, R0Error::Overflow];
    assert!(plain.iter().all(|error| error.to_string().ends_with('.')));
    assert_eq!(R0Error::Values(ValueError::Points).to_string(), ValueError::Points.to_string());
}
