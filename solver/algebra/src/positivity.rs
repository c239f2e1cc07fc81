//! No class can go negative if none falls while it is empty (Thieme, 2003, theorem A.4).

use rnought_api::ClassId;
use rnought_api::prose::Typeset;
use rnought_api::protocol::{Found, Positivity};
use rnought_numerics::random::Random;

use crate::exact::Ratio;
use crate::system::System;
use crate::writer::{PLAIN, Writer, followed};

/// States at which a counterexample is looked for.
const TRIES: usize = 200;

/// The rate of change of an empty class, route by route: in full, and in the model's own names.
fn face(system: &System, class: ClassId) -> (Vec<Ratio>, Vec<Ratio>) {
    let emptied = |rate: &Ratio| system.without(rate, |own| own == class);
    let full = system.slope_terms(&[class], |route| emptied(&route.rate)).into_iter().filter(|term| !term.is_zero());
    let is_open = |term: &Ratio| !emptied(&system.symbols.unfolded(term, &|_, symbol| symbol.varies)).is_zero();
    (full.collect(), system.shown_terms(&[class]).iter().filter(|term| is_open(term)).map(emptied).collect())
}

fn is_found_falling(system: &System, class: ClassId) -> bool {
    let (sample, mut random) = (system.usual(), Random::new(0, 1));
    (0..TRIES).any(|_| {
        let mut state: Vec<f64> =
            sample.state.iter().map(|size| size * 10f64.powf(1.0 - 6.0 * random.uniform())).collect();
        state[class] = 0.0;
        let (slope, turnover) = system.balance(&sample.parameters, sample.time, &state)[class];
        slope < -1e-9 * turnover
    })
}

pub fn write(writer: &Writer) -> Found<Positivity> {
    let system = writer.system;
    let faces: Vec<_> = system.model.class_ids().map(|class| face(system, class)).collect();
    system.check(|sample| {
        let pair = |(class, (_, shown)): (ClassId, &(_, Vec<Ratio>))| {
            let mut state = sample.state.clone();
            state[class] = 0.0;
            let values = system.values(&sample.parameters, sample.time, &state);
            let (slope, turnover) = system.balance(&sample.parameters, sample.time, &state)[class];
            [shown.iter().map(|term| term.value(&values)).sum(), slope, turnover]
        };
        Some(ClassId::enumerate(&faces).map(pair).collect())
    })?;
    let (mut lines, mut falling, mut undecided) = (Vec::new(), Vec::new(), Vec::new());
    for (class, (full, shown)) in ClassId::enumerate(&faces) {
        let (name, is_at_least_zero) =
            (writer.class(class, PLAIN), |term: &Ratio| system.symbols.sign(term).is_at_least_zero());
        let line = writer.line(Typeset::of("{d#}÷{dt} |_{#=0}", &[&name, &name]), shown, PLAIN);
        let holds = full.iter().all(is_at_least_zero) || is_at_least_zero(&full.iter().cloned().sum());
        lines.push(if holds && !full.is_empty() { followed(line, "≥ 0", &[]) } else { line });
        if !holds {
            if is_found_falling(system, class) { &mut falling } else { &mut undecided }.push(name);
        }
    }
    Ok(Positivity { faces: writer.shown(lines, PLAIN), falling, undecided, is_smooth: system.is_smooth() })
}
