"""Holds what `rnought formulas` prints against SymPy, against the papers' own formulas, and against `rnought report`."""

import json
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import sympy
from families import FAMILIES

RNOUGHT = "target/debug/rnought"
FUNCTIONS = {"sqrt": sympy.sqrt, "max": sympy.Max, "min": sympy.Min, "exp": sympy.exp, "cos": sympy.cos, "pi": sympy.pi}
FUNCTIONS["choose"] = lambda condition, then, otherwise: sympy.Piecewise((then, condition), (otherwise, True))
CATALOG = Path("solver/catalog")
MODELS = [*sorted(CATALOG.glob("*/*.epi")), Path("solver/tests/models/hiv-tb.epi")]
# What has no closed form. All else must have one.
NO_ENDEMIC = {"sia", "sir", "vaccination", "hiv-tb", "hiv-groups", "seir-ages", "measles"}
NO_R0 = {"seir-ages", "measles"}
NO_BOUND = {"treatment-immigrants", "vertical-immigrants", "ethiopia"}

OPENING = {"D1": "k1 + theta + delta1 + mu - p1 - (1 - epsilon)*phi", "D2": "k2 + delta2 + mu - p2"}
ETHIOPIA = {"D1": "theta + u1 + k1 + delta1 + mu - p1 - (1 - epsilon)*phi", "D2": "u2 + k2 + delta2 + mu - p2"}
ETHIOPIA |= {"D3": "k3 + delta3 + mu"} | {f"A{n}": f"beta{n}*Q1/(Q1 + Q2) + sigma" for n in (1, 2, 3)}
MEDIA = {"G": "(1 + eta1*sigma/(mu + rho) + eta2*sigma*rho*(1 - q)/((mu + rho)*(mu + delta)))"}
EDUCATION = {"K1": "k1 - epsilon1*u", "K2": "k2 - epsilon2*u"}
TESTING = "Lambda*(R - 1)*(mu + nu)*(mu + rho)/((mu + rho + delta)*((mu + rho)*(mu + nu)*R - rho*nu))"
# Model, result, the printed formula with its abbreviations, and what it takes for the two to be the same. R is our R₀.
PRINTED = [
    ("treatment-immigrants", "r0", "(D2*(beta1 + sigma) + theta*(beta2 + sigma))/(D1*D2)", OPENING, None),
    ("treatment-immigrants", "disease_free.S", "Q0/mu", {}, None),
    # It takes N to be Q₀/μ, which is so only with no infected arrivals and no deaths from AIDS.
    ("treatment-immigrants", "endemic.I1", "Q0/D1*(1 - 1/R)", OPENING, {"p1": 0, "p2": 0, "phi": 0, "alpha": 0}),
    ("ethiopia", "r0", "A1/D1 + A2*theta/(D1*D2) + A3*(theta*u2 + u1*D2)/(D1*D2*D3)", ETHIOPIA, None),
    # It leaves out the return from AIDS to treatment.
    ("sita", "r0", "(c1*beta1*(k + mu) + c2*beta2*delta1)/((delta1 + delta2 + mu - (1 - epsilon)*phi)*(k + mu))", {}, {"nu": 0}),
    ("pre-aids-arc", "r0", "beta1/(delta1 + delta2 + delta3 + d)", {}, None),
    ("pre-aids-arc", "population_bound", "Q0/d", {}, None),
    ("media-campaign", "r0", "c*beta*K/(mu + sigma)*G", MEDIA, None),
    ("media-campaign", "population_bound", "K", {}, None),
    # Γ multiplies only βc there. It must multiply the whole divisor, so they agree only with no campaign.
    ("media-campaign", "endemic.I1", "mu*(R - 1)/(alpha*mu + beta*c*G)", MEDIA, {"alpha": 0}),
    ("testing-abstinence", "r0", "beta_c*(mu + rho + theta + (f*phi1 + (1 - f)*phi2)*delta)/((mu + rho + theta)*(mu + delta + rho))", {}, None),
    ("testing-abstinence", "endemic.I1", TESTING, {}, None),
    ("treatment-education", "endemic.S", "((mu + K1)*(mu + K2 + alpha) - alpha*K1)/(beta*(c - epsilon0*u)*(mu + K2 + alpha + b*K1))", EDUCATION, None),
    ("treatment-noise", "r0", "c*beta*K*(mu + k2 + alpha + b*k1)/((mu + k1)*(mu + k2) + mu*alpha)", {}, None),
]


