"""The formula sheet. The engine integrates every entry, so none can be mistyped."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextvars import Context
from functools import cache

from qgen.analysis.curves import CONSTANT, COS, LINEAR, SIN, Curve, Station
from qgen.analysis.diagrams import Piece
from qgen.analysis.table_shapes import SHAPE_NAMES, outline
from qgen.document import maths
from qgen.document.blocks import Block, Heading, Lines, Paragraph, Table, Text, phrase
from qgen.document.notation import tex
from qgen.exact.number import ONE, PI, ZERO
from qgen.explain.expressions import Printer
from qgen.explain.figures.icons import labelled_shape
from qgen.explain.integrals import written_out
from qgen.explain.shapes import in_letters, named_formula, simpson, trapezium_formula
from qgen.explain.working import Working

_START, _END = Station(ZERO, ZERO), Station(ONE, ONE)
_TRAPEZIUM = Curve({CONSTANT: ONE, LINEAR: -ONE / 2})
_COLUMNS = (
    ("rectangle", True, outline("rectangle")),
    ("triangle", True, outline("triangle")),
    ("triangle", False, Curve({LINEAR: ONE})),
    ("trapezium", True, _TRAPEZIUM),
)
_SIN, _COS, _THETA, _ONE = (Curve({key: ONE}) for key in (SIN, COS, LINEAR, CONSTANT))
_INTEGRANDS = {
    r"\sin\theta": _SIN,
    r"\cos\theta": _COS,
    r"\sin^2\theta": _SIN * _SIN,
    r"\cos^2\theta": _COS * _COS,
    r"\sin\theta\cos\theta": _SIN * _COS,
    r"(1-\cos\theta)^2": (_ONE - _COS) * (_ONE - _COS),
    r"(1-\sin\theta)^2": (_ONE - _SIN) * (_ONE - _SIN),
    r"(1-\cos\theta)\sin\theta": (_ONE - _COS) * _SIN,
    r"\theta\sin\theta": _THETA * _SIN,
    r"\theta\cos\theta": _THETA * _COS,
}
_LIMITS = Station(PI / 2, PI / 2, ZERO, ONE), Station(PI, PI, -ONE, ZERO)


@cache
def formula_sheet() -> Sequence[Block]:
    """The same for everyone, so it is made apart from any style or question."""
    return Context().run(tuple, _blocks())


def _blocks() -> Iterator[Block]:
    yield Heading(1, "Formula sheet")
    yield Heading(2, "Product integrals")
    opening = (
        "Each entry is the integral of the product of two diagrams over a length $l$. Ordinates "
        "keep their signs. A half parabola is level at $j$, and a spandrel is level at its zero."
    )
    yield Paragraph(phrase(opening), leads_in=True)
    header = [labelled_shape(Piece(_START, _END, curve), "k", name) for name, _, curve in _COLUMNS]
    names = [*SHAPE_NAMES[:2], "trapezium", *SHAPE_NAMES[2:]]
    yield Table("lcccc", ["", *header], [_products(name) for name in names])
    rule = "For any parabola against a straight line, use #1 (Simpson’s rule), with $m$ midway."
    yield Paragraph(phrase(rule, simpson("1m2")(in_letters)))
    yield Heading(2, "Integrals round a circular arc")
    yield Paragraph(phrase(r"On an arc of radius $R$, $ds=R\,d\theta$."), leads_in=True)
    limits: list[Text] = [["0 to ", tex(each)] for each in (r"\pi/2", r"\pi")]
    rows = [_integrated(tex(source), curve) for source, curve in _INTEGRANDS.items()]
    yield Table("llrr", [tex(r"f(\theta)"), tex(r"\int f\,d\theta"), *limits], rows)


def _products(name: str) -> list[Text]:
    curve = _TRAPEZIUM if name == "trapezium" else outline(name)
    formulas = (
        trapezium_formula(other, near=near)
        if name == "trapezium"
        else named_formula(name, other, near=near)
        for other, near, _ in _COLUMNS
    )
    icon = labelled_shape(Piece(_START, _END, curve), "j", name)
    return [Lines([icon, name]), *(formula(in_letters) for formula in formulas)]


def _integrated(name: maths.Math, curve: Curve) -> list[Text]:
    show, exact = Working(5, exact=True), Printer(5, exact=True, inline=True)
    primitive = written_out(curve.antiderivative(), maths.Letter("θ"), show)
    return [name, primitive, *(exact(curve.integral(_START, limit)) for limit in _LIMITS)]
