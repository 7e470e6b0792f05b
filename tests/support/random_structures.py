"""Random structures, as mappings in the shape of a structure file."""

import math
from fractions import Fraction

LETTERS = "ABCDEFGHJK"
GRID = [(x, y) for x in range(0, 7) for y in range(0, 5)]


def random_structure(chance, *, plain=False, linear=False):
    """A frame grown from a fixed foot, so always stable, with random extras.

    `plain` keeps to what PyNite can model. `linear` leaves out cables.
    """
    points = chance.sample(GRID, chance.randint(2, 5))
    nodes = dict(zip(LETTERS, points, strict=False))
    names = list(nodes)
    members, supports = {}, {"A": "fixed"}
    for place, name in enumerate(names[1:], 1):
        ends = [chance.choice(names[:place]), name]
        chance.shuffle(ends)
        members["".join(ends)] = _beam(chance, nodes, ends, plain)
    for _ in range(chance.randint(0, 2)):
        _add_link(chance, nodes, members, plain, linear)
    for name in chance.sample(names[1:], min(len(names) - 1, chance.randint(0, 2))):
        supports[name] = _support(chance, plain)
    data = {"nodes": nodes, "members": members, "supports": supports}
    return data | {"loads": [_load(chance, data, plain) for _ in range(chance.randint(1, 4))]}


def random_truss(chance, *, cables=False):
    """Triangles built out from two pins, with up to three further diagonals."""
    while True:
        nodes = dict(zip(LETTERS, chance.sample(GRID, chance.randint(3, 6)), strict=False))
        names, pairs = list(nodes), []
        for place, name in enumerate(names[2:], 2):
            a, b = chance.sample(names[:place], 2)
            (ax, ay), (bx, by), (x, y) = nodes[a], nodes[b], nodes[name]
            if (ax - x) * (by - y) != (ay - y) * (bx - x):
                pairs += [a + name, b + name]
        if len(pairs) == 2 * (len(names) - 2):
            break

    members = {pair: {"type": "bar", "EA": chance.randint(1, 9) * 10_000} for pair in pairs}
    spare = [a + b for a in names for b in names if a < b and a + b not in members]
    for pair in chance.sample(spare, min(len(spare), 3)):
        members[pair] = {"type": "cable" if cables else "bar", "EA": 25_000}
    loads = [
        {"node": name, "Fx": chance.randint(-40, 40), "Fy": chance.randint(-40, 40)}
        for name in names[2:]
    ]
    loads.append({"member": chance.choice(list(members)), "lack_of_fit": 0.002})
    return {
        "nodes": nodes,
        "members": members,
        "supports": {"A": "pin", "B": "pin"},
        "loads": loads,
    }


def random_grid(chance, *, plain=False):
    """A grid grown from a fixed foot, with random links, supports and loads."""
    frame = random_structure(chance, plain=plain, linear=True)
    members = {
        name: {key: value for key, value in member.items() if key != "EA"}
        | {"GJ": chance.randint(1, 9) * 2000}
        for name, member in frame["members"].items()
        if member["type"] == "beam"
    }
    kinds = ["pin", "fixed", {"z": 3000}, {"z": "fixed", "rotx": "fixed"}, {"roty": 9000}]
    supports = {name: chance.choice(kinds) for name in frame["supports"]} | {"A": "fixed"}
    keys = {"Fx": "Mx", "Fy": "Fz", "M": "My", "dx": "rotx", "dy": "dz", "rot": "roty"}
    keys |= dict.fromkeys(("wx", "wy", "wn"), "wz")
    loads = [
        {keys.get(key, key): value for key, value in load.items()}
        for load in frame["loads"]
        if load.get("member") in (None, *members) and "lack_of_fit" not in load
    ]
    return frame | {"kind": "grid", "members": members, "supports": supports, "loads": loads}


