"""Variants of templates, and the documents made from them."""

from functools import cache
from itertools import islice

from qgen.explain.documents import Question, Setup, paper_and_solution
from qgen.questions.fairness import fair_draws
from qgen.questions.schema import TemplateFile
from qgen.questions.template import Template, load_template
from qgen.questions.variant import Variant
from qgen.structure.quantities import FAMILIES


@cache
def _drawn(name, steps):
    return [], fair_draws(load_template(name, steps=steps), "tests")


def fair_variants(name, count, *, steps=False):
    variants, more = _drawn(str(name), steps)
    variants += islice(more, max(count - len(variants), 0))
    return variants[:count]


def asking(data, *parts):
    """The one variant of a plain structure, with these parts."""
    file = TemplateFile.read(data | {"parts": [{"marks": 10} | part for part in parts]})
    return Variant.picked(Template("", file), {})


def agrees(case, quantity, value):
    """Whether the stiffness solver would pass this value."""
    allowed = case.stiffness.allowance(FAMILIES[quantity.kind])
    return abs(case.stiffness.value(quantity) - value) <= allowed


def items_of(variant):
    return [item for part in Question.of(variant).parts for item in part.items]


def documents_of(variant, setup=None):
    return paper_and_solution(setup or Setup("Test"), [Question.of(variant)])


def documents_for(name, count=6, *, steps=False):
    """Several variants, which take the layouts in turn, each with its paper and solution."""
    return [(variant, documents_of(variant)) for variant in fair_variants(name, count, steps=steps)]
