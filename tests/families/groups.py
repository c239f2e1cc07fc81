"""Holds random models with groups against their twins, written out here by loops, in every command and export."""

import csv
import json
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

RNOUGHT = Path("target/debug/rnought").resolve()
SEEDS = range(int(sys.argv[1]), int(sys.argv[2])) if len(sys.argv) > 2 else range(8)
# A group as a text writes it, and as a name has it.
AGES = [('"0-14"', "0-14"), ("adult", "adult"), ('"65+ (\'old\' %d)"', "65+ ('old' %d)")]


def twins(seed: int) -> tuple[str, str, list[str]]:
    """A model with groups, the same written out, and the names of its ages."""
    draw = random.Random(seed)
    ages, stages = AGES[: draw.randint(2, 3)], range(1, draw.randint(1, 3) + 1)
    each, last = range(len(ages)), stages[-1]

    def number(low: float, high: float) -> float:
        return round(draw.uniform(low, high), 3)

    contacts = [[number(0.05, 0.6) for _ in each] for _ in each]
    sizes, rate, treated = [draw.randint(300, 900) for _ in each], number(0.2, 0.5), [number(0.01, 0.1) for _ in each]
    pairs = [
        ("time 0 .. 20", ["time 0 .. 20"]),
        (f"strata a, b = {', '.join(age[0] for age in ages)}; strata k, j = 1 .. {last}", []),
        (f"state S[a] = {sizes}", [f"state S_{a} = {sizes[a]}" for a in each]),
        ("infected I[a, k] = if(k == 1, 5, 0)", [f"infected I_{a}_{k} = {5 * (k == 1)}" for a, k in product(each, stages)]),
        ("state R = 0; param mu = 0.02 in 0.01 .. 0.1", ["state R = 0; param mu = 0.02 in 0.01 .. 0.1"]),
        (f"param c[a, b] = {contacts} in 0 .. 2", [f"param c_{a}_{b} = {contacts[a][b]} in 0 .. 2" for a, b in product(each, each)]),
        (f"param g[k] = {rate}*k in 0.05 .. 3", [f"param g_{k} = {rate}*{k} in 0.05 .. 3" for k in stages]),
        (f"param u[a] = {treated} in 0 .. 1", [f"param u_{a} = {treated[a]} in 0 .. 1" for a in each]),
        ("let N[a] = S[a] + sum(k: I[a, k])", [f"let N_{a} = S_{a} + ({' + '.join(f'I_{a}_{k}' for k in stages)})" for a in each]),
        ("-> S[a] : 10", [f"-> S_{a} : 10" for a in each]),
        (
            "S[a] => I[a, 1] : S[a]*sum(b, j: c[a, b]*I[b, j]/j/N[b])",
            [f"S_{a} => I_{a}_1 : S_{a}*({' + '.join(f'c_{a}_{b}*I_{b}_{j}/{j}/N_{b}' for b, j in product(each, stages))})" for a in each],
        ),
        ("I[a, k] -> I[a, k + 1] : g[k]*I[a, k]", [f"I_{a}_{k} -> I_{a}_{k + 1} : g_{k}*I_{a}_{k}" for a, k in product(each, stages[:-1])]),
        (f"I[a, {last}] -> R : g[{last}]*I[a, {last}]", [f"I_{a}_{last} -> R : g_{last}*I_{a}_{last}" for a in each]),
        ("I[a, k] -> : (mu + u[a])*I[a, k]", [f"I_{a}_{k} -> : (mu + u_{a})*I_{a}_{k}" for a, k in product(each, stages)]),
        ("S[a] -> : mu*S[a]", [f"S_{a} -> : mu*S_{a}" for a in each]),
        ("R -> : mu*R", ["R -> : mu*R"]),
        ("output sick[a] = sum(k: I[a, k])", [f"output sick_{a} = {' + '.join(f'I_{a}_{k}' for k in stages)}" for a in each]),
    ]
    infected = " + ".join(f"I_{a}_{k}" for a, k in product(each, stages))
    optional = [
        ("S[a] -> S[a + 1] : 0.03*S[a]", [f"S_{a} -> S_{a + 1} : 0.03*S_{a}" for a in each[:-1]]),
        ("S[a] -> S[b] : 0.01*S[a]", [f"S_{a} -> S_{b} : 0.01*S_{a}" for a, b in product(each, each) if a != b]),
        ("total lost[a] : u[a]*sick[a]", [f"total lost_{a} : u_{a}*sick_{a}" for a in each]),
        ("noise S[a] -> I[a, 1] : 0.01*I[a, 1]", [f"noise S_{a} -> I_{a}_1 : 0.01*I_{a}_1" for a in each]),
        ("from 8.25 set c = 0.5*c", ["from 8.25 set " + ", ".join(f"c_{a}_{b} = 0.5*c_{a}_{b}" for a, b in product(each, each))]),
        ("at 5.25 move S[a] -> R : 0.2*S[a]", [f"at 5.25 move S_{a} -> R : 0.2*S_{a}" for a in each]),
        (
            "control u; minimize I + 500*sum(a: u[a]^2)",
            [f"control {', '.join(f'u_{a}' for a in each)}; minimize ({infected}) + 500*({' + '.join(f'u_{a}^2' for a in each)})"],
        ),
    ]
    pairs += [pair for pair in optional if draw.random() < 0.5]
    return "\n".join(pair[0] for pair in pairs), "\n".join(line for pair in pairs for line in pair[1]), [age[1] for age in ages]


