//! A script for R, with deSolve.

use super::subject::{Entry, Subject, remark};
use crate::language::syntax::{Expr, Function};
use crate::symbolic::Notation;
use crate::text::number::exact;

/// R finds a function even where a value has its name, so only its keywords and the script's own values are taken.
const RESERVED: &str = "if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ \
    NA_character_ NA_complex_ recursive flow t";

/// The items of a call, each on a line with its comment.
fn items(indent: &str, items: Vec<(String, String)>) -> String {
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
    let stretch = |stretch| {
        let changes: Vec<String> = subject
            .changes(stretch, &subject.setup.parameters)
            .iter()
            .map(|(name, value)| format!("{} = {}", id(name), exact(*value)))
            .collect();
        (
            format!(
                "list(first = {}, last = {}, changes = c({}))",
                exact(stretch.start),
                exact(stretch.end),
                changes.join(", ")
            ),
            String::new(),
        )
    };
    let stretches = items("  ", subject.stretches.iter().map(stretch).collect());
    let definitions: String =
        subject.definitions().map(|own| format!("    {} <- {}\n", id(&own.name), code(&own.written))).collect();
    let flows = items(
        "      ",
        model
            .flows
            .iter()
            .enumerate()
            .map(|(index, flow)| (code(&flow.written), format!("{}: {}", index + 1, model.describe_ends(flow))))
            .collect(),
    );
    let slopes = items(
        "      ",
        (0..model.classes.len())
            .map(|class| (subject.balance(class, |flow| format!("flow[{}]", flow + 1)), id(&model.classes[class].name)))
            .collect(),
    );
    let outputs: String = model.outputs().map(|output| format!(", {}", id(&output.name))).collect();
    let (title, header, points, atol) =
        (subject.title(), subject.header(), subject.points, subject.absolute_tolerance());
    format!(
        r#"# Exported from Rnought. It needs deSolve, and prints the run as CSV.
#
# {title}
library(deSolve)

parameters <- c(
{parameters})
start <- c(
{starts})
# Each stretch of time, with the values that interventions set in it.
stretches <- list(
{stretches})

# The rate of change of each class, and then the outputs.
model <- function(t, state, values) {{
  with(as.list(c(state, values)), {{
{definitions}    flow <- c(
{flows}    )
    flow[is.nan(flow)] <- 0  # A flow out of an empty class that reads 0/0 is zero.
    list(c(
{slopes}    ){outputs})
  }})
}}

times <- seq(stretches[[1]]$first, stretches[[length(stretches)]]$last, length.out = {points})
state <- start
cat("{header}\n")
for (stretch in stretches) {{
  values <- parameters
  values[names(stretch$changes)] <- stretch$changes
  wanted <- times[times <= stretch$last]
  times <- times[times > stretch$last]
  run <- ode(state, unique(c(stretch$first, wanted, stretch$last)), model, values,
             rtol = 1e-10, atol = {atol}, maxsteps = 1e6)
  write.table(signif(run[run[, 1] %in% wanted, , drop = FALSE], 12), sep = ",", row.names = FALSE, col.names = FALSE)
  state[] <- run[nrow(run), 1 + seq_along(state)]
}}
"#
    )
}
