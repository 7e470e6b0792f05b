"""What an author is told of slips in units, signs and words."""

import re

import pytest

import qgen
from qgen.exact import units
from qgen.exact.evaluation import Scope
from qgen.exact.number import as_fraction
from qgen.questions.advice import advice_on_template
from qgen.questions.template import built_in_names, load_template
from tests.support.authors import advice, as_toml, span
from tests.support.helpers import REFERENCE, run, write, write_exam


def beam_of(**properties):
    return span(members={"AB": {"type": "beam"} | properties})


def loaded(load, **properties):
    data = beam_of(EI=20000, **properties)
    return data | {"loads": [*data["loads"], load]}


ODD_SIZES = [
    (beam_of(E=200, I=2e-4), 'E = 200 has no unit, so it is read in kN/m^2.*"200 GPa"'),
    (beam_of(E=205000, I=2e-4), '"205000 N/mm^2"'),
    (beam_of(E=2e11, I=2e-4), '"2e+11 Pa"'),
    (beam_of(E="200 GPa", I=2e8), '"2e+08 mm^4"'),
    (beam_of(E="200 GPa", I=8500), '"8500 cm^4"'),
    (beam_of(E="200 GPa", I="200 mm^4"), "too small.*power of ten"),
    (beam_of(E="200 GPa", I=2e-4, A=4500), '"4500 mm^2"'),
    (beam_of(EI=4e13), '"4e+13 N mm^2"'),
    (beam_of(EI=20), '"20 MN m^2"'),
    (beam_of(EI=20000, EA=400), '"400 MN"'),
    (beam_of(EI="E*I") | {"parameters": {"E": 200, "I": 2e8}}, "Give E and I a 'unit'"),
    (beam_of(EI=20000, expansion=12), "12e-6"),
    (beam_of(EI=20000, depth=400), '"400 mm"'),
    (span(supports={"A": "fixed", "B": {"y": 5}}), '"5 kN/mm"'),
    (loaded({"member": "AB", "lack_of_fit": 3}, EA=1e6), '"3 mm"'),
    (loaded({"support": "B", "dy": -12}), '"-12 mm"'),
    (loaded({"member": "AB", "at": 2, "kink": 5}), '"5 mrad"'),
    (loaded({"member": "AB", "prestress": 900, "eccentricity": 150}), '"150 mm"'),
    (loaded({"member": "AB", "at": 2, "Fy": -40000}), '"-40000 N"'),
    (span(nodes={"A": [0, 0], "B": [6000, 0]}), '"6000 mm"'),
    (
        span(
            stages={"sunk": {"loads": [{"support": "B", "dy": -12}]}},
            parts=[{"ask": "Ry(B)", "stage": "sunk", "marks": 2}],
        ),
        "in the stage 'sunk', .*mm",
    ),
]


def says(words, text):
    """`.*` in `words` stands for anything."""
    return re.search(".*".join(map(re.escape, words.split(".*"))), text)


@pytest.mark.parametrize(("data", "words"), ODD_SIZES)
def test_a_size_that_no_structure_has(data, words, caplog):
    qgen.solve(data)
    assert says(words, caplog.text) and says(words, advice(data))


@pytest.mark.parametrize(
    "data",
    [
        # A steel rule, a long box girder, and a question in which stiffness plays no part.
        beam_of(E="200 GPa", I="2 mm^4", A="25 mm^2", depth="1 mm")
        | {"nodes": {"A": [0, 0], "B": [0.3, 0]}, "loads": [{"member": "AB", "wy": "-5 N/m"}]},
        beam_of(E="36 GPa", I=150, A=18, depth=9)
        | {"nodes": {"A": [0, 0], "B": [160, 0]}, "loads": [{"member": "AB", "wy": -450}]},
        beam_of(EI=1) | {"supports": {"A": "pin", "B": "roller"}},
    ],
)
def test_unusual_but_real_sizes_raise_nothing(data):
    assert advice(data) == ""


def test_an_open_section_may_be_very_soft_in_torsion():
    grid = {"kind": "grid", "loads": [{"member": "AB", "wz": -10}]}
    assert advice(beam_of(EI=20000, GJ=15) | grid | {"parts": [{"ask": "Rz(B)", "marks": 1}]}) == ""


@pytest.mark.parametrize("name", built_in_names())
def test_no_built_in_template_raises_a_warning(name):
    assert advice_on_template(load_template(name)) == ()


def test_no_reference_structure_raises_a_warning(caplog):
    for path in (paths := list(REFERENCE.glob("*.toml"))):
        qgen.solve(path)
    assert len(paths) > 20 and caplog.text == ""


