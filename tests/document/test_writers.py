import subprocess

import numpy as np
import pytest
from PIL import Image

from qgen import InputError
from qgen.document import blocks, maths, notation
from qgen.document.fonts import has_glyph, printable
from qgen.document.latex import to_latex
from qgen.document.pdf import latex_pdf, typst_pdf
from tests.support.helpers import needs_pdftotext, needs_tex, pdf_text, write

HOSTILE = [
    "Zoë O'Neil_Smith & Co #1",
    "3^2 \\ {%",
    "\\input{secret} $x$ ~",
    '#panic("x") *a* _b_ @c <d> //e',
    "[1] a--b ,, << >> `q`",
    "*first",
]
ENGINES = ["typst", pytest.param("latex", marks=needs_tex)]


def typeset(engine, folder, *content, title="Title"):
    document = blocks.Document(title, content)
    source = write(folder / "a $%#{ b.tex", to_latex(document))
    (folder / "out.pdf").write_bytes(
        typst_pdf(document) if engine == "typst" else latex_pdf(source)
    )
    return folder / "out.pdf"


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
def test_text_is_printed_literally_wherever_it_stands(engine, tmp_path):
    content = [blocks.Table("w", ["Name"], [[text] for text in HOSTILE])]
    for text in HOSTILE:
        content += blocks.Heading(2, text), blocks.Paragraph(text), blocks.Display(maths.Word(text))
    printed = pdf_text(typeset(engine, tmp_path, *content, title=HOSTILE[0])).replace(" ", "")
    for text in HOSTILE:
        assert printed.count(text.replace(" ", "")) >= 4, text


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
def test_every_command_of_the_notation_is_typeset(engine, tmp_path):
    simple = [f"\\{name} x" for name in (*notation.LETTERS, *notation.SIGNS, *notation.FUNCTIONS)]
    built = [
        *(r"\frac12", r"\sqrt{a,b;c}", "x_1^2_3", "f''^2", r"\left(\frac{a}{b}\right.", "^2", "{}"),
        *(
            r"\bar{x}\hat y\vec F\mathbf{K}\mathrm{kN}\dot u\tilde n",
            r"a\,b\!c~d\quad^2",
            "a/b*c|d|!",
        ),
        *(r'\text{a "b" #1}?@&"', "30° é", r"\sum_{i=1}^n [a, b)", r"\frac{,}{;}", r"\le^2"),
    ]
    content = [blocks.Paragraph(blocks.prose(f"${source}$")) for source in (*simple, *built)]
    printed = pdf_text(typeset(engine, tmp_path, *content))
    assert all(each in printed for each in ("≤", "≈", "arctan", "kN"))


@needs_tex
def test_pdflatex_compiles_any_script(tmp_path):
    latin = "".join(f"{chr(code)} " for code in range(0xA0, 0x220))
    names = ["Nguyễn", "Иван Петров", "Αθηνά", "王伟", "محمد علي", "😀", "a\u200bb\x07c", latin]
    assert typeset("latex", tmp_path, *map(blocks.Paragraph, names), title="Иван").stat().st_size
    assert "\\outlined" in to_latex(blocks.Document("", [blocks.Paragraph("Иван")]))


@needs_tex
@needs_pdftotext
def test_an_outlined_word_looks_as_typst_sets_it(tmp_path):
    """Letters with holes have several contours, and ɔ̃ has a combining accent."""
    word, inks = blocks.Paragraph("ВВФЖɔ̃a"), []
    for engine in ("typst", "latex"):
        pdf = typeset(engine, tmp_path, word, title="")
        subprocess.run(
            ["pdftoppm", "-r", "400", "-gray", "-H", "1200", "-singlefile", pdf, pdf], check=True
        )
        ink = np.asarray(Image.open(f"{pdf}.pgm")) < 128
        ink[ink.sum(axis=1) > 1000] = False  # the rule under the header
        rows, columns = np.nonzero(ink)
        crop = ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
        inks.append(np.asarray(Image.fromarray(crop.astype(float)).resize((100, 20))))
    assert np.corrcoef(*(ink.ravel() for ink in inks))[0, 1] > 0.9


def test_devanagari_is_not_set_in_a_font_that_cannot_join_it(monkeypatch):
    monkeypatch.setattr("qgen.document.fonts._devanagari_font", lambda: None)
    assert not has_glyph.__wrapped__("प")


def test_a_character_that_no_font_has_is_spelled_out():
    assert printable("Иван \U0010fffd") == "Иван [U+10FFFD]"


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (r"\input{x}", "unknown command 'input'"),
        (r"\alpah", "Did you mean 'alpha'"),
        ("{a", "braces"),
        ("a^", "missing"),
    ],
)
def test_maths_that_cannot_be_read_is_refused(source, complaint):
    with pytest.raises(InputError, match=complaint):
        blocks.prose(f"${source}$")


def test_prices_are_not_maths():
    assert blocks.prose(r"From $5 to $6, or \$7") == ["From $5 to $6, or $7"]


@pytest.mark.parametrize(
    ("value", "figures", "printed"),
    [
        (12.25, 3, "12.3"),
        (-9.996, 3, "−10.0"),
        (16, 3, "16.0"),
        (123456, 4, "123 500"),
        (0.0001234, 3, "123×10^−6"),
        (4.5e8, 3, "450×10^6"),
        (-0.0, 3, "0"),
    ],
)
def test_numbers(value, figures, printed):
    assert maths.plain(maths.number(value, figures, padded=True)) == printed
