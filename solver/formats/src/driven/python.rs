//! For Python, with SciPy.

use rnought_api::number::exact;
use rnought_model::syntax::Function;

use super::{Dialect, Event, Line, RESERVED, Script};
use crate::plan::Plan;
use crate::subject::{Subject, remark};

const DIALECT: Dialect = Dialect {
    power: "**",
    first: 0,
    list: ["[", "]"],
    logic: [" and ", " or ", "not ", "!="],
    hold: "hold(",
    function: |function| match function {
        Function::OfSeveral(_) => function.name().replace("min", "least").replace("max", "greatest"),
        _ => format!("np.{}", function.name().replace("ln", "log")),
    },
    comparison: |code| code,
    choice: |condition, then, otherwise| format!("({then} if {condition} else {otherwise})"),
};

const HELPERS: [(&[&str], &str); 5] = [
    (&["min"], "def least(*values):\n    return np.min(values)\n\n\n"),
    (&["max"], "def greatest(*values):\n    return np.max(values)\n\n\n"),
    (
        &["steps", "ramp"],
        "def passed(x, knots):\n    return max((k + 1 for k, knot in enumerate(knots) if knot <= x), default=0)\n\n\n",
    ),
    (&["steps"], "def steps(k, levels):\n    return levels[max(int(k) - 1, 0)]\n\n\n"),
    (
        &["ramp"],
        "def ramp(k, x, knots, levels):
    k = int(k)
    if k in (0, len(knots)):
        return levels[max(k - 1, 0)]
    return levels[k - 1] + (levels[k] - levels[k - 1]) * (x - knots[k - 1]) / (knots[k] - knots[k - 1])\n\n\n",
    ),
];

fn lines(indent: usize, lines: &[Line]) -> String {
    lines.iter().map(|(code, comment)| format!("{:indent$}{code},{}\n", "", remark('#', comment))).collect()
}

fn entries(entries: &[(String, Line)]) -> String {
    entries
        .iter()
        .map(|(name, (value, comment))| format!("    \"{name}\": {value},{}\n", remark('#', comment)))
        .collect()
}

fn event(event: &Event) -> String {
    let changes: Vec<String> = event.changes.iter().map(|(name, value)| format!("\"{name}\": {value}")).collect();
    let (comment, is_sudden) = (remark('#', &event.description), if event.is_sudden { "True" } else { "False" });
    format!("          {comment}\n            ({}, {{{}}}, {is_sudden}),\n", event.condition, changes.join(", "))
}

