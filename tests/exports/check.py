"""Runs each export with the real tool, and holds it against `rnought run`. Also holds a fit against SciPy's."""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import libsbml
import numpy as np
from scipy import integrate, optimize, stats

RNOUGHT = Path("target/debug/rnought").resolve()
MODELS = [
    *sorted(Path("solver/catalog/models").glob("*.epi")),
    *sorted(Path("tests/exports").glob("*.epi")),
    "#v=1&model=treatment-immigrants&until=60&set=k1:0.6,S:50000&change=k1:x2:10,beta1:0.1:20.5:30",
]
SCRIPTS = {"python": ("model.py", [sys.executable]), "r": ("model.R", ["Rscript"]), "matlab": ("model.m", ["octave-cli", "-q"])}


def run(*command, folder=None):
    done = subprocess.run(command, check=False, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, f"{command}: {done.stdout[-1500:]}{done.stderr[-1500:]}"
    return done.stdout


def table(text):
    header, *rows = text.splitlines()
    return header, np.array([row.split(",") for row in rows], dtype=float)


def check_exports(model):
    header, expected = table(run(RNOUGHT, "run", model))
    scale = np.abs(expected) + 1e-3 * np.abs(expected).max(axis=0) + 1e-300
    worst = 0
    with tempfile.TemporaryDirectory() as folder:

        def export(target, name):
            Path(folder, name).write_text(run(RNOUGHT, "export", model, "--to", target))
            return name

        for target, (name, program) in SCRIPTS.items():
            own_header, values = table(run(*program, export(target, name), folder=folder))
            error = (np.abs(values - expected) / scale).max()
            assert own_header == header and error < 1e-6, f"{model} in {target}: {own_header}, off by {error}"
            worst = max(worst, error)
        run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", export("latex", "model.tex"), folder=folder)
        return worst, run(RNOUGHT, "export", model, "--to", "sbml")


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


with ThreadPoolExecutor(2) as pool:
    for model, (worst, sbml) in zip(MODELS, pool.map(check_exports, MODELS)):
        check_sbml(model, sbml)
        print(f"{model}: within {worst:.1e}")
check_fit()
print("The fits agree with SciPy's.")
