use rnought_api::protocol::*;
use rnought_api::{ClassId, ParameterId};

use crate::common::*;

/// SIS with saturating treatment. Equilibria solve β(1 − I) = γ + r/(1 + aI).
const BACKWARD: &str =
    "state S = 0.6; infected I = 0.4; param beta = 2.5 in 0 .. 5; param gamma = 1; param r = 2; param a = 20
S => I : beta*S*I; I -> S : gamma*I + r*I/(1 + a*I)";

/// Rosenzweig and MacArthur's model, with S = 1 and I = 2r(1 − 1/K) at rest. It has a Hopf point at K = 3.
const HOPF: &str = "state S = 1.5; infected I = 0.5; param K = 2 in 0.1 .. 6; param r = 1
-> S : r*S; S -> : r*S^2/K; S => I : S*I/(1 + S); I -> : 0.5*I";

#[test]
fn a_backward_bifurcation_has_two_equilibria_below_one() {
    let states = ask(BACKWARD, &[], Equilibria).unwrap();
    // 50·I² − 27.5·I + 0.5 = 0.
    let roots = [1.0, -1.0].map(|sign| (27.5 + sign * (27.5f64 * 27.5 - 100.0).sqrt()) / 100.0);
    assert_eq!(
        states.endemic.iter().map(|e| e.stability).collect::<Vec<_>>(),
        [Stability::Stable, Stability::Unstable]
    );
    states.endemic.iter().zip(roots).for_each(|(found, root)| assert_close(found.state[1], root, 1e-10));
    assert_eq!((states.disease_free.unwrap().stability, states.fate), (Stability::Stable, Fate::Settles(0)));
    assert_eq!(ask(BACKWARD, &[("S", 0.999), ("I", 0.001)], Equilibria).unwrap().fate, Fate::Unknown);

    let diagram = ask(BACKWARD, &[], Bifurcate(ParameterId(0))).unwrap();
    // The fold is where the discriminant (19β − 20)² − 80β(3 − β) vanishes.
    let [Event { kind: EventKind::Fold, value, .. }] = diagram.events[..] else { panic!("{:?}", diagram.events) };
    assert_close(value, (1000.0 + (1e6f64 - 4.0 * 441.0 * 400.0).sqrt()) / 882.0, 1e-8);
    let [(threshold, Some((a, b)))] = diagram.thresholds[..] else { panic!() };
    [(threshold, 3.0), (a, 74.0), (b, 1.0)].into_iter().for_each(|(found, exact)| assert_close(found, exact, 1e-8));
    assert_eq!(diagram.branches.len(), 1);
    // R₀ is β/(γ + r).
    let points = diagram.branches[0].iter().map(|point| (point.value, point.r0)).chain(diagram.r0.iter().copied());
    points.filter(|point| point.0 > 0.0).for_each(|(beta, r0)| assert_close(r0, beta / 3.0, 1e-10));
    assert_close(diagram.events[0].r0, value / 3.0, 1e-10);
}

#[test]
fn a_hopf_point_is_found_with_its_period() {
    let diagram = ask(HOPF, &[], Bifurcate(ParameterId(0))).unwrap();
    let [Event { kind: EventKind::Hopf, value, .. }] = diagram.events[..] else { panic!("{:?}", diagram.events) };
    assert_close(value, 3.0, 1e-8);
    assert!(
        diagram.branches[0].iter().all(|point| point.stable == (point.value < 3.0) || (point.value - 3.0).abs() < 1e-6)
    );
    let at = &ask(HOPF, &[("K", 3.0)], Equilibria).unwrap().endemic[0];
    assert_close(at.period.unwrap(), std::f64::consts::TAU * 6f64.sqrt(), 1e-8);
    for (size, stable) in [(2.9, true), (3.1, false)] {
        let found = &ask(HOPF, &[("K", size)], Equilibria).unwrap().endemic[0];
        assert_eq!([found.stability == Stability::Stable, found.hurwitz.iter().all(|minor| *minor > 0.0)], [stable; 2]);
    }
}

/// Near a threshold the class of entry is −2b(p − p*)/a.
#[test]
fn centre_manifold_coefficients_give_the_slope_of_the_branch() {
    for (name, along, entry) in
        [("treatment-immigrants", "k1", 1), ("ethiopia", "theta", 2), ("media-campaign", "K", 1), (BACKWARD, "beta", 1)]
    {
        let diagram = ask(name, &[], Bifurcate(parameter(name, along))).unwrap();
        let [(threshold, Some((a, b)))] = diagram.thresholds[..] else { panic!("{name}") };
        let nearest = diagram
            .branches
            .iter()
            .flatten()
            .min_by(|p, q| (p.prevalence - 1e-4).abs().total_cmp(&(q.prevalence - 1e-4).abs()))
            .unwrap();
        let found = ask(name, &[(along, nearest.value)], Equilibria).unwrap().endemic.pop().unwrap();
        assert_close(found.prevalence, nearest.prevalence, 1e-6);
        assert_close(found.state[entry], -2.0 * b * (nearest.value - threshold) / a, 0.01);
    }
}

#[test]
fn conserved_totals_and_counters_do_not_spoil_stability() {
    let closed = ask(SIR, &[("beta", 0.05)], Equilibria).unwrap();
    assert_eq!((closed.disease_free.unwrap().stability, closed.endemic.len()), (Stability::Stable, 0));
    assert!(ask(SIR, &[], Equilibria).unwrap().endemic.is_empty());
    let births = "param mu = 1e-7; -> S : mu*N; S -> : mu*S; I -> : mu*I; R -> : mu*R; state C = 0; -> C : beta*S*I/N";
    let states = ask(&format!("{SIR}{births}"), &[], Equilibria).unwrap();
    let [found] = &states.endemic[..] else { panic!("{states:?}") };
    assert_eq!(
        (found.stability, found.eigenvalues.len(), found.totals, &states.counters[..]),
        (Stability::Stable, 2, 1, &[ClassId(3)][..])
    );
    assert_close(found.state[0], 1000.0 * (0.1 + 1e-7) / 0.3, 1e-9);
}

#[test]
fn a_population_that_never_settles_is_said_to() {
    let shrinking = ask("sia", &[], Equilibria).unwrap();
    assert_eq!((shrinking.endemic.len(), shrinking.fate), (0, Fate::Dwindles));
    assert_eq!(ask("treatment-immigrants", &[("p2", 0.8)], Equilibria).unwrap().fate, Fate::Unbounded);
}

#[test]
fn an_inflow_of_infected_people_still_has_an_equilibrium() {
    let states =
        ask("state S = 10; infected I = 0; -> S : 5; -> I : 2; S -> : S; I -> : 0.5*I", &[], Equilibria).unwrap();
    assert!(states.disease_free.is_err());
    assert_close(states.endemic[0].state[1], 4.0, 1e-12);
}

#[test]
fn empty_classes_are_allowed_at_an_equilibrium() {
    let states = ask("treatment-immigrants", &[("k1", 0.0), ("k2", 0.0), ("p2", 0.0)], Equilibria).unwrap();
    assert_eq!((states.endemic.len(), states.endemic[0].state[3]), (1, 0.0));
}
