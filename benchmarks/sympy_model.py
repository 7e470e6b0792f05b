"""A continuous beam solved exactly by SymPy's `Beam`."""

from sympy import Rational
from sympy.physics.continuum_mechanics.beam import Beam

from benchmarks.problems import Answers, Problem


def solve(problem: Problem) -> Answers:
    """It must start at x = 0 and have one EI. `Beam` takes upwards as positive, as we do."""
    structure = problem.structure
    x = {name: Rational(point[0]) for name, point in structure["nodes"].items()}
    (EI,) = {member["EI"] for member in structure["members"].values()}
    beam = Beam(max(x.values()), EI, 1)
    reactions = {
        name: beam.apply_support(x[name], kind) for name, kind in structure["supports"].items()
    }
    for load in structure["loads"]:
        if "node" in load:
            beam.apply_load(load["Fy"], x[load["node"]], -1)
        else:
            first, second = load["member"]
            beam.apply_load(load["wy"], x[first], 0, end=x[second])
    beam.solve_for_reaction_loads(*reactions.values())
    deflection = beam.deflection().subs(beam.variable, x[problem.node])
    return beam.reaction_loads[reactions[problem.support]], deflection
