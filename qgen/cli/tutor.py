"""A session of practice at the terminal."""

from __future__ import annotations

import secrets
from collections import defaultdict
from pathlib import Path

from qgen.document.blocks import AnswerBox, Paragraph, spelled
from qgen.document.plain_text import plain_text
from qgen.errors import Located
from qgen.exam.fitness import check_fit_for_a_paper
from qgen.exam.record import StoredTemplate
from qgen.explain.documents import paper_and_solution
from qgen.explain.hints import hints_for
from qgen.explain.statement import statement
from qgen.explain.wording import marks_note
from qgen.practice.echo import echo
from qgen.practice.exercises import Exercise
from qgen.practice.progress import Offer, suggestion
from qgen.questions.template import built_in_names, load_template

_HELP = "Type an answer, or: hint, skip, solution, quit."
_SEEDS = 10**6


class _Stop(Exception):
    """The student has had enough."""


def practise(source: str | None, seed: int | None) -> None:
    offers = [Offer.of(name, load_template(name)) for name in built_in_names()] * (source is None)
    scores: dict[str, list[float]] = defaultdict(list)
    try:
        while True:
            suggested = suggestion(offers, scores)
            name = source or (suggested.offer.name if suggested else "")
            template, seed = (
                load_template(name),
                secrets.randbelow(_SEEDS) if seed is None else seed,
            )
            with Located(name):
                check_fit_for_a_paper(template)
            stored = StoredTemplate(
                name=name, built_in=not Path(name).is_file(), text=template.text
            )
            print(f"\nFor this variant again: qgen practice {name} --seed {seed}")
            scores[name].append(_Sitting(Exercise.drawn(stored, str(seed))).worked())
            if not _agrees("Another?"):
                return
            seed = None
    except _Stop:
        return


class _Sitting:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise, self._question = exercise, exercise.question()
        self._hints = hints_for(self._question.parts, self._question.figures + 1)
        self._answers: dict[str, str] = {}

    def worked(self) -> float:
        """Asks every item, and returns the share of the marks earned."""
        try:
            finished = self._all_asked()
        finally:
            earned, out_of = self._exercise.marks(self._exercise.verdicts(self._answers))
            print(f"\nYou earned {float(earned):g} of {float(out_of):g} marks.")
        if not finished or _agrees("Show the worked solution?"):
            solution = paper_and_solution(self._exercise.setup, [self._question])[1]
            print(f"\n{plain_text(solution.blocks)}\n")
        return float(earned / out_of)

    def _all_asked(self) -> bool:
        question = self._question
        opening, parts = statement(question.variant, question.parts)
        print(f"\n{self._exercise.setup.title}\n\n{plain_text(opening)}\n\n{_HELP}")
        for part, words in zip(question.parts, parts, strict=True):
            request = [f"({part.letter}) ", words.request, f" {marks_note(part.table.marks)}"]
            print(f"\n{plain_text([*words.lead, Paragraph(request)])}")
            if not all(self._asked(box, part.letter) for box in words.boxes):
                return False
        return True

    def _asked(self, box: AnswerBox, letter: str) -> bool:
        """False if they want the solution. An unreadable answer is asked for again."""
        items = self._exercise.issued.items
        place = [item.label for item in items].index(box.label)
        unit = f" ({after})" if (after := spelled(box.after).strip()) else ""
        while (typed := _typed(f"{box.label} {spelled(box.before)}{unit}: ")).lower() != "solution":
            if typed.lower() in ("", "skip"):
                return True
            if typed.lower() in ("hint", "?", "help"):
                self._hint(letter)
                continue
            readable, how = echo(items[place], typed)
            if not readable:
                print(f"  {spelled(how)} {_HELP}")
                continue
            self._answers[box.label] = typed
            print(
                f"  {spelled(how).rstrip('.')}. {self._exercise.verdicts(self._answers)[place].why}"
            )
            return True
        return False

    def _hint(self, letter: str) -> None:
        if due := [place for place, (part, _) in enumerate(self._hints) if part.letter == letter]:
            hint = self._hints.pop(due[0])[1]
            print(f"\nHint: {spelled(hint.title)}\n{plain_text(hint.blocks)}\n")
        else:
            print("  There are no more hints for this part.")


def _agrees(question: str) -> bool:
    return _typed(f"{question} [y/N] ").lower().startswith("y")


def _typed(prompt: str) -> str:
    try:
        typed = input(prompt).strip()
    except EOFError:
        print()
        raise _Stop from None
    if typed.lower() in ("quit", "exit", "q"):
        raise _Stop
    return typed
