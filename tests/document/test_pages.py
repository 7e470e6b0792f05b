"""Whole pages, as each writer sets them."""

import json
import re
import subprocess
from dataclasses import replace
from html.parser import HTMLParser
from itertools import repeat

import numpy as np
import pikepdf
import pytest
import typst
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image

from qgen.document import blocks, maths
from qgen.document.drawing import Drawing, Label, Line, Pen
from qgen.document.html import to_html
from qgen.document.joining import join_for_duplex
from qgen.document.latex import to_latex
from qgen.document.notation import tex
from qgen.document.page import TEXT_WIDTH, Front, Page
from qgen.document.pdf import latex_pdf, quick_latex_pdf, typst_pdf
from qgen.document.typst_markup import to_typst
from qgen.explain.documents import Question, Setup, paper_and_solution
from qgen.explain.style import Style
from qgen.questions.template import built_in_names, load_template
from tests.support.helpers import EVERY_LOAD, needs_pdftotext, needs_tex, pdf_text, write
from tests.support.variants import documents_of, fair_variants

ENGINES = ["typst", pytest.param("latex", marks=needs_tex)]
NAMES = [*built_in_names(), EVERY_LOAD]
POINTS = 72 / 25.4
FULL = Setup("Test", style=Style("X", "δM"), formula_sheet=True, working_space=3, practice=True)


def saved(document, engine, folder):
    source = write(folder / "a.tex", to_latex(document))
    (folder / "a.pdf").write_bytes(latex_pdf(source) if engine == "latex" else typst_pdf(document))
    return folder / "a.pdf"


def words_past_the_margin(pdf):
    """But for the marks, which belong there."""
    boxes = subprocess.run(["pdftotext", "-bbox", pdf, "-"], capture_output=True, check=True)
    words = re.findall(r'xMin="(.*?)".*?xMax="(.*?)".*?>(.*?)<', boxes.stdout.decode())
    assert words
    outside = (
        x for a, b, x in words if float(a) < 20 * POINTS or float(b) > (22 + TEXT_WIDTH) * POINTS
    )
    return [word for word in outside if not re.fullmatch(r"\[[0-9.]+\]", word)]


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("share", range(4))
def test_nothing_runs_off_the_page(engine, share, tmp_path):
    layouts = (len(load_template(str(name)).layouts) for name in NAMES[share::4])
    variants = map(fair_variants, NAMES[share::4], repeat(1) if engine == "latex" else layouts)
    questions = [Question.of(variant) for each in variants for variant in each]
    paper, solution = paper_and_solution(FULL, questions)
    both = replace(paper, blocks=[*paper.blocks, *solution.blocks])
    assert words_past_the_margin(saved(both, engine, tmp_path)) == []


