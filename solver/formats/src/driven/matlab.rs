//! For MATLAB or Octave, with anonymous functions alone.

use std::collections::HashSet;

use rnought_api::number::exact;

use super::{Dialect, Event, Line, RESERVED, Script};
use crate::plan::Plan;
use crate::subject::{Subject, remark};

/// What this script calls and keeps, beyond what that of a plain model does.
const OWN: &str = "floor ceil true find strcmp isempty isequaln warning double nth pick keep is_held \
    switches due rules was_true has_jumped cellfun look waiting has_switched is_true turn changes classes shown \
    hurried now goal finish frozen slopes before after middle share width cubic ends ahead";

const DIALECT: Dialect = Dialect {
    power: "^",
    first: 1,
    list: ["[", "]"],
    logic: [" && ", " || ", "~", "~="],
    hold: "keep(p, ",
    function: |function| function.name().replace("ln", "log").replace("min", "least").replace("max", "greatest"),
    comparison: |code| code,
    choice: |condition, then, otherwise| format!("pick({condition}, {then}, {otherwise})"),
};

const HELPERS: [(&[&str], &str); 6] = [
    (&["if", "ramp"], "pick = @(c,a,b) nth([b, a], 1 + c);\n"),
    (&["min"], "least = @(varargin) min(real([varargin{:}])) + 0/~any(isnan(defined([varargin{:}])));\n"),
    (&["max"], "greatest = @(varargin) max(real([varargin{:}])) + 0/~any(isnan(defined([varargin{:}])));\n"),
    (&["steps", "ramp"], "passed = @(x,knots) max([0, find(knots <= x)]);\n"),
    (&["steps"], "steps = @(k,levels) levels(max(k, 1));\n"),
    (
        &["ramp"],
        "share = @(x,knots,levels) levels(1) + pick(knots(1) < knots(2), (x - knots(1))/(knots(2) - knots(1)), 0)*(levels(2) - levels(1));
ramp = @(k,x,knots,levels) share(x, knots([max(k, 1), min(k + 1, end)]), levels([max(k, 1), min(k + 1, end)]));\n",
    ),
];

fn lines(lines: &[Line]) -> String {
    lines.iter().map(|(code, comment)| format!("  {code}{}\n", remark('%', comment))).collect()
}

fn event(event: &Event) -> String {
    let changes: Vec<String> = event.changes.iter().map(|(name, value)| format!("'{name}', {value}")).collect();
    format!(
        "{}\nrules{{end + 1}} = struct('is_true', @(t,y,p) {}, 'is_sudden', {}, ...\n  'changes', @(t,y,p) struct({}));\n",
        remark('%', &event.description).trim_start(),
        event.condition,
        event.is_sudden,
        changes.join(", ")
    )
}

