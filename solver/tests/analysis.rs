//! The analysis in symbols. `tests/families/formulas.py` holds its formulas against SymPy and the papers.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rnought_api::prose::{Block, Math, Span};
use rnought_api::protocol::*;
use rnought_words::analysis::sections;

use crate::common::*;

fn findings(model: &str, set: &[(&str, f64)]) -> Findings {
    ask(model, set, Analyse(None)).unwrap().findings.unwrap()
}

fn latex(lines: &[Math]) -> Vec<String> {
    lines.iter().map(Math::latex).collect()
}

fn roots(endemic: &Endemic) -> &Roots {
    let Ok(Solution::Roots(roots)) = &endemic.solution else { panic!("{:?}", endemic.solution) };
    roots
}

fn proves_global_stability(found: &Findings) -> bool {
    found.global.as_ref().is_ok_and(|global| {
        matches!(global.check, ShortfallCheck::HoldsEverywhere | ShortfallCheck::HoldsInRegion) && global.is_positive
    })
}

#[test]
fn the_opening_model_gets_the_papers_analysis() {
    let found = findings("treatment-immigrants", &[]);
    let blocks = found.generations.clone().unwrap().blocks.unwrap();
    assert_eq!(
        latex(&blocks[0].formula.lines),
        [
            r"R_{0} &= R_{1} + R_{2}",
            r"R_{1} &= \frac{\beta_{1} + \sigma}{\Delta_{1}}",
            r"R_{2} &= \frac{\theta (\beta_{2} + \sigma)}{\Delta_{1} \Delta_{2}}",
        ]
    );
    assert!(proves_global_stability(&found));
    assert_eq!(
        found.global.unwrap().lyapunov[0].lines[0].latex(),
        r"Q &= R_{0} I_{1} + \frac{(\beta_{2} + \sigma) I_{2}}{\Delta_{2}}"
    );
    // The paper's N ≤ Q₀/μ is false here: the endemic population is larger.
    assert!(matches!(found.region.unwrap().populations[0].bound, Bound::Weighted { .. }));
    assert!(ask("treatment-immigrants", &[], Equilibria).unwrap().endemic[0].state.iter().sum::<f64>() > 2000.0 / 0.02);
}

#[test]
fn two_diseases_give_the_larger_block_and_each_one_alone() {
    let found = findings(&sample("hiv-tb"), &[]);
    assert_eq!(latex(&found.generations.unwrap().largest.unwrap().lines), [r"R_{0} &= \max(R_{1}, R_{2})"]);
    assert!(matches!(found.global.unwrap().check, ShortfallCheck::Fails { .. }));
    let [tb, hiv] = &found.endemic.unwrap()[..] else { panic!() };
    assert_eq!((roots(tb).count, roots(hiv).count), (Count::MayBeTwo, Count::OneAboveThreshold));
    assert!(!tb.direction.as_ref().unwrap().is_forward && hiv.direction.as_ref().unwrap().is_always);
}

#[test]
fn the_optimal_control_is_explicit() {
    let control = ask("treatment-education", &[], Analyse(None)).unwrap().control.unwrap().unwrap();
    let Law::Clamped(lines) = &control.controls[0].law else { panic!() };
    assert_eq!(lines[0].latex(), r"u^* &= \min\left(1, \max\left(0, \frac{\Phi_{1}}{2}\right)\right)");
    // The thesis prints λ₂ + λ₃ here.
    assert!(lines[1].latex().contains(r"\epsilon_{1} (\lambda_{3} - \lambda_{2}) I"));

    let linear = format!("{SIR}param u = 0 in 0 .. 0.5; S -> R : u*S; control u; minimize I + 3*u");
    assert!(matches!(ask(&linear, &[], Adjoints(Vec::new())).unwrap().controls[0].law, Law::Switching(..)));
    let quartic = linear.replace("3*u", "u^4");
    assert_eq!(ask(&quartic, &[], Adjoints(Vec::new())).unwrap().controls[0].law, Law::NotFound);
}

#[test]
fn what_fails_is_not_claimed() {
    assert!(matches!(findings("ethiopia", &[]).global.unwrap().check, ShortfallCheck::Fails { .. }));
    let drained = findings(&format!("{SIR}param h = 2; R -> : h"), &[]).positivity.unwrap();
    assert_eq!(drained.falling.len(), 1);
    let growing = findings(&format!("{SIR}param b = 0.1; -> S : b*N"), &[]);
    assert_eq!(growing.region.unwrap().set, None);
    assert!(matches!(growing.disease_free, Err(Gap::NoR0(_))));
    let past_a_pole = findings("treatment-immigrants", &[("p2", 0.8)]);
    assert!(past_a_pole.generations.unwrap().value.is_err());
    assert_eq!(past_a_pole.premises.unmet[0].latex, r"\Delta_{2}");
    assert_eq!(findings("measles", &[]).generations, Err(Gap::ChangesWithTime));
    assert_eq!(ask(&sample("chain30"), &[], Analyse(None)).unwrap().findings, Err(Gap::MoreClasses(24)));
}

