"""QTI 2.1: an item for each variant, and a test that picks one variant of each question."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any, BinaryIO

from lxml import etree
from lxml.builder import ElementMaker

from qgen.document.embedded import Embedder, xml_text
from qgen.exchange.banks.layout import whole_question
from qgen.exchange.banks.model import Accepted, Bank, BankVariant, Entry, Gap, Target, plain_number
from qgen.exchange.banks.packages import MANIFEST, PICTURES, Package, xml_file

_QTI = "http://www.imsglobal.org/xsd/imsqti_v2p1"
_PACKAGING = "http://www.imsglobal.org/xsd/imscp_v1p1"
_TEST = "test.xml"
_SCORE, _FEEDBACK, _SOLUTION = "SCORE", "FEEDBACK", "SOLUTION"
_BINARY_ERROR = Decimal("1e-12")

Q = ElementMaker(namespace=_QTI, nsmap={None: _QTI})


def entry(variant: BankVariant) -> Entry:
    embedder, gaps = Embedder(PICTURES, strict=True), variant.gaps
    body = _parsed("itemBody", whole_question(variant, embedder, _box))
    for box, gap in zip(body.iter(f"{{{_QTI}}}textEntryInteraction"), gaps, strict=True):
        box.getparent().extend(_remarks(gap))
    solution = _parsed("modalFeedback", embedder.blocks(variant.solution))
    solution.attrib.update(_shown_by(_FEEDBACK, _SOLUTION) | {"title": "Worked solution"})
    item = Q.assessmentItem(
        *map(_response, gaps),
        _outcome(_SCORE, "float", "0"),
        _outcome("MAXSCORE", "float", plain_number(sum(gap.marks for gap in gaps))),
        _outcome(_FEEDBACK, "identifier"),
        *(_outcome(_name(_FEEDBACK, gap), "identifier") for gap in gaps if gap.mistaken),
        body,
        Q.responseProcessing(
            *map(_condition, gaps), _set(_FEEDBACK, _value("identifier", _SOLUTION))
        ),
        solution,
        identifier=variant.code,
        title=xml_text(variant.name),
        adaptive="false",
        timeDependent="false",
    )
    return Entry(variant.code, {variant.code: xml_file(item, indented=False)}, embedder.pictures)


def _parsed(tag: str, xhtml: str) -> Any:
    return etree.fromstring(f'<{tag} xmlns="{_QTI}">{xhtml}</{tag}>')


def _name(kind: str, gap: Gap) -> str:
    """With no full stop, which QTI keeps for naming an item's variable in a test."""
    return f"{kind}_{gap.label.replace('.', '_')}"


def _box(gap: Gap) -> str:
    return f'<textEntryInteraction responseIdentifier="{_name("R", gap)}" expectedLength="10"/>'


def _remarks(gap: Gap) -> Iterator[Any]:
    for number, answer in enumerate(gap.mistaken, 1):
        shown = _shown_by(_name(_FEEDBACK, gap), f"M{number}")
        yield Q.feedbackInline(Q.br(), xml_text(answer.remark), shown)


def _shown_by(outcome: str, value: str) -> dict[str, str]:
    return {"outcomeIdentifier": outcome, "identifier": value, "showHide": "show"}


def _response(gap: Gap) -> Any:
    key = Q.correctResponse(Q.value(plain_number(gap.right[0].value)))
    return Q.responseDeclaration(
        key, identifier=_name("R", gap), cardinality="single", baseType="float"
    )


def _outcome(name: str, kind: str, *default: str) -> Any:
    values = (Q.defaultValue(Q.value(each)) for each in default)
    return Q.outcomeDeclaration(*values, identifier=name, cardinality="single", baseType=kind)


