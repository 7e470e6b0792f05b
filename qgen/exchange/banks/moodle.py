"""Moodle XML: a category for each question, and a cloze question for each variant."""

from __future__ import annotations

import math
import re
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, BinaryIO

from lxml import etree
from lxml.builder import E

from qgen.document.blocks import Paragraph
from qgen.document.embedded import Embedder, xml_text
from qgen.errors import listed
from qgen.exchange.banks.layout import whole_question
from qgen.exchange.banks.model import Accepted, Bank, BankVariant, Entry, Gap, Target, plain_number

_FILES = "@@PLUGINFILE@@/"
_LIKE_A_GAP = re.compile(r"\{(?=[0-9.]*:|#)")
_LONGEST_CATEGORY, _BOX_WIDTH = 200, 12


def entry(variant: BankVariant) -> Entry:
    factor = _whole_factor(gap.marks for gap in variant.gaps)

    def text(embedder: Embedder) -> str:
        html = whole_question(variant, embedder, lambda gap: _gap(gap, factor), _with_no_gap)
        if factor == 1:
            return html
        return f"{html}\n{embedder.blocks([Paragraph(_scaled_note(factor))])}"

    question = E.question(
        E.name(E.text(xml_text(variant.name))),
        E.idnumber(variant.code),
        _with_files("questiontext", text),
        _with_files("generalfeedback", lambda embedder: embedder.blocks(variant.solution)),
        E.penalty("0"),
        type="cloze",
    )
    return Entry(variant.code, {variant.code: _written(question)}, {})


def package(bank: Bank, entries: Iterable[Iterable[Entry]], file: BinaryIO) -> None:
    file.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n')
    if bank.preface:
        text = _with_files(
            "questiontext", lambda embedder: _with_no_gap(embedder.blocks(bank.preface))
        )
        file.write(_category(bank.title))
        file.write(_written(E.question(E.name(E.text("Instructions")), text, type="description")))
    digits = len(str(bank.questions[-1].number))  # Moodle may sort categories by name
    for question, own in zip(bank.questions, entries, strict=True):
        file.write(_category(bank.title, f"Q{question.number:0{digits}} {question.title}"))
        file.writelines(item for each in own for item in each.items.values())
    file.write(b"</quiz>\n")


def limits(bank: Bank) -> Iterator[str]:
    yield (
        "Moodle gives no follow-through marks. To add them, download the quiz's responses with "
        "the question text, and give that file to `qgen mark`."
    )
    yield (
        "Partial credit is for a named mistake made alone: each gap lists the answers that those "
        "give, with feedback."
    )
    totals = {f"Q{each.number}": plain_number(each.out_of) for each in bank.questions}
    first, *others = dict.fromkeys(totals.values())
    marks = listed(f"{x} for {name}" for name, x in totals.items()) if others else f"{first} each"
    scaled = any(
        _whole_factor(own.values()) > 1 for each in bank.questions for own in each.marks.values()
    )
    if scaled:
        yield (
            "Moodle weighs gaps in whole numbers, so where an item has a fraction of a mark the "
            "weights are scaled, in proportion, and the question says so. With steps = true, "
            "items have whole marks wherever their part's allow it."
        )
    yield f"Add one random question from each category, and set their marks: {marks}."
    if bank.preface:
        yield "Add the description 'Instructions' too, from the exam's own category."
    if not bank.practice:
        yield "The solution is the general feedback. In the review options, hide it until closing."


def _whole_factor(marks: Iterable[Fraction]) -> int:
    """Moodle takes a gap with any other weight for text, and shows its key to the student."""
    return math.lcm(*(each.denominator for each in marks))


def _scaled_note(factor: int) -> str:
    """Moodle's feedback on a gap shows its weight as if that were its marks."""
    return (
        "Moodle weighs each box in whole numbers, so its feedback on a box shows "
        f"{factor} times the marks stated beside that box. Your total is not affected."
    )


def _gap(gap: Gap, factor: int) -> str:
    """Moodle makes a box as wide as its longest answer, so the last is padded to hide the key's."""
    *most, last = [*gap.right, *(gap.mistaken or gap.right[:1])]
    answers = [*map(_answer, most), _answer(last, padded=True), f"*#{_feedback(gap.otherwise)}"]
    return f"{{{gap.marks * factor}:NUMERICAL:{'~'.join(answers)}}}"


def _answer(answer: Accepted, *, padded: bool = False) -> str:
    share = "=" if answer.share == 1 else f"%{plain_number(round(100 * answer.share, 2))}%"
    remark = f"#{_feedback(answer.remark)}" if answer.remark else ""
    value = plain_number(answer.value)
    value = min(value, f"{answer.value.normalize():e}", key=lambda x: max(len(x), _BOX_WIDTH))
    if padded:
        digits, mark, power = value.partition("e")
        value = (digits + "." * ("." not in digits)).ljust(_BOX_WIDTH - len(mark + power), "0")
        value += mark + power
    return f"{share}{value}:{plain_number(answer.room)}{remark}"


def _feedback(remark: str) -> str:
    """A bare } would end the gap and spill its answers. Moodle decodes these entities once."""
    html = Embedder(_FILES).text(remark)
    return re.sub(r"[&<>{}~\\#]", lambda sign: f"&#{ord(sign[0])};", html)


def _with_no_gap(html: str) -> str:
    return _LIKE_A_GAP.sub("&#123;", html)


def _with_files(tag: str, write: Callable[[Embedder], str]) -> Any:
    html = write(embedder := Embedder(_FILES))
    files = (
        E.file(b64encode(png).decode(), name=name, path="/", encoding="base64")
        for name, png in embedder.pictures.items()
    )
    return E(tag, E.text(etree.CDATA(html)), *files, format="html")


def _category(*names: str) -> bytes:
    """A slash starts a new level, and two stand for one in a name."""
    plain = (xml_text(name)[:_LONGEST_CATEGORY].strip("/ ") or "Exam" for name in names)
    path = "/".join(["$course$/top", *(name.replace("/", "//") for name in plain)])
    return _written(E.question(E.category(E.text(path)), type="category"))


def _written(element: Any) -> bytes:
    return bytes(etree.tostring(element, encoding="utf-8", pretty_print=True))


MOODLE = Target("Moodle", ".xml", entry, package, limits)