def test_a_warning_reaches_the_author_once_in_every_command(tmp_path):
    data = beam_of(E="200 GPa", I="I") | {"parameters": {"I": {"choose": [1e8, 2e8, 3e8]}}}
    exam = write_exam(tmp_path, cantilever=as_toml(data))
    path = tmp_path / "cantilever.toml"
    for arguments in (
        ["solve", path],
        ["check", path, "--draws", 10],
        ["preview", path, "--no-pdf"],
        ["build", exam, "--count", 2, "--no-pdf"],
    ):
        said = run(*arguments, cwd=tmp_path).stderr
        assert said.count('add unit = "mm^4" to the parameter I') == 1, arguments


def test_a_modulus_that_leaves_no_draw_is_named_as_the_cause():
    data = beam_of(E=200, I="I") | {"parts": [{"ask": "rot(B)", "marks": 2}]}
    data["parameters"] = {"I": {"choose": [1e8, 2e8], "unit": "mm^4"}}
    with pytest.raises(qgen.InputError, match=r"E = 200 .* read in kN/m\^2.*GPa") as refusal:
        qgen.solve(data)
    assert "Change the ranges" not in str(refusal.value)


STEEL = beam_of(E="200 GPa", I="I", depth="300 mm")
STEEL["parameters"] = {"I": {"value": 1e8, "unit": "mm^4"}}


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ("abs(dy(AB, 3)) < 20", "read as 20 m. If it is in mm, write 20 mm"),
        ("20 > dy(AB, 2) - dy(AB, 3)", "write 20 mm"),
        ("abs(rot(B)) < 5", "write 5 mrad"),
        ("bending_stress(AB) > 20", "write 20 N/mm^2"),
        ("abs(M(AB, A)) < 90e6", "N mm"),
        ("I < 5e8", "write 5e+08 mm^4"),
    ],
)
def test_a_limit_that_lacks_its_unit(condition, words):
    assert words in advice(STEEL | {"require": [condition]})
    assert words in advice(STEEL | {"parts": [{"ask": "Ry(B)", "marks": 1, "require": condition}]})


@pytest.mark.parametrize(
    "condition",
    ["abs(dy(AB, 3)) < 0.02", "abs(dy(AB, 3)) < 6/250", "abs(dy(AB, 3)) < 1 m", "Ry(B) > 6"],
)
def test_a_limit_that_is_right_in_base_units_raises_nothing(condition):
    assert advice(STEEL | {"require": [condition, "I < 1e-3", "rot(B) > 0"]}) == ""


def designing(condition, load=None, given=10):
    return span(
        parameters={"w": {"value": given, "unit": "kN/m"}},
        loads=[load or {"member": "AB", "wy": "-w"}],
        parts=[{"find": "w", "such_that": condition, "marks": 4}],
    )


def test_a_bare_limit_on_a_design(caplog):
    assert "parts[1].such_that" in advice(designing("dy(AB, 3) = -10"))
    qgen.solve(designing("Ry(B) = 9") | {"parts": []}, find="w", such_that="dy(AB, 3) = -10")
    assert "write -10 mm" in caplog.text


@pytest.mark.parametrize("given", [10, 0])
def test_a_designed_load_that_reverses(given, caplog):
    """The middle of a propped cantilever drops by wL⁴/192EI."""
    data = designing("dy(AB, 3) = 10 mm", given=given)
    assert qgen.solve(data)["w"] == pytest.approx(-0.01 * 192 * 20000 / 6**4)
    for said in (caplog.text, advice(data)):
        assert says("-29.6 kN/m, so the load on AB has reversed.*positive upwards", said)
    assert advice(designing("dy(AB, 3) = -10 mm", given=given)) == ""


def test_a_negative_value_that_keeps_its_sense_raises_nothing():
    assert advice(designing("Ry(B) = 9", {"member": "AB", "wy": "w"}, given=-10)) == ""
    assert advice(designing("Ry(B) = 9", {"member": "AB", "wy": "-w - 8 kN/m"})) == ""


def test_a_load_that_reverses_for_one_student_in_many(tmp_path, caplog):
    data = designing("Ry(B) = R")
    data["parameters"]["R"] = {"choose": [*range(10, 69), -9], "unit": "kN"}
    assert advice(data) == ""
    exam = write_exam(tmp_path, cantilever=as_toml(data))
    qgen.build(exam, count=60, out=tmp_path / "out", pdf=False)
    assert says("for student S0.*-4 kN/m, so the load on AB has reversed", caplog.text)


def worded(text, ask, **more):
    return span(parts=[{"text": text, "ask": ask, "marks": 2} | more])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (worded("Find the deflection in inches.", "dy(AB, 3)"), "in inches.*asks for mm"),
        (worded(r"Find the slope at B, in $\mathrm{rad}$.", "rot(B)"), "in rad.*mrad"),
        (worded("Give the moment at A (kip-ft).", "M(AB, A)"), "in kip-ft.*kN m"),
        (worded("Find the moment at A, in N mm.", "M(AB, A)"), "in N mm"),
        (span(text="Give every answer in kips."), "in kips"),
        (worded("Find the drop, taking upwards as positive.", "dy(AB, 3)"), "takes upwards"),
        (worded("Find the rotation (positive clockwise).", "rot(B)"), "takes clockwise"),
        (worded("Find the moment at A. Hogging is positive.", "M(AB, A)"), "takes hogging"),
        (worded("Find the reaction at A.", "Ry(B)"), "a value at A.*Ry(B)"),
        (worded("Find the rotation of B.", "Ry(B)"), "a rotation"),
        (worded("Find the horizontal reaction at A.", "Ry(A)"), "horizontal"),
        (worded("Draw the shear force diagram.", "M(AB, A)", draw="moment"), "shear diagram"),
    ],
)
def test_words_that_ask_one_thing_beside_a_box_for_another(data, words, caplog):
    qgen.solve(data)
    assert says(words, caplog.text) and says(words, advice(data))


