"""Random models of the kinds that people write. Each gives its own text, and its slopes for SciPy."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

FUNCTIONS = {"exp": np.exp, "abs": abs, "max": max, "sin": np.sin}


@dataclass
class Model:
    """Each class has its disease-free size. The run starts there, with one case in the first infected class."""

    until: float = 200
    beta: float = 1
    longest_step: float = np.inf
    free: dict[str, float] = field(default_factory=dict)
    infected: list[str] = field(default_factory=list)
    lets: dict[str, str] = field(default_factory=dict)
    flows: list[tuple[str, str, str, str]] = field(default_factory=list)
    # Whether the equations are linear once the `let` called force is given, so that every equilibrium can be found.
    has_one_force: bool = False

    def add(self, name: str, size: float = 0, infected: bool = False, death: float = 0) -> None:
        self.free[name] = size
        self.infected += [name] * infected
        if death:
            self.flows += [(name, "->", "", f"{death}*{name}")] + [("", "->", name, f"{death}*{size}")] * (size > 0)

    def start(self) -> dict[str, float]:
        return self.free | dict.fromkeys(self.infected[:1], 1)

    def text(self) -> str:
        lines = [f"time 0 .. {self.until}", f"param beta = {self.beta} in 0 .. 10"]
        lines += [f"{'infected' if name in self.infected else 'state'} {name} = {x}" for name, x in self.start().items()]
        lines += [f"let {name} = {value}" for name, value in self.lets.items()]
        return "\n".join(lines + [f"{a} {arrow} {b} : {rate}" for a, arrow, b, rate in self.flows]) + "\n"

    def slopes(self, arrows: tuple[str, ...] = ("->", "=>")) -> Callable:
        names, flows = list(self.free), [flow for flow in self.flows if flow[1] in arrows]
        moves = np.array([[(b == name) - (a == name) for a, _, b, _ in flows] for name in names])
        lets = "".join(f" {name} = {value}\n" for name, value in self.lets.items())
        source = f"def rates(t, {', '.join(names)}):\n{lets} return [{', '.join(flow[3] for flow in flows)}]"
        scope = {**FUNCTIONS, "beta": self.beta}
        exec(source.replace("^", "**"), scope)  # noqa: S102 - the rates are the formulas in this file
        return lambda t, x: moves @ np.array(scope["rates"](t, *x))


def between(low: float, high: float) -> float:
    return float(f"{low * (high / low) ** random.random():.3g}")


def groups() -> Model:
    model, count = Model(beta=between(0.2, 1)), random.choice([2, 3, 4, 6, 8, 12, 16, 20])
    latent, immune, death = random.random() < 0.5, random.random() < 0.6, random.choice([0, 0.01])
    activity, mixing = [between(0.5, 2) for _ in range(count)], random.choice(["even", "proportionate", "any"])
    for i in range(count):
        model.add(f"S{i}", random.choice([1e3, 5e3, 2e6]), death=death)
        own = [f"E{i}"] * latent + [f"I{i}"] + [f"R{i}"] * immune
        for name in own:
            model.add(name, infected=name[0] != "R", death=death)
        model.lets[f"N{i}"] = " + ".join([f"S{i}", *own])
        weights = {"even": [1] * count, "proportionate": [activity[i] * a for a in activity]}.get(mixing)
        contacts = " + ".join(f"{w:.4g}*I{j}/N{j}" for j, w in enumerate(weights or [between(0.3, 2) for _ in activity]))
        model.flows.append((f"S{i}", "=>", own[0], f"beta*S{i}*({contacts})/{count}"))
        rates = {"E": 0.3, "I": 0.1, "R": 0.02}
        model.flows += [(a, "->", b, f"{rates[a[0]]}*{a}") for a, b in zip(own, own[1:] + [f"S{i}"])]
    return model


def stages() -> Model:
    model, count, stiff = Model(beta=between(0.1, 1)), random.choice([3, 10, 30, 60]), random.random() < 0.4
    names = [f"I{i}" for i in range(count)]
    model.add("S", between(1e3, 1e8), death=0.02)
    for i, name in enumerate(names):
        model.add(name, infected=True, death=0.02)
        model.flows.append((name, "->", (names + ["R"])[i + 1], f"{count * (1e4 if stiff and i % 2 else 0.1)}*{name}"))
    model.add("R", death=0.02)
    model.lets["sick"] = " + ".join(names)
    model.flows.append(("S", "=>", "I0", "beta*S*sick/(S + sick + R)"))
    return model


def vectors() -> Model:
    model, count = Model(beta=between(0.1, 2)), random.randint(1, 6)
    for i in range(count):
        hosts = between(1e3, 1e5)
        model.add(f"H{i}", hosts, death=0.002)
        model.add(f"I{i}", infected=True, death=0.002)
        model.add(f"M{i}", round(hosts * between(0.5, 5)), death=0.1)
        model.add(f"V{i}", infected=True, death=0.1)
        bites = " + ".join(f"{1 if i == j else 0.05}*V{j}/(H{j} + I{j})" for j in range(count))
        model.flows += [(f"H{i}", "=>", f"I{i}", f"beta*H{i}*({bites})"), (f"I{i}", "->", f"H{i}", f"0.05*I{i}")]
        model.flows.append((f"M{i}", "=>", f"V{i}", f"0.1*M{i}*I{i}/(H{i} + I{i})"))
    return model


def campaigns() -> Model:
    model = Model(until=random.choice([365, 3650]))
    width, day = between(0.5, 30), round(random.uniform(0.1, 0.9) * model.until, 1)
    shape = random.choice([f"exp(-((t - {day})/{width})^2)", f"max(0, 1 - abs(t - {day})/{width})"])
    model.add("S", 1000, death=random.choice([0, 1e-4]))
    model.add("V")
    model.flows.append(("S", "->", "V", f"beta*{shape}*S/{width}"))
    model.longest_step = width / 2
    return model


def hidden_pulses() -> Model:
    """Short pulses in a long span, behind a `let`, made of two slow terms, or coming back."""
    model = Model(until=random.choice([365, 3650]))
    width, day = between(0.25, 3), round(random.uniform(0.1, 0.9) * model.until, 1)
    model.lets["since"] = f"(t - {day})/{width}"
    model.lets["rise"] = "0.5 + 0.5*since/(1 + since^2)^0.5"
    model.lets["fall"] = "0.5 + 0.5*(since - 2)/(1 + (since - 2)^2)^0.5"
    shapes = [
        "(rise - fall)",
        "rise*(1 - fall)",
        "1/(1 + since^4)",
        "max(0, since*(2 - since))",
        f"(1e-4*(1 + sin(t/58)) + exp(-since^2))*{between(0.01, 1)}",
        f"0.1*exp(-(58*sin((t - {day})/58)/{width})^2)",
        "exp(-since^2*S/1000)",
    ]
    model.add("S", 1000)
    model.add("V")
    model.flows.append(("S", "->", "V", f"beta*S*{random.choice(shapes)}/{width}"))
    model.longest_step = width / 2
    return model


def sexes() -> Model:
    """Women and men in risk groups, who infect only each other, with stages and extra deaths."""
    model, risks, stages = Model(until=100, beta=between(0.05, 2)), random.randint(1, 4), random.randint(1, 3)
    partners, progress = [between(0.3, 10) for _ in range(risks)], between(0.05, 0.5) * stages
    for sex, other in ["wm", "mw"]:
        for risk in range(risks):
            own = [f"I{sex}{risk}s{stage}" for stage in range(stages)]
            model.add(f"S{sex}{risk}", between(1e3, 1e7), death=0.02)
            for name, following in zip(own, own[1:] + [""]):
                model.add(name, infected=True, death=0.02)
                model.flows.append((name, "->", following, f"{progress:.4g}*{name}"))
            model.lets[f"sick{sex}{risk}"] = " + ".join(own)
            model.flows.append((f"S{sex}{risk}", "=>", own[0], f"beta*{partners[risk]}*S{sex}{risk}*share{other}"))
    for sex in "wm":
        sick = " + ".join(f"{count}*sick{sex}{risk}" for risk, count in enumerate(partners))
        well = " + ".join(f"{count}*S{sex}{risk}" for risk, count in enumerate(partners))
        model.lets[f"share{sex}"] = f"{between(0.3, 1)}*({sick})/({sick} + {well})"
    return model


def near_threshold(model: Model, r0_for_beta_1: float) -> Model:
    """Mostly a little below R₀ = 1, where a backward bifurcation shows."""
    model.beta = float(f"{random.choice([random.uniform(0.5, 0.99), between(1.1, 8)]) / r0_for_beta_1:.6g}")
    return model


def vaccination() -> Model:
    """A leaky vaccine that wanes, which can give a backward bifurcation (Kribs-Zaleta and Velasco-Hernández, 2000)."""
    model, people, death = Model(has_one_force=True), between(1e3, 1e8), between(1e-4, 1e-2)
    jabs, waning, leak, recovery = between(0.02, 0.5), between(1e-3, 0.02), between(0.02, 0.4), between(0.1, 1)
    covered = jabs / (jabs + waning + death)
    model.free |= {"S": people * (1 - covered), "V": people * covered}
    model.add("I", infected=True, death=death)
    model.lets["force"] = "beta*I/(S + V + I)"
    model.flows += [("", "->", "S", f"{death}*{people}"), ("S", "->", "", f"{death}*S"), ("V", "->", "", f"{death}*V")]
    model.flows += [("S", "->", "V", f"{jabs}*S"), ("V", "->", "S", f"{waning}*V"), ("I", "->", "S", f"{recovery}*I")]
    model.flows += [("S", "=>", "I", "force*S"), ("V", "=>", "I", f"{leak}*force*V")]
    return near_threshold(model, (1 - covered + leak * covered) / (recovery + death))


def reinfection() -> Model:
    """Tuberculosis, where a second infection speeds the latent on (Feng, Castillo-Chavez and Capurro, 2000)."""
    model, death = Model(has_one_force=True), 0.02
    latency, cure, extra = between(0.002, 0.02), between(0.2, 1), random.choice([0, 0.15])
    model.add("S", between(1e4, 1e8), death=death)
    model.add("E", infected=True, death=death)
    model.add("I", infected=True, death=death + extra)
    model.add("T", death=death)
    model.lets["force"] = "beta*I/(S + E + I + T)"
    model.flows += [("S", "=>", "E", "force*S"), ("T", "=>", "E", f"{between(0.3, 1)}*force*T")]
    model.flows += [("E", "->", "I", f"({latency} + {between(0.05, 1)}*force)*E"), ("I", "->", "T", f"{cure}*I")]
    return near_threshold(model, latency / (latency + death) / (cure + death + extra))


def scales() -> Model:
    """Seconds beside lifetimes, in populations from shares to billions."""
    model, death = Model(until=365, has_one_force=True), between(1e-6, 1e-3)
    latency, recovery = between(0.05, 1e6), between(0.01, 1)
    model.add("S", between(1e2, 1e10), death=death)
    model.add("E", infected=True, death=death)
    model.add("I", infected=True, death=death)
    model.add("R", death=death)
    model.lets["force"] = "beta*I/(S + E + I + R)"
    model.flows += [("S", "=>", "E", "force*S"), ("E", "->", "I", f"{latency}*E"), ("I", "->", "R", f"{recovery}*I")]
    model.flows.append(("R", "->", "S", f"{random.choice([0, between(1e-5, 0.1)])}*R"))
    return near_threshold(model, 1 / recovery)


FAMILIES = [groups, stages, vectors, campaigns, hidden_pulses, sexes, vaccination, reinfection, scales]