def test_no_cell_wraps_in_a_column_of_estimated_width():
    questions = [Question.of(fair_variants(name, 1)[0]) for name in NAMES[::3]]
    tables = [
        block
        for document in paper_and_solution(FULL, questions)
        for block in document.blocks
        if isinstance(block, blocks.Table)
    ]
    for header in ("EI", "f", r"\sin\theta"):
        tables.append(blocks.Table("r", [[tex(header), " (kN)"]], [["1"]]))
    head, *sources = to_typst(blocks.Document("", tables)).rsplit("\n\n", len(tables))

    def heights(sources):
        lines = (f"#context metadata(measure(width: 164mm)[{x}].height.mm())" for x in sources)
        compiler = typst.Compiler("\n".join([head, *lines]).encode())
        return json.loads(compiler.query("metadata", field="value"))

    measured = [re.sub(r"[\d.]+ \* mm", "auto", source) for source in sources]
    assert measured != sources
    assert heights(sources) == pytest.approx(heights(measured))


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
def test_things_that_keep_together_part_if_no_page_holds_them(engine, tmp_path):
    lines = [blocks.Paragraph(f"line{n}", leads_in=True) for n in range(40)]
    document = blocks.Document("", [*lines, blocks.Paragraph("End")], page=Page(large_print=True))
    assert len(re.findall(r"line\d", pdf_text(saved(document, engine, tmp_path)))) == 40


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
def test_a_long_fraction_breaks_and_a_long_word_is_noticed(engine, tmp_path):
    long = maths.summed(maths.Digits(f"{n}.2345") for n in range(30))
    fraction = blocks.Document("", [blocks.Display(tex(r"x=\frac{#1}{2}", long))])
    assert words_past_the_margin(saved(fraction, engine, tmp_path)) == []
    word = blocks.Document("", [blocks.Display(maths.Digits("1" * 85))])
    assert words_past_the_margin(saved(word, engine, tmp_path))


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("page", "millimetres"),
    [
        (Page(), (210, 297)),
        (Page("letter"), (215.9, 279.4)),
        (Page(large_print=True), (297, 210)),
        (Page("letter", large_print=True), (279.4, 215.9)),
    ],
)
def test_the_sheet_and_its_numbering(engine, page, millimetres, tmp_path):
    content = [blocks.Paragraph("Hamburg"), blocks.PageBreak()] * 2 + [blocks.Paragraph("End")]
    path = saved(blocks.Document("Test", content, page=page), engine, tmp_path)
    assert re.findall(r"Page (\d) of (\d)", pdf_text(path)) == [("1", "3"), ("2", "3"), ("3", "3")]
    with pikepdf.open(path) as pdf:
        size = [float(x) / POINTS for x in pdf.pages[0].mediabox.as_list()[2:]]
    assert size == pytest.approx(millimetres, abs=0.3)
    boxes = subprocess.run(["pdftotext", "-bbox", path, "-"], capture_output=True, text=True).stdout
    left, right = re.search(r'xMin="(.*?)".*?xMax="(.*?)".*?>Hamburg', boxes).groups()
    ems = 4.04  # the word's width in Computer Modern
    assert (float(right) - float(left)) / ems == pytest.approx(
        18 if page.large_print else 11, rel=0.04
    )


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
def test_labels_are_set_where_they_were_placed(engine, tmp_path):
    """In a figure narrower than any box that a layout might centre them in."""
    places = {"11": (5 + 5j, 0), "22": (30 + 8j, 40), "33": (12 + 24j, -55)}
    labels = [Label(at, 3 + 2j, maths.Digits(x), turn) for x, (at, turn) in places.items()]
    figure = blocks.Figure([blocks.Panel(Drawing(labels, 0j, 36 + 30j, "Labels"))])
    path = saved(blocks.Document("", [figure]), engine, tmp_path)
    subprocess.run(
        ["pdftoppm", "-r", "254", "-gray", "-singlefile", path, tmp_path / "p"], check=True
    )
    ink = np.asarray(Image.open(tmp_path / "p.pgm"))[:1500] < 128
    ink[ink.sum(axis=1) > 500] = False  # the rule under the header
    rows, columns = np.nonzero(ink)
    points = (columns - 1j * rows) / 10
    left = points[points.real < points.real.min() + 3.6]
    first = complex(left.real.min() + left.real.max(), left.imag.min() + left.imag.max()) / 2
    misses = np.abs(points[:, None] - [first + at - (5 + 5j) for at, _ in places.values()])
    assert misses.min(axis=1).max() < 2.4 and len(set(misses.argmin(axis=1))) == 3


@needs_tex
@needs_pdftotext
@pytest.mark.parametrize("large_print", [False, True])
def test_the_quick_route_through_pdflatex_gives_the_same_pages(large_print, tmp_path):
    setup = Setup("Tëst Иван", page=Page(large_print=large_print), working_space=3)
    paper, solution = documents_of(fair_variants("cable-stayed-beam", 1)[0], setup)
    shapes = Line([0j, 18 + 0j], Pen(0.3, dashed=True)), Label(9 + 7j, 3j, tex(r"\frac{y}{2}"), 35)
    icons = next(x for x in solution.blocks if isinstance(x, blocks.Table) and "w" in x.columns)
    more = icons, blocks.Figure([blocks.Panel(Drawing(shapes, -1 - 1j, 20 + 14j, "Turned"))])
    document = replace(paper, blocks=[*paper.blocks, *more])
    plain, quick = saved(document, "latex", tmp_path), tmp_path / "b.pdf"
    text = to_latex(document)
    assert not [x for x in (" circle ", r"\icon{\b", r"\blank{W") if x not in text]
    quick.write_bytes(quick_latex_pdf(tmp_path / "a.tex", text, tmp_path))
    assert pdf_text(quick) == pdf_text(plain)
    for path in (plain, quick):
        subprocess.run(["pdftoppm", "-r", "100", "-gray", path, path.with_suffix("")], check=True)
        with pikepdf.open(path) as pdf:
            assert pdf.docinfo.Title == "Tëst Иван"
    pages = [
        [np.asarray(Image.open(x), int) for x in sorted(tmp_path.glob(f"{y}-*"))] for y in "ab"
    ]
    for one, other in (*zip(*pages, strict=True), *zip(*reversed(pages), strict=True)):
        # Rounding can move an edge to the next pixel, and no further.
        darkest_near = sliding_window_view(other, (3, 3)).min(axis=(2, 3))
        assert (darkest_near - one[1:-1, 1:-1]).max() < 100
        assert abs(one - other).mean() < 0.1


def tags_in(node):
    if isinstance(node, pikepdf.Array):
        for each in node:
            yield from tags_in(each)
    elif isinstance(node, pikepdf.Dictionary):
        yield from [node] * ("/S" in node)
        yield from tags_in(node.get("/K"))


