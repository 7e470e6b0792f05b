"""Figures are legible, and a paper gives all that its answers depend on."""

import math
import re
from itertools import pairwise, takewhile

import pytest

from qgen import InputError
from qgen.analysis.curves import LINEAR, Curve
from qgen.document import blocks, maths
from qgen.document.canvas import Canvas
from qgen.document.drawing import Drawing, Label, Line, Pen
from qgen.exact.number import rational, symbol
from qgen.exact.sampling import sampled
from qgen.explain.documents import Question
from qgen.explain.figures.pictures import problem_figure
from qgen.explain.statement import statement
from qgen.questions.template import built_in_names, load_template
from qgen.questions.variant import LAYOUT, Variant
from qgen.structure.writing import structure_mapping
from tests.support.figures import faults_in, labels_of
from tests.support.helpers import EVERY_LOAD
from tests.support.printed import as_arithmetic, calculated
from tests.support.variants import fair_variants, items_of

every_template = pytest.mark.parametrize("name", [*built_in_names(), EVERY_LOAD])
VARIANTS = 10
SCALES = (1, 1e3, 1e6, 1e-6, 1e12)
"""From base units to those of a paper: mm or mrad, mm², kN/mm² and mm⁴."""


def test_the_check_of_figures_can_fail():
    one = Label(5 + 5j, 4 + 2j, maths.Digits("1"))
    shapes = [Line([0, 10 + 10j], Pen(0.2)), one, Label(6 + 5.5j, 9 + 2j, maths.Digits("2"), 30)]
    faults = list(faults_in(Drawing(shapes, 0j, 9 + 9j, ""), 8))
    assert {"something is outside the frame", "1 is over a line", "2 is over 1"} <= set(faults)


def test_a_label_with_no_room_stands_off_on_a_leader():
    canvas = Canvas()
    for n in range(-8, 9):
        canvas.line([complex(n, -8), complex(n, 8)])
    for number in range(12):
        canvas.label(maths.Digits(f"10{number}"), [(complex(number - 6, 0), 1j)])
    drawing = canvas.finish("A comb")
    assert not list(faults_in(drawing, 100))
    assert sum(isinstance(shape, Line) for shape in drawing.shapes) > 17


def test_a_curve_in_symbols_follows_the_values_lent_to_them():
    curve = Curve({LINEAR: symbol("w")})
    for w in (2, 5):
        with sampled({"w": rational(w)}):
            assert curve.approximately_at(3) == 3 * w


def as_read(variant):
    """Every word and label of the question. What a student could only scale off is left out."""
    opening, parts = statement(variant, Question.of(variant).parts)
    found = [part.request for part in parts]
    for block in (*opening, *(each for part in parts for each in part.lead)):
        if isinstance(block, blocks.Figure):
            found += (x.content for panel in block.panels for x in labels_of(panel.drawing))
        else:
            found += block.rows if isinstance(block, blocks.Table) else [block.content]
    return " | ".join(maths.plain(x) or x for x in blocks.inlines(found))


def numbers_in(value, key=""):
    if isinstance(value, dict | list):
        for name, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers_in(each, name if isinstance(value, dict) else key)
    elif isinstance(value, int | float) and not isinstance(value, bool) and value:
        yield key, abs(value)


@every_template
def test_every_length_load_and_property_is_on_the_paper(name):
    for variant in fair_variants(name, VARIANTS):
        text = as_read(variant)
        written = re.findall(r"[0-9]+(?:[. ][0-9]+)*(?:×10\^−?[0-9]+)?", text)
        printed = [calculated(as_arithmetic(each, {})) for each in written]
        moves = any(
            item.asked.text.startswith(("d", "rot", "stress")) for item in items_of(variant)
        )
        before = takewhile(lambda step: not step.design, variant.steps)  # a found value is secret
        for case in {step.case for step in before if not step.case.symbols}:
            for key, value in data_of(case, stiff=moves):
                close = (math.isclose(value * k, x, rel_tol=1e-5) for k in SCALES for x in printed)
                assert any(close), (key, value, variant.picks)


def data_of(case, *, stiff):
    structure = case.structure
    data = structure_mapping(structure, float)
    for axis in (0, 1):
        places = sorted({round(point[axis], 9) for point in data["nodes"].values()})
        loads = [load for load in data["loads"] if load.keys() & {"at", "from", "to"}]
        if not loads:  # otherwise a load divides the chain, which the next test adds up
            yield from (("length", b - a) for a, b in pairwise(places))
    given = data["loads"][: len(structure.given_loads)] if structure.tendons else data["loads"]
    yield from (pair for pair in numbers_in(given) if pair[0] not in ("at", "from", "to"))
    yield from numbers_in(data["supports"])
    for member in structure.members.values() if stiff or case.solution.redundants else ():
        modulus = float(member.E or 1)
        yield from ((member.name, float(x) / modulus) for x in (member.EI, member.EA) if x)
        others = member.E, member.GAv, member.GJ, member.expansion, member.depth
        yield from ((member.name, float(x)) for x in others if x)


@every_template
def test_whatever_changes_an_answer_changes_the_paper(name):
    changed = 0
    for variant in fair_variants(name, VARIANTS)[:2]:
        text, key = as_read(variant), [repr(item.value) for item in items_of(variant)]
        for parameter, pick in variant.picks.items():
            picks = dict(variant.picks) | {parameter: abs(pick - 1)}
            try:
                other = (
                    Variant.picked(load_template(str(name)), picks)
                    if parameter != LAYOUT
                    else variant
                )
                differs = [repr(item.value) for item in items_of(other)] != key
            except (InputError, IndexError):  # the neighbouring value makes no structure
                continue
            assert not differs or as_read(other) != text, parameter
            changed += differs
    assert changed


@pytest.mark.parametrize("name", built_in_names())
def test_the_dimensions_add_up_to_the_structure(name):
    for variant in fair_variants(name, VARIANTS):
        with variant.in_numbers():
            labels = [maths.plain(x.content) for x in labels_of(problem_figure(variant.structure))]
            points = [[float(x) for x in point] for point in variant.structure.nodes.values()]
        # A length is in metres, or else a multiple of the symbol L.
        written = [x for x in labels if re.fullmatch(r"[0-9.]+ m|[0-9]*L", x)]
        lengths = [calculated(as_arithmetic(x, variant.sample)) for x in written]
        spans = (max(each) - min(each) for each in zip(*points, strict=True))
        assert sum(lengths) == pytest.approx(sum(spans))
        assert set(variant.structure.nodes) <= set(labels)
