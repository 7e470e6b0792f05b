"""The values by which a drawing is marked, where the author names none."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from qgen.errors import InputError
from qgen.exact.evaluation import Written
from qgen.exact.number import is_symbolic, total
from qgen.exact.signs import known_sign
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.questions.items import Item, Part
from qgen.questions.scales import share_of_greatest
from qgen.questions.schema import DIAGRAM_ACTIONS, Drawn
from qgen.structure.derived import Askable
from qgen.structure.geometry import Arc
from qgen.structure.model import Structure
from qgen.structure.quantities import EXTREMES, FAMILIES, MemberQuantity, NodeQuantity, at_end

_VISIBLE_SHARE = 0.05
_MARKS_FOR_TWO_MOVEMENTS = 5


def check_drawable(drawn: Drawn | None, structure: Structure) -> None:
    if drawn in DIAGRAM_ACTIONS and DIAGRAM_ACTIONS[str(drawn)] not in structure.kind.actions:
        where = "a grid" if structure.is_grid else "a plane structure"
        raise InputError(f"{where} has no {drawn} diagram. Draw another.")


def salient_values(
    drawn: Drawn | None, sample: Sequence[Case], taken: Sequence[str] = (), marks: float = math.inf
) -> list[str]:
    """The values that fix a diagram, less those that are usually tiny or always repeat another.

    `taken` is what other parts ask of the same structure. One of those is asked again only if
    the diagram has nothing else, and the template is then not fit for a paper.
    """
    features = _showing(_candidates(drawn, sample[0]), sample)
    if not features:
        raise InputError(
            f"the {drawn} diagram has no value to mark. Add 'ask' to say what to give."
        )
    chosen = [x for x in features if not any(_gives_away(y, x, sample) for y in taken)]
    if not chosen and drawn == "moment":
        middles = _showing(_midspan_moments(sample[0]), sample)
        chosen = [x for x in middles if not any(_gives_away(y, x, sample) for y in taken)][:1]
    if not chosen:
        chosen = [x for x in features if not any(_is_same(y, x, sample) for y in taken)]
    kept: list[str] = []
    for text in chosen or features:
        if not any(_repeats(text, other, sample) for other in kept):
            kept.append(text)
    if drawn == "deflected":
        return _greatest_movements(kept, sample, 2 if marks >= _MARKS_FOR_TWO_MOVEMENTS else 1)
    return kept


def identity(asked: Askable | Design) -> object:
    """The same for two spellings of one quantity, such as N(AB) and N(AB, A)."""
    if isinstance(asked, NodeQuantity):
        return asked.kind, asked.node
    if not isinstance(asked, MemberQuantity):
        return "".join(asked.text.split())
    if asked.kind == "N" and asked.member.type != "beam":
        return asked.kind, asked.member.name, None
    if asked.end is not None and FAMILIES[asked.kind] == "translation":
        return asked.kind, asked.end
    return asked.kind, asked.member.name, repr(asked.at)


def repeats_in(parts: Sequence[Part]) -> Iterator[tuple[int, int, str]]:
    """Each quantity that is asked twice of one structure, after the indices of its two parts."""
    earlier: list[tuple[int, Item]] = []
    for index, part in enumerate(parts):
        if part.table.find:
            continue
        for item in part.items:
            for first, other in earlier:
                same_case = other.case is item.case
                if same_case and _is_same(other.asked.text, item.asked.text, [item.case]):
                    yield first, index, item.asked.text
                    break
            earlier.append((index, item))


def _is_same(text: str, other: str, sample: Sequence[Case]) -> bool:
    a, b = sample[0].asked(text), sample[0].asked(other)
    if identity(a) == identity(b):
        return True
    if not (isinstance(a, MemberQuantity) and isinstance(b, MemberQuantity)):
        return False
    # Where a beam runs on through B, M(AB, B) and M(BC, B) are both "the bending moment at B".
    at_one_node = a.kind == b.kind == "M" and a.end is not None and a.end == b.end
    through = at_one_node and len(sample[0].structure.rigid_members_at(str(a.end))) == 2
    return through and _repeats(text, other, sample)


def _gives_away(taken: str, text: str, sample: Sequence[Case]) -> bool:
    """Whether they are of one kind, and always of one size."""
    a, b = sample[0].asked(taken), sample[0].quantity(text)
    alike = isinstance(a, NodeQuantity | MemberQuantity) and FAMILIES[a.kind] == FAMILIES[b.kind]
    return alike and _repeats(text, taken, sample)


def _showing(candidates: Iterable[str], sample: Sequence[Case]) -> list[str]:
    found = []
    for text in candidates:
        with suppress(InputError):  # an extreme that symbols leave open
            if _shows(text, sample):
                found.append(text)
    return found


def _greatest_movements(texts: list[str], sample: Sequence[Case], count: int) -> list[str]:
    """Each takes a calculation of its own, and a sketch needs few to give it a scale."""
    choices = [text for text in texts if not text.startswith("rot")] or texts
    if sample[0].symbols:
        return choices[:count]
    sizes = {text: sum(abs(float(case.value(text))) for case in sample) for text in choices}
    greatest = sorted(choices, key=sizes.__getitem__, reverse=True)[:count]
    return [text for text in choices if text in greatest]


def _midspan_moments(case: Case) -> Iterator[str]:
    """Written in the file's own terms, so that each is the middle of its beam in every draw."""
    for beam in case.structure.beams:
        if isinstance(beam.shape, Arc):
            continue
        start, end = (case.file.nodes[node] for node in beam.ends)
        runs = [_difference(b, a) for a, b in zip(start, end, strict=True) if a != b]
        if len(runs) == 2:
            yield f"M({beam.name}, sqrt({runs[0]}^2 + {runs[1]}^2)/2)"
        elif known_sign(total(beam.shape.chord), case.structure.positive) == 1:
            yield f"M({beam.name}, {runs[0]}/2)"
        else:
            yield f"M({beam.name}, -{runs[0]}/2)"


