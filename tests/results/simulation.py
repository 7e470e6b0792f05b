"""Classes of honest students and copiers, on given keys.

`python -m tests.results.simulation KEY.csv...` measures how often each kind is listed.
"""

import csv
import random
import sys
from collections import Counter, defaultdict
from itertools import chain

from qgen.marking.labels import question_of
from tests.results.classes import item, lookalikes, marked_class, paper

FACTORS = -1, 2, 0.5, 3, 1 / 3, 1.5, 4, 10, 1000, 0.001
RIGHT, WRONG = item(marks=2), item(marks=0)


def read_keys(path):
    """For each question, its variants: each a key by label."""
    found = defaultdict(lambda: defaultdict(dict))
    with open(path, encoding="utf-8-sig", newline="") as file:  # noqa: PTH123
        for row in csv.DictReader(file):
            found[question_of(row["item"])][row["student"]][row["item"]] = float(row["value"])
    return [list(variants.values()) for variants in found.values()]


def sheet(student, keys, answers, **changes):
    """Answers are to three figures. Each is right or wrong: nothing is explained for the search."""
    items = []
    for label, key in keys.items():
        typed = f"{answers[label]:.3g}" if label in answers else ""
        given = float(typed) if typed else None
        right = given is not None and abs(given - key) <= 0.01 * abs(key)
        marked = RIGHT if right else WRONG
        items.append(marked._replace(label=label, key=key, typed=typed, given=given))
    return paper(student, items, **changes)


def joined(variants):
    return dict(chain.from_iterable(each.items() for each in variants))


def slip(value, chance):
    near, far = chance.gauss(1, 0.05), chance.lognormvariate(0, 0.6)
    return value * chance.choice([near, far, far, chance.choice(FACTORS)])


def honest(own, variants, chance):
    """About 60% right. Half of the errors are carried through a question."""
    kind, other = chance.random(), chance.choice(variants)
    if kind < 0.1:
        factor = slip(1, chance)
        return {label: factor * key for label, key in own.items()}
    if kind < 0.2:  # every answer linear in one error, and among the keys of real structures
        share = chance.choice([-1, 1]) * chance.uniform(0.1, 0.7)
        third = chance.choice(variants)
        return {k: x + share * (other.get(k, x) - third.get(k, x)) for k, x in own.items()}
    return {k: slip(x, chance) if chance.random() < 0.27 else x for k, x in own.items()}


def issued(questions, size, chance):
    """Each student's variants. Beyond the real ones, each is a blend of three alike."""

    def blend(variants):
        first = chance.choice(variants)
        alike = [x for x in chance.sample(variants, 30) if x.keys() == first.keys()] + [first] * 2
        a, b = chance.uniform(0, 0.4), chance.uniform(0, 0.4)
        return {k: x + a * (alike[0][k] - x) + b * (alike[1][k] - x) for k, x in first.items()}

    def drawn(variants):
        real = chance.sample(variants, min(size, len(variants)))
        return real + [blend(variants) for _ in range(size - len(real))]

    return list(zip(*map(drawn, questions), strict=True))


def simulated(questions, size, chance, copiers):
    """The first students copy from the last. `copiers` gives the kind of each."""
    variants, papers = issued(questions, size, chance), []
    for place, own in enumerate(variants):
        answers = [honest(x, pool, chance) for x, pool in zip(own, questions, strict=True)]
        kind, source = copiers[place] if place < len(copiers) else "", variants[-1 - place]
        if kind == "question":
            taken = chance.randrange(len(own))
            answers[taken] = source[taken]
        written = joined(source if kind in ("sheet", "slips") else answers)
        if kind == "slips":
            for label in chance.sample(sorted(written), 1 if len(written) < 6 else 2):
                written[label] = slip(written[label], chance)
        papers.append(sheet(f"S{place:05}", joined(own), written))
    return marked_class(papers)


def rates(questions, size, classes, chance):
    """By kind of student, how many were listed (against the right source) and of how many."""
    kinds = ["sheet", "slips", *["question"] * (len(questions) > 1)]
    listed, tried = Counter(), Counter()
    for run in range(classes):
        copiers = [kinds[(run + n) % len(kinds)] for n in range(max(1, min(size // 10, 90)))]
        marked = simulated(questions, size, chance, copiers)
        tried.update(copiers + ["honest"] * (size - len(copiers)))
        for found in lookalikes(marked):
            place = int(found.paper.student[1:])
            if place >= len(copiers):
                listed["honest"] += 1
            elif any(other is marked.papers[-1 - place] for other in found.others):
                listed[copiers[place]] += 1
    return listed, tried


def main(paths):
    chance, exams = random.Random(1), [read_keys(path) for path in paths]
    short = [[[dict(list(x.items())[:3]) for x in each]] for exam in exams for each in exam]
    runs = [(exams, 3, 300), (exams, 30, 60), (exams, 150, 20), (exams, 1000, 4)]
    for papers, size, classes in [(short, 3, 150), (short, 30, 20), *runs, (exams, 10_000, 1)]:
        results = [rates(questions, size, classes, chance) for questions in papers]
        listed, tried = (sum(each, Counter()) for each in zip(*results, strict=True))
        counts = (f"{kind} {listed[kind]}/{tried[kind]}" for kind in sorted(tried))
        print(f"{len(papers[0])} questions, {size} students:", *counts, sep="  ", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
