"""Random models with switches and campaigns. Each line of a model's text is written again here, by hand, for SciPy."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from families import between
from scipy.integrate import solve_ivp

UNTIL, PEOPLE = 200, 10_000
S, I, R, V, DAYS = range(5)
NAMES = ["S", "I", "R", "V", "days", "cost"]


@dataclass
class Level:
    """Calls `crossed` each time that a column rises above `height`, or falls below it."""

    column: int
    height: float
    crossed: Callable = lambda t, x, is_rising: None
    is_above: bool = False


@dataclass
class Switching:
    """SIRS with vaccination. The families below give `beta`, `contacts`, `care` and `price` their meanings."""

    lines: list[str] = field(default_factory=list)
    formulas: dict[str, str] = field(default_factory=lambda: {"contacts": "1", "care": "1", "price": "1"})
    base: dict[str, float] = field(default_factory=dict)
    # Each takes a time within the present stretch, which settles any jump, and then the time and the state.
    values: dict[str, Callable] = field(default_factory=dict)
    # The times at which something jumps or bends, and those at which something is done, in the order of the lines.
    knots: list[float] = field(default_factory=list)
    actions: list[tuple[float, Callable]] = field(default_factory=list)
    levels: list[Level] = field(default_factory=list)

    def __post_init__(self):
        self.base = {"beta": between(0.25, 0.6), "gamma": between(0.08, 0.15)}
        self.own = dict(self.base)
        self.values = {name: lambda *_, name=name: self.own[name] for name in self.base}
        self.values |= dict.fromkeys(self.formulas, lambda *_: 1)

    def text(self) -> str:
        lines = [f"time 0 .. {UNTIL}", f"state S = {PEOPLE - 10}", "infected I = 10", "state R = 0", "state V = 0"]
        lines += [f"param {name} = {value}" for name, value in self.base.items()]
        lines += [f"let {name} = {value}" for name, value in self.formulas.items()]
        lines += [f"S => I : beta*contacts*S*I/{PEOPLE}", "I -> R : gamma*care*I", "R -> S : 0.02*R", "V -> S : 0.01*V"]
        return "\n".join([*lines, "total days : I", "total cost : price*beta", *self.lines]) + "\n"

    def slopes(self, t, x, inside):
        now = {name: value(inside, t, x) for name, value in self.values.items()}
        new, cured = now["beta"] * now["contacts"] * x[S] * x[I] / PEOPLE, now["gamma"] * now["care"] * x[I]
        return [0.02 * x[R] + 0.01 * x[V] - new, new - cured, cured - 0.02 * x[R], -0.01 * x[V], x[I], now["price"] * now["beta"]]

    def cross(self, level, t, x):
        level.is_above = not level.is_above
        level.crossed(t, x, level.is_above)

    def settle(self, t, x, skipped=None):
        """After a jump of the state."""
        for level in self.levels:
            if level is not skipped and (x[level.column] > level.height) != level.is_above:
                self.cross(level, t, x)

    def solve(self, times):
        def watch(level):
            def gap(_, x, __):
                return x[level.column] - level.height

            gap.terminal, gap.direction = True, -1 if level.is_above else 1
            return gap

        t, x, rows = 0, np.array([PEOPLE - 10, 10, 0, 0, 0, 0], float), []
        self.settle(t, x)
        for stop in sorted({*times, *self.knots, *(time for time, _ in self.actions)}):
            while t < stop <= UNTIL:
                events = [watch(level) for level in self.levels]
                run = solve_ivp(self.slopes, (t, stop), x, "DOP853", args=[(t + stop) / 2], events=events, rtol=1e-11, atol=1e-12, max_step=1)
                t, x = run.t[-1], run.y[:, -1]
                for level in [level for level, found in zip(self.levels, run.t_events) if len(found)]:
                    self.cross(level, t, x)
                    self.settle(t, x, skipped=level)
            for action in [action for time, action in self.actions if time == stop]:
                action(t, x)
                self.settle(t, x)
            rows += [x.copy()] * (stop in times)
        return np.array(rows)


def days(count: int) -> list[float]:
    """Some fall on the rows, which come every ten days."""
    return sorted(day / 2 for day in random.sample([*range(1, 2 * UNTIL, 7), *range(20, 2 * UNTIL, 140)], count))


def schedules(model: Switching | None = None) -> Switching:
    """`steps`, `ramp`, `mod` and a window of time in the rates, and a gradual change."""
    model, knots = model or Switching(), sorted(set(days(random.randint(2, 6))))
    heights, (first, last) = [between(0.5, 1.5) for _ in knots], (random.randint(0, 90), random.randint(91, 250))
    pairs = ", ".join(f"{knot}: {height}" for knot, height in zip(knots, heights))
    if random.random() < 0.5:
        model.formulas["contacts"] = f"steps(t, {pairs})"
        model.values["contacts"] = lambda inside, *_: heights[max(np.searchsorted(knots, inside) - 1, 0)]
    else:
        model.formulas["contacts"] = f"ramp(t, {pairs})"
        model.values["contacts"] = lambda _, t, x: np.interp(t, knots, heights)
    week, part, opens, width = random.choice([7, 30]), between(0.05, 5), days(1)[0], between(0.01, 20)
    model.formulas["price"] = f"if(mod(t, {week}) < {part}, 3, 1) + if(t > {opens} and not t >= {opens} + {width}, 50, 0)"
    model.values["price"] = lambda inside, *_: (3 if inside % week < part else 1) + 50 * (opens < inside < opens + width)
    factor, gamma = between(0.5, 2), model.base["gamma"]
    model.lines.append(f"from {first} to {last} reach gamma = {factor}*gamma")
    model.values["gamma"] = lambda _, t, x: np.interp(t, [first, last], [gamma, factor * gamma])
    model.knots += [*knots, first, last, opens, opens + width, *range(0, UNTIL, week), *np.arange(part, UNTIL, week)]
    return model


def thresholds(model: Switching | None = None) -> Switching:
    """Measures that come and go with the cases, and rates that jump or bend with the state."""
    model, high = model or Switching(), between(100, 1500)
    low, cut, state = float(f"{high * between(0.2, 0.9):.3g}"), between(0.1, 0.6), {"is_on": False}
    model.lines.append(f"when I > {high} until I < {low} set beta = {cut}*beta")
    model.values["beta"] = lambda *_: model.base["beta"] * (cut if state["is_on"] else 1)
    model.levels.append(Level(I, high, lambda t, x, is_rising: is_rising and state.update(is_on=True)))
    model.levels.append(Level(I, low, lambda t, x, is_rising: is_rising or state.update(is_on=False)))
    # Care is worse above the level, so that the switch cannot chatter.
    full, worse, bends = Level(I, between(50, 1000) + 0.123), between(0.6, 0.95), [between(100, 900), between(1000, 5000)]
    model.formulas["care"] = f"if(I > {full.height}, {worse}, 1)*ramp(R, {bends[0]}: 1, {bends[1]}: 1.3)"
    model.values["care"] = lambda _, t, x: (worse if full.is_above else 1) * np.interp(x[R], bends, [1, 1.3])
    model.levels += [full, Level(R, bends[0]), Level(R, bends[1])]
    return model


def mover(source: int, target: int, amount: Callable) -> Callable:
    def move(_, x):
        moved = np.clip(amount(x), 0, x[source])
        x[source] -= moved
        x[target] += moved

    return move


def transfers(model: Switching | None = None) -> Switching:
    """Campaigns that repeat and meet, cases that arrive, and what the cases or a total set off."""
    stores, model = model is None, model or Switching()
    gap, share, first = random.choice([2.5, 10, 20, 35]), between(0.01, 0.3), random.choice([None, 0, -15, 30])
    model.lines.append(f"every {gap}{'' if first is None else f' from {first}'} move S -> V : {share}*S")
    times = np.arange(gap if first is None else first, UNTIL + 1, gap)
    model.actions += [(time, mover(S, V, lambda x: share * x[S])) for time in times if 0 <= time <= UNTIL]
    doses = between(100, 5000)
    model.lines.append(f"every 40 move V -> R : {doses}")
    model.actions += [(time, mover(V, R, lambda _: doses)) for time in range(40, UNTIL + 1, 40)]
    day, cases = days(1)[0], between(10, 2000)
    model.lines.append(f"at {day} move S => I : {cases}")
    model.actions.append((day, mover(S, I, lambda _: cases)))
    alarm, ring = between(100, 1500) + 0.456, mover(S, V, lambda x: 2 * x[I])
    model.lines.append(f"when I > {alarm} move S -> V : 2*I")
    model.levels.append(Level(I, alarm, lambda t, x, is_rising: is_rising and ring(t, x)))
    if stores:
        own, burden = model.own, between(1000, 30_000)
        model.lines += ["every 45 store beta = 0.7*beta + gamma, gamma = 0.05 + beta/6", f"when days > {burden} store R = R + V, V = 0"]
        model.actions += [(time, lambda *_: own.update(beta=0.7 * own["beta"] + own["gamma"], gamma=0.05 + own["beta"] / 6)) for time in range(45, UNTIL, 45)]
        model.levels.append(Level(DAYS, burden, lambda t, x, _: mover(V, R, lambda x: x[V])(t, x)))
    return model


def everything() -> Switching:
    return transfers(thresholds(schedules()))


SWITCHING = [schedules, thresholds, transfers, everything]
