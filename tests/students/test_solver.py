"""The simulated students' own solver, and their slips, against values from elsewhere."""

import ast
from fractions import Fraction

import pytest
import sympy

from benchmarks.fairness.papers import exact, plain_loads, plain_structure
from benchmarks.students import slips
from benchmarks.students.diagrams import MIDDLE, START
from benchmarks.students.notebook import Line, Notebook
from benchmarks.students.quantities import DOWNWARDS, read_quantity
from benchmarks.students.question import Stage
from benchmarks.students.statics import Statics
from benchmarks.students.structure import Load, Structure
from benchmarks.students.working import Working
from qgen.solving import solved_variant
from tests.support.helpers import ANSWERS, REFERENCE, ROOT


@pytest.mark.parametrize("name", ANSWERS)
def test_the_reference_answers(name):
    variant = solved_variant(REFERENCE / f"{name}.toml", 0, {})
    values = {symbol: 2 + 0.5 * number for number, symbol in enumerate(variant.file.symbols)}
    case = variant.with_values({symbol: exact(value) for symbol, value in values.items()})
    redundants = [read_quantity(each.text) for each in case.solution.redundants]
    loads = list(plain_loads(case, {}))
    stage = Stage(Statics(plain_structure(case), redundants, loads), loads)
    working = Working("", stage, slips.Slip(), Notebook(), None)
    for text, expected in ANSWERS[name]["ask"].items():
        quantity = read_quantity(text)
        sign = -1 if quantity.name in DOWNWARDS else 1
        expected = float(sympy.sympify(expected, locals=values))
        assert sign * working.value(quantity) == pytest.approx(expected, rel=1e-6), text


L, W, P, EI, EA = 6, 10, 30, 7000, 9000
SPAN_LOAD = Load("w", {"member": "AB", "wy": -W})
TIP_LOAD = Load("P", {"node": "B", "Fy": -P})
HANGER = {"type": "cable", "ends": ["B", "C"], "EA": EA}
TIP_FLEXIBILITY, STRETCH = L**3 / (3 * EI), 2 / EA
GAP = W * L**4 / (8 * EI) + P * TIP_FLEXIBILITY


def hung_cantilever(slip, figures=None):
    structure = Structure(
        {
            "nodes": {"A": [0, 0], "B": [L, 0], "C": [L, 2]},
            "members": {"AB": {"type": "beam", "ends": ["A", "B"], "EI": EI}, "BC": HANGER},
            "supports": {"A": "fixed", "C": "pin"},
        }
    )
    loads = [SPAN_LOAD, TIP_LOAD]
    stage = Stage(Statics(structure, [read_quantity("N(BC)")], loads), loads)
    working = Working("", stage, slip, Notebook(), figures)
    return lambda text: working.value(read_quantity(text))


def wrong_ordinate(system, station, factor):
    return slips.WrongOrdinate(system, "", (slips.Ordinate("AB", 0, "M", station),), factor)


@pytest.mark.parametrize(
    ("slip", "gap", "flexibility"),
    [
        (slips.Slip(), GAP, TIP_FLEXIBILITY + STRETCH),
        (slips.WrongLoads(("w",), 0), P * TIP_FLEXIBILITY, TIP_FLEXIBILITY + STRETCH),
        (slips.WrongLoads(("P",), -1), GAP - 2 * P * TIP_FLEXIBILITY, TIP_FLEXIBILITY + STRETCH),
        (slips.NoStretch("BC"), GAP, TIP_FLEXIBILITY),
        # wL² for wL²/2 at the root adds a triangle of that height.
        (slips.MisplacedResultant("w", 1), GAP + W * L**4 / (6 * EI), TIP_FLEXIBILITY + STRETCH),
        (wrong_ordinate("unit N(BC)", START, 2), 2 * GAP, 4 * TIP_FLEXIBILITY + STRETCH),
        (
            wrong_ordinate("the loads", MIDDLE, 2),
            GAP - W * L**4 / (24 * EI),
            TIP_FLEXIBILITY + STRETCH,
        ),
        (
            slips.WrongTerm(Line(frozenset({"unit N(BC)"}), "N in BC"), 1.5),
            GAP,
            TIP_FLEXIBILITY + 1.5 * STRETCH,
        ),
        (
            slips.WrongCoefficient("triangle by triangle", Fraction(1, 2)),
            GAP + (W * L**2 / 2 + P * L) * L**2 / (6 * EI),
            1.5 * TIP_FLEXIBILITY + STRETCH,
        ),
    ],
    ids=str,
)
def test_a_slip_gives_its_closed_form_and_is_carried_through(slip, gap, flexibility):
    value = hung_cantilever(slip)
    assert value("flexibility(1, 0)") == pytest.approx(-gap)
    assert value("flexibility(1, 1)") == pytest.approx(flexibility)
    assert value("N(BC)") == pytest.approx(gap / flexibility)
    superposed = value("released(M(AB, A))") + gap / flexibility * value("unit(M(AB, A))")
    assert value("M(AB, A)") == pytest.approx(superposed)


def test_terms_are_rounded_before_they_are_added():
    value = hung_cantilever(slips.Slip(), figures=4)
    assert value("term(flexibility(1, 1), AB)") == 0.01029
    assert value("term(flexibility(1, 1), BC)") == 0.0002222
    assert value("flexibility(1, 1)") == 0.01051
    assert value("N(BC)") == round(0.54 / 0.01051, 2) != round(GAP / (TIP_FLEXIBILITY + STRETCH), 2)


def test_the_students_import_nothing_from_qgen():
    modules = []
    for path in (ROOT / "benchmarks" / "students").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                modules.append(node.module)
            elif isinstance(node, ast.Import):
                modules += [alias.name for alias in node.names]
    assert "numpy" in modules
    assert [x for x in modules if x.startswith(("qgen", "benchmarks.fairness"))] == []
