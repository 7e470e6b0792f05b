"""Templates as mappings, and what an author is told about them."""

import json

from qgen.document.blocks import spelled
from qgen.document.plain_text import plain_text
from qgen.exam.fitness import check_fit_for_a_paper
from qgen.explain.documents import Question
from qgen.explain.statement import statement
from qgen.questions.advice import advice_on_template
from qgen.questions.fairness import fair_draws
from qgen.questions.schema import TemplateFile
from qgen.questions.template import Template


def span(**changes):
    """A propped cantilever of 6 m under 10 kN/m, whose prop carries 22.5 kN."""
    return {
        "nodes": {"A": [0, 0], "B": [6, 0]},
        "members": {"AB": {"type": "beam", "EI": 20000}},
        "supports": {"A": "fixed", "B": "roller"},
        "loads": [{"member": "AB", "wy": -10}],
        "parts": [{"ask": "Ry(B)", "marks": 4}],
    } | changes


def template_of(data):
    return Template("", TemplateFile.read(data))


def advice(data):
    """The warnings of a build, which must not refuse it."""
    check_fit_for_a_paper(template := template_of(data))
    return " ".join(advice_on_template(template))


def set_question(data):
    check_fit_for_a_paper(template := template_of(data))
    variant = next(fair_draws(template, "tests"))
    return statement(variant, Question.of(variant).parts)


def words_of(data):
    """All that the paper says, with plain spaces."""
    opening, parts = set_question(data)
    texts = [plain_text(opening)]
    for part in parts:
        texts += plain_text(part.lead), spelled(part.request)
        texts += (spelled(box.before) for box in part.boxes)
    return " ".join(" ".join(texts).split())


def as_toml(data):
    def written(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {written(x)}" for key, x in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(map(written, value)) + "]"
        return json.dumps(value, ensure_ascii=False)

    return "".join(f"{key} = {written(value)}\n" for key, value in data.items())
