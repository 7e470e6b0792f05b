"""A Canvas quiz in QTI 1.2: groups of numerical questions, each with one box."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any, BinaryIO

from lxml import etree
from lxml.builder import E, ElementMaker

from qgen.document.blocks import Block, Paragraph, Strong, Text
from qgen.document.embedded import Embedder, xml_text
from qgen.errors import InputError, listed
from qgen.exchange.banks.canvas_groups import Group, groups_of
from qgen.exchange.banks.model import (
    Accepted,
    Bank,
    BankPart,
    BankVariant,
    Entry,
    Gap,
    Target,
    plain_number,
)
from qgen.exchange.banks.packages import MANIFEST, PICTURES, Package, xml_file

_FILES = f"%24IMS-CC-FILEBASE%24/{PICTURES}"
_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_PACKAGING = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_SETTINGS = "http://canvas.instructure.com/xsd/cccv1p0"
_SETTINGS_TYPE = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
_RESPONSE, _SOLUTION = "response1", "general_fb"
_DECIMALS = 4
_LONGEST_TEXT = 16_000
"""Canvas throws away the text of a question past 16,384 characters, after rewriting its links."""


def entry(variant: BankVariant) -> Entry:
    embedder = Embedder(_FILES)
    items = {
        gap.label: bytes(
            etree.tostring(
                _item(variant, variant.parts[:count], gap, embedder),
                encoding="utf-8",
                pretty_print=True,
            )
        )
        for count, part in enumerate(variant.parts, 1)
        for gap in part.gaps
    }
    return Entry(variant.code, items, embedder.pictures)


def _item(variant: BankVariant, parts: Sequence[BankPart], gap: Gap, embedder: Embedder) -> Any:
    """`parts` end with the gap's own. The earlier ones are shown, since it may build on them."""
    asked = [block for part in parts for block in part.asked(with_marks=False)]
    measure: Text = [" (", gap.after, ")"] if gap.after else ""
    wanted = Paragraph([Strong(["Enter only this: ", gap.before]), measure, "."])
    text = _short_enough([*variant.head, *asked, wanted], embedder, gap.label)
    key = Paragraph([Strong(f"Answer: {float(gap.right[0].value):.6g}"), measure, "."])
    solution = embedder.blocks([key, *(block for part in parts for block in part.working)])
    fields = {"question_type": "numerical_question", "points_possible": plain_number(gap.marks)}
    metadata = (E.qtimetadatafield(E.fieldlabel(k), E.fieldentry(x)) for k, x in fields.items())
    box = E.render_fib(E.response_label(ident="answer1"), fibtype="Decimal")
    return E.item(
        E.itemmetadata(E.qtimetadata(*metadata)),
        E.presentation(_html(text), E.response_str(box, ident=_RESPONSE, rcardinality="Single")),
        E.resprocessing(
            E.outcomes(E.decvar(varname="SCORE", vartype="Decimal", minvalue="0", maxvalue="100")),
            E.respcondition(
                {"continue": "Yes"},
                E.conditionvar(E.other()),
                E.displayfeedback(feedbacktype="Response", linkrefid=_SOLUTION),
            ),
            *map(_full_marks, gap.right),
        ),
        E.itemfeedback(E.flow_mat(_html(solution)), ident=_SOLUTION),
        ident=_ident(variant.code, gap.label),
        title=f"{gap.label} {variant.code}",
    )


def _short_enough(content: Sequence[Block], embedder: Embedder, label: str) -> str:
    if len(html := embedder.blocks(content)) > _LONGEST_TEXT:
        raise InputError(
            f"the text of {label} takes {len(html):,} characters of HTML, and Canvas keeps no more "
            f"than {_LONGEST_TEXT:,}. Shorten the question, or export it to another system."
        )
    return html


def _full_marks(answer: Accepted) -> Any:
    """Canvas rounds what is typed, which must not carry a right answer out of the range."""
    low, high = (
        plain_number(
            outermost(end := answer.value + side * answer.room, Decimal(f"{end:.{_DECIMALS}f}"))
        )
        for side, outermost in ((-1, min), (1, max))
    )
    return E.respcondition(
        {"continue": "No"},
        E.conditionvar(E.vargte(low, respident=_RESPONSE), E.varlte(high, respident=_RESPONSE)),
        E.setvar("100", varname="SCORE", action="Set"),
    )


def _html(html: str) -> Any:
    return E.material(E.mattext(html, texttype="text/html"))


def _ident(*names: str) -> str:
    return "_".join(names).replace("-", "_").replace(".", "_")


