"""From a question's bending moments to the diagram that a student is to draw."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from qgen.analysis.diagrams import Piece
from qgen.document import maths
from qgen.document.drawing import WHITE, Drawing, Pen
from qgen.document.svg import to_svg
from qgen.exact.number import ONE, Exact, Number, is_symbolic
from qgen.exact.terms import monomial, symbolic_terms
from qgen.explain.documents import Question
from qgen.explain.figures.fitting import fitted
from qgen.explain.figures.view import View
from qgen.explain.integrals import extent
from qgen.explain.numbers import datum, on_figure
from qgen.explain.wording import measured_from, node_says_enough
from qgen.practice.diagram import Diagram, Length, Ordinate, Outline
from qgen.questions.case import Case
from qgen.questions.conventions import bending_senses
from qgen.questions.items import Part
from qgen.structure.geometry import Arc
from qgen.structure.model import Member
from qgen.structure.quantities import at_end
from qgen.structure.writing import exactly

_ROOM, _HEIGHT, _STEPS = 84 + 40j, 22.0, 24
_NOISE, _DOT_RADIUS = 1e-9, 1.8
_ROUND_REACHES = (1.5, 2, 3, 5, 7.5, 10, 15)


def diagram_of(question: Question) -> Diagram | None:
    """For the part that asks for one, or else the first. None if there is nothing fit to draw."""
    parts = question.parts
    part = next((each for each in parts if each.table.draw == "moment"), parts[0])
    case, given = part.step.case, question.variant.in_stage(part.table.stage, {})
    if case.structure.nodes != given.structure.nodes:  # the outline would give a design away
        return None
    with case.in_numbers():
        final = case.solution.final
        pieces = {beam: final.diagram("M", beam) for beam in case.structure.beams}
        ends = [p.curve.at(s) for own in pieces.values() for p in own for s in (p.start, p.end)]
        terms = [x for own in pieces.values() for piece in own for x in piece.curve.terms.values()]
        unit = _common_factor([*ends, *(_middle(p) for own in pieces.values() for p in own)])
        return _Outliner(case, unit).diagram(part) if any(terms) and unit else None


def _middle(piece: Piece) -> Number:
    """Something with the symbols of its middle ordinate."""
    length = piece.end.t
    return sum((x * length**k for (k, n), x in piece.curve.terms.items() if k > 1 or n), 0 * ONE)


def _common_factor(values: list[Number]) -> Number | None:
    """The product of symbols of which every value is a plain multiple."""
    first = next((x for x in values if x), ONE)
    unit: Number = ONE
    if isinstance(first, Exact) and is_symbolic(first):
        top, bottom = (symbolic_terms(first.ring, x)[0] for x in (first.top, first.bottom))
        unit = monomial(top.powers) / monomial(bottom.powers)
    return None if any(is_symbolic(x / unit) for x in values) else unit


class _Outliner:
    def __init__(self, case: Case, unit: Number) -> None:
        self._structure, self._final, self._unit = case.structure, case.solution.final, unit
        self._ordinates: dict[str, Ordinate] = {}
        self._values: dict[str, float] = {}

    def diagram(self, part: Part) -> Diagram:
        view, drawing = self._figure()
        pieces = [(b, p) for b in self._structure.beams for p in self._final.diagram("M", b)]
        names = [f"s{number}" for number in range(1, len(pieces) + 1)]
        curves = {name: self._curve(piece) for name, (_, piece) in zip(names, pieces, strict=True)}
        greatest = max(abs(y) for curve in curves.values() for y in curve)
        curves = {n: [y * (abs(y) > _NOISE * greatest) for y in ys] for n, ys in curves.items()}
        # Round, and with room to spare, so that it tells little of the answer.
        decade = 10.0 ** math.floor(math.log10(greatest))
        reach = next(x * decade for x in _ROUND_REACHES if x * decade > 1.15 * greatest)
        lengths = [
            self._length(
                name,
                beam,
                piece,
                curves[name],
                list(self._course(view, drawing, beam, piece, reach)),
            )
            for name, (beam, piece) in zip(names, pieces, strict=True)
        ]
        outline = Outline(
            part=part.letter,
            is_asked=part.table.draw == "moment",
            factor="" if self._unit == 1 else str(exactly(self._unit)),
            symbols=tuple(part.step.case.symbols),
            unit="kN m" if self._unit == 1 else f"× {maths.plain(on_figure(self._unit))}",
            figure=to_svg(drawing),
            reach=reach,
            ordinates=list(self._ordinates.values()),
            lengths=lengths,
        )
        shapes = {name: _shape(*each) for name, each in zip(names, pieces, strict=True)}
        return Diagram(outline=outline, values=self._values, shapes=shapes, curves=curves)

    def _figure(self) -> tuple[View, Drawing]:
        views, room = [], (_HEIGHT + 5) * (1 + 1j)

        def draw(view: View) -> None:
            views.append(view)
            for node in filter(view.rays, self._structure.nodes):  # keeps its name clear of a dot
                view.circle(view.node(node), _DOT_RADIUS, Pen(0.1, WHITE))
            for beam in view.members:
                view.line(view.course(beam), Pen(0.6))
            view.leave_room(view.low - room, view.high + room)

        words = "The beams, on which your diagram is drawn. Its values are in the table below."
        drawing = fitted(self._structure, _ROOM, draw, words, self._structure.beams)
        return views[-1], drawing

    def _curve(self, piece: Piece) -> list[float]:
        moment, unit = piece.curve.approximated(), float(self._unit)
        return [moment(t) / unit for t in _steps(piece)]

    def _course(
        self, view: View, drawing: Drawing, beam: Member, piece: Piece, reach: float
    ) -> Iterator[tuple[float, float, float, float]]:
        scale = float(self._final.statics.paths[beam].scale)
        for t in _steps(piece):
            point, tangent = view.along(beam, t * scale)
            at, tension = point - drawing.corner, -view.across(tangent) * _HEIGHT / reach
            yield (
                round(at.real, 2),
                round(drawing.size.imag - at.imag, 2),
                tension.real,
                -tension.imag,
            )

    def _length(
        self,
        name: str,
        beam: Member,
        piece: Piece,
        curve: list[float],
        course: list[tuple[float, float, float, float]],
    ) -> Length:
        place, convention = extent(beam, piece), f"{bending_senses(beam)[0]} positive"
        start = self._end(beam, piece.start.distance, curve[0], convention, "just beyond")
        end = self._end(beam, piece.end.distance, curve[-1], convention, "just short of")
        middle = Ordinate(name=f"{name}m", place=f"At the middle of {place}", convention=convention)
        self._values[middle.name] = curve[_STEPS // 2]
        return Length(name=name, place=place, start=start, middle=middle, end=end, course=course)

    def _end(self, beam: Member, at: Number, value: float, convention: str, side: str) -> str:
        """Two lengths share an ordinate where no couple can come between them."""
        if not at or at == beam.length:
            node = beam.ends[bool(at)]
            shared = node_says_enough(at_end("M", beam, node), self._structure)
            place = f"At {node}" if shared else f"At {node}, in {beam.name}"
        else:
            pairs = pairwise(self._final.diagram("M", beam))
            before, after = next(pair for pair in pairs if pair[0].end.distance == at)
            jumps = before.curve.at(before.end) != after.curve.at(after.start)
            where = f"{maths.plain(datum(at, 'm'))} {measured_from(beam)}"
            place = f"In {beam.name}, {side if jumps else 'at'} {where}"
        fresh = Ordinate(name=f"m{len(self._ordinates) + 1}", place=place, convention=convention)
        name = self._ordinates.setdefault(place, fresh).name
        self._values.setdefault(name, value)
        return name


def _steps(piece: Piece) -> list[float]:
    start, end = float(piece.start.t), float(piece.end.t)
    return [start + (end - start) * n / _STEPS for n in range(_STEPS + 1)]


def _shape(beam: Member, piece: Piece) -> str:
    if isinstance(beam.shape, Arc) and any(n for _, n in piece.curve.terms):
        return "sine"
    return ("straight", "straight", "parabola", "cubic")[min(piece.curve.degree, 3)]
