"""Random models with seasons and campaigns. Holds the command's R0, growth rate and disease-free state against SciPy's."""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import cos, lcm, log, pi
from pathlib import Path

import numpy as np
from families import between
from scipy import optimize
from scipy.integrate import solve_ivp

RNOUGHT = "target/debug/rnought"
TOLERANCE = 1e-6


@dataclass
class Model:
    """S, V and a chain of infected stages. Rates are for a year, and times within a cycle are fractions of one."""

    year: float
    start: float
    beta: float
    swing: float
    term: Fraction | None
    mu: float
    waning: float
    leak: float
    stages: list[float]
    # Each with its interval, its first time, its share, and the stage that it treats or None if it vaccinates.
    campaigns: list[tuple[Fraction, Fraction, float, int | None]]

    def text(self) -> str:
        year, last = self.year, len(self.stages) - 1
        clock = f"(t - {self.start})/{year}"
        wave = f"cos(2*pi*{clock})" if self.term is None else f"if(mod({clock}, 1) < {self.term}, 1, -1)"
        stages = [f"I{i}" for i in range(last + 1)]
        lines = [f"time {self.start} .. {self.start + year}", f"period {year}", "state S = 700", "state V = 0"]
        lines += [f"infected {name} = 0.001" for name in stages] + [f"let N = S + V + {' + '.join(stages)}"]
        lines += [f"let force = {self.beta}/{year}*(1 + {self.swing}*{wave})*I{last}/N"]
        lines += ["S => I0 : force*S", f"V => I0 : {self.leak}*force*V", f"V -> S : {self.waning}/{year}*V"]
        lines += [f"-> S : {self.mu}/{year}*1000*(1 + {self.swing}*cos(2*pi*{clock} + 1))"]
        lines += [f"{name} -> : {self.mu}/{year}*{name}" for name in ["S", "V", *stages]]
        lines += [f"{a} -> {b} : {rate}/{year}*{a}" for a, b, rate in zip(stages, [*stages[1:], "V"], self.stages)]
        for interval, first, share, stage in self.campaigns:
            source = "S" if stage is None else f"I{stage}"
            lines += [f"every {year}*{interval} from {self.start} + {year}*{first} move {source} -> V : {share}*{source}"]
        return "\n".join(lines) + "\n"

    def years(self) -> int:
        return lcm(*(campaign[0].numerator for campaign in self.campaigns))

    def follow(self, slopes, jump, state):
        """Through one cycle. `slopes` is told the middle of its piece, so that it meets no switch."""
        years = self.years()
        times = [{(a + k * gap) % years or years for k in range(int(years / gap))} for gap, a, _, _ in self.campaigns]
        cuts = sorted({year + part for year in range(years) for part in (0, self.term or 0)}.union([years], *times))
        for a, b in pairwise(cuts):
            piece = solve_ivp(slopes, (float(a), float(b)), state, "DOP853", args=((a + b) / 2,), rtol=1e-11, atol=1e-14)
            state = piece.y[:, -1]
            for (_, _, share, stage), own in zip(self.campaigns, times):
                state = jump(state.copy(), share, stage) if b in own else state
        return state

    def healthy(self, t, x, _):
        births = self.mu * 1000 * (1 + self.swing * cos(2 * pi * t + 1))
        return [births - self.mu * x[0] + self.waning * x[1], -(self.mu + self.waning) * x[1]]

    @staticmethod
    def vaccinate(x, share, stage):
        if stage is None:
            x[:2] += np.array([-1, 1]) * share * x[0]
        return x

    def orbit(self):
        """A cycle is an affine map of S and V."""
        after = [self.follow(self.healthy, self.vaccinate, np.array(x)) for x in ([0.0, 0], [1e3, 0], [0, 1e3])]
        return np.linalg.solve(np.eye(2) - (np.array(after[1:]) - after[0]).T / 1e3, after[0])

    def growth(self, orbit, divisor: float) -> float:
        """The infected are kept at a constant norm, and the last entry of the state gathers its logarithm."""
        size, rates = len(self.stages), np.array(self.stages)
        v = np.diag(rates + self.mu) - np.diag(rates[:-1], -1)

        def slopes(t, x, middle):
            wave = cos(2 * pi * t) if self.term is None else 1 if middle % 1 < self.term else -1
            cases = x[2:-1].reshape(size, size)
            change = -v @ cases
            change[0] += self.beta * (1 + self.swing * wave) * (x[0] + self.leak * x[1]) / (x[0] + x[1]) / divisor * cases[-1]
            rate = np.vdot(cases, change) / np.vdot(cases, cases)
            return [*self.healthy(t, x, middle), *(change - rate * cases).flat, rate]

        def jump(x, share, stage):
            if stage is not None:
                x[2:-1].reshape(size, size)[stage] *= 1 - share
            return self.vaccinate(x, share, stage)

        end = self.follow(slopes, jump, np.array([*orbit, *np.eye(size).flat, 0]))
        return (log(max(abs(np.linalg.eigvals(end[2:-1].reshape(size, size))))) + end[-1]) / self.years()


def draw() -> Model:
    stages = [between(1, 80) for _ in range(random.choice([1, 2, 2, 3, 5]))]
    intervals = random.sample([Fraction(1, 2), Fraction(1), Fraction(3, 2), Fraction(1, 3)], random.randrange(3))
    targets = [None, random.randrange(len(stages))]
    return Model(
        *random.choice([(1, 0), (1, 2020), (365, 0)]),
        beta=between(0.5, 15) * stages[-1],
        swing=between(0.1, 1),
        term=random.choice([None, Fraction(random.randrange(1, 10), 10)]),
        mu=between(0.01, 2),
        waning=random.choice([0, between(0.01, 5)]),
        leak=random.choice([0, 0.2]),
        stages=stages,
        campaigns=[(gap, Fraction(random.randrange(12), 6), between(0.1, 0.95), random.choice(targets)) for gap in intervals],
    )


def errors(model: Model) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.epi")
        path.write_text(model.text())
        report = json.loads(subprocess.run([RNOUGHT, "report", path], capture_output=True, check=True).stdout)
    if report["r0"] is None:
        return {"R0": np.inf}
    orbit = model.orbit()
    growth, near = model.growth(orbit, 1), report["r0"] * np.array([1 - TOLERANCE, 1 + TOLERANCE])
    # The growth rate falls as the divisor rises, so it has one root, wherever the search starts.
    root = optimize.newton(lambda divisor: model.growth(orbit, divisor), near[0], x1=near[1], rtol=TOLERANCE * 10)
    return {
        "R0": abs(report["r0"] / root - 1),
        "growth rate": abs(report["growth_rate"] * model.year - growth) / max(abs(growth), min(model.stages)),
        "disease-free state": max(abs(orbit - [report["disease_free"][name] for name in "SV"])) / sum(orbit),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=12)
    worst, failures = {}, 0
    for seed in range(parser.parse_args().count):
        random.seed(seed)
        model = draw()
        found = errors(model)
        worst = worst | {name: max(error, worst.get(name, 0)) for name, error in found.items()}
        if not all(error <= TOLERANCE for error in found.values()):
            failures += 1
            print(f"Seed {seed}: {found}\n{model.text()}")
    print("Seasons and campaigns, worst errors:", ", ".join(f"{name} {error:.1e}" for name, error in worst.items()))
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main())
