//! A script for R, with deSolve.

use rnought_api::number::exact;
use rnought_model::Stretch;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Function};
use rnought_words::Words;

use super::subject::{Entry, Subject, remark};

/// R finds a function even where a value has its name, so only its keywords and the script's own values are taken.
pub const RESERVED: &str = "if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ \
    NA_character_ NA_complex_ recursive flow t";

/// The items of a call, each on a line with its comment.
pub fn items(indent: &str, items: Vec<(String, String)>) -> String {
    let line = |(index, (code, comment)): (usize, &(String, String))| {
        format!("{indent}{code}{}{}\n", if index + 1 < items.len() { "," } else { "" }, remark('#', comment))
    };
    items.iter().enumerate().map(line).collect()
}

pub fn r(subject: &Subject) -> String {
    let (model, names) = (subject.model, subject.names(RESERVED));
    let id = |name: &str| names.of(name, "pi").to_owned();
    let spell =
        |name: &str, function: Option<Function>| if function.is_some() { name.replace("ln", "log") } else { id(name) };
    let code = |expr: &Expr| Notation::Code("^", &spell).write(expr);
    let entry =
        |(name, value, description): Entry| (format!("{} = {}", id(name), exact(value)), description.to_owned());
    let parameters = items("  ", subject.parameters().map(entry).collect());
    let starts = items("  ", subject.classes().map(entry).collect());
    let stretch = |(stretch, longest): &(Stretch, f64)| {
        let changes: Vec<String> = subject
            .changes(stretch, &subject.setup.parameters)
            .iter()
            .map(|(name, value)| format!("{} = {}", id(name), exact(*value)))
            .collect();
        (
            format!(
                "list(first = {}, last = {}, longest = {}, changes = c({}))",
                exact(stretch.start),
                exact(stretch.end),
                exact(*longest),
                changes.join(", ")
            ),
            String::new(),
        )
    };
    let stretches = items("  ", subject.paced_stretches().iter().map(stretch).collect());
    let definitions: String =
        subject.definitions().map(|own| format!("    {} <- {}\n", id(&own.name), code(&own.written))).collect();
    let flows = items(
        "      ",
        model
            .flows
            .iter()
            .enumerate()
            .map(|(index, flow)| (code(&flow.written), format!("{}: {}", index + 1, model.ends_of(flow).words())))
            .collect(),
    );
    let slopes = items(
        "    ",
        model
            .class_ids()
            .map(|class| (subject.balance(class, |flow| format!("flow[{}]", flow + 1)), id(&model.classes[class].name)))
            .collect(),
    );
    let (outputs, sources) =
        (model.outputs().map(|output| id(&output.name)).collect::<Vec<_>>().join(", "), subject.sources());
    let (title, header, intervals, atol) =
        (subject.title(), subject.header(), subject.points - 1, subject.absolute_tolerance());
    format!(
        r#"# Exported from Rnought. It needs deSolve, and prints the run as CSV.
#
# {title}
library(deSolve)

parameters <- c(
{parameters})
start <- c(
{starts})
# Each stretch of time, with a step too short to pass over a pulse, and the values that interventions set in it.
stretches <- list(
{stretches})
# The class that each flow leaves, or 0 if it comes from outside.
sources <- c({sources})

# The rate of each flow, and the outputs.
model <- function(t, state, values) {{
  suppressWarnings(with(as.list(c(state, values)), {{
{definitions}    list(flow = c(
{flows}    ), outputs = c({outputs}))
  }}))
}}

# The rate of change of each class.
slopes <- function(t, state, values) {{
  flow <- model(t, state, values)$flow
  if (anyNA(flow)) {{
    # A class that overshoots zero is empty, and a flow out of an empty class that reads 0/0 is zero.
    flow <- model(t, pmax(state, 0), values)$flow
    flow[is.na(flow) & c(FALSE, state <= 0)[sources + 1]] <- 0
  }}
  if (!all(is.finite(flow))) {{
    stop(sprintf("The run stopped near t = %g: flow %d is not a finite number.", t, which.min(is.finite(flow))))
  }}
  list(c(
{slopes}  ))
}}

now <- stretches[[1]]$first
end <- stretches[[length(stretches)]]$last
times <- c(now + (end - now) * (seq_len({intervals}) - 1) / {intervals}, end)
state <- start
cat("{header}\n")
for (stretch in stretches) {{
  values <- parameters
  values[names(stretch$changes)] <- stretch$changes
  wanted <- times[times <= stretch$last]
  times <- times[times > stretch$last]
  for (t in unique(c(wanted, stretch$last))) {{
    if (t - now > 1e-13 * abs(t)) {{
      run <- ode(state, c(now, t), slopes, values,
                 rtol = 1e-11, atol = {atol}, hmax = stretch$longest, tcrit = t, maxsteps = 1e6)
      if (attr(run, "istate")[1] < 0) stop(sprintf("The run stopped after t = %g.", now))
      state[] <- run[2, -1]
      now <- t
    }}
    if (t %in% wanted) {{
      writeLines(paste(sprintf("%.12g", c(t, state, model(t, state, values)$outputs)), collapse = ","))
    }}
  }}
}}
"#
    )
}