@pytest.mark.parametrize(
    "data",
    [
        worded("Find the deflection in mm, downwards positive.", "dy(AB, 3)"),
        worded("Dimensions are in metres. Find the deflection at midspan.", "dy(AB, 3)"),
        worded("Find the moment at A, in kNm. Hogging is negative.", "M(AB, A)"),
        worded("Find the rotation of B, counter-clockwise positive.", "rot(B)"),
        worded("By equating deflections, find the force in the prop at B.", "Ry(B)"),
        worded("Take moments about A to find what the prop carries.", "Ry(B)"),
        worded("Find the fixing moment at the wall.", "Rm(A)"),
        span(text="Take downward deflections as positive, and give them in inches."),
    ],
)
def test_words_that_agree_with_their_box_raise_nothing(data):
    assert advice(data) == ""


def test_the_instructions_of_an_exam_are_held_to_the_boxes_too(tmp_path, caplog):
    head = 'seed = 1\n[paper]\ninstructions = "Give all deflections in metres."\n'
    qgen.build(write_exam(tmp_path, head=head), count=1, out=tmp_path / "out", pdf=False)
    assert says("paper.instructions.*in metres.*dy(B) asks for mm", caplog.text)


POUND, FOOT = 0.45359237 * 9.80665 / 1000, 0.3048


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("2000 lb", units.FORCE, 2000 * POUND),
        ("3 kips", units.FORCE, 3000 * POUND),
        ("40 psf", units.STRESS, 40 * POUND / FOOT**2),
        ("1.5 klf", units.FORCE_PER_LENGTH, 1500 * POUND / FOOT),
        ("5 kip-ft", units.MOMENT, 5000 * POUND * FOOT),
        ("5 ft-lb", units.MOMENT, 5 * POUND * FOOT),
        ("7 kN-m^2", units.RIGIDITY, 7),
        ("2 ft - 1 ft", units.LENGTH, FOOT),
        ("3 millimetres", units.LENGTH, 0.003),
    ],
)
def test_the_units_of_engineers(text, dimension, expected):
    assert float(Scope().number(text, dimension)) == pytest.approx(expected, rel=1e-14)


def test_each_unit_that_was_read_before_keeps_its_size():
    compared = 0
    for name in units.ENGINEERING_UNITS.keys() - units.COMMON_UNITS.keys():
        try:
            before = units._from_pint(name)
        except qgen.InputError:
            continue
        now, compared = units.named_unit(name), compared + 1
        assert (as_fraction(now.size), now.dimension) == (
            as_fraction(before.size),
            before.dimension,
        )
    assert compared > 40


@pytest.mark.parametrize(
    "data",
    [
        beam_of(E="200 GPa", I=1e-4, A="2 b"),
        span(parameters={"a": {"value": 2, "unit": "furlong"}}),
        span(require=["abs(dy(AB, 3)) < 1 hand"]),
        span(parts=[{"ask": "M(AB, 2 pt)", "marks": 1}]),
        span(layouts={"odd": {"loads": [{"member": "AB", "wy": [0, "1 J/m^2"]}]}}),
    ],
)
def test_no_other_unit_is_read(data):
    for use in (qgen.solve, advice):
        with pytest.raises(qgen.InputError, match="unknown unit"):
            use(data)


@pytest.mark.parametrize(
    ("data", "cure"),
    [
        (span(parameters={"w": [5, 10, 15]}), "{ choose = [5, 10, 15] }"),
        (span(parts=[{"ask": "M(A)", "marks": 1}]), "Write M(AB, A)"),
        (span(parts=[{"ask": "dy(AB)", "marks": 1}]), "dy(AB, B)"),
        (
            span(parameters={"R": {"choose": [30], "unit": "kN"}}, require=["Ry(B) > R"]),
            "compares 22.5 kN with 30 kN",
        ),
        (
            span(parameters={"a": {"choose": [2], "unit": "m"}}, require=["1 m < a < 1.5 m"]),
            "compares 2 m with 1.5 m",
        ),
    ],
)
def test_a_refusal_names_its_cure(data, cure, tmp_path):
    result = run("solve", write(tmp_path / "own.toml", as_toml(data)))
    assert result.returncode == 1 and cure in result.stderr
