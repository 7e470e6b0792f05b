"""A document as Typst source. Text goes in only as string literals, so it is never markup."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, pairwise, zip_longest

from qgen.document import blocks, maths
from qgen.document.blocks import Aside, Lines, Strong, Text, spelled
from qgen.document.drawing import Circle, Drawing, Label, Line, Pen
from qgen.document.fonts import ACCENT_RULE, fonts, printable, typst_string
from qgen.document.layouts import filled
from qgen.document.page import Logo
from qgen.document.speech import spoken
from qgen.document.widths import breakable, ems, is_short, lines_in

_STYLES = {"bar": "overline", "vec": "arrow"}
_SIGNS = {"/": 'class("normal", \\/)', "|": 'class("normal", "|")', "′": "zws'"}
_MINUS, _THIN = "−", "\u202f"
_TIMES = 'thin class("normal", ×) thin'
_ALIGNMENTS = {"l": "left", "w": "left", "c": "center", "r": "right"}
_LONGEST_UNBROKEN_TABLE, _WIDEST_UNBROKEN = 22, 30


def to_typst(document: blocks.Document) -> str:
    logo = document.front.logo
    return filled(
        "typ",
        document,
        lambda content: f"[{_text(content)}]" if content else "",
        body="\n\n".join(map(_block, document.blocks)),
        plain_title=_string(spelled(document.title) or "Document"),
        logo=_logo(logo) if logo else "",
        fonts=fonts(),
        accent_rule=ACCENT_RULE,
    )


def _logo(logo: Logo) -> str:
    """Inside an SVG, because the compiler takes no file that is not text."""
    size = f'width="{logo.pixels[0]}" height="{logo.pixels[1]}"'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{logo.uri}"/></svg>'
    return f'image(bytes({typst_string(svg)}), width: {logo.width:.1f} * mm, alt: "Logo")'


def _string(text: str) -> str:
    return typst_string(printable(text))


def _text(content: Text, *, large: bool = False) -> str:
    if isinstance(content, str):
        return f"#{_string(content)};" if content else ""
    if isinstance(content, Strong):
        return f"#emphasised[{_text(content.content, large=large)}];"
    if isinstance(content, Aside):
        return f"#aside({_string(content.text)}, {_string(content.margin)});"
    if isinstance(content, Lines):
        return "#linebreak();".join(map(_text, content.lines))
    if isinstance(content, Drawing):
        return f"#icon({content.size.real:.2f}, {_drawing(content)});"
    if isinstance(content, maths.Math):
        *sign, last = maths.row(content).items or [content]
        if isinstance(last, maths.Digits) and sign in ([], [maths.MINUS]):
            # A plain number looks the same as text, which is far cheaper to set and to tag.
            return f"#{typst_string(_MINUS * len(sign) + last.text.replace(' ', _THIN))};"
        sides = _sides(breakable(content)) if large else [breakable(content)]
        return '#" ";'.join(_equation(side, large, len(sides) > 1) for side in sides)
    return "".join(_text(each, large=large) for each in content)


def _sides(content: maths.Math) -> list[maths.Math]:
    """Each with the = that follows it, which is where a long line should break."""
    items = maths.row(content).items
    ends = [n + 1 for n, x in enumerate(items[:-1]) if x == maths.EQUALS and n]
    return [maths.row(*items[a:b]) for a, b in pairwise([0, *ends, len(items)])]


def _equation(content: maths.Math, large: bool, whole: bool) -> str:
    said = f"said({_string(spoken(content))}, ${_math(content, large)}$)"
    return (
        f"#box({said});"
        if is_short(content) or (whole and ems(content) < _WIDEST_UNBROKEN)
        else f"#{said};"
    )


def _math(node: maths.Math, large: bool = False) -> str:
    """`large` sets fractions and big operators as in a display, yet lets the line break."""
    match node:
        case maths.Digits(digits):
            return digits.replace(" ", " thin ")
        case maths.Letter(character):
            return character
        case maths.Sign(character):
            sign = _SIGNS.get(character, f"\\{character}")
            return f"display({sign})" if large and character in "∫∑" else sign
        case maths.Word(words):
            return f"#word({_string(words)});"
        case maths.Function(name):
            return name
        case maths.Space(width):
            return f"#h({width:.3f}em);"
        case maths.Row(items):
            # Typst keeps a space that stands next to text, so there must be none there.
            gaps = ("" if maths.Word in map(type, pair) else " " for pair in pairwise(items))
            tall = maths.tall_brackets(items) if large else ()
            each = (
                _TIMES
                if maths.is_in_a_number(items, n)
                else _tall(x)
                if n in tall
                else _math(x, large)
                for n, x in enumerate(items)
            )
            pieces = zip_longest(each, gaps, fillvalue="")
            return "".join(chain.from_iterable(pieces)) or "zws"
        case maths.Quotient(top, bottom):
            fraction = f"frac({_math(top)}, {_math(bottom)})"
            return f"display({fraction})" if large else fraction
        case maths.Script(base):
            attached = f"attach({_math(base)}{_scripts(node)})"
            return f"display({attached})" if large and base == maths.Sign("∫") else attached
        case maths.Root(body):
            return f"sqrt({_math(body)})"
        case maths.Styled(style, body):
            return f"{_STYLES.get(style, style)}({_math(body)})"
        case maths.Matrix(rows):
            lines = " ; ".join(" , ".join(map(_math, cells)) for cells in rows)
            return f"display(mat({lines}))"


def _tall(bracket: maths.Math) -> str:
    if isinstance(bracket, maths.Script):
        return f"attach({_tall(bracket.base)}{_scripts(bracket)})"
    side = "opening" if bracket in maths.OPENING else "closing"
    return f'class("{side}", stretch({_math(bracket)}, size: #2em))'


def _scripts(script: maths.Script) -> str:
    pairs = ("b", script.below), ("t", script.above)
    return "".join(f", {key}: {_math(x)}" for key, x in pairs if x)


def _flag(value: bool) -> str:
    return str(value).lower()


def _cells(cells: Iterable[Text]) -> str:
    return "(" + "".join(f"[{_text(cell)}], " for cell in cells) + ")"


def _block(block: blocks.Block) -> str:
    match block:
        case blocks.Heading(level, content):
            return f"#heading(level: {level})[{_text(content)}]"
        case blocks.Paragraph(content, leads_in):
            return f"#lead-in[{_text(content)}]" if leads_in else _text(content)
        case blocks.Display(content, leads_in):
            return f"#working({_flag(leads_in)})[{_text(content, large=True)}]"
        case blocks.Step(reason, content, leads_in):
            return f"#reasoned({_flag(leads_in)}, [{_text(reason)}], [{_text(content)}])"
        case blocks.Table(columns, header, rows, footer, leads_in, points):
            widths = "".join("1fr, " if letter == "w" else "auto, " for letter in columns)
            aligns = "".join(f"{_ALIGNMENTS[letter]}, " for letter in columns)
            body = "".join(f"{_cells(cells)},\n" for cells in rows)
            cells = f"{_cells(header)}, ({body}), {_cells(footer)}"
            flags = f"{_flag(sum(lines_in(block)) > _LONGEST_UNBROKEN_TABLE)}, {_flag(leads_in)}"
            return f"#ruled(({widths}), ({aligns}), {cells}, {flags}, {points})"
        case blocks.Figure(panels, leads_in):
            boxes = (f"({_drawing(each.drawing)}, [{_text(each.caption)}])" for each in panels)
            return f"#panels({_flag(leads_in)}, {', '.join(boxes)})"
        case blocks.AnswerBox(label, before, after, wide, leads_in):
            sides = f"[{_text(before)}], [{_text(after)}]"
            return f"#answer-box({_string(label)}, {sides}, {_flag(wide)}, {_flag(leads_in)})"
        case blocks.Blank(label, height):
            return f"#blank({_string(label)}, {height:.0f})"
        case blocks.PageBreak():
            return "#pagebreak(weak: true)"


def _drawing(drawing: Drawing) -> str:
    def point(at: complex) -> str:
        at -= drawing.corner
        return f"({at.real:.2f}mm, {drawing.size.imag - at.imag:.2f}mm)"

    def shape(each: Line | Circle | Label) -> str:
        match each:
            case Line(points, pen, fill):
                return f"polyline({_stroke(pen)}, {_grey(fill)}, {', '.join(map(point, points))})"
            case Circle(centre, radius, pen, fill):
                return f"disc({_stroke(pen)}, {_grey(fill)}, {point(centre)}, {radius:.2f}mm)"
            case Label(centre, _, content, degrees):
                return f"caption-at({point(centre)}, {-degrees}deg, ${_math(content)}$)"

    size = f"{drawing.size.real:.2f}mm, {drawing.size.imag:.2f}mm"
    shapes = "\n".join(map(shape, drawing.shapes))
    return f"drawing({size}, {_string(drawing.description)}, {{\n{shapes}\n}})"


def _stroke(pen: Pen | None) -> str:
    if pen is None:
        return "none"
    return f"pen({pen.width}mm, {_grey(pen.grey)}, {_flag(pen.dashed)})"


def _grey(level: float | None) -> str:
    return "none" if level is None else f"luma({100 * level:.0f}%)"
