"""What the whole marker gives for numbers that come from nowhere, and for a neighbour's key."""

import random
from itertools import islice, permutations

from qgen.exam.entries import issued_variant
from qgen.exam.record import StoredTemplate
from qgen.exam.schemes import IssuedSchemes, with_scheme
from qgen.marking.examiner import judge_question
from qgen.marking.rules import Rule
from qgen.questions.fairness import fair_draws
from qgen.questions.template import built_in_names, load_template

VARIANTS, STRAY_SHEETS = 20, 30


def issued(template):
    for variant in islice(fair_draws(template, "luck"), VARIANTS):
        yield with_scheme(issued_variant(variant, 1, 0)[0], variant, 1)


def typed(variant, factor=lambda: 1) -> dict[str, str]:
    return {
        x.label: f"{factor():.3g}*({x.expression})"
        if x.expression
        else f"{float(x.value) * factor():.3g}"
        for x in variant.items
    }


def earned(template, sheets) -> float:
    """The share of the marks, over pairs of a variant and the answers given to it."""
    stored, gained, offered = [StoredTemplate(name="", built_in=True, text=template.text)], 0, 0
    for variant, answers in sheets:
        items = variant.items
        own, schemes = [answers.get(x.label, "") for x in items], IssuedSchemes(stored, variant, 1)
        verdicts = judge_question(items, own, [Rule()] * len(items), schemes)
        gained += sum(x.marks * verdict.share for x, verdict in zip(items, verdicts, strict=True))
        offered += sum(x.marks for x in items)
    return float(gained / offered)


def main() -> None:
    chance = random.Random(0)

    def stray() -> float:
        return chance.uniform(1.03, 2) ** chance.choice((1, -1))

    print(f"{'template':22}{'stray':>7}{'copied':>8}")
    shares = []
    for template in map(load_template, built_in_names()):
        variants = list(issued(template))
        strays = earned(template, ((x, typed(x, stray)) for x in variants * STRAY_SHEETS))
        copies = earned(template, ((x, typed(y)) for x, y in permutations(variants, 2)))
        print(f"{template.name:22}{strays:7.1%}{copies:8.1%}")
        shares.append((strays, copies))
    means = [sum(each) / len(shares) for each in zip(*shares, strict=True)]
    print(f"{'mean':22}{means[0]:7.1%}{means[1]:8.1%}")


if __name__ == "__main__":
    main()
