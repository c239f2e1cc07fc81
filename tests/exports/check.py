"""Runs each export with the real tool, and holds it against `rnought run`. Also holds a fit against SciPy's."""

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import libsbml
import numpy as np
import roadrunner
from scipy import integrate, optimize, stats

RNOUGHT = Path("target/debug/rnought").resolve()
MODELS = [
    *sorted(Path("solver/catalog/models").glob("*.epi")),
    *sorted(Path("tests/exports").glob("*.epi")),
    "#v=1&model=treatment-immigrants&until=60&set=k1:0.6,S:50000&change=k1:x2:10,beta1:0.1:20.5:30",
]
SCRIPTS = {"python": ("model.py", [sys.executable]), "r": ("model.R", ["Rscript"]), "matlab": ("model.m", ["octave-cli", "-q"])}
# Their runs stop half way, and so must the scripts.
STOPPING = {"nan-flow", "hidden-nan"}
# SBML cannot tell a simulator how long its steps may be.
LONGEST_STEPS = {"pulses": 0.1, "campaigns": 0.005}


def run(*command, folder=None, fails=False):
    # As on Windows, where Python's output is not UTF-8 unless the script says so.
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, check=False, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace")
    assert (done.returncode != 0) == fails, f"{command}: {done.stdout[-1500:]}{done.stderr[-1500:]}"
    return done.stdout


def table(text):
    header, *rows = text.splitlines()
    return header, np.array([row.split(",") for row in rows], dtype=float)


def difference(values, expected):
    assert values.shape == expected.shape, f"{values.shape} values, for {expected.shape}"
    return (np.abs(values - expected) / (np.abs(expected) + 1e-3 * np.abs(expected).max(axis=0) + 1e-300)).max()


def in_state(rows, sbml):
    """The classes and the totals. At the very time of a setting, SBML's outputs are those after it, and ours before."""
    classes, totals = sbml.count("<species "), sbml.count("<rateRule ")
    return np.hstack([rows[:, 1 : 1 + classes], rows[:, rows.shape[1] - totals :]])


def check_exports(model):
    stops = Path(model).stem in STOPPING
    header, expected = table(run(RNOUGHT, "run", model, fails=stops))
    worst = 0
    with tempfile.TemporaryDirectory() as folder:

        def export(target, name):
            Path(folder, name).write_text(run(RNOUGHT, "export", model, "--to", target), encoding="utf-8")
            return name

        for target, (name, program) in SCRIPTS.items():
            own_header, values = table(run(*program, export(target, name), folder=folder, fails=stops))
            error = difference(values, expected)
            assert own_header == header and error < 1e-6, f"{model} in {target}: {own_header}, off by {error}"
            worst = max(worst, error)
        run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", export("latex", "model.tex"), folder=folder)
        sbml = Path(folder, export("sbml", "model.xml"))
        assert difference(table(run(RNOUGHT, "run", sbml, fails=stops))[1], expected) < 1e-6, f"{model}, opened again"
        text = sbml.read_text(encoding="utf-8")
        # As if another tool had changed it, so that the events themselves are read.
        sbml.write_text(re.sub("<source>.*</source>", "", text, flags=re.DOTALL), encoding="utf-8")
        if "<source>" in text:
            values = table(run(RNOUGHT, "run", sbml))[1]
            assert difference(in_state(values, text), in_state(expected, text)) < 1e-6, f"{model}, opened without its text"
        return worst, text, None if stops else expected


def check_in_roadrunner(model, text, expected):
    runner = roadrunner.RoadRunner(text)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-11, 1e-16
    runner.integrator.maximum_num_steps = 1_000_000
    runner.integrator.maximum_time_step = LONGEST_STEPS.get(Path(model).stem, 0)
    species, totals = runner.model.getFloatingSpeciesIds(), re.findall('<rateRule variable="(.*?)"', text)
    values = np.array(runner.simulate(0, expected[-1, 0] - expected[0, 0], len(expected), selections=species + totals))
    error = difference(values, in_state(expected, text))
    assert error < 1e-6, f"{model} in libRoadRunner: off by {error}"


def check_sbml(model, text):
    document = libsbml.readSBMLFromString(text)
    # The language has no units, so none are exported.
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.checkConsistency()
    errors = [document.getError(index) for index in range(document.getNumErrors())]
    errors = [error.getMessage() for error in errors if error.getSeverity() >= libsbml.LIBSBML_SEV_ERROR]
    assert not errors, f"{model}: {errors}"


def check_fit():
    days = np.arange(5.0, 101, 5)

    def infected(values):
        beta, gamma, first = values

        def slopes(_, y):
            new = beta * y[0] * y[1] / (999 + first)
            return [-new, new - gamma * y[1]]

        return integrate.solve_ivp(slopes, (0, 100), [999, first], t_eval=days, method="DOP853", rtol=1e-12, atol=1e-12).y[1]

    data = infected([0.4, 0.15, 3]) * np.exp(0.1 * np.random.default_rng(1).standard_normal(len(days)))
    losses = {"plain": lambda y: y - data, "weighted": lambda y: (y - data) / np.sqrt(data), "log": lambda y: np.log(y / data)}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data.csv")
        path.write_text("t,I\n" + "".join(f"{day},{value}\n" for day, value in zip(days, data)))
        for name, loss in losses.items():
            ours = json.loads(run(RNOUGHT, "fit", "sir", path, "--free", "beta,gamma,I", "--loss", name))
            theirs = optimize.least_squares(lambda x, loss=loss: loss(infected(x)), [0.3, 0.1, 1], "3-point", ([0, 0.01, 0], [1, 1, 100]), ftol=1e-14, xtol=1e-14)
            freedom = len(days) - 3
            half = stats.t.ppf(0.975, freedom) * np.sqrt(np.diag(np.linalg.inv(theirs.jac.T @ theirs.jac)) * 2 * theirs.cost / freedom)
            np.testing.assert_allclose(list(ours["parameters"].values()), theirs.x, rtol=1e-5)
            np.testing.assert_allclose(list(ours["intervals"].values()), np.transpose([theirs.x - half, theirs.x + half]), rtol=1e-4)


# Models named on the command line are checked in place of the usual ones.
MODELS = sys.argv[1:] or MODELS
with ThreadPoolExecutor(2) as pool:
    for model, (worst, sbml, expected) in zip(MODELS, pool.map(check_exports, MODELS)):
        check_sbml(model, sbml)
        if expected is not None:
            check_in_roadrunner(model, sbml, expected)
        print(f"{model}: within {worst:.1e}")
check_fit()
print("The fits agree with SciPy's.")
