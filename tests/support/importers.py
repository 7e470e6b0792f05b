"""Stand-ins for Moodle, Canvas and a QTI player, which read a bank and mark by their own rules.

They share no code with the writers.
"""

import base64
import html
import io
import re
import zipfile
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree

from PIL import Image

_GAP = re.compile(r"\{([0-9]*):(?:NUMERICAL|NM|SHORTANSWER|SA|MULTICHOICE|MC):(.*?)(?<!\\)\}", re.S)
_NUMBER = r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_ALTERNATIVE = re.compile(rf"(=|%[0-9.]+%)?(?:\*|({_NUMBER}):({_NUMBER}))(?:#(.*))?", re.S)
_IN_BLOCKS = {"p", "div", "table", "h4", "h5"}
_INLINE = {
    "i",
    "strong",
    "small",
    "sup",
    "br",
    "img",
    "math",
    "textEntryInteraction",
    "feedbackInline",
}
_CHILDREN = {
    **dict.fromkeys(("itemBody", "modalFeedback", "rubricBlock", "div"), _IN_BLOCKS),
    **dict.fromkeys(("p", "h4", "h5", "td", "th", "strong", "small", "sup"), _INLINE),
    **{"table": {"thead", "tbody"}, "thead": {"tr"}, "tbody": {"tr"}, "tr": {"td", "th"}},
}


def words_of(markup):
    """As a student sees it."""
    spaced = re.sub(r"<(?!/?sup)[^>]*>", " ", re.sub(r"</?(?:span|i)>", "", markup))
    return " ".join(html.unescape(spaced).split())


def check_pictures(markup, prefix, files):
    for address in re.findall(r'<img src="([^"]*)" alt="[^"]+"', markup):
        assert unquote(address).startswith(prefix)
        assert Image.open(io.BytesIO(files[unquote(address).removeprefix(prefix)])).format == "PNG"


class Alternative(NamedTuple):
    share: float
    value: float | None
    tolerance: float | None
    feedback: str


@dataclass
class Cloze:
    category: list
    name: str
    text: str
    """With a blank for each gap."""
    weights: list
    gaps: list
    solution: str

    @property
    def summary(self):
        """As in the report of responses."""
        return words_of(self.text)

    def matched(self, place, answer):
        fits = (
            each
            for each in self.gaps[place]
            if each.value is None or abs(answer - each.value) <= each.tolerance + 1e-14
        )
        return next(fits)

    def score(self, answers):
        shares = (self.matched(*each).share for each in enumerate(answers))
        return sum(w * x for w, x in zip(self.weights, shares, strict=True)) / sum(self.weights)


def read_moodle(path):
    questions, category = [], None
    for question in ElementTree.parse(path).getroot():
        if question.get("type") == "category":
            levels = re.split("(?<!/)/(?!/)", question.findtext("category/text"))
            assert levels[:2] == ["$course$", "top"]
            category = [each.replace("//", "/") for each in levels[2:]]
            continue
        for part in filter(None, map(question.find, ("questiontext", "generalfeedback"))):
            files = {x.get("name"): base64.b64decode(x.text) for x in part.findall("file")}
            check_pictures(part.findtext("text"), "@@PLUGINFILE@@/", files)
        text = question.findtext("questiontext/text")
        gaps = _GAP.findall(text)
        assert bool(gaps) == (question.get("type") == "cloze") and "{#" not in text
        questions.append(
            Cloze(
                *(category, question.findtext("name/text"), _GAP.sub("_____", text)),
                [int(weight) for weight, _ in gaps],
                [[*map(_alternative, each.split("~"))] for _, each in gaps],
                question.findtext("generalfeedback/text"),
            )
        )
    return questions


def _alternative(written):
    mark, value, tolerance, feedback = _ALTERNATIVE.fullmatch(written).groups("")
    share = 1 if mark == "=" else float(mark.strip("%") or 0) / 100
    numbers = (float(value), float(tolerance)) if value else (None, None)
    return Alternative(share, *numbers, html.unescape(feedback))


def _unpacked(path):
    """The files, once the manifest is seen to list just those."""
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
        assert len(files) == len(archive.namelist())
    manifest = ElementTree.fromstring(files["imsmanifest.xml"])
    assert {x.get("href") for x in manifest.findall(".//{*}file")} == {*files} - {"imsmanifest.xml"}
    resources = manifest.findall(".//{*}resource")
    known = {each.get("identifier") for each in resources}
    assert len(known) == len(resources)
    assert {x.get("identifierref") for x in manifest.findall(".//{*}dependency")} <= known
    return files, resources


def _first_file(files, resources, kind):
    (resource,) = (each for each in resources if each.get("type").startswith(kind))
    return ElementTree.fromstring(files[resource.find("{*}file").get("href")])


@dataclass
class Numerical:
    title: str
    text: str
    solution: str
    ranges: list

    def accepts(self, answer):
        kept = round(Decimal(str(answer)), 4)
        return any(low <= kept <= high for low, high in self.ranges)


class Group(NamedTuple):
    picks: int
    points: float
    items: list


