"""What the label of an item says of its place in the exam."""

from __future__ import annotations

from collections.abc import Iterable

SKETCH = "sketch"


def question_of(label: str) -> str:
    """
    >>> question_of("12b.3")
    '12'
    """
    return label[: len(label) - len(label.lstrip("0123456789"))]


def part_of(label: str) -> str:
    return label.partition(".")[0]


def sketch_of(part: str) -> str:
    """The label of the marks that a part keeps for its drawing."""
    return f"{part}.{SKETCH}"


def scopes_of(*labels: str) -> list[str]:
    """
    >>> scopes_of("12b.3", "12c")
    ['12', '12b', '12b.3', '12c']
    """
    return list(
        dict.fromkeys(x for each in labels for x in (question_of(each), part_of(each), each))
    )


def in_order(labels: Iterable[str]) -> list[str]:
    """
    >>> in_order(["10a", "2b.sketch", "2b.10", "2b.2", "2b", "2b.2"])
    ['2b', '2b.2', '2b.10', '2b.sketch', '10a']
    """

    def place(label: str) -> tuple[int, str, int, str]:
        part, _, number = label.partition(".")
        return int(part[:-1]), part[-1], len(number), number

    return sorted(set(labels), key=place)
