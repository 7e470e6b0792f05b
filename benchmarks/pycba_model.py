"""A continuous beam solved by PyCBA, which is under the AGPL and so is for benchmarks only."""

from pycba import BeamAnalysis

from benchmarks.problems import Answers, Problem

_FEWEST_POINTS = 4


def solve(problem: Problem) -> Answers:
    """Its nodes and members must be listed from left to right, and none may be fixed."""
    nodes, members, supports = (problem.structure[key] for key in ("nodes", "members", "supports"))
    beam = BeamAnalysis(
        L=[nodes[second][0] - nodes[first][0] for first, second in members],
        EI=[member["EI"] for member in members.values()],
        supports=[supports.get(name, "free") for name in nodes],
    )
    for load in problem.structure["loads"]:
        if "node" in load:
            beam.add_pl(list(nodes).index(load["node"]) + 1, -load["Fy"], 0)
        else:
            beam.add_udl(list(members).index(load["member"]) + 1, -load["wy"])
    beam.analyze(npts=_FEWEST_POINTS, check_stability=False)
    results = beam.beam_results
    reaction = results.R[list(supports).index(problem.support)]
    return reaction, results.D[2 * list(nodes).index(problem.node)]