const OPEN: &str =
    "state S = 990; infected I = 10; param Lambda = 20; param mu = 0.02; param beta = 0.002; param d = 0.5
    -> S : Lambda; S -> : mu*S; I -> : mu*I\n";

#[test]
fn a_class_that_only_fills_up_is_said_to_be_left_out() {
    let with = |class: &str| findings(&format!("{OPEN}state D = 0 \"{class}\"; S => I : beta*S*I; I -> D : d*I"), &[]);
    let (dead, immune) = (with("Deaths"), with("Immune for ever"));
    assert_eq!([dead.premises.tallies.len(), immune.premises.sinks.len()], [1, 1]);
    assert!(!latex(&dead.disease_free.unwrap().state.lines).concat().contains('D'));
    assert_eq!(immune.local.unwrap().uninfected, Settling::Neutral);
}

#[test]
fn the_force_of_infection_is_that_of_all_routes_out_of_a_class() {
    let text = format!(
        "{OPEN}infected C = 0; param p = 0.3; C -> : mu*C; I -> : d*I; S => I : (1 - p)*beta*S*I; S => C : p*beta*S*I"
    );
    let force = roots(&findings(&text, &[]).endemic.unwrap()[0]).values[0].0;
    assert_close(force, 0.002 * ask(&text, &[], Equilibria).unwrap().endemic[0].state[1], 1e-8);
}

#[test]
fn a_strain_that_feeds_another_has_its_equilibrium_and_only_its_own_lyapunov_function() {
    let text = format!(
        "{OPEN}infected J = 1; param b = 0.0015; param m = 0.01
        S => I : beta*S*I; S => J : b*S*J; I -> J : m*I; I -> : d*I; J -> : (mu + d)*J"
    );
    let found = findings(&text, &[]);
    assert!(!found.global.unwrap().is_each_covered);
    assert!(found.endemic.unwrap().iter().all(|own| roots(own).values.len() == 1));
}

#[test]
fn the_polynomial_is_found_where_it_has_no_real_root() {
    let text =
        "state S = 9; state V = 0; infected I = 1; param beta = 2; param phi = 0.5; param mu = 0.01; param e = 0.15
        let N = S + V + I; -> S : mu*N; S -> V : phi*S; S => I : beta*S*I/N; V => I : e*beta*V*I/N; I -> S : I
        S -> : mu*S; V -> : mu*V; I -> : mu*I";
    for beta in [2.5, 3.0, 3.5, 4.0] {
        assert_eq!(roots(&findings(text, &[("beta", beta)]).endemic.unwrap()[0]).count, Count::MayBeTwo, "{beta}");
    }
}

#[test]
fn those_who_all_leave_a_class_are_counted_where_they_end() {
    let found = findings(&format!("{SIR}param u = 0.01; S -> R : u*S"), &[]);
    assert_eq!(latex(&found.region.unwrap().set.unwrap().names), ["N_{0} &= 1000"]);
    assert_eq!(found.disease_free.unwrap().state.lines[0].latex(), "R^0 &= N_{0}");
}

#[test]
fn a_theorems_letters_avoid_the_models() {
    let found = findings(&format!("{OPEN}param b = 1; param p = 1; S => I : p*b*beta*S*I"), &[]);
    assert_eq!(found.premises.any_parameter.latex, "x");
    assert_eq!(found.endemic.unwrap()[0].direction.as_ref().unwrap().letters[1].latex, "b_{c}");
}

#[test]
fn typed_equations_keep_their_brackets() {
    let text = "state S = 9; infected C = 0; infected I = 1; param p = 0.3; param u = 0.1; param b = 1; control u; minimize I + u^2
        S' = -(1 - u)*b*S*I; C' = p*(1 - u)*b*S*I; I' = (1 - p)*(1 - u)*b*S*I - (p + b)*I";
    assert!(ask(text, &[], Formulate).unwrap().slopes[2].latex().ends_with("(1 - p) (1 - u) b S I - (p + b) I"));
    let control = ask(text, &[], Adjoints(Vec::new())).unwrap();
    let all = [latex(&control.hamiltonian), latex(&control.adjoints), vec![control.controls[0].slope.latex()]].concat();
    assert!(all.iter().all(|line| !line.contains("p u") && !line.contains("p - 1")), "{all:?}");
}

#[test]
fn transmission_is_a_parameter_that_moves_r0() {
    let text = format!(
        "{OPEN}infected E = 0; state T = 0; param s = 0.9; param k = 0.1
        S => E : beta*S*I; T => E : s*beta*T*I; E -> I : (k + beta*I)*E; I -> T : d*I; T -> : mu*T"
    );
    assert_eq!(ask(&text, &[], Describe).unwrap().transmission, Some(parameter(&text, "beta")));
}

