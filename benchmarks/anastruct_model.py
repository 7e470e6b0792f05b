"""A problem solved by anaStruct, which is under the GPL and so is for benchmarks only."""

from anastruct import SystemElements

from benchmarks.problems import Answers, Problem

_NEARLY_RIGID = 1e12


def solve(problem: Problem) -> Answers:
    structure, system = problem.structure, SystemElements(invert_y_loads=False)
    elements, nodes = {}, {}
    for name, member in structure["members"].items():
        ends = [structure["nodes"][end] for end in name]
        if member["type"] == "beam":
            elements[name] = system.add_element(ends, EA=_NEARLY_RIGID, EI=member["EI"])
        else:
            elements[name] = system.add_truss_element(ends, EA=member["EA"])
    for name, point in structure["nodes"].items():
        nodes[name] = system.find_node_id(point)
    supports = {
        "fixed": system.add_support_fixed,
        "pin": system.add_support_hinged,
        "roller": system.add_support_roll,
    }
    for name, kind in structure["supports"].items():
        supports[kind](nodes[name])
    for load in structure["loads"]:
        if "node" in load:
            system.point_load(nodes[load["node"]], load.get("Fx", 0), -load.get("Fy", 0))
        else:
            system.q_load(-load["wy"], elements[load["member"]], direction="y")
    # Its fastest way: no check of stability, and no diagrams along the members.
    system.solve(naked=True)
    system.post_processor.node_results_elements()
    system.post_processor.node_results_system()
    support, node = (system.node_map[nodes[name]] for name in (problem.support, problem.node))
    return support.Fy, node.uy
