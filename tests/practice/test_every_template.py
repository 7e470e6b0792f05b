"""What a student practises on, for each template, against the stiffness solver."""

import pytest

from qgen.document.blocks import Paragraph, spelled
from qgen.exam.record import StoredTemplate
from qgen.practice.coaching import coached
from qgen.practice.exercises import Exercise
from qgen.practice.outlining import diagram_of
from qgen.questions.template import built_in_names, load_template
from qgen.structure.quantities import MemberQuantity


@pytest.mark.parametrize("name", built_in_names())
def test_hints_checks_and_diagram(name):
    stored = StoredTemplate(name=name, built_in=True, text=load_template(name).text)
    question = Exercise.drawn(stored, "tests").question()
    steps, checks = coached(question)  # which has the stiffness solver confirm each value
    assert steps and all(step.hint.blocks for step in steps)
    lasts = [x.content for step in steps if isinstance(x := step.hint.blocks[-1], Paragraph)]
    assert not [spelled(x) for x in lasts if spelled(x).rstrip().endswith((",", " so", ":"))]
    assert [box.label for step in steps for box in step.boxes] == [x.label for x in checks.keys]
    right = {key.label: key.expression or f"{float(key.value):.5g}" for key in checks.keys}
    assert [x.outcome for x in checks.verdicts(right)] == ["right"] * len(right)
    if diagram := diagram_of(question):
        part = next(x for x in question.parts if x.letter == diagram.outline.part)
        assert_in_proportion(diagram, part.step.case)
        drawn = {name: f"{value:.3g}" for name, value in diagram.values.items()} | diagram.shapes
        assert all(remark.right for remark in diagram.marked(drawn).values())
        assert not all(remark.right for remark in diagram.marked({}).values())


def assert_in_proportion(diagram, case):
    """With symbols, the diagram's unit is some product of them."""
    with case.in_numbers():
        true = [
            case.stiffness.value(
                MemberQuantity("", "M", beam, (piece.start.distance + piece.end.distance) / 2)
            )
            for beam in case.structure.beams
            for piece in case.solution.final.diagram("M", beam)
        ]
    middles = [diagram.values[length.middle.name] for length in diagram.outline.lengths]
    unit = 1 if diagram.outline.unit == "kN m" else max(map(abs, true)) / max(map(abs, middles))
    assert [x * unit for x in middles] == pytest.approx(true, abs=1e-6 * max(map(abs, true)))