def _beam(chance, nodes, ends, plain):
    beam = {"type": "beam", "EI": chance.randint(1, 9) * 5000, "expansion": 1e-5, "depth": 0.4}
    if plain or chance.random() < 0.5:
        beam["EA"] = chance.randint(1, 9) * 100_000
    if not plain and chance.random() < 0.3:
        beam["GAv"] = chance.randint(1, 9) * 20_000
    if not plain and chance.random() < 0.25:
        (ax, ay), (bx, by) = (nodes[end] for end in ends)
        lean = Fraction(chance.choice([-2, -1, 0, 1, 2]), 2)
        centre = (ax + bx + lean * (ay - by)) / 2, (ay + by + lean * (bx - ax)) / 2
        beam |= {"centre": centre, "turn": chance.choice(["cw", "ccw"])}
    return beam


def _add_link(chance, nodes, members, plain, linear):
    kind = chance.choice(["beam", "bar"] if plain or linear else ["beam", "bar", "cable", "cable"])
    ends = chance.sample(
        list(nodes), chance.randint(2, min(3, len(nodes))) if kind == "cable" else 2
    )
    if any(set(ends) == set(name) for name in members):
        return
    if kind == "beam":
        hinges = chance.sample(ends, chance.randint(0, 2))
        members["".join(ends)] = _beam(chance, nodes, ends, plain) | {"hinges": hinges}
    else:
        members["".join(ends)] = {"type": kind, "EA": 40_000, "expansion": 1e-5}


def _support(chance, plain):
    usual = ["pin", "roller", "fixed", {"x": "fixed"}, {"y": 3000}, {"x": 2000, "rot": 9000}]
    sloping = [{"roller": chance.choice([30, -45, 20])}, {"y": "fixed", "rot": "fixed"}]
    return chance.choice(usual if plain else usual + sloping)


def _load(chance, data, plain):
    def size():
        return chance.randint(-20, 20)

    name = chance.choice(list(data["members"]))
    member = data["members"][name]
    kinds = ["node"] + ["point", "spread", "spread"] * (member["type"] == "beam")
    if not plain:
        kinds += ["misfit", "heat", "movement"] + ["kink", "gradient"] * (member["type"] == "beam")
    chord = math.dist(data["nodes"][name[0]], data["nodes"][name[1]])
    near, far = (round(chord * share, 1) for share in (chance.uniform(0.1, 0.4), 0.8))
    at = near if plain else chance.choice([near, far, name[0], name[1]])
    match chance.choice(kinds):
        case "node":
            return {
                "node": chance.choice(list(data["nodes"])),
                "Fx": size(),
                "Fy": size(),
                "M": size(),
            }
        case "point":
            return {"member": name, "at": at, "Fx": size(), "Fy": size(), "M": size()}
        case "spread":
            key = chance.choice(["wx", "wy"] if plain else ["wx", "wy", "wn"])
            load = {"member": name, key: chance.choice([size(), [size(), size()]])}
            if not plain and key != "wn" and chance.random() < 0.4:
                load["projected"] = True
            return load | chance.choice([{}, {"from": near, "to": far}])
        case "misfit":
            return {"member": name, "lack_of_fit": size() / 10_000}
        case "heat":
            return {"member": name, "temperature": size()}
        case "gradient":
            return {"member": name, "temperature": {"top": size(), "bottom": size()}}
        case "kink":
            return {"member": name, "at": at, "kink": size() / 10_000}
    return {"support": "A", "dx": size() / 10_000, "dy": size() / 10_000, "rot": size() / 10_000}


def every_quantity(structure):
    """Of a structure that has been read."""
    kind = structure.kind
    texts = [f"{each}({node})" for node in structure.supports for each in kind.reactions]
    for node in structure.nodes:
        texts += [f"{each}({node})" for each in kind.movements[: 2 + structure.has_rotation(node)]]
    for name, member in structure.members.items():
        texts += [f"N({name})"] * (not structure.is_grid)
        if member.type == "beam":
            places = (*member.ends, 0.55)
            texts += [f"{x}({name}, {at})" for x in kind.actions for at in places]
            texts += [f"{x}({name}, 0.55)" for x in kind.movements]
            texts += [f"Mmax({name})", f"Mmin({name})"]
        if member.type != "cable":
            texts += [f"{kind.movements[2]}({name}, {end})" for end in member.ends]
    return texts
