//! A script for Python, with SciPy.

use super::subject::{Entry, Subject, remark};
use crate::language::syntax::{Expr, Function};
use crate::symbolic::Notation;
use crate::text::number::exact;

const RESERVED: &str = "False None True and as assert async await break class continue def del elif else except finally for from \
    global if import in is lambda nonlocal not or pass raise return try while with yield np min max state values flow t";

pub fn python(subject: &Subject) -> String {
    let (model, names) = (subject.model, subject.names(RESERVED));
    let id = |name: &str| names.of(name, "np.pi").to_owned();
    let spell = |name: &str, function: Option<Function>| match function {
        None => id(name),
        Some(Function::OfOne(_)) => format!("np.{}", name.replace("ln", "log")),
        Some(Function::OfSeveral(_)) => name.to_owned(),
    };
    let code = |expr: &Expr| Notation::Code("**", &spell).write(expr);
    let entry = |(name, value, description): Entry| {
        format!("    \"{}\": {},{}\n", id(name), exact(value), remark('#', description))
    };
    let parameters: String = subject.parameters().map(entry).collect();
    let starts: String = subject.classes().map(entry).collect();
    let stretch = |stretch| {
        let changes: Vec<String> = subject
            .changes(stretch, &subject.setup.parameters)
            .iter()
            .map(|(name, value)| format!("\"{}\": {}", id(name), exact(*value)))
            .collect();
        format!("    ({}, {}, {{{}}}),\n", exact(stretch.start), exact(stretch.end), changes.join(", "))
    };
    let stretches: String = subject.stretches.iter().map(stretch).collect();
    let classes = model.classes.iter().map(|class| id(&class.name)).collect::<Vec<_>>().join(", ");
    let unpacked = model.parameters.iter().map(|own| format!("    {0} = np.float64(values[\"{0}\"])\n", id(&own.name)));
    let definitions: String = unpacked
        .chain(subject.definitions().map(|own| format!("    {} = {}\n", id(&own.name), code(&own.written))))
        .collect();
    let flows: String = model
        .flows
        .iter()
        .enumerate()
        .map(|(index, flow)| format!("        {},  # {index}: {}\n", code(&flow.written), model.describe_ends(flow)))
        .collect();
    let slopes: String = (0..model.classes.len())
        .map(|class| {
            format!(
                "        {},  # {}\n",
                subject.balance(class, |flow| format!("flow[{flow}]")),
                id(&model.classes[class].name)
            )
        })
        .collect();
    let outputs = model.outputs().map(|output| id(&output.name)).collect::<Vec<_>>().join(", ");
    let (title, header, points, atol) =
        (subject.title(), subject.header(), subject.points, subject.absolute_tolerance());
    // Python would read an encoding out of a comment on the first two lines, so the title comes later.
    format!(
        r#"# Exported from Rnought. It needs NumPy and SciPy, and prints the run as CSV.
#
# {title}
import numpy as np
from scipy.integrate import solve_ivp

parameters = {{
{parameters}}}
start = {{
{starts}}}
# Each stretch of time, with the values that interventions set in it.
stretches = [
{stretches}]


@np.errstate(invalid="ignore", divide="ignore")
def model(t, state, values):
    """The rate of change of each class, and the outputs."""
    [{classes}] = state
{definitions}    # A flow out of an empty class that reads 0/0 is zero.
    flow = np.nan_to_num([
{flows}    ])
    return [
{slopes}    ], [{outputs}]


times = list(np.linspace(stretches[0][0], stretches[-1][1], {points}))
state = list(start.values())
print("{header}")
for first, last, changes in stretches:
    values = {{**parameters, **changes}}
    run = solve_ivp(lambda t, y: model(t, y, values)[0], (first, last), state,
                    method="LSODA", rtol=1e-10, atol={atol}, dense_output=True)
    if not run.success:
        raise SystemExit(run.message)
    while times and times[0] <= last:
        t = times.pop(0)
        y = run.sol(t) if t > first else run.y[:, 0]
        print(",".join(f"{{x:.12g}}" for x in [t, *y, *model(t, y, values)[1]]))
    state = run.y[:, -1]
"#
    )
}
