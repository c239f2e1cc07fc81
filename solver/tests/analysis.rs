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
        r"L &= R_{0} I_{1} + \frac{(\beta_{2} + \sigma) I_{2}}{\Delta_{2}}"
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
