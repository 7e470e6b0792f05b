"""Marking one question without building an exam, and solving what a student has in mind."""

from qgen.exam.entries import issued_variant, parts_again
from qgen.exam.record import IssuedVariant, StoredTemplate
from qgen.exam.schemes import IssuedSchemes, scheme_for
from qgen.marking.examiner import judge_question
from qgen.marking.rules import Marking
from qgen.questions.case import Case
from qgen.questions.template import template_from_text
from qgen.questions.variant import Variant
from qgen.structure.parameters import declared_scope
from qgen.structure.schema import StructureFile
from qgen.structure.writing import exactly, structure_mapping


class Examined:
    """A variant, as the record holds it."""

    def __init__(self, variant):
        issued = issued_variant(variant, 1, 0)[0]
        parts = parts_again(variant, issued, 1)
        saved = issued.model_copy(update={"scheme": scheme_for(parts)}).model_dump_json()
        self.issued = IssuedVariant.model_validate_json(saved)
        self.items = [item for part in parts for item in part.items]
        self.keys = [float(item.value) for item in self.issued.items]
        self._templates = [StoredTemplate(name="", built_in=False, text=variant.template.text)]

    def verdicts(self, *answers, **marking):
        """A number is typed to six figures, and None is left blank."""
        typed = ["" if x is None else x if isinstance(x, str) else f"{x:.6g}" for x in answers]
        typed += [""] * (len(self.keys) - len(typed))
        rules = [Marking.read(marking).rule(item.label) for item in self.issued.items]
        schemes = IssuedSchemes(self._templates, self.issued, 1)
        marks = [item.marks for item in self.issued.items]
        return judge_question(self.issued.items, typed, rules, schemes, marks=marks)[: len(answers)]

    def __call__(self, *answers, **marking):
        """For each answer, its named mistake or else its outcome."""
        return [each.mistake or each.outcome for each in self.verdicts(*answers, **marking)]

    def shares(self, *answers, **marking):
        return [each.share for each in self.verdicts(*answers, **marking)]

    def alone(self, place, answer):
        return self(*[None] * place, answer)[-1]


def question(structure, *parts):
    """From TOML with fixed values. A part is a quantity to ask, or the lines of its table."""
    tables = (x if "=" in x else f'ask = "{x}"' for x in parts)
    text = structure + "".join(f"\n[[parts]]\nmarks = 4\n{table}\n" for table in tables)
    return Examined(Variant.picked(template_from_text("test", text), {}))


def altered(case, change):
    """The same structure after `change` has edited it as a mapping."""
    mapping = structure_mapping(case.structure, exactly)
    change(mapping)
    file = StructureFile.read(mapping)
    return Case(file, declared_scope(file, None))


def by_stiffness(item, case):
    """What the separate solver gives for an item in another structure."""
    with item.case.in_numbers():
        return case.stiffness.value(case.quantity(item.asked.text)) * float(item.factor)