#[test]
fn formulas_that_double_at_every_line_end_within_the_budget() {
    for next in [
        "sin(x) + cos(x)",
        "x*x",
        "(1 - x*gamma)*(1 - x*beta)",
        "x/(1 + x) + beta/(2 + x)",
        "max(x, gamma) + min(x, beta)",
    ] {
        for first in ["beta", "I/N + beta"] {
            let line = |level: usize| {
                format!(
                    "let y{} = {}\n",
                    level + 1,
                    next.replace("max", "M").replace('x', &format!("y{level}")).replace('M', "max")
                )
            };
            let text = format!("{SIR}let y0 = {first}\n{}I -> S : y60*I", (0..60).map(line).collect::<String>());
            let analysis = ask(&text, &[], Analyse(None)).unwrap();
            assert!(!format!("{:?}", sections(&analysis)).contains("NaN"), "{next} from {first}");
            assert!(ask(&text, &[], Formulas).unwrap().r0.is_none_or(|r0| r0.len() < 100_000));
        }
    }
}

#[test]
fn every_built_in_analysis_is_whole_text() {
    for name in built_in_names() {
        let analysis = rnought_answer::ask_with_wholes(&source(name), &values(&[]), Analyse(None)).unwrap();
        for block in sections(&analysis).iter().flat_map(|section| &section.blocks) {
            let text: String = match block {
                Block::Equations(lines) => latex(lines).concat(),
                Block::Paragraph(spans) | Block::Result(spans) => spans
                    .iter()
                    .map(|span| match span {
                        Span::Text(text) => text.as_str(),
                        Span::Math(math) if math.latex.is_empty() => "#",
                        _ => "x",
                    })
                    .collect(),
            };
            assert!(!["NaN", "#", "$", "°"].iter().any(|blemish| text.contains(blemish)), "{name}: {text}");
        }
    }
}

/// Each part may or may not be there. Several of them can turn the bifurcation backward.
const PARTS: [&str; 7] = [
    "R -> S : p0*R",
    "S -> V : p1*S; V => E : 0.5*p2*force*V",
    "R => E : 9*p3*force*R",
    "E -> I : 20*p4*force*E",
    "I -> R : 3*p5*I/(1 + I)",
    "I -> : p6*I",
    "-> E : 0.05*p7*E",
];

/// What is proved for all values is held against the solver's own equilibria at other values.
#[test]
fn what_is_proved_holds_at_random_values() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(19);
    let mut uniform = move || random.next_u32() as f64 / f64::from(u32::MAX);
    let (mut global, mut unique, mut backward) = (0, 0, 0);
    for case in 0..40 {
        let parts: Vec<&str> = PARTS.into_iter().filter(|_| uniform() < 0.25).collect();
        let force = ["beta*I/(S + V + E + I + R)", "beta*I/1000", "beta*I/(1000 + 3*I)"][case % 3];
        let names: Vec<String> = (0..8).map(|number| format!("p{number}")).collect();
        let text = format!(
            "state S = 990; state V = 0; infected E = 0; infected I = 10; state R = 0; time 0 .. 500
            param beta = 1; param mu = 0.1; param k = 0.2; param g = 0.3; {}
            let force = {force}; -> S : 1000*mu; S => E : force*S; E -> I : k*E; I -> R : g*I
            S -> : mu*S; V -> : mu*V; E -> : mu*E; I -> : mu*I; R -> : mu*R; {}",
            names.iter().map(|name| format!("param {name} = 0.5")).collect::<Vec<_>>().join("; "),
            parts.join("; ")
        );
        let found = findings(&text, &[]);
        let endemic = &found.endemic.as_ref().unwrap()[0];
        let count = if let Ok(Solution::Roots(roots)) = &endemic.solution { roots.count } else { Count::Unknown };
        let is_always_forward = endemic.direction.as_ref().is_some_and(|own| own.is_always);
        global += usize::from(proves_global_stability(&found));
        unique += usize::from(count == Count::OneAboveThreshold);
        for target in [0.8, 0.97, 0.999, 1.5] {
            let mut set: Vec<(&str, f64)> = names.iter().map(|name| (name.as_str(), 0.05 + 0.9 * uniform())).collect();
            set.extend([("k", 0.1 + uniform()), ("g", uniform())]);
            set.push(("beta", target / ask(&text, &set, Report).unwrap().r0.unwrap()));
            let equilibria = ask(&text, &set, Equilibria).unwrap().endemic;
            backward += usize::from(target < 1.0 && !equilibria.is_empty());
            if count == Count::OneAboveThreshold
                || (target > 1.0 && count == Count::MayBeTwo)
                || (target < 1.0 && proves_global_stability(&found))
            {
                assert_eq!(equilibria.len(), usize::from(target > 1.0), "{text}\n{set:?}");
            }
            let is_just_below = target == 0.999 && equilibria.iter().any(|own| own.prevalence < 1e-3);
            assert!(!(is_always_forward && is_just_below), "{text}\n{set:?}");
        }
    }
    assert!(global >= 8 && unique >= 8 && backward >= 5, "{global} {unique} {backward}");
}
