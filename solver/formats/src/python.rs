//! A script for Python, with SciPy.

use rnought_api::number::exact;
use rnought_model::Stretch;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Function};
use rnought_words::Words;

use super::subject::{Entry, Subject, remark};

pub const RESERVED: &str = "False None True and as assert async await break class continue def del elif else except finally for from \
    global if import in is lambda nonlocal not or pass raise return try while with yield np min max least greatest state values flow t";

pub fn python(subject: &Subject) -> String {
    let (model, names) = (subject.model, subject.names(RESERVED));
    let id = |name: &str| names.of(name, "np.pi").to_owned();
    let spell = |name: &str, function: Option<Function>| match function {
        None => id(name),
        Some(Function::OfSeveral(_)) => name.replace("min", "least").replace("max", "greatest"),
        Some(_) => format!("np.{}", name.replace("ln", "log")),
    };
    let code = |expr: &Expr| Notation::Code("**", &spell).write(expr);
    let entry = |(name, value, description): Entry| {
        format!("    \"{}\": {},{}\n", id(name), exact(value), remark('#', description))
    };
    let parameters: String = subject.parameters().map(entry).collect();
    let starts: String = subject.classes().map(entry).collect();
    let stretch = |(stretch, longest): &(Stretch, f64)| {
        let changes: Vec<String> = subject
            .changes(stretch, &subject.setup.parameters)
            .iter()
            .map(|(name, value)| format!("\"{}\": {}", id(name), exact(*value)))
            .collect();
        format!(
            "    ({}, {}, {}, {{{}}}),\n",
            exact(stretch.start),
            exact(stretch.end),
            exact(*longest),
            changes.join(", ")
        )
    };
    let stretches: String = subject.paced_stretches().iter().map(stretch).collect();
    let classes = model.classes.iter().map(|class| id(&class.name)).collect::<Vec<_>>().join(", ");
    let unpacked = model.parameters.iter().map(|own| format!("    {0} = np.float64(values[\"{0}\"])\n", id(&own.name)));
    let definitions: String = unpacked
        .chain(subject.definitions().map(|own| format!("    {} = {}\n", id(&own.name), code(&own.written))))
        .collect();
    let flows: String = model
        .flows
        .iter()
        .enumerate()
        .map(|(index, flow)| format!("        {},  # {index}: {}\n", code(&flow.written), model.ends_of(flow).words()))
        .collect();
    let slopes: String = model
        .class_ids()
        .map(|class| {
            format!(
                "        {},  # {}\n",
                subject.balance(class, |flow| format!("flow[{flow}]")),
                id(&model.classes[class].name)
            )
        })
        .collect();
    let outputs = model.outputs().map(|output| id(&output.name)).collect::<Vec<_>>().join(", ");
    // Python's own `min` and `max` would hide a NaN.
    let helper = |(name, call): (&str, &str)| {
        let is_used = [&definitions, &flows].iter().any(|code| code.contains(&format!("{name}(")));
        is_used.then(|| format!("def {name}(*values):\n    return np.{call}(values)\n\n\n"))
    };
    let helpers: String = [("least", "min"), ("greatest", "max")].into_iter().filter_map(helper).collect();
    let sources = subject.sources();
    let (title, header, intervals, atol) =
        (subject.title(), subject.header(), subject.points - 1, subject.absolute_tolerance());
    // Python would read an encoding out of a comment on the first two lines, so the title comes later.
    format!(
        r#"# Exported from Rnought. It needs NumPy and SciPy, and prints the run as CSV.
#
# {title}
import sys

import numpy as np
from scipy.integrate import solve_ivp

parameters = {{
{parameters}}}
start = {{
{starts}}}
# Each stretch of time, with a step too short to pass over a pulse, and the values that interventions set in it.
stretches = [
{stretches}]
# The class that each flow leaves, counted from 1, or 0 if it comes from outside.
sources = [{sources}]


{helpers}@np.errstate(all="ignore")
def model(t, state, values):
    """The rate of each flow, and the outputs."""
    t = np.float64(t)
    [{classes}] = state
{definitions}    return np.array([
{flows}    ], dtype=float), [{outputs}]


def slopes(t, state, values):
    """The rate of change of each class."""
    flow = model(t, state, values)[0]
    if np.isnan(flow).any():
        # A class that overshoots zero is empty, and a flow out of an empty class that reads 0/0 is zero.
        flow = model(t, np.maximum(state, 0), values)[0]
        flow[np.isnan(flow) & np.append(False, state <= 0)[sources]] = 0
    if not np.isfinite(flow).all():
        raise SystemExit(f"The run stopped near t = {{t:.6g}}: flow {{np.isfinite(flow).argmin()}} is not a finite number.")
    return [
{slopes}    ]


now, end = stretches[0][0], stretches[-1][1]
times = np.append(now + (end - now) * np.arange({intervals}.0) / {intervals}, end)
state = np.array(list(start.values()), dtype=float)
if hasattr(sys.stdout, "reconfigure"):  # A notebook has no need of it.
    sys.stdout.reconfigure(encoding="utf-8")
print("{header}")
for _, last, longest, changes in stretches:
    values = {{**parameters, **changes}}
    wanted, times = set(times[times <= last]), times[times > last]
    for t in sorted(wanted | {{last}}):
        if t - now > 1e-13 * abs(t):
            run = solve_ivp(slopes, (now, t), state, args=[values],
                            method="LSODA", rtol=1e-11, atol={atol}, max_step=longest)
            if not run.success:
                raise SystemExit(run.message)
            now, state = t, run.y[:, -1]
        if t in wanted:
            print(",".join(f"{{x:.12g}}" for x in [t, *state, *model(t, state, values)[1]]))
"#
    )
}
