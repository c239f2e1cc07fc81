"""Puts random models to the command, to the page's questions and to SciPy, and prints where they disagree."""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
from families import FAMILIES
from scipy import optimize
from scipy.integrate import solve_ivp
from switching import NAMES, SWITCHING, UNTIL

RNOUGHT, PAGE = "target/debug/rnought", "target/debug/examples/page"


def jacobian(slopes, x):
    return np.array([slopes(0, x + 1e-30j * unit).imag * 1e30 for unit in np.eye(len(x))]).T


def integrate(model, until, rtol):
    slopes = model.slopes()
    exact = {"jac": lambda _, x: jacobian(slopes, x)} if model.infected else {}
    start = [float(x) for x in model.start().values()]
    run = solve_ivp(slopes, (0, until), start, "LSODA", rtol=rtol, atol=1e-12, max_step=model.longest_step, **exact)
    assert run.success, run.message
    return run.y[:, -1]


def every_equilibrium(model):
    """Given the force of infection the equations are linear, so the equilibria are the roots of one function of it."""
    names = list(model.free)

    def state(force):
        slopes, nobody = replace(model, lets={"force": repr(float(force))}).slopes(), np.zeros(len(names))
        return np.linalg.solve(jacobian(slopes, nobody), -slopes(0, nobody))

    def excess(force):
        return eval(model.lets["force"], {"beta": model.beta}, dict(zip(names, state(force)))) / force - 1

    forces = np.geomspace(1e-12, model.beta, 400)
    signs = np.sign([excess(force) for force in forces])
    crossings = [(forces[i], forces[i + 1]) for i in np.flatnonzero(signs[1:] != signs[:-1])]
    states = [state(optimize.brentq(excess, *ends, xtol=1e-300)) for ends in crossings]
    return sorted(states, key=lambda x: -sum(x[names.index(name)] for name in model.infected))


def expectations(model):
    """What SciPy says. A key that is left out is not known."""
    names, free = list(model.free), np.array(list(model.free.values()), float)
    expected = {"trajectory": integrate(model, model.until, 1e-10)}
    if not model.infected:
        return expected
    block = np.ix_(*[[names.index(name) for name in model.infected]] * 2)
    f, v = jacobian(model.slopes(("=>",)), free)[block], -jacobian(model.slopes(("->",)), free)[block]
    r0 = max(abs(np.linalg.eigvals(f @ np.linalg.inv(v))))

    def growth_at(beta):
        return max(np.linalg.eigvals(jacobian(replace(model, beta=beta).slopes(), free)[block]).real)

    expected |= {"r0": r0, "growth_rate": growth_at(model.beta)}
    expected["thresholds"] = [optimize.brentq(growth_at, 0, 10)] if growth_at(10) > 0 else []
    if model.has_one_force:
        expected["endemic"] = every_equilibrium(model)
    # The other families have one endemic state above the threshold. A long run that comes to rest is at it.
    elif r0 > 1.05 and max(abs(model.slopes()(0, settled := integrate(model, 2e4, 1e-9)))) < 1e-11 * sum(free):
        expected["endemic"] = [settled]
    if "endemic" in expected:
        # A closed group conserves its size, which adds an eigenvalue of zero.
        tops = [max(np.linalg.eigvals(jacobian(model.slopes(), state)).real) for state in expected["endemic"]]
        expected["stable"] = [top < 1e-8 for top in tops]
    return expected


def of_command(model, path):
    report = json.loads(subprocess.run([RNOUGHT, "report", path], capture_output=True, check=True).stdout)
    return {
        "trajectory": [report["trajectory"][name][-1] for name in model.free],
        "r0": report["r0"],
        "growth_rate": report["growth_rate"],
        "thresholds": report["thresholds"]["beta"],
        "endemic": [[found["state"][name] for name in model.free] for found in report["endemic"]],
        "stable": [found["stable"] for found in report["endemic"]],
    }


def of_page(model, path):
    page, steady = json.loads(subprocess.run([PAGE, path], capture_output=True, check=True).stdout)
    verdict, sign = page["verdict"], {"TakesHold": 1, "DiesOut": -1}.get(page["verdict"]["regime"])
    return {
        "trajectory": [values[-1] for values in page["paths"]["Ok"]["classes"]],
        "r0": verdict["r0"].get("Ok"),
        "growth_rate": sign and sign * np.log(2) / verdict["doubling_time"],
        # The page's range takes in the present value.
        "thresholds": [value for value in page["curve"]["thresholds"] if value < 10],
        "endemic": [each["state"] for each in steady["endemic"]],
        "stable": [each["stability"] == "Stable" for each in steady["endemic"]],
    }


def agree(found, expected, floor):
    found = np.array(found, dtype=float)
    return found.shape == np.shape(expected) and np.allclose(found, expected, rtol=1e-5, atol=floor)


def check_switching(model, path):
    """Every class and total at every row from the command, and the classes at the end on the page."""
    expected = model.solve(list(range(0, UNTIL + 1, 10)))
    printed = subprocess.run([RNOUGHT, "run", path, "--points", str(len(expected))], capture_output=True, check=False, text=True)
    header, *rows = [line.split(",") for line in printed.stdout.splitlines()] or [[]]
    is_right = header[1:] == NAMES and agree([row[1:] for row in rows], expected, 1e-5)
    page = json.loads(subprocess.run([PAGE, path], capture_output=True, check=True).stdout)[0]
    is_right_on_page = agree([values[-1] for values in page["paths"]["Ok"]["classes"]], expected[-1, :4], 1e-3)
    faults = ["run from the command"] * (not is_right) + ["run on the page"] * (not is_right_on_page)
    if faults:
        print(f"{path.name}: {', '.join(faults)}")
    return faults, 0


def disagreements(job):
    family, seed, index, folder = job
    random.seed(f"{family.__name__} {seed} {index}")
    model, path = family(), Path(folder, f"{family.__name__}-{seed}-{index}.epi")
    path.write_text(model.text())
    if family in SWITCHING:
        return check_switching(model, path)
    expected, everyone = expectations(model), sum(model.free.values())
    floors = {"trajectory": 1e-7 * everyone, "endemic": 1e-11 * everyone if model.has_one_force else 1e-7 * everyone}
    faults = [
        f"{key} {where}"
        for where, found in [("from the command", of_command(model, path)), ("on the page", of_page(model, path))]
        for key in sorted(expected.keys() & found.keys())
        if not agree(found[key], expected[key], floors.get(key, 1e-9))
    ]
    if faults:
        print(f"{path.name}, {len(model.free)} classes: {', '.join(faults)}")
    return faults, len(expected.get("endemic", []))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=25, help="models of each family")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", help="an existing folder for the models' files")
    parser.add_argument("--only", nargs="+", metavar="FAMILY", help="the names of the families to try")
    options = parser.parse_args()
    families = [family for family in FAMILIES + SWITCHING if not options.only or family.__name__ in options.only]
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        jobs = [(family, options.seed, index, options.keep or scratch) for family in families for index in range(options.count)]
        results = list(pool.map(disagreements, jobs))
    failed, counts = sum(bool(faults) for faults, _ in results), [count for _, count in results]
    print(f"{len(jobs) - failed} of {len(jobs)} agree; {counts.count(1)} have one endemic state, and {counts.count(2)} two")
    sys.exit(failed > 0)