def _difference(first: Written, second: Written) -> str:
    a, b = (x if re.fullmatch(r"[\w.]+", str(x)) else f"({x})" for x in (first, second))
    return str(a) if second == 0 else f"({a} - {b})"


def _candidates(drawn: Drawn | None, case: Case) -> Iterator[str]:
    structure, names = case.structure, case.structure.kind
    if drawn == "deflected":
        shifts, turns = (
            names.movements[: names.translations],
            names.movements[names.translations :],
        )
        rigid = (each for each in structure.restraints if each.stiffness is None)
        # A support that holds a freedom moves as the question says, so that would be a gift.
        held = {
            (names.movements[names.axes.index(x.axis)], x.node)
            for x in rigid
            if x.axis in names.axes
        }
        joints = filter(structure.rigid_members_at, structure.nodes)
        places = [(kind, node) for node in structure.nodes for kind in shifts]
        places += ((kind, node) for node in joints for kind in turns)
        yield from (f"{kind}({node})" for kind, node in places if (kind, node) not in held)
        return
    kind, couples = DIAGRAM_ACTIONS[str(drawn)], set(names.point_loads[names.translations :])
    for beam in structure.beams:
        yield at_end(kind, beam, beam.ends[0]).text
        for load in case.file.loads if kind == "M" else ():
            point = load.given().intersection(names.point_loads)
            if load.member == beam.name and point and not point & couples:
                yield f"M({beam.name}, {load.at})"
        yield at_end(kind, beam, beam.ends[1]).text
    if kind == "M":
        yield from (f"{extreme}({beam.name})" for beam in structure.beams for extreme in EXTREMES)
    elif kind == "N":
        yield from (f"N({m.name})" for m in structure.ties)


def _shows(text: str, sample: Sequence[Case]) -> bool:
    """Whether it is a feature of the diagram in most variants."""

    def shows(case: Case) -> bool:
        quantity = case.quantity(text)
        if (
            isinstance(quantity, MemberQuantity)
            and quantity.kind in EXTREMES
            and not case.solution.peak(quantity).stationary
        ):
            return False
        if case.symbols:
            return bool(case.value(text))
        return share_of_greatest(case, quantity) >= _VISIBLE_SHARE

    return 2 * sum(map(shows, sample)) >= len(sample)


def _repeats(text: str, other: str, sample: Sequence[Case]) -> bool:
    def same_size(case: Case) -> bool:
        a, b = case.value(text), case.value(other)
        if is_symbolic(a) or is_symbolic(b):
            return a in (b, -b)
        return math.isclose(abs(float(a)), abs(float(b)))

    return all(map(same_size, sample))
