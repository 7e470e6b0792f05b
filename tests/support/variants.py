"""Variants of templates, and the documents made from them."""

from functools import cache
from itertools import islice

from qgen.explain.documents import Question, paper_and_solution
from qgen.questions.fairness import fair_draws
from qgen.questions.items import parts_of
from qgen.questions.survey import survey
from qgen.questions.template import load_template


@cache
def fair_variants(name, count):
    return list(islice(fair_draws(load_template(str(name)), "tests"), count))


def question_of(variant):
    found = survey(variant.template)
    return Question(variant, parts_of(variant, found.asked, 1), found.figures)


def items_of(variant):
    return [item for part in question_of(variant).parts for item in part.items]


def documents_of(variant):
    return paper_and_solution("Test", "001", "Ada Example", [question_of(variant)])
