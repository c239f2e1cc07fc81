//! A script for MATLAB or Octave. They disagree on where a script may define functions, so all of its are anonymous.

use rnought_api::number::exact;
use rnought_model::Stretch;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Function};
use rnought_words::Words;

use super::subject::{Entry, Subject, remark};

/// The keywords, the functions that the script calls (a value would hide them), and its own values.
pub const RESERVED: &str = "break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endfor endfunction \
    endif endswitch endwhile for function global if otherwise parfor persistent return spmd switch try until unwind_protect \
    unwind_protect_cleanup while sqrt exp log abs sin cos tanh min max real linspace odeset ode45 fprintf sprintf strjoin arrayfun \
    fieldnames struct numel unique any false size varargin least greatest defined flows balance outputs parameters state stretches \
    times options stretch field stops path row first last t y p f k x imag isnan isfinite all error sources empty zeroed choose mended reached";

pub fn matlab(subject: &Subject) -> String {
    let (model, names) = (subject.model, subject.names(RESERVED));
    let id = |name: &str| names.of(name, "pi").to_owned();
    let spell = |name: &str, function: Option<Function>| match function {
        Some(_) => name.replace("ln", "log").replace("min", "least").replace("max", "greatest"),
        None if model.class_named(name).is_some() => format!("y({})", id(name)),
        None if model.parameter_named(name).is_some() => format!("p.{}", id(name)),
        None if names.get(name).is_some() => format!("{}(t,y,p)", id(name)),
        None => id(name),
    };
    let code = |expr: &Expr| Notation::Code("^", &spell).write(expr);
    let parameter = |(name, value, description): Entry| {
        format!("parameters.{} = {};{}\n", id(name), exact(value), remark('%', description))
    };
    let class = |(place, (name, start, description)): (usize, Entry)| {
        format!("{0} = {place}; state({0}, 1) = {1};{2}\n", id(name), exact(start), remark('%', description))
    };
    let parameters: String = subject.parameters().map(parameter).collect();
    let classes: String = (1..).zip(subject.classes()).map(class).collect();
    let stretch = |(stretch, longest): &(Stretch, f64)| {
        let changes: Vec<String> = subject
            .changes(stretch, &subject.setup.parameters)
            .iter()
            .map(|(name, value)| format!("'{}', {}", id(name), exact(*value)))
            .collect();
        format!(
            "  {}, {}, {}, struct({})\n",
            exact(stretch.start),
            exact(stretch.end),
            exact(*longest),
            changes.join(", ")
        )
    };
    let stretches: String = subject.paced_stretches().iter().map(stretch).collect();
    let definitions: String =
        subject.definitions().map(|own| format!("{} = @(t,y,p) {};\n", id(&own.name), code(&own.written))).collect();
    let flows: String = model
        .flows
        .iter()
        .enumerate()
        .map(|(index, flow)| format!("  {}  % {}: {}\n", code(&flow.written), index + 1, model.ends_of(flow).words()))
        .collect();
    let slopes: String = model
        .class_ids()
        .map(|class| {
            format!(
                "  {}  % {}\n",
                subject.balance(class, |flow| format!("f({})", flow + 1)),
                id(&model.classes[class].name)
            )
        })
        .collect();
    let outputs = model.outputs().map(|output| spell(&output.name, None)).collect::<Vec<_>>().join(", ");
    let helper = |(name, call): (&str, &str)| {
        if [&definitions, &flows].iter().any(|code| code.contains(&format!("{name}("))) {
            format!("{name} = @(varargin) {call}(real([varargin{{:}}])) + 0/~any(isnan(defined([varargin{{:}}])));\n")
        } else {
            String::new()
        }
    };
    let helpers = [("least", "min"), ("greatest", "max")].map(helper).concat();
    let sources = subject.sources();
    let (title, header, intervals, atol) =
        (subject.title(), subject.matlab_header(), subject.points - 1, subject.absolute_tolerance());
    format!(
        r#"% Exported from Rnought, for MATLAB or Octave. It prints the run as CSV.
%
% {title}
parameters = struct();
{parameters}
% The place of each class in the state y, and its start.
state = [];
{classes}
% Each stretch of time, with a step too short to pass over a pulse, and the values that interventions set in it.
stretches = {{
{stretches}}};
% The class that each flow leaves, or 0 if it comes from outside.
sources = [{sources}]';

% A root or a logarithm of a negative number is NaN.
defined = @(f) real(f) + 0./(imag(f) == 0);
{helpers}{definitions}flows = @(t,y,p) defined([
{flows}]);
balance = @(f) [
{slopes}];
outputs = @(t,y,p) [{outputs}];
% Where a flow is NaN, a class that overshoots zero is empty, and 0/0 out of an empty class is zero.
zeroed = @(f,empty) max(f, 0./(isnan(f) & empty(sources + 1)));
choose = @(options,k) options{{k}}();
mended = @(f,t,y,p) choose({{@() f, @() zeroed(flows(t,max(y,0),p), [false; y <= 0])}}, 1 + any(isnan(f)));

first = stretches{{1, 1}};
times = [first + (stretches{{end, 2}} - first)*(0:{intervals} - 1)/{intervals}, stretches{{end, 2}}];
fprintf('{header}\n');
for stretch = stretches'
  p = parameters;
  for field = fieldnames(stretch{{4}})'
    p.(field{{1}}) = stretch{{4}}.(field{{1}});
  end
  for last = unique([times(times <= stretch{{2}}), stretch{{2}}])
    if last - first > 1e-13*abs(last)
      options = odeset('RelTol', 1e-9, 'AbsTol', {atol}, 'MaxStep', min(stretch{{3}}, (last - first)/4));
      % If the model is stiff, use ode15s here.
      [reached, path] = ode45(@(t,y) balance(mended(flows(t,y,p),t,y,p)), [first, last], state, options);
      state = path(end, :)';
      if last - reached(end) > 1e-9*(last - first) || ~all(isfinite(state))
        error('The run stopped after t = %g: a flow is not a finite number.', first);
      end
      first = last;
    end
    if any(times == last)
      row = sprintf('%.12g,', [last, state', outputs(last, state, p)]);
      fprintf('%s\n', row(1:end-1));
    end
  end
  times = times(times > last);
end
"#
    )
}