pub fn matlab(subject: &Subject) -> String {
    let plan = Plan::new(subject);
    let names = plan.names(subject, &format!("{} {RESERVED} {OWN}", crate::matlab::RESERVED));
    let totals = subject.model.totals.iter().map(|total| &*total.name);
    let in_state: HashSet<&str> =
        subject.classes().map(|class| class.0).chain(totals).filter_map(|name| names.get(name)).collect();
    let defined: HashSet<&str> = plan.definitions.iter().filter_map(|(name, _)| names.get(name)).collect();
    let spell = |name: &str| match names.get(name) {
        Some(id) if in_state.contains(id) => format!("y({id})"),
        Some(id) if defined.contains(id) => format!("{id}(t,y,p)"),
        Some(id) => format!("p.{id}"),
        None => names.of(name, "pi").to_owned(),
    };
    let script = Script::new((subject, &plan, &names), &DIALECT, &spell, |flow| format!("f({})", flow + 1));
    let Script { sources, outputs, clock, slack, .. } = &script;
    let value =
        |(name, (value, comment)): &(String, Line)| format!("parameters.{name} = {value};{}\n", remark('%', comment));
    let start = |(place, (name, (value, comment))): (usize, &(String, Line))| {
        format!("{name} = {place}; state({name}, 1) = {value};{}\n", remark('%', comment))
    };
    let values: String = script.values.iter().map(value).collect();
    let starts: String = (1..).zip(&script.starts).map(start).collect();
    let classes = script.starts.iter().map(|(name, _)| format!("'{name}'")).collect::<Vec<_>>().join(", ");
    let [flows, switches, slopes] = [&script.flows, &script.switches, &script.slopes].map(|own| lines(own));
    let stretches: String = script.stretches.iter().map(|[last, longest]| format!("  {last}, {longest}\n")).collect();
    let definitions: String =
        script.definitions.iter().map(|(name, code)| format!("{name} = @(t,y,p) {code};\n")).collect();
    let (events, helpers) = (script.events.iter().map(event).collect::<String>(), script.helpers(&HELPERS));
    let (title, header, intervals, atol) =
        (subject.title(), subject.matlab_header(), subject.points - 1, subject.absolute_tolerance());
    let (first, end) = (exact(subject.setup.span.0), exact(subject.setup.span.1));
    format!(
        r#"% Exported from Rnought, for MATLAB or Octave. It prints the run as CSV.
%
% {title}

% The parameters, and anything that the events must remember.
parameters = struct();
{values}
% The place of each class and total in the state y, and its start.
state = [];
{starts}classes = {{{classes}}};

first = {first};
finish = {end};
% Times that are nearer than this are one instant.
slack = {slack};
% The end of each stretch of time, with a step too short to pass over a pulse.
stretches = [
{stretches}];
% The class that each flow leaves, or 0 if it comes from outside.
sources = [{sources}]';

% A root or a logarithm of a negative number is NaN.
defined = @(f) real(f) + 0./(imag(f) == 0);
nth = @(list,k) list(k);
% While the solver runs, each switch keeps the value that it has in p.held.
keep = @(p,k,value) nth([p.held; value], k + ~p.is_held*(numel(p.held) + 1 - k));
{helpers}{definitions}flows = @(t,y,p) defined([
{flows}]);
balance = @(f) [
{slopes}];
outputs = @(t,y,p) [{outputs}];
switches = @(t,y,p) double([
{switches}]);
due = @(t,y,p) [{clock}];
% The events. A row at the time of a sudden one comes after it.
rules = {{}};
{events}look = @(t,y,p) cellfun(@(rule) rule.is_true(t,y,p), rules);

% Where a flow is NaN, a class that overshoots zero is empty, and 0/0 out of an empty class is zero.
zeroed = @(f,empty) max(f, 0./(isnan(f) & empty(sources + 1)));
choose = @(options,k) options{{k}}();
mended = @(f,t,y,p) choose({{@() f, @() zeroed(flows(t,max(y,0),p), [false; y <= 0])}}, 1 + any(isnan(f)));

times = [first + (finish - first)*(0:{intervals} - 1)/{intervals}, finish];
now = first;
p = parameters;
p.held = [];
p.is_held = false;
was_true = false(size(rules));
hurried = 0;
warning('off', 'integrate_adaptive:unexpected_termination');
fprintf('{header}\n');
while true
  % Down the events, round after round. Each whose condition has become true acts in its turn.
  shown = p;
  has_jumped = now == first;
  is_true = look(now, state, p);
  waiting = is_true & ~was_true;
  for turn = 1:100
    for k = 1:numel(rules)
      if waiting(k)
        changes = rules{{k}}.changes(now, state, p);
        for field = fieldnames(changes)'
          x = defined(changes.(field{{1}}));
          if ~isfinite(x)
            error('The run stopped at t = %g: event %d gives no finite number.', now, k);
          elseif any(strcmp(field{{1}}, classes))
            state(strcmp(field{{1}}, classes)) = x;
          else
            p.(field{{1}}) = x;
          end
        end
        has_jumped = has_jumped || rules{{k}}.is_sudden;
        waiting(k) = false;
        was_true = is_true;
        is_true = look(now, state, p);
        waiting = waiting | (is_true & ~was_true);
      end
    end
    if ~any(waiting)
      break
    end
  end
  was_true = is_true;
  if any(waiting) || hurried > 50
    error('The run stopped at t = %g: something goes on and off with no time between.', now);
  end

  if has_jumped
    shown = p;
  end
  for last = times(times <= now + slack)
    row = sprintf('%.12g,', [last, state(1:{count})', outputs(now, state, shown)]);
    fprintf('%s\n', row(1:end-1));
  end
  times = times(times > now + slack);
  if isempty(times)
    break
  end

  % On to the next row or event, or to the first change of a switch before that.
  stretch = stretches(find(stretches(:, 1) > now, 1), :);
  ahead = due(now, state, p);
  goal = min([times(1), stretch(1), ahead(ahead > now + slack)]);
  after = goal;
  if goal - now > 1e-13*abs(goal)
    frozen = p;
    frozen.held = switches(now, state, p);
    frozen.is_held = true;
    % A branch may have no value past its switch, so nothing is held in the mending.
    slopes = @(t,y) balance(mended(flows(t,y,frozen),t,y,p));
    has_switched = @(t,y) ~isequaln(switches(t,y,p), frozen.held);
    options = odeset('RelTol', 1e-10, 'AbsTol', {atol}, 'MaxStep', min(stretch(2), (goal - now)/4), 'Refine', 1, ...
      'OutputFcn', @(t,y,flag) isempty(flag) && has_switched(t, y));
    % If the model is stiff, use ode15s here.
    [reached, path] = ode45(slopes, [now, goal], state, options);
    state = path(end, :)';
    if has_switched(reached(end), state)
      % Bisection, on the cubic through the ends of the last step.
      before = reached(end - 1);
      after = reached(end);
      width = after - before;
      ends = [path(end - 1, :)', state, width*slopes(before, path(end - 1, :)'), width*slopes(after, state)];
      cubic = @(x) ends(:, 1) + [ends(:, 2) - ends(:, 1), ends(:, 3:4)]*[x^2*(3 - 2*x); x*(1 - x)^2; x^2*(x - 1)];
      middle = (before + after)/2;
      while before < middle && middle < after
        y = cubic((middle - reached(end - 1))/width);
        if has_switched(middle, y)
          after = middle;
          state = y;
        else
          before = middle;
        end
        middle = (before + after)/2;
      end
    elseif goal - reached(end) > 1e-9*(goal - now) || ~all(isfinite(state))
      error('The run stopped after t = %g: a flow is not a finite number.', now);
    end
  end
  hurried = (hurried + 1)*(after - now < 1e-9*(finish - first));
  now = after;
end
"#,
        count = subject.model.classes.len(),
    )
}