pub fn python(subject: &Subject) -> String {
    let plan = Plan::new(subject);
    let names = plan.names(subject, &format!("{} {RESERVED} float", crate::python::RESERVED));
    let spell = |name: &str| names.of(name, "np.pi").to_owned();
    let script = Script::new((subject, &plan, &names), &DIALECT, &spell, |flow| format!("flow[{flow}]"));
    let Script { sources, outputs, clock, slack, .. } = &script;
    let (values, starts, helpers) = (entries(&script.values), entries(&script.starts), script.helpers(&HELPERS));
    let (flows, switches, slopes) = (lines(12, &script.flows), lines(12, &script.switches), lines(8, &script.slopes));
    let stretches: String =
        script.stretches.iter().map(|[last, longest]| format!("    ({last}, {longest}),\n")).collect();
    let classes = script.starts.iter().map(|(name, _)| &**name).collect::<Vec<_>>().join(", ");
    let unpacked = script.values.iter().map(|(name, _)| format!("    {name} = np.float64(values[\"{name}\"])\n"));
    let definitions: String =
        unpacked.chain(script.definitions.iter().map(|(name, code)| format!("    {name} = {code}\n"))).collect();
    let events: String = script.events.iter().map(event).collect();
    let (title, header, intervals, atol) =
        (subject.title(), subject.header(), subject.points - 1, subject.absolute_tolerance());
    let (first, end) = (exact(subject.setup.span.0), exact(subject.setup.span.1));
    format!(
        r#"# Exported from Rnought. It needs NumPy and SciPy, and prints the run as CSV.
#
# {title}
import sys

import numpy as np
from scipy.integrate import LSODA

# The parameters, and anything that the events must remember.
parameters = {{
{values}}}
start = {{
{starts}}}
first, end = {first}, {end}
# Times that are nearer than this are one instant.
slack = {slack}
# The end of each stretch of time, with a step too short to pass over a pulse.
stretches = [
{stretches}]
# The class that each flow leaves, counted from 1, or 0 if it comes from outside.
sources = [{sources}]


{helpers}@np.errstate(all="ignore")
def model(part, t, state, values, held=None):
    """One part of the model. While the solver runs, each switch keeps the value that it has in `held`."""

    def hold(switch, value):
        return value if held is None else held[switch]

    t = np.float64(t)
    [{classes}] = state
{definitions}    if part == "flows":
        return np.array([
{flows}        ], dtype=float)
    if part == "switches":
        return np.array([
{switches}        ], dtype=float)
    if part == "events":  # Each has a condition, new values, and whether a row at its time comes after it.
        return [
{events}        ]
    if part == "clock":
        return [{clock}]
    return [{outputs}]


def slopes(t, state, values, held):
    """The rate of change of each class and total."""
    flow = model("flows", t, state, values, held)
    if np.isnan(flow).any():
        # A branch may have no value past its switch, so nothing is held here.
        # A class that overshoots zero is empty, and a flow out of an empty class that reads 0/0 is zero.
        flow = model("flows", t, np.maximum(state, 0), values)
        flow[np.isnan(flow) & np.append(False, state <= 0)[sources]] = 0
    if not np.isfinite(flow).all():
        raise SystemExit(f"The run stopped near t = {{t:.6g}}: flow {{np.isfinite(flow).argmin()}} is not a finite number.")
    return [
{slopes}    ]


def advance(now, goal, state, values, longest):
    """The time and the state at the goal, or at the first change of a switch before that."""
    if goal - now <= 1e-13 * abs(goal):
        return goal, state
    held = model("switches", now, state, values)

    def has_switched(t, state):
        return not np.array_equal(model("switches", t, state, values), held, equal_nan=True)

    solver = LSODA(lambda t, state: slopes(t, state, values, held), now, state, goal,
                   rtol=1e-11, atol={atol}, max_step=longest)
    while solver.status == "running":
        message = solver.step()
        if solver.status == "failed":
            raise SystemExit(message)
        if has_switched(solver.t, solver.y):
            path, before, after, state = solver.dense_output(), solver.t_old, solver.t, solver.y
            while before < (middle := (before + after) / 2) < after:
                if has_switched(middle, path(middle)):
                    after, state = middle, path(middle)
                else:
                    before = middle
            return after, state
    return goal, solver.y


def act(t, state, values, was_true):
    """Goes down the events, round after round. Each whose condition has become true acts in its turn."""
    waiting, has_jumped = set(), False

    def look():
        events = model("events", t, state, values)
        is_true = {{k for k, event in enumerate(events) if event[0]}}
        waiting.update(is_true - was_true)
        was_true.clear()
        was_true.update(is_true)
        return events

    events = look()
    for _ in range(100):
        for k in range(len(events)):
            if k in waiting:
                waiting.remove(k)
                _, changes, is_sudden = events[k]
                if not np.isfinite(list(changes.values())).all():
                    raise SystemExit(f"The run stopped at t = {{t:.6g}}: event {{k}} gives no finite number.")
                state[:] = [changes.get(name, x) for name, x in zip(start, state)]
                values.update(changes)
                events, has_jumped = look(), has_jumped or is_sudden
        if not waiting:
            return has_jumped
    raise SystemExit(f"The run stopped at t = {{t:.6g}}: events set each other off without end.")


times = [*(first + (end - first) * np.arange({intervals}.0) / {intervals}), end]
now, state, values = first, np.array(list(start.values()), dtype=float), dict(parameters)
was_true, hurried = set(), 0
if hasattr(sys.stdout, "reconfigure"):  # A notebook has no need of it.
    sys.stdout.reconfigure(encoding="utf-8")
print("{header}")
while True:
    earlier = dict(values)
    shown = values if act(now, state, values, was_true) or now == first else earlier
    while times and times[0] <= now + slack:
        row = [times.pop(0), *state[:{count}], *model("outputs", now, state, shown)]
        print(",".join(f"{{x:.12g}}" for x in row))
    if not times:
        break
    last, longest = next(stretch for stretch in stretches if stretch[0] > now)
    due = [time for time in model("clock", now, state, values) if time > now + slack]
    reached, state = advance(now, min(times[0], last, *due), state, values, longest)
    now, hurried = reached, hurried + 1 if reached - now < 1e-9 * (end - first) else 0
    if hurried > 50:
        raise SystemExit(f"The run stopped at t = {{now:.6g}}: a switch goes on and off with no time between.")
"#,
        count = subject.model.classes.len(),
    )
}