def read_canvas(path):
    """The quiz's settings, and its groups."""
    files, resources = _unpacked(path)
    quiz = _first_file(files, resources, "imsqti_xmlv1p2").find("{*}assessment")
    settings = _first_file(files, resources, "associatedcontent")
    assert settings.get("identifier") == quiz.get("ident")
    idents = [x.get("ident") for tag in ("item", "section") for x in quiz.findall(f".//{{*}}{tag}")]
    assert len(set(idents)) == len(idents) and ":" not in "".join(idents)
    groups = [
        Group(
            int(each.findtext(".//{*}selection_number")),
            float(each.findtext(".//{*}points_per_item")),
            [_numerical(item, files) for item in each.findall("{*}item")],
        )
        for each in quiz.findall("{*}section/{*}section")
    ]
    return {each.tag.partition("}")[2]: each.text or "" for each in settings}, groups


def _numerical(item, files):
    assert item.findtext(".//{*}fieldentry") == "numerical_question"
    assert len(item.findall(".//{*}response_str")) == 1
    text, solution = (each.text for each in item.findall(".//{*}mattext"))
    assert len(text) <= 16384
    check_pictures(text + solution, "$IMS-CC-FILEBASE$/", files)
    # Canvas gives full marks for every range, whatever score goes with it.
    ends = (item.findall(f".//{{*}}{tag}") for tag in ("vargte", "varlte"))
    ranges = [(Decimal(a.text), Decimal(b.text)) for a, b in zip(*ends, strict=True)]
    return Numerical(item.get("title"), text, solution, ranges)


class Item:
    def __init__(self, root):
        self.root = root
        self.boxes = [x.get("responseIdentifier") for x in self._all("textEntryInteraction")]
        self.words = " ".join("".join(root.find("{*}itemBody").itertext()).split())
        for element in root.iter():
            if allowed := _CHILDREN.get(_tag(element)):
                assert {*map(_tag, element)} <= allowed and "style" not in element.attrib

    def _all(self, tag):
        return self.root.findall(f".//{{*}}{tag}")

    def outcomes(self, answers):
        self._values = dict(zip(self.boxes, answers, strict=True))
        for each in self._all("outcomeDeclaration"):
            default = each.findtext(".//{*}value")
            self._values[each.get("identifier")] = default and float(default)
        self._run(self.root.find("{*}responseProcessing"))
        return self._values

    def feedback(self, answers):
        values = self.outcomes(answers)
        every = self._all("feedbackInline") + self._all("modalFeedback")
        shown = (x for x in every if values[x.get("outcomeIdentifier")] == x.get("identifier"))
        return ["".join(each.itertext()) for each in shown]

    def _run(self, rules):
        for rule in rules:
            if _tag(rule) == "setOutcomeValue":
                assert rule.get("identifier") in self._values
                self._values[rule.get("identifier")] = self._value(rule[0])
            else:
                self._run(next((branch[1:] for branch in rule if self._value(branch[0])), ()))

    def _value(self, node):
        operands, name = [*map(self._value, node)], node.get("identifier")
        match _tag(node):
            case "baseValue":
                return float(node.text) if node.get("baseType") == "float" else node.text
            case "variable":
                return self._values[name]
            case "correct":
                return float(self.root.findtext(f"{{*}}*[@identifier='{name}']//{{*}}value"))
            case "sum":
                return sum(operands)
        assert (_tag(node), node.get("toleranceMode")) == ("equal", "absolute")
        (centre, given), (below, above) = operands, map(float, node.get("tolerance").split())
        return given is not None and centre - below <= given <= centre + above


def _tag(element):
    return element.tag.partition("}")[2]


def read_qti(path):
    """The items of each section of the test."""
    files, resources = _unpacked(path)
    sections = _first_file(files, resources, "imsqti_test_xmlv2p1").findall(
        ".//{*}assessmentSection"
    )
    assert all(each.find("{*}selection").get("select") == "1" for each in sections)
    for name in (each for each in files if each.endswith(".xml")):
        check_pictures(files[name].decode(), "", files)
    return [
        [
            Item(ElementTree.fromstring(files[x.get("href")]))
            for x in each.findall("{*}assessmentItemRef")
        ]
        for each in sections
    ]


def moodle_download(attempts, *, wording=True):
    """Its report of responses. An attempt is a name, an id, and (question, answers) pairs."""
    count = max(len(asked) for *_, asked in attempts)
    kinds = ("Question", "Response")[not wording :]
    rows = [
        ["Last name", "First name", "ID number", "Email address", "Status", "Started", "Completed"]
    ]
    rows[0] += ["Duration", "Grade/10.00", *(f"{x} {n + 1}" for n in range(count) for x in kinds)]
    for number, (name, id_, asked) in enumerate(attempts, 10):
        first, last = name.split()
        times = [f"4 May 2026 9:{number} AM", f"4 May 2026 10:{number} AM", "1 hour"]
        rows.append([last, first, id_, f"{first}@example.org".lower(), "Finished", *times, "0.00"])
        for question, answers in asked:
            parts = "; ".join(f"part {n}: {x}" for n, x in enumerate(answers, 1)).strip() or "-"
            rows[-1] += [question.summary, parts][not wording :]
    return rows
