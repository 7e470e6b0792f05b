"""Who in a class list is not a student: the staff, and the accounts that they try things with."""

from __future__ import annotations

import re
from enum import Enum, auto

ROLE_HEADINGS = (
    *("role", "roles", "rolename", "courserole", "userrole", "usertype", "enrollmenttype"),
    *("enrolmenttype", "enrollmentrole", "rolle", "rollen", "rôle", "rôles", "rol", "ruolo"),
)
VAGUE_ROLE_HEADINGS = ("type", "status", "category", "position")
"""These hold roles only if some row says that it is a student."""

_STUDENT = re.compile(
    r"\b(?:student\w*|learner|participant|pupil|candidate|(?:under|post)?grad(?:uate)?$"
    r"|studierende\w*|teilnehmer\w*|[ée]tudiante?|estudiante|alumn[oa]|cursist)\b"
)
_STAFF = re.compile(
    r"\b(?:staff|faculty|instructor|teacher|teaching|lecturer|professor|tutor|g?ta|assistant|reader"
    r"|grader|marker|examiner|demonstrator|designer|builder|observer|admin\w*|manager|owner"
    r"|co-?ordinator|conven[eo]r|facilitator|librarian|dozent\w*|trainer\w*|docente?"
    r"|enseignante?|profesora?)\b"
)
_PRETEND_ROLE = re.compile(r"\b(?:test|demo|dummy|preview|view|fake)\b")
_PRETEND = r"(?:zz)?(?:test|demo|dummy|preview)"
_ACCOUNT = r"(?:zz)?(?:student|learner|user|account)"
_PRETEND_NAME = re.compile(rf"{_PRETEND} ?{_ACCOUNT}|{_ACCOUNT} ?{_PRETEND}|student view")


class Role(Enum):
    """What a cell under a heading such as `Role` says of a person."""

    STUDENT = auto()
    STAFF = auto()
    UNCLEAR = auto()


def role_of(cell: str) -> Role:
    words = _words(cell)
    if _PRETEND_ROLE.search(words):
        return Role.STAFF
    is_student, is_staff = bool(_STUDENT.search(words)), bool(_STAFF.search(words))
    if is_student == is_staff:  # as for a guest, or a student who also teaches
        return Role.UNCLEAR
    return Role.STUDENT if is_student else Role.STAFF


def is_pretend_name(name: str) -> bool:
    """
    >>> is_pretend_name("Student, Test"), is_pretend_name("Demo Example")
    (True, False)
    """
    return bool(_PRETEND_NAME.fullmatch(" ".join(re.findall(r"[^\W\d_]+", name.casefold()))))


def _words(cell: str) -> str:
    """Canvas runs them together, as in TeacherEnrollment."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", cell).casefold()
