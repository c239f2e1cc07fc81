//! For R, with deSolve.

use rnought_api::number::exact;

use super::{Dialect, Event, Line, RESERVED, Script};
use crate::plan::Plan;
use crate::r::items;
use crate::subject::Subject;

const DIALECT: Dialect = Dialect {
    power: "^",
    first: 1,
    list: ["c(", ")"],
    logic: [" && ", " || ", "!", "!="],
    hold: "hold(",
    function: |function| function.name().replace("ln", "log").replace("ceil", "ceiling"),
    // A comparison with NaN would be NA.
    comparison: |code| format!("isTRUE({code})"),
    choice: |condition, then, otherwise| format!("(if ({condition}) {then} else {otherwise})"),
};

const HELPERS: [(&[&str], &str); 3] = [
    (&["steps", "ramp"], "passed <- function(x, knots) max(0, which(knots <= x))\n\n"),
    (&["steps"], "steps <- function(k, levels) levels[max(k, 1)]\n\n"),
    (
        &["ramp"],
        "ramp <- function(k, x, knots, levels) {
  if (k == 0 || k == length(knots)) return(levels[max(k, 1)])
  levels[k] + (levels[k + 1] - levels[k]) * (x - knots[k]) / (knots[k + 1] - knots[k])\n}\n\n",
    ),
];

fn entries(entries: &[(String, Line)]) -> String {
    items("  ", entries.iter().map(|(name, (value, comment))| (format!("{name} = {value}"), comment.clone())).collect())
}

fn event(event: &Event) -> Line {
    let changes: Vec<String> = event.changes.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    let (condition, is_sudden) = (&event.condition, if event.is_sudden { "TRUE" } else { "FALSE" });
    (
        format!("list(is_true = {condition}, changes = c({}), is_sudden = {is_sudden})", changes.join(", ")),
        event.description.clone(),
    )
}