def run(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], check=False, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, f"{command}: {done.stderr[-1500:]}"
    return done.stdout


def read(output: str) -> object:
    if output.startswith("{"):
        return json.loads(output)
    header, *rows = csv.reader(output.splitlines())
    return dict(zip(header, np.array(rows, dtype=float).T.tolist()))


def assert_alike(ours: object, theirs: object, ages: list[str], where: str) -> None:
    if isinstance(ours, dict):
        assert [flat(key, ages) for key in ours] == list(theirs), f"{where}: {list(ours)} and {list(theirs)}"
        ours, theirs = list(ours.values()), list(theirs.values())
    if isinstance(ours, list):
        assert len(ours) == len(theirs), where
        for own, other in zip(ours, theirs):
            assert_alike(own, other, ages, where)
    elif isinstance(ours, float):
        assert abs(ours - theirs) <= 1e-6 * abs(theirs) + 1e-9, f"{where}: {ours} and {theirs}"
    else:
        assert (flat(ours, ages) if isinstance(ours, str) else ours) == theirs, f"{where}: {ours} and {theirs}"


def flat(name: str, ages: list[str]) -> str:
    """`I[adult,2]` as `I_1_2`, in any text."""
    return re.sub(r"\[(.*?)\]", lambda found: "".join(f"_{ages.index(own) if own in ages else own}" for own in found[1].split(",")), name)


def check(seed: int) -> None:
    grouped, written_out, ages = twins(seed)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("grouped.epi", "twin.epi")]
        for path, text in zip(paths, (grouped, written_out)):
            path.write_text(text, encoding="utf-8")
        course = read(run(RNOUGHT, "run", paths[1], "c_0_1=0.7", "--points", 11))
        data = Path(folder, "data.csv")
        data.write_text("t,seen\n" + "".join(f"{t},{sick * (1.05 if t % 4 else 0.95)}\n" for t, sick in zip(course["t"], course["sick_0"])))
        commands = [
            ["run", "--points", "11", "c[0-14,adult]=0.7"],
            ["report"],
            ["compare", "--plan", "c[adult,0-14]=0.01,u[adult]=0.5", "--draws", "20"],
            ["target", "--free", "c[0-14,adult]", "--reach", f"sick[0-14]={course['sick_0'][1]}", "--at", "2"],
            ["ensemble", "--runs", "5", "--points", "3"],
            ["fit", data, "--as", "sick[0-14]", "--free", "c[0-14,adult],mu"],
            *[["control", "--points", "5"]] * ("control" in grouped),
        ]
        for name, *rest in commands:
            ours = read(run(RNOUGHT, name, paths[0], *rest))
            theirs = read(run(RNOUGHT, name, paths[1], *(flat(str(word), ages) for word in rest)))
            assert_alike(ours, theirs, ages, f"seed {seed}, {name}")

        expected = read(run(RNOUGHT, "run", paths[1], "--points", 11))
        scripts = {"python": ("model.py", [sys.executable]), "r": ("model.R", ["Rscript"]), "matlab": ("model.m", ["octave-cli", "-q"])}
        for target, (name, program) in {**scripts, "sbml": ("model.xml", [RNOUGHT, "run", "--points", 11])}.items():
            Path(folder, name).write_text(run(RNOUGHT, "export", paths[0], "--to", target, "--points", 11), encoding="utf-8")
            found = read(run(*program, Path(folder, name)))
            assert target == "sbml" or [flat(key, ages) for key in found] == list(expected), f"seed {seed}, {target}: {list(found)}"
            assert_alike(list(found.values()), list(expected.values()), ages, f"seed {seed}, {target}")
        Path(folder, "model.tex").write_text(run(RNOUGHT, "export", paths[0], "--to", "latex"), encoding="utf-8")
        run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", f"-output-directory={folder}", Path(folder, "model.tex"))


with ThreadPoolExecutor(2) as pool:
    list(pool.map(check, SEEDS))
print(f"{len(SEEDS)} models with groups agree with their twins.")