def _condition(gap: Gap) -> Any:
    response = _name("R", gap)

    def branch(tag: str, answer: Accepted, centre: Any = None) -> Any:
        # Players add in binary, which could put an answer that is on the edge outside it.
        room = Context(12, ROUND_CEILING).add(answer.room, _BINARY_ERROR * abs(answer.value))
        near = Q.equal(
            _value("float", plain_number(answer.value)) if centre is None else centre,
            Q.variable(identifier=response),
            toleranceMode="absolute",
            tolerance=" ".join([plain_number(room)] * 2),
        )
        marks = _value("float", plain_number(gap.marks * answer.share))
        return Q(tag, near, _set(_SCORE, Q.sum(Q.variable(identifier=_SCORE), marks)))

    branches = [branch("responseIf", gap.right[0], Q.correct(identifier=response))]
    branches += (branch("responseElseIf", answer) for answer in gap.right[1:])
    for number, answer in enumerate(gap.mistaken, 1):
        branches.append(branch("responseElseIf", answer))
        branches[-1].append(_set(_name(_FEEDBACK, gap), _value("identifier", f"M{number}")))
    return Q.responseCondition(*branches)


def _set(outcome: str, expression: Any) -> Any:
    return Q.setOutcomeValue(expression, identifier=outcome)


def _value(kind: str, text: str) -> Any:
    return Q.baseValue(text, baseType=kind)


def package(bank: Bank, entries: Iterable[Iterable[Entry]], file: BinaryIO) -> None:
    with Package(file) as archive:
        shown: dict[str, list[str]] = {}
        for each in (each for own in entries for each in own):
            archive.add(f"{each.code}.xml", each.items[each.code])
            shown[each.code] = archive.add_pictures(each.pictures)
        test = _test(bank, embedder := Embedder(PICTURES, strict=True))
        archive.add(_TEST, xml_file(test, indented=not bank.preface))
        own = archive.add_pictures(embedder.pictures)
        archive.add(MANIFEST, xml_file(_manifest(bank, own, shown)))


def _test(bank: Bank, embedder: Embedder) -> Any:
    sections = [
        Q.assessmentSection(
            Q.selection(select="1"),
            *(Q.assessmentItemRef(identifier=code, href=f"{code}.xml") for code in question.marks),
            identifier=f"Q{question.number}",
            title=xml_text(question.name),
            visible="true",
        )
        for question in bank.questions
    ]
    for section in sections if bank.preface else ():
        section.insert(1, rubric := _parsed("rubricBlock", embedder.blocks(bank.preface)))
        rubric.set("view", "candidate")
    return Q.assessmentTest(
        _outcome(_SCORE, "float", "0"),
        Q.testPart(
            Q.itemSessionControl(maxAttempts="1", showFeedback=str(bank.practice).lower()),
            *sections,
            identifier="part",
            navigationMode="nonlinear",
            submissionMode="individual" if bank.practice else "simultaneous",
        ),
        Q.outcomeProcessing(_set(_SCORE, Q.sum(Q.testVariables(variableIdentifier=_SCORE)))),
        identifier=bank.identifier,
        title=xml_text(bank.title),
    )


def _manifest(bank: Bank, in_test: Sequence[str], shown: Mapping[str, Sequence[str]]) -> Any:
    make = ElementMaker(namespace=_PACKAGING, nsmap={None: _PACKAGING})

    def resource(identifier: str, kind: str, *paths: str) -> Any:
        files = (make.file(href=path) for path in paths)
        return make.resource(*files, identifier=identifier, type=kind, href=paths[0])

    test = resource(bank.identifier, "imsqti_test_xmlv2p1", _TEST, *in_test)
    test.extend(make.dependency(identifierref=code) for code in shown)
    items = (resource(code, "imsqti_item_xmlv2p1", f"{code}.xml", *x) for code, x in shown.items())
    return make.manifest(
        make.metadata(make.schema("QTIv2.1 Package"), make.schemaversion("1.0.0")),
        make.organizations(),
        make.resources(test, *items),
        identifier=f"{bank.identifier}_manifest",
    )


def limits(bank: Bank) -> Iterator[str]:
    yield "The items give no follow-through marks: each gap is marked by itself."
    yield (
        "Partial credit is for a named mistake made alone. A system that replaces an item's "
        "response processing with its own loses that, and the tolerances."
    )
    if not bank.practice:
        yield "The test hides its feedback, and so the solutions, until you show it."


QTI_21 = Target("QTI 2.1", ".zip", entry, package, limits)