pub fn r(subject: &Subject) -> String {
    let plan = Plan::new(subject);
    let names = plan.names(subject, &format!("{} {RESERVED}", crate::r::RESERVED));
    let spell = |name: &str| names.of(name, "pi").to_owned();
    let script = Script::new((subject, &plan, &names), &DIALECT, &spell, |flow| format!("flow[{}]", flow + 1));
    let Script { sources, outputs, clock, slack, .. } = &script;
    let (values, starts, helpers) = (entries(&script.values), entries(&script.starts), script.helpers(&HELPERS));
    let [flows, switches] = [&script.flows, &script.switches].map(|lines| items("        ", lines.clone()));
    let (slopes, events) =
        (items("    ", script.slopes.clone()), items("        ", script.events.iter().map(event).collect()));
    let stretch = |[last, longest]: &[String; 2]| (format!("list(last = {last}, longest = {longest})"), String::new());
    let stretches = items("  ", script.stretches.iter().map(stretch).collect());
    let definitions: String = script.definitions.iter().map(|(name, code)| format!("    {name} <- {code}\n")).collect();
    let (title, header, intervals, atol) =
        (subject.title(), subject.header(), subject.points - 1, subject.absolute_tolerance());
    let (first, end) = (exact(subject.setup.span.0), exact(subject.setup.span.1));
    format!(
        r#"# Exported from Rnought. It needs deSolve, and prints the run as CSV.
#
# {title}
library(deSolve)

# The parameters, and anything that the events must remember.
parameters <- c(
{values})
start <- c(
{starts})
first <- {first}
end <- {end}
# Times that are nearer than this are one instant.
slack <- {slack}
# The end of each stretch of time, with a step too short to pass over a pulse.
stretches <- list(
{stretches})
# The class that each flow leaves, or 0 if it comes from outside.
sources <- c({sources})

{helpers}# One part of the model. While the solver runs, each switch keeps the value that it has in `held`.
model <- function(part, t, state, values, held = NULL) {{
  hold <- function(k, value) if (is.null(held)) value else held[k]
  suppressWarnings(with(as.list(c(state, values)), {{
{definitions}    switch(part,
      flows = c(
{flows}      ),
      switches = as.numeric(c(
{switches}      )),
      # A row at the time of a sudden event comes after it.
      events = list(
{events}      ),
      clock = c({clock}),
      outputs = c({outputs}))
  }}))
}}

# The rate of change of each class and total.
slopes <- function(t, state, values, held) {{
  flow <- model("flows", t, state, values, held)
  if (anyNA(flow)) {{
    # A branch may have no value past its switch, so nothing is held here.
    # A class that overshoots zero is empty, and a flow out of an empty class that reads 0/0 is zero.
    flow <- model("flows", t, pmax(state, 0), values)
    flow[is.na(flow) & c(FALSE, state <= 0)[sources + 1]] <- 0
  }}
  if (!all(is.finite(flow))) {{
    stop(sprintf("The run stopped near t = %g: flow %d is not a finite number.", t, which.min(is.finite(flow))))
  }}
  list(c(
{slopes}  ))
}}

# The time and the state at the goal, or at the first change of a switch before that.
advance <- function(now, goal, state, values, longest) {{
  if (goal - now <= 1e-13 * abs(goal)) return(c(goal, state))
  held <- model("switches", now, state, values)
  side <- function(t, y, values) {{
    state[] <- y
    if (identical(model("switches", t, state, values), held)) 1 else -1
  }}
  run <- lsodar(state, c(now, goal), function(t, state, values) slopes(t, state, values, held), values,
                rootfunc = side, rtol = 1e-11, atol = {atol}, hmax = longest, tcrit = goal, maxsteps = 1e6)
  if (attr(run, "istate")[1] < 0) stop(sprintf("The run stopped after t = %g.", now))
  run[2, ]
}}

# Goes down the events, round after round. Each whose condition has become true acts in its turn.
act <- function(t) {{
  waiting <- integer()
  has_jumped <- FALSE
  look <- function() {{
    events <- model("events", t, state, values)
    is_true <- which(vapply(events, function(event) event$is_true, TRUE))
    waiting <<- union(waiting, setdiff(is_true, was_true))
    was_true <<- is_true
    events
  }}
  events <- look()
  for (round in 1:100) {{
    for (k in seq_along(events)) {{
      if (!k %in% waiting) next
      waiting <- setdiff(waiting, k)
      changes <- events[[k]]$changes
      if (!all(is.finite(changes))) stop(sprintf("The run stopped at t = %g: event %d gives no finite number.", t, k))
      for (name in names(changes)) {{
        if (name %in% names(state)) state[name] <<- changes[name] else values[name] <<- changes[name]
      }}
      has_jumped <- has_jumped || events[[k]]$is_sudden
      events <- look()
    }}
    if (length(waiting) == 0) return(has_jumped)
  }}
  stop(sprintf("The run stopped at t = %g: events set each other off without end.", t))
}}

times <- c(first + (end - first) * (seq_len({intervals}) - 1) / {intervals}, end)
now <- first
state <- start
values <- parameters
was_true <- integer()
hurried <- 0
cat("{header}\n")
repeat {{
  earlier <- values
  shown <- if (act(now) || now == first) values else earlier
  for (t in times[times <= now + slack]) {{
    writeLines(paste(sprintf("%.12g", c(t, state[1:{count}], model("outputs", now, state, shown))), collapse = ","))
  }}
  times <- times[times > now + slack]
  if (length(times) == 0) break
  stretch <- Find(function(stretch) stretch$last > now, stretches)
  due <- model("clock", now, state, values)
  reached <- unname(advance(now, min(times[1], stretch$last, due[due > now + slack]), state, values, stretch$longest))
  hurried <- if (reached[1] - now < 1e-9 * (end - first)) hurried + 1 else 0
  if (hurried > 50) stop(sprintf("The run stopped at t = %g: a switch goes on and off with no time between.", now))
  now <- reached[1]
  state[] <- reached[-1]
}}
"#,
        count = subject.model.classes.len(),
    )
}
