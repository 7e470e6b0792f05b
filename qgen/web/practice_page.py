"""What the practice page shows of a variant and of one attempt at it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from qgen.marking.examiner import Verdict
from qgen.practice.diagram import SHAPES, Diagram, readings
from qgen.practice.echo import Echo
from qgen.reading.numbers import is_blank
from qgen.results.marked import mark_text
from qgen.web.jobs import PracticePage
from qgen.web.models import Attempt
from qgen.web.typing_in import echoes, filled, shown

Context = dict[str, Any]


def boxes_of(page: PracticePage) -> list[str]:
    labels = [key.label for key in (*page.exercise.issued.items, *page.checks.keys)]
    return labels + (page.diagram.outline.fields if page.diagram else [])


def read_back(page: PracticePage, typed: Mapping[str, str]) -> Context:
    """How each box was read. An ordinate has its number too, for the page to draw."""
    read = echoes([*page.exercise.issued.items, *page.checks.keys], typed)
    if page.diagram:
        outline = page.diagram.outline
        numbers = dict(readings(outline, typed))
        for name in {each.name for each in outline.every_ordinate} & typed.keys():
            readable = name in numbers or is_blank(typed[name])
            said = Echo(readable, "" if readable else "Not understood. Type a number.")
            read[name] = shown(typed[name], said) | {"number": numbers.get(name)}
    return read


def context_of(page: PracticePage, attempt: Attempt) -> Context:
    exercise, typed, (screen,) = page.exercise, attempt.typed, page.screen.questions
    keys, judged = [*exercise.issued.items, *page.checks.keys], exercise.verdicts(attempt.checked)
    verdicts = {
        key.label: verdict
        for key, verdict in zip(
            keys, [*judged, *page.checks.verdicts(attempt.checked)], strict=True
        )
        if verdict.outcome not in ("blank", "unreadable")
        and typed.get(key.label) == attempt.checked.get(key.label)
    }
    read = read_back(page, typed)
    parts = [
        {
            "part": part,
            "boxes": filled(part.boxes, typed, read, verdicts),
            "steps": list(_steps(page, attempt, part.letter, read, verdicts)),
            "has_diagram": page.diagram
            and page.diagram.outline.part == part.letter
            and page.diagram.outline.is_asked,
        }
        for part in screen.parts
    ]
    answered = any(each.outcome != "blank" for each in judged)
    return {
        "title": exercise.setup.title,
        "instructions": page.screen.instructions,
        "question": {"screen": screen, "number": 1, "parts": parts},
        "score": answered and list(map(mark_text, exercise.marks(judged))),
        "diagram": page.diagram and _diagram(page.diagram, attempt, read),
    }


def _steps(
    page: PracticePage,
    attempt: Attempt,
    letter: str,
    read: Context,
    verdicts: Mapping[str, Verdict],
) -> Iterator[Context]:
    """A step's working is sent only once it has been asked for."""
    own = [(number, step) for number, step in enumerate(page.steps) if step.letter == letter]
    due = next((number for number, _ in own if number not in attempt.hints), None)
    for number, step in own:
        understood = step.after is None or step.after in attempt.hints
        yield {
            "number": number,
            "title": step.title,
            "working": step.working if number in attempt.hints else "",
            "is_next": number == due,
            "boxes": filled(step.boxes if understood else (), attempt.typed, read, verdicts),
        }


def _diagram(diagram: Diagram, attempt: Attempt, read: Context) -> Context:
    typed, drawn = attempt.typed, attempt.drawn
    outline, remarks = diagram.outline, {} if drawn is None else diagram.marked(drawn)

    def box(name: str) -> Context:
        current = drawn is not None and typed.get(name, "") == drawn.get(name, "")
        remark = current and remarks.get(name)
        return {
            "name": name,
            "value": typed.get(name, ""),
            "echo": read.get(name),
            "remark": remark,
        }

    unchanged = drawn is not None and all(typed.get(x) == drawn.get(x) for x in outline.fields)

    return {
        "outline": outline,
        "shapes": SHAPES.items(),
        "ordinates": [(each, box(each.name)) for each in outline.ordinates],
        "lengths": [(each, box(each.name), box(each.middle.name)) for each in outline.lengths],
        "result": unchanged and (sum(each.right for each in remarks.values()), len(remarks)),
        "geometry": outline.model_dump(include={"lengths", "reach"})
        | {"values": dict(readings(outline, typed))},
        "truth": None if drawn is None else diagram.curves,
    }
