"""Writes SBML with random events, and holds what Rnought reads from it against libRoadRunner."""

import argparse
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import libsbml
import numpy as np
import roadrunner

RNOUGHT, END, ROWS = "target/debug/rnought", 97.3, 12
SPECIES = {"S": 990, "I": 10, "R": 0}
PARAMETERS = {"beta": 0.35, "gamma": 0.1, "waning": 0.03, "day": 20, "next": 11, "first_beta": 0, "double": 0}
# Few enough that events often share one. The first are true at the start.
# None mixes > and >= at one time: libRoadRunner takes those as one instant, and Rnought as two.
TRIGGERS = [
    *["time >= 0", "I > 2", "S > 100 || R > 900", "time >= day - 20"],
    *["time >= 20", "time >= day", "time > 25", "30 <= time", "time >= 20 && time < 40", "time >= next"],
    *["I > 40", "I > 40", "I < 25", "beta < 0.3", "gamma > 0.11", "xor(R > 150, time >= 55)", "!(S > 300)", "sin(time/5) > 0.5"],
]
CHANGES = {
    "beta": ["0.2", "0.8*beta", "first_beta", "0.25 + gamma", "piecewise(0.15, I > 60, 0.4)"],
    "gamma": ["0.12", "0.08", "0.05 + beta/7", "0.07 + rem(R, 7)/100"],
    "double": ["0.01", "double + gamma/10"],
    "S": ["0.9*S", "S + R/10"],
    "I": ["I + 17", "I/3", "1 + R/20"],
    "R": ["R + 0.1*S", "R + quotient(-R, 9)"],
    "town": ["1.1*town"],
}
IMMIGRATION = ["0", "piecewise(2, time < 15, 1, time < 45, 0)", "floor(time/30)", "ceil(time/30)*tanh(I/50)", "cosh(time/50)"]


def made(element, formula=None, **attributes):
    for key, value in attributes.items():
        getattr(element, f"set{key}")(value)
    if formula:
        element.setMath(libsbml.parseL3Formula(formula))
    return element


def document() -> str:
    sbml, in_amounts = libsbml.SBMLDocument(3, 2), random.random() < 0.5
    model = sbml.createModel()
    made(model.createCompartment(), Id="town", Size=random.choice([1, 2]), Constant=False, SpatialDimensions=3)
    for name, start in SPECIES.items():
        flags = {"HasOnlySubstanceUnits": in_amounts, "BoundaryCondition": False, "Constant": False}
        made(model.createSpecies(), Id=name, Compartment="town", InitialAmount=start, **flags)
    for name, value in PARAMETERS.items():
        made(model.createParameter(), Id=name, Value=value, Constant=False)
    if random.random() < 0.5:
        made(model.createInitialAssignment(), "beta", Symbol="first_beta")
        made(model.createInitialAssignment(), "waning/2", Symbol="double")
    flows = [("S", "I", "beta*S*I/(S + I + R)"), ("I", "R", "gamma*I"), ("R", "S", "(waning + double)*R")]
    for index, (source, target, rate) in enumerate([*flows, (None, "S", random.choice(IMMIGRATION))]):
        reaction = made(model.createReaction(), Id=f"r{index}", Reversible=False)
        if source:
            made(reaction.createReactant(), Species=source, Stoichiometry=1, Constant=True)
        made(reaction.createProduct(), Species=target, Stoichiometry=1, Constant=True)
        made(reaction.createKineticLaw(), rate if in_amounts else f"town*{rate}")
    # Of equal priorities, libRoadRunner draws one.
    for priority in random.sample(range(9), random.randint(1, 5)):
        event, trigger = made(model.createEvent(), Id=f"e{priority}", UseValuesFromTriggerTime=random.random() < 0.5), random.choice(TRIGGERS)
        made(event.createTrigger(), trigger, InitialValue=random.random() < 0.5, Persistent=random.random() < 0.5)
        made(event.createPriority(), str(priority))
        if "next" in trigger:
            made(event.createEventAssignment(), "next + 13", Variable="next")
        names = random.sample(list(CHANGES), random.randint(1, 2))
        for name in ["town"] if "town" in names else names:
            made(event.createEventAssignment(), random.choice(CHANGES[name]), Variable=name)
    return libsbml.writeSBMLToString(sbml)


def agrees(path: Path) -> bool:
    ours = subprocess.run([RNOUGHT, "run", path, "--until", str(END), "--points", str(ROWS)], check=False, capture_output=True, text=True)
    if ours.returncode:
        print(f"{path.name}: {ours.stderr}")
        return False
    runner = roadrunner.RoadRunner(str(path))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-11, 1e-12
    runner.integrator.maximum_time_step, runner.integrator.maximum_num_steps = 0.1, 1_000_000
    # libRoadRunner gives the first row before the events at the start.
    theirs = np.array(runner.simulate(0, END, ROWS, selections=list(SPECIES)))[1:]
    values = np.array([row.split(",")[1:] for row in ours.stdout.splitlines()[2:]], dtype=float)
    if not np.allclose(values, theirs, rtol=1e-5, atol=1e-4):
        print(f"{path.name}: off by {np.abs(values - theirs).max()}")
        return False
    return True


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", help="an existing folder for the files")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        paths = [Path(options.keep or scratch, f"events-{options.seed}-{index}.xml") for index in range(options.count)]
        for path in paths:
            random.seed(path.name)
            path.write_text(document())
        right = sum(map(agrees, paths))
    print(f"{right} of {len(paths)} SBML files with random events agree with libRoadRunner")
    sys.exit(right < len(paths))