def ask(command, path, values=None):
    pairs = [f"{name}={value!r}" for name, value in (values or {}).items()]
    return json.loads(subprocess.run([RNOUGHT, command, path, *pairs], capture_output=True, check=True).stdout)


def symbol(name):
    return sympy.Symbol(re.sub(r'[\s"]', "", name), positive=True)


def read(text, known=None):
    """An expression of the language, with exact numbers."""
    names = {}

    def spelled(match):
        if match[0] in FUNCTIONS:
            return match[0]
        names[f"x{len(names)}"] = (known or {}).get(match[0], symbol(match[0]))
        return f"x{len(names) - 1}"

    text = re.sub(r"(?<![\d.])\b[A-Za-z]\w*(\[[^\]]*\])?", spelled, text.replace("if(", "choose(")).replace("^", "**")
    return sympy.sympify(text, FUNCTIONS | names, rational=True)


def equations(text):
    """The classes, the infected, and the rates of new infections and of all flows, for a model with no groups."""
    lines = [re.sub(r'"[^"]*"|#.*', "", line).strip() for line in text.splitlines()]
    classes = [line.split()[1] for line in lines if line.startswith(("state ", "infected "))]
    infected = [line.split()[1] for line in lines if line.startswith("infected ")]
    known, new, slopes = {}, dict.fromkeys(classes, 0), dict.fromkeys(classes, 0)
    for name, value in (match.groups() for line in lines if (match := re.match(r"(?:let|output) (\w+) *= (.*)", line))):
        known[name] = read(value, known)
    for source, arrow, target, rate in (match.groups() for line in lines if (match := re.match(r"(\w*) *([-=]>) *(\w*) *: (.*)", line))):
        if source:
            slopes[source] -= read(rate, known)
        if target:
            slopes[target] += read(rate, known)
            new[target] += read(rate, known) * int(arrow == "=>")
    return classes, infected, new, slopes


def is_zero(expression):
    return sympy.cancel(sympy.together(expression)) == 0


def point(values):
    return {symbol(name): sympy.Float(value, 40) for name, value in values.items()}


def is_close(formula, number, scale=0.0, tolerance=1e-7):
    return abs(complex(formula) - number) <= tolerance * max(abs(number), scale)


def against_sympy(path, forms, sets):
    classes, infected, new, slopes = equations(path.read_text())
    free = {symbol(name): read(forms["disease_free"][name]) for name in classes}
    yield "the disease-free state is at rest", all(is_zero(sympy.sympify(slope).subs(free)) for slope in slopes.values())
    for name, rates in (("F", new), ("V", {row: new[row] - slopes[row] for row in infected})):
        matrix = sympy.Matrix([rates[row] for row in infected]).jacobian([symbol(column) for column in infected])
        ours = sympy.Matrix([[read(entry) for entry in row] for row in forms[name]])
        yield name, all(is_zero(entry) for entry in matrix.subs(free) - ours)
    r0 = read(forms["r0"])
    for at in map(point, sets):
        f, v = (np.array([[float(read(entry).xreplace(at)) for entry in row] for row in forms[name]]) for name in "FV")
        yield "r0", is_close(r0.xreplace(at), max(abs(np.linalg.eigvals(f @ np.linalg.inv(v)))))
        for name, index in forms["indices"].items():
            exact = (symbol(name) * r0.diff(symbol(name)) / r0).xreplace(at)
            yield f"the index of {name}", is_close(read(index).xreplace(at), float(exact), 1, 1e-12)
        if forms["endemic"]:
            state = {symbol(name): read(value).xreplace(at) for name, value in forms["endemic"].items()}
            size = sum(abs(value) for value in state.values())
            yield "the endemic state is at rest", all(abs(slope.xreplace(at | state)) < 1e-25 * size for slope in slopes.values())
        if forms["population_bound"]:
            bound, total = read(forms["population_bound"]).xreplace(at), sum(slopes.values())
            # Hosts and vectors are bounded apart.
            is_one = path.stem != "host-vector"
            for _ in range(20 * is_one):
                shares = [random.random() ** 4 for _ in classes]
                state = {symbol(name): bound * share / sum(shares) for name, share in zip(classes, shares)}
                yield "the total cannot pass its bound", sympy.sympify(total).xreplace(at | state) <= 1e-12 * bound
            yield "the bound holds the disease-free state", sum(free.values()).xreplace(at) <= bound * (1 + 1e-12)


