"""Which system a table came from, and the columns and rows that it adds for itself."""

from __future__ import annotations

import re
from enum import StrEnum

from qgen.exchange.headings import is_form_remark, plain_heading
from qgen.exchange.tables import Row, StudentTable


class System(StrEnum):
    """A system whose downloads have a shape of their own."""

    CANVAS = "Canvas"
    MOODLE = "Moodle"
    BLACKBOARD = "Blackboard"
    BRIGHTSPACE = "Brightspace"
    GRADESCOPE = "Gradescope"
    GOOGLE_FORMS = "Google Forms"
    MICROSOFT_FORMS = "Microsoft Forms"


MOODLE_RESPONSE = r"(?:response|antwort|réponse|respuesta)(\d{1,3})"
_SIGNS = (
    (System.BRIGHTSPACE, ("endoflineindicator|answermatch|.+pointsgrade.*maxpoints.*",)),
    (System.BRIGHTSPACE, ("qtype", "qtext|qtitle", "answer")),
    (System.GRADESCOPE, ("submissionid", r"maxpoints|question\d\w*response")),
    (System.GRADESCOPE, (r"question\d\w*response", r"question\d\w*(?:weight|graded|submittedat)")),
    (System.GRADESCOPE, ("sid", ".*maxpoints")),
    (System.MICROSOFT_FORMS, ("starttime|startzeit|heurededébut|horadeinicio", "id")),
    (System.MICROSOFT_FORMS, ("starttime", "completiontime")),
    (System.CANVAS, ("sisuserid|sisloginid|sisid",)),
    (System.CANVAS, ("id", "sectionid", "submitted")),
    (System.CANVAS, ("id", "section", "student|lastname", r"(?:current|final)score")),
    (System.MOODLE, (MOODLE_RESPONSE,)),
    (System.MOODLE, ("identifier", "grade")),
    (System.MOODLE, ("lastdownloadedfromthiscourse",)),
    (System.BLACKBOARD, ("username", r"questionid\d*|lastaccess|.*totalpts.*")),
    (System.GOOGLE_FORMS, ("timestamp|zeitstempel|horodateur|marcatemporal",)),
    (System.BRIGHTSPACE, ("orgdefinedid",)),
)
_BOOKKEEPING = {
    System.CANVAS: r"section(?:id|sisid)?|rootaccount|n(?:in)?correct|score",
    System.MOODLE: (
        r"status|state|started(?:on)?|duration|timetaken|grade\d*|groups?|institution|department"
        r"|(?:question|rightanswer|frage|richtigeantwort|pregunta)\d+|begonnen|dauer|bewertung\d*"
    ),
    System.BLACKBOARD: (
        r"(?:questionid|question|possiblepoints|autoscore|manualscore)\d*"
        r"|lastaccess|availability|gradingstatus"
    ),
    System.BRIGHTSPACE: (
        r"attempt(?:start|end)|sections?|q(?:type|title|text)?|bonus|difficulty|answermatch|score"
        r"|outof|role|endoflineindicator|lastaccessed"
        r"|.+(?:(?:points|weighted|text)grade|(?:scheme|grade)symbol|numerator|denominator).*"
    ),
    System.GRADESCOPE: (
        r"sections?|sectionname|status|totalscore|viewcount|.+\dpts"
        r"|.*(?:maxpoints|submission(?:id|time|count)|latenesshms)"
        r"|question\w+(?:score|weight|graded|submittedat)"
    ),
    System.GOOGLE_FORMS: r"score|totalscore|punktzahl|puntuación",
    System.MICROSOFT_FORMS: (
        r"id|starttime|startzeit|heurededébut|horadeinicio|totalpoints|quizfeedback"
        r"|lastmodifiedtime|gradepostedtime|language"
    ),
}
_CANVAS_TEST_STUDENT = {"studenttest", "teststudent"}


def system_of(table: StudentTable) -> System | None:
    plain = [plain_heading(heading) for heading in table.headings]
    for system, signs in _SIGNS:
        if all(any(re.fullmatch(sign, each) for each in plain) for sign in signs):
            return system
    if plain[:3] == ["student", "id", "section"]:
        return System.CANVAS
    # In any language, Microsoft Forms starts with a count of responses and two times.
    timed = re.compile(r"\d+[-/.]\d+[-/.]\d+.* \d+:\d\d")
    if plain[:1] == ["id"] and len(plain) > 3 and table.rows:
        first = table.rows[0].cells
        return System.MICROSOFT_FORMS if timed.match(first[1]) and timed.match(first[2]) else None
    return None


def bookkeeping_columns(table: StudentTable) -> set[int]:
    if (system := system_of(table)) is None:
        return set()
    return {
        place
        for place, heading in enumerate(table.headings)
        if re.fullmatch(_BOOKKEEPING[system], plain_heading(heading)) or is_form_remark(heading)
    }


def student_rows(table: StudentTable) -> list[Row]:
    """Without the rows of settings, of averages and of pretend students."""
    system = system_of(table)
    if system is System.CANVAS:
        numbers = table.columns("sisuserid", "sisid")
        ids = [*numbers, *table.columns("id", "sisloginid")]
        names = table.columns("student", "name") or table.columns("lastname", "firstname")

        def added(place: int, row: Row) -> bool:
            name = plain_heading("".join(row.cells[each] for each in names))
            if name in _CANVAS_TEST_STUDENT:
                return not any(row.cells[each] for each in numbers)
            setting = name == "pointspossible" or (not name and place < 2 and _is_posting(row))
            return setting and not any(row.cells[each] for each in ids)

        return [row for place, row in enumerate(table.rows) if not added(place, row)]
    if system is System.BLACKBOARD:
        (login, *_) = table.columns("username")
        return [row for row in table.rows if not row.cells[login].endswith("_previewuser")]
    if system is System.MOODLE:
        return [row for row in table.rows if row.cells[0] != "Overall average"]
    return list(table.rows)


def _is_posting(row: Row) -> bool:
    return not any(character.isdigit() for character in str(row))
