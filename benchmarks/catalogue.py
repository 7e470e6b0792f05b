"""How many fair variants each built-in template has, and what copying earns."""

import math
import random
from collections.abc import Sequence
from itertools import islice

import numpy as np

from qgen.questions.fairness import fair_draws, unfairness
from qgen.questions.items import parts_of
from qgen.questions.survey import survey
from qgen.questions.template import Template, built_in_names, load_template
from qgen.questions.variant import Variant
from qgen.structure.parameters import declared_scope

DRAWS, CLASS = 2000, 300


def count_fair_variants(template: Template, draws: int) -> tuple[float, float]:
    """An estimate and its standard error. A fair draw counts for the reciprocal of its chance."""
    chance = random.Random(0)

    def weight() -> int:
        picks: dict[str, int] = {}
        counts = []

        def pick(parameter: str, count: int) -> int:
            counts.append(count)
            return picks.setdefault(parameter, chance.randrange(count))

        variant = Variant(template, picks, declared_scope(template.file, pick))
        unfair = variant.broken_requirement(solving=True) or unfairness(variant)
        return 0 if unfair else math.prod(counts)

    weights = [weight() for _ in range(draws)]
    return float(np.mean(weights)), float(np.std(weights)) / math.sqrt(draws)


def copied_share(variants: Sequence[Variant]) -> float:
    """The share of the marks that another student's answers earn, over every pair of students."""
    asked = survey(variants[0].template).asked
    papers = [[item for part in parts_of(v, asked, 1) for item in part.items] for v in variants]
    keys = np.array([[float(item.value) for item in items] for items in papers])
    marks = np.array([float(item.marks) for item in papers[0]])
    passes = np.abs(keys[:, None] - keys) <= 0.01 * np.abs(keys)
    return float((passes @ marks)[~np.eye(len(keys), dtype=bool)].mean() / marks.sum())


def main() -> None:
    print(f"{'template':20}{'fair variants':>15}{'± s.e.':>10}{'copying':>9}")
    for template in map(load_template, built_in_names()):
        count, error = count_fair_variants(template, DRAWS)
        share = copied_share(list(islice(fair_draws(template, "benchmark"), CLASS)))
        print(f"{template.name:20}{count:15,.0f}{error:10,.0f}{share:9.1%}")


if __name__ == "__main__":
    main()