def against_report(path, forms, values):
    report, at = ask("report", path, values), point(values)
    if forms["r0"]:
        yield "r0 is that of report", is_close(read(forms["r0"]).xreplace(at), report["r0"])
    for key, numbers, scale in (("indices", report["sensitivity"], 1), ("disease_free", report["disease_free"], 0)):
        for name, formula in (forms[key] or {}).items():
            if formula:
                yield f"{key}.{name} is that of report", is_close(read(formula).xreplace(at), numbers[name], scale, 1e-6)
    if forms["endemic"] and report["r0"] > 1.001:
        [found] = report["endemic"]
        for name, formula in forms["endemic"].items():
            if formula:
                size = 1e-6 * sum(value or 0 for value in found["state"].values())
                yield f"endemic.{name} is that of report", is_close(read(formula).xreplace(at), found["state"][name], size, 1e-6)


def against_papers(path, forms):
    for model, key, printed, short, special in PRINTED:
        if model == path.stem:
            first, _, second = key.partition(".")
            known = {name: read(value) for name, value in short.items()} | {"R": read(forms["r0"])}
            ratio = read(forms[first][second] if second else forms[first]) / read(printed, known)
            at = {name: sympy.Rational(random.randint(1, 999), 1000) for name in ratio.free_symbols}
            yield f"{key} is as printed", (ratio.xreplace(at) == 1) == (special is None)
            if special:
                yield f"{key} differs as explained", ratio.xreplace(at | {symbol(name): 0 for name in special}) == 1


def check_built_in(path):
    random.seed(19)
    forms, name = ask("formulas", path), path.stem
    checks = [(f"{key} is found", (forms[key] is None) == (name in none)) for key, none in (("r0", NO_R0), ("endemic", NO_ENDEMIC), ("population_bound", NO_BOUND))]
    if name != "measles":
        written = dict(re.findall(r"param (\w+) *= *([\d.e-]+)", path.read_text()))
        elements = {key: 1e5 if key.startswith("size") else 0.5 for key in ask("report", path)["sensitivity"]}
        own = elements | {key: float(value) for key, value in written.items()}
        sets = [{key: value * random.uniform(0.85, 1) for key, value in own.items()} for _ in range(2)]
        checks += [check for values in sets for check in against_report(path, forms, values)]
        if "strata" not in path.read_text():
            checks += [*against_sympy(path, forms, sets), *against_papers(path, forms)]
    return name, checks


def check_random(seed):
    random.seed(seed)
    family = FAMILIES[seed % len(FAMILIES)]
    model = family()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.epi")
        path.write_text(model.text())
        forms = ask("formulas", path)
        checks = list(against_report(path, forms, {"beta": model.beta * random.uniform(0.7, 1.3)})) if model.infected else []
    return f"{family.__name__} {seed}", checks


def main():
    with ProcessPoolExecutor(2) as pool:
        results = [*pool.map(check_built_in, MODELS), *pool.map(check_random, range(45))]
    faults = sorted({f"{name}: {what}" for name, checks in results for what, holds in checks if not holds})
    with_r0 = sum(any(what.startswith("r0 is that") for what, _ in checks) for _, checks in results[len(MODELS) :])
    print(f"{sum(len(checks) for _, checks in results)} checks of formulas, with an R₀ for {with_r0} random models", *faults, sep="\n")
    sys.exit(bool(faults) or with_r0 < 15)


if __name__ == "__main__":
    main()
