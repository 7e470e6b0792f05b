"""The columns of a gradebook that can take marks, and which of them is meant."""

from __future__ import annotations

import re
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from qgen.errors import InputError
from qgen.exchange.headings import plain_heading
from qgen.exchange.systems import System, system_of
from qgen.exchange.tables import StudentTable

_BLACKBOARD = re.compile(r"(.*?)\s*\[[^\[\]:]*:\s*([\d.,]+) ?([^\[\]]*)\]\s*\|\s*\d+", re.S)
_BRIGHTSPACE = re.compile(r"(.*\S)\s+Points Grade(?:\s*<(\w+)(.*)>)?", re.S | re.I)
_BRIGHTSPACE_MAXIMUM = re.compile(r"\bMax ?Points: ?([\d.,]*\d)", re.I)
_NOT_POINTS = re.compile("percent|letter|text|complete", re.I)
_CANVAS_IGNORES = re.compile("(?:Final|Current) (?:Score|Grade|Points)")
_MOODLE_TOTAL = re.compile(r"[^:]* total")


class GradeColumn(NamedTuple):
    """A column that takes marks as points."""

    place: int
    name: str
    maximum: Fraction | None
    """None if the download does not say."""


def grade_in(cell: str) -> Fraction | None:
    """A gradebook groups digits only in a number that also has decimals, or in a maximum."""
    if grouped := re.fullmatch(r"(\d{1,3})[ ,.\xa0](\d{3})[.,](\d{1,9})", cell):
        return Fraction(f"{grouped[1]}{grouped[2]}.{grouped[3]}")
    plain = re.fullmatch(r"-?\d{1,9}(?:[.,]\d{1,20})?", cell)
    return Fraction(cell.replace(",", ".")) if plain else None


def gradebook_system(table: StudentTable) -> System | None:
    if any(_BLACKBOARD.fullmatch(each) for each in table.headings):
        return System.BLACKBOARD
    if any(each.endswith("(Real)") for each in table.headings):
        return System.MOODLE
    if any(_BRIGHTSPACE.fullmatch(each) for each in table.headings):
        return System.BRIGHTSPACE
    system = system_of(table)
    takes_uploads = (System.CANVAS, System.MOODLE, System.BLACKBOARD, System.BRIGHTSPACE)
    return system if system in takes_uploads else None


def is_worksheet(table: StudentTable) -> bool:
    return bool(table.columns("identifier") and table.columns("grade"))


def grade_columns(table: StudentTable, system: System) -> list[GradeColumn]:
    if system is System.CANVAS:
        return _canvas(table)
    if system is System.BLACKBOARD:
        return [
            GradeColumn(place, found[1], _maximum_in(found[2]))
            for place, heading in enumerate(table.headings)
            if (found := _BLACKBOARD.fullmatch(heading)) and not _NOT_POINTS.search(found[3])
        ]
    if system is System.BRIGHTSPACE:
        return _brightspace(table)
    if is_worksheet(table):
        return _moodle_worksheet(table)
    return [
        GradeColumn(place, name, None)
        for place, heading in enumerate(table.headings)
        if (name := heading.removesuffix("(Real)").strip()) != heading
        and not _MOODLE_TOTAL.fullmatch(name)
    ]


def _maximum_in(text: str) -> Fraction | None:
    return grade_in(re.sub(r"[,.](?=000\b)", "", text))


def _brightspace(table: StudentTable) -> list[GradeColumn]:
    """As `Test 1 Points Grade <Numeric MaxPoints:10 Weight:5>`. Other kinds take no such mark."""
    columns = []
    for place, heading in enumerate(table.headings):
        found = _BRIGHTSPACE.fullmatch(heading)
        if found and (found[2] or "numeric").lower() == "numeric":
            maximum = _BRIGHTSPACE_MAXIMUM.search(found[3] or "")
            columns.append(
                GradeColumn(place, found[1], _maximum_in(maximum[1]) if maximum else None)
            )
    if not columns:
        raise InputError(
            "it has no column that takes marks as points. Add a numeric grade item for this exam, "
            "and export the grades again with 'Points grade' ticked."
        )
    return columns


def _canvas(table: StudentTable) -> list[GradeColumn]:
    ids = table.columns("id", "sisuserid", "sisloginid")
    settings = takewhile(lambda row: not any(row.cells[each] for each in ids), table.rows)
    rows = [row for row in settings if any(grade_in(cell) is not None for cell in row.cells)]
    points = rows[0].cells if rows else [""] * len(table.headings)
    return [
        GradeColumn(place, found[1], grade_in(points[place]))
        for place, heading in enumerate(table.headings)
        if (found := re.fullmatch(r"(.*\S)\s*\(\d+\)", heading, re.S))
        and points[place] != "(read only)"
        and not _CANVAS_IGNORES.search(heading)
    ]


def _moodle_worksheet(table: StudentTable) -> list[GradeColumn]:
    if table.columns("scale"):
        raise InputError(
            "the assignment is graded on a scale. Set its grade type to Point, and download again."
        )
    if not table.columns("lastmodifiedgrade"):
        raise InputError(
            "Moodle needs the column 'Last modified (grade)'. Download the worksheet again."
        )
    maxima = (row.cells[each] for each in table.columns("maximumgrade") for row in table.rows)
    maximum = grade_in(next(filter(None, maxima), ""))
    return [GradeColumn(table.columns("grade")[0], "Grade", maximum)]


def chosen_column(
    table: StudentTable, columns: list[GradeColumn], title: str, wanted: str | None
) -> GradeColumn:
    def called(text: str) -> list[GradeColumn]:
        exact = [each for each in columns if table.headings[each.place] == text.strip()]
        return exact or [
            each
            for each in columns
            if _words(text)
            in map(_words, (table.headings[each.place], each.name, each.name.partition(": ")[2]))
            and plain_heading(text)
        ]

    if not columns:
        raise InputError(
            "it has no column that takes marks as points. Add one for this exam in the "
            "gradebook, and download it again."
        )
    if wanted:
        fitting = called(wanted)
    else:  # "Class test 1" is the column for "Structures: class test 1"
        fitting = columns if len(columns) == 1 else called(title) or called(title.split(":")[-1])
    if len(fitting) == 1:
        return fitting[0]
    choices = ", ".join(f"'{table.headings[each.place]}'" for each in fitting or columns)
    count = "more than one" if fitting else "no"
    raise InputError(
        f"{count} column for marks is called '{wanted or title}'. "
        f"Name one of these with --gradebook-column: {choices}."
    )


def _words(text: str) -> list[str]:
    """Unlike a plain heading, this tells `Test 1.1` from `Test 11`."""
    return re.findall(r"\d+|[^\W\d_]+", text.casefold())