def package(bank: Bank, entries: Iterable[Iterable[Entry]], file: BinaryIO) -> None:
    quiz, settings = (f"{bank.identifier}/{x}.xml" for x in (bank.identifier, "assessment_meta"))
    # A zip file takes one member at a time, and the pictures arrive while the quiz is written.
    with Package(file) as archive, tempfile.TemporaryFile() as draft:
        _write_quiz(bank, entries, draft, archive)
        draft.seek(0)
        with archive.started(quiz) as member:
            shutil.copyfileobj(draft, member)
        archive.add(settings, xml_file(_settings(bank, embedder := Embedder(_FILES))))
        archive.add_pictures(embedder.pictures)
        archive.add(MANIFEST, xml_file(_manifest(bank, quiz, settings, archive.pictures)))


def _write_quiz(
    bank: Bank, entries: Iterable[Iterable[Entry]], file: IO[bytes], archive: Package
) -> None:
    root = E.section(etree.Comment("groups"), ident="root_section")
    whole = E.assessment(root, ident=bank.identifier, title=xml_text(bank.title))
    start, end = xml_file(E.questestinterop(whole, xmlns=_QTI)).split(b"<!--groups-->")
    file.write(start)
    for question, arriving in zip(bank.questions, entries, strict=True):
        items: list[tuple[str, bytes]] = []
        for each in arriving:
            archive.add_pictures(each.pictures)
            items += each.items.items()
        for group in groups_of(question):
            opening = etree.tostring(_group(bank, group)).removesuffix(b"</section>")
            own = (item for label, item in items if label in group.labels)
            file.writelines([opening, b"\n", *own, b"</section>\n"])
    file.write(end)


def _group(bank: Bank, group: Group) -> Any:
    selection = E.selection(
        E.selection_number(str(group.picks)),
        E.selection_extension(E.points_per_item(plain_number(group.marks))),
    )
    ident = _ident(bank.identifier, group.name)
    return E.section(E.selection_ordering(selection), ident=ident, title=f"Q{group.name}")


def _settings(bank: Bank, embedder: Embedder) -> Any:
    make = ElementMaker(namespace=_SETTINGS, nsmap={None: _SETTINGS})
    return make.quiz(
        make.title(xml_text(bank.title)),
        make.description(embedder.blocks(bank.preface)),
        make.quiz_type("practice_quiz" if bank.practice else "assignment"),
        make.points_possible(plain_number(sum(each.out_of for each in bank.questions))),
        make.hide_results("" if bank.practice else "always"),
        identifier=bank.identifier,
    )


def _manifest(bank: Bank, quiz: str, settings: str, pictures: Iterable[str]) -> Any:
    make = ElementMaker(namespace=_PACKAGING, nsmap={None: _PACKAGING})

    def resource(path: str, identifier: str, kind: str) -> Any:
        return make.resource(make.file(href=path), identifier=identifier, type=kind, href=path)

    needs = make.dependency(identifierref=(meta := f"{bank.identifier}_meta"))
    return make.manifest(
        make.metadata(make.schema("IMS Content"), make.schemaversion("1.1.3")),
        make.organizations(),
        make.resources(
            make.resource(
                make.file(href=quiz), needs, identifier=bank.identifier, type="imsqti_xmlv1p2"
            ),
            resource(settings, meta, _SETTINGS_TYPE),
            *(resource(path, _ident(*path.split("/")), "webcontent") for path in pictures),
        ),
        identifier=f"{bank.identifier}_manifest",
    )


def limits(bank: Bank) -> Iterator[str]:
    yield (
        "Canvas gives no follow-through marks and no partial credit: an answer earns all or "
        "nothing."
    )
    groups = [group for question in bank.questions for group in groups_of(question)]
    alone = "Canvas has one box to a question, so each item is a question that stands alone."
    if any(len(question.marks) > 1 for question in bank.questions):
        alone += (
            f" A student's {sum(group.picks for group in groups)} items may each come from a "
            "different variant, which takes longer than the paper. `--variants 1` avoids that."
        )
    yield alone
    if pooled := [f"Q{group.name}" for group in groups if len(group.labels) > 1]:
        yield (
            f"The variants of {listed(pooled)} ask for different items, which are therefore "
            "pooled, and share the marks equally."
        )
    if not bank.practice:
        yield "The quiz hides its results, and so the solutions, until you show them."


CANVAS = Target(
    "Canvas", ".zip", entry, package, limits, gives_part=False, step=Fraction(1, 10**_DECIMALS)
)