def test_pdfs_are_tagged_and_describe_their_figures_and_maths(tmp_path):
    paths = [tmp_path / "paper.pdf", tmp_path / "solution.pdf"]
    documents = documents_of(fair_variants(EVERY_LOAD, 1)[0], FULL)
    counts = []
    for path, document in zip(paths, documents, strict=True):
        path.write_bytes(typst_pdf(document))
        with pikepdf.open(path) as pdf:
            assert pdf.open_metadata()["pdfuaid:part"] == "1"
            counts.append(len(list(tags_in(pdf.Root.StructTreeRoot))))
    with (tmp_path / "all.pdf").open("wb") as file:
        join_for_duplex(paths, "All", file)
    with pikepdf.open(tmp_path / "all.pdf") as pdf:
        tags = list(tags_in(pdf.Root.StructTreeRoot))
        assert len(tags) == sum(counts) and pdf.Root.MarkInfo.Marked
        assert {"/H1", "/H2", "/Table", "/TH", "/P"} <= {str(tag.S) for tag in tags}
        said = {kind: [str(x.Alt) for x in tags if kind == x.S] for kind in ("/Figure", "/Formula")}
        assert any("Its nodes are A at (0 m, 0 m)" in each for each in said["/Figure"])
        assert any(each.startswith("The bending moment diagram. Along") for each in said["/Figure"])
        assert any("integral fraction M" in each for each in said["/Formula"])
        parents = pikepdf.NumberTree(pdf.Root.StructTreeRoot.ParentTree)
        for page in (each for each in pdf.pages if "/StructParents" in each):
            own = [tag.Pg.objgen for tag in parents[int(page.StructParents)] if "/Pg" in tag]
            assert page.obj.objgen in own
        named = pikepdf.NameTree(pdf.Root.StructTreeRoot.IDTree)
        assert sorted(str(tag.ID) for tag in tags if "/ID" in tag) == list(named.keys())
        cells = (tag for tag in tags if tag.S == "/TD" and "/A" in tag)
        for cell in cells:
            for attributes in cell.A if isinstance(cell.A, pikepdf.Array) else [cell.A]:
                for name in attributes.get("/Headers", ()):
                    assert named[str(name)].P.P.P.objgen == cell.P.P.P.objgen  # its own table
        assert len(named) and not pdf.check_pdf_syntax()


def test_joining_leaves_text_alone_and_stores_what_is_shared_once(tmp_path):
    words = "3 0 R (1 0 R) \\ /StructParents 2 /ID (x"
    figure = blocks.Figure([blocks.Panel(Drawing([], 0j, 9 + 9j, words))])
    path = saved(blocks.Document("Test", [figure]), "typst", tmp_path)
    with (tmp_path / "all.pdf").open("wb") as file:
        join_for_duplex([path] * 3, "Åll", file)
    with pikepdf.open(tmp_path / "all.pdf", attempt_recovery=False) as pdf:
        assert [x.Alt for x in tags_in(pdf.Root.StructTreeRoot) if "/Alt" in x] == [words] * 3
        fonts = (font for page in pdf.pages[::2] for font in page.Resources.Font.values())
        files = [font.DescendantFonts[0].FontDescriptor.FontFile3.objgen for font in fonts]
        assert len(files) == 3 * len(set(files))
        assert (len(pdf.pages), pdf.docinfo.Title) == (6, "Åll")


class Markup(HTMLParser):
    """Fails on a tag that is closed out of turn."""

    EMPTY = ("meta", "br", "wbr", "hr", "input", "img")

    def __init__(self, text):
        super().__init__()
        self.open, self.tags, self.text = [], [], ""
        self.feed(text)
        assert not self.open

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self.open += [tag] * (tag not in self.EMPTY)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += data * ("style" not in self.open)


@pytest.mark.parametrize("name", ["curved-bar", "fixed-portal", "redundant-truss", EVERY_LOAD])
def test_a_web_page_is_whole_and_stands_alone(name):
    for document in documents_of(fair_variants(name, 1)[0], FULL):
        page = Markup(to_html(document))
        panels = (b.panels for b in document.blocks if isinstance(b, blocks.Figure))
        assert sum(tag == "figure" for tag, _ in page.tags) == sum(map(len, panels)) > 0
        for tag, attributes in page.tags:
            assert not {"src", "href"} & attributes.keys() and tag != "script"
            assert (
                tag not in ("svg", "math") or attributes.get("aria-label") or attributes["alttext"]
            )


def test_text_stays_text_in_a_web_page():
    text = '<script>alert("x")</script> &amp; </title> << body >>'
    content = [blocks.Heading(1, text), blocks.Table("w", [text], [[maths.Word(text)]])]
    content += blocks.AnswerBox(text, text, text), blocks.Step(text, text), blocks.Blank(text, 9)
    page = Markup(to_html(blocks.Document(text, content, Front("paper", *[text] * 9))))
    assert page.text.replace("\xa0", " ").count(text) == 20
    assert "script" not in {tag for tag, _ in page.tags}
