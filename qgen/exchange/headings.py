"""The headings that say whose a row is, in their usual spellings."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

STUDENT_NUMBER_HEADINGS = (
    *("studentnumber", "studentid", "sisuserid", "idnumber", "studentno", "studentidnumber"),
    *("matriculationnumber", "registrationnumber", "candidatenumber", "student", "sisid"),
    *("studentnum", "studentnr", "matricno", "matricnumber", "regno", "rollno", "rollnumber"),
    *("candidateno", "idno", "sid", "orgdefinedid", "matrikelnummer", "matrikelnr", "idnummer"),
    *("studentnummer", "numérodétudiant", "numéroétudiant", "numérodidentification"),
    *("númerodeid", "matricola", "matrícula", "学号"),
    *("uin", "cwid", "emplid", "bannerid", "studentcode", "learnerid", "candidateid", "matric"),
    *("registrationno", "regnumber", "enrolmentnumber", "enrollmentnumber", "enrollmentno"),
)
LOGIN_HEADINGS = (
    *("username", "emailaddress", "email", "sisloginid", "loginid", "login", "userid", "netid"),
    *("studentemail", "mail", "emailadresse", "adressedecourriel", "adresseemail", "anmeldename"),
    *("direccióndecorreo", "direccióndecorreoelectrónico", "integrationid", "identifier"),
)
ID_HEADINGS = (*STUDENT_NUMBER_HEADINGS, "id", *LOGIN_HEADINGS)
"""Best first, for a file that has several."""

NAME_HEADINGS = (
    *("name", "fullname", "studentname", "student", "yourname", "yourfullname", "whatisyourname"),
    *("vollständigername", "nomcomplet", "nombrecompleto", "姓名"),
)
FIRST_NAME_HEADINGS = (
    *("firstname", "givenname", "forename", "firstnames", "givennames", "forenames"),
    *("vorname", "prénom", "nombre", "voornaam"),
)
LAST_NAME_HEADINGS = (
    *("lastname", "surname", "familyname", "nachname", "nom", "nomdefamille", "apellido"),
    *("apellidos", "achternaam"),
)
ANY_NAME_HEADINGS = frozenset((*NAME_HEADINGS, *FIRST_NAME_HEADINGS, *LAST_NAME_HEADINGS))

_RANKS = {heading: 2 * rank for rank, heading in enumerate(ID_HEADINGS)}
_ASKS_FOR_NUMBER = re.compile(
    r"\b(?:student|matric(?:ulation)?|registration|candidate)[ _-]?(?:number|id|no)\b", re.I
)
_ASKS_FOR_EMAIL = re.compile(r"\b(?:your|university|student) e-?mail\b", re.I)
_LIKE_AN_ITEM = re.compile(r"\W*(?:question|q)?\W*\d{1,3}\W*[a-z](?![a-z]|\d\d)", re.I)
_HINT_OF_ID = re.compile(
    r"\b(?:id|no|nr|num|number|nummer|login|user|account|e-?mail|upi|unikey|matri\w+)\b|#$"
    r"|^[a-z]{1,5}id$"
)
_SOMETHING_ELSE = re.compile(
    r"\b(?:\w*phone|mobile|cell|tel\w*|section|group|team|course|module|class|program\w*|term"
    r"|submission|question|q|attempt|item|version|paper|seat|room|desk|row|line|serial|zip|post\w*"
    r"|\w*tutor|mentor|advis\w+|supervis\w+|teacher|instructor|marker|grader|partner|parent"
    r"|guardian|emergency|social|ssn|national|passport|bank|birth\w*|dob|date|time|last|paid|valid)\b"
)
_FORM_REMARK = re.compile(r"^(?:Points|Feedback) [-–] |\[(?:Score|Feedback)\]$", re.I)


@lru_cache(maxsize=4096)
def plain_heading(heading: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading).casefold())


def id_rank(heading: str) -> int | None:
    """Lower for a better kind of id, and None if the heading names no id."""
    if (rank := _RANKS.get(plain_heading(heading))) is not None:
        return rank
    if _LIKE_AN_ITEM.match(heading) or is_form_remark(heading):
        return None
    if _ASKS_FOR_NUMBER.search(heading):
        return _RANKS["id"] - 1
    return _RANKS["email"] + 1 if _ASKS_FOR_EMAIL.search(heading) else None


def hints_at_id(heading: str) -> bool:
    """Whether a heading that is not among the usual ones may still name an id.

    >>> [hints_at_id(each) for each in ("UID", "Campus ID", "Card no.", "Section ID", "Tutor")]
    [True, True, True, False, False]
    """
    if len(heading.split()) > 4 or _LIKE_AN_ITEM.match(heading) or is_form_remark(heading):
        return False
    return bool(_HINT_OF_ID.search(_words(heading))) and not is_about_something_else(heading)


def is_about_something_else(heading: str) -> bool:
    """Whether its numbers are of a course, of another person, or private, and so are no ids."""
    return bool(_SOMETHING_ELSE.search(_words(heading)))


def _words(heading: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).casefold()


def is_student_number(heading: str) -> bool:
    rank = id_rank(heading)
    return rank is not None and rank < _RANKS["id"]


def is_about_students(heading: str) -> bool:
    return id_rank(heading) is not None or plain_heading(heading) in ANY_NAME_HEADINGS


def is_familiar(heading: str) -> bool:
    return is_about_students(heading) or bool(_LIKE_AN_ITEM.match(heading))


def is_form_remark(heading: str) -> bool:
    """A form repeats each question's title over its points and its feedback."""
    return bool(_FORM_REMARK.search(heading))
