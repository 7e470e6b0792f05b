"""Maths as MathML Core, which browsers set by themselves with no script."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape

from qgen.document import maths
from qgen.document.maths import Math
from qgen.document.speech import spoken
from qgen.document.widths import breakable, ems

_ACCENTS = {"bar": "‾", "hat": "^", "tilde": "~", "dot": "˙", "vec": "→"}
_BREAKS = (maths.EQUALS, maths.PLUS, maths.MINUS, maths.Sign("≈"), maths.Sign("⇒"))
_TIGHT = "()[]|/{}"
_SHORT_EMS = 9
_NAMESPACE = "http://www.w3.org/1998/Math/MathML"


def to_mathml(content: Math, *, large: bool = False) -> str:
    """In several elements if it is long, because no browser breaks a line inside one."""
    style = ' displaystyle="true"' * large
    return "<wbr>".join(
        f'<math{style} alttext="{words}">{body}</math>' for words, body in _pieces(content, large)
    )


def to_mathml_2(content: Math, *, large: bool = False) -> str:
    """For XML documents, whose schemas know only this version, and which have no style sheet."""
    elements = []
    for words, body in _pieces(content, large):
        body = body.replace('space="0"', 'space="0em"')
        body = f'<mstyle displaystyle="true">{body}</mstyle>' if large else body
        elements.append(f'<math xmlns="{_NAMESPACE}" alttext="{words}">{body}</math>')
    return "&#8203;".join(elements)


def _pieces(content: Math, large: bool) -> Iterator[tuple[str, str]]:
    """Each in words, and marked up."""
    items = maths.row(breakable(content)).items
    tall = maths.tall_brackets(items) if large else set()
    marked = [_marked(items, n, tall=n in tall) for n in range(len(items))]
    for run in runs(items):
        yield escape(spoken(maths.row(*items[run]))), "".join(marked[run])


def runs(items: Sequence[Math]) -> Iterator[slice]:
    """Between which a line may break. Each but the first starts with its operator."""
    start = 0
    if ems(maths.row(*items)) > _SHORT_EMS:
        for place in range(1, len(items)):
            if items[place] in _BREAKS and not _is_prefix(items, place):
                yield slice(start, place)
                start = place
    yield slice(start, len(items))


def _is_prefix(items: Sequence[Math], place: int) -> bool:
    before = items[place - 1] if place else maths.EQUALS
    return items[place] in (maths.PLUS, maths.MINUS) and before in (*_BREAKS, *maths.OPENING)


def _marked(items: Sequence[Math], place: int, *, tall: bool = False) -> str:
    item = items[place]
    if item in _BREAKS:  # a browser tells a sign from an operator only by its place in the element
        space = "0" if _is_prefix(items, place) else "0.25em"
        return f'<mo lspace="{space}" rspace="{space}">{maths.plain(item)}</mo>'
    if isinstance(item, maths.Function):
        return f'<mo lspace="0.17em" rspace="0.17em">{item.name}</mo>'
    return _element(item, tall=tall)


def _element(node: Math, *, tall: bool = False) -> str:
    match node:
        case maths.Digits(digits):
            return f"<mn>{digits.replace(' ', '&#8239;')}</mn>"
        case maths.Letter(character):
            upright = ' mathvariant="normal"' * (character.isupper() and not character.isascii())
            return f"<mi{upright}>{character}</mi>"
        case maths.Sign(character) if character in _TIGHT:
            size = 'stretchy="true" minsize="2em" maxsize="2em"' if tall else 'stretchy="false"'
            return f'<mo {size} lspace="0" rspace="0">{character}</mo>'
        case maths.Sign(character):
            return f"<mo>{escape(character)}</mo>"
        case maths.Word(words) | maths.Function(words):
            return f"<mtext>{escape(words).replace(' ', '&#160;')}</mtext>"
        case maths.Space(width):
            return f'<mspace width="{width:.2f}em"></mspace>'
        case maths.Row(items):
            return f"<mrow>{''.join(_marked(items, n) for n in range(len(items)))}</mrow>"
        case maths.Quotient(top, bottom):
            return f"<mfrac>{_element(top)}{_element(bottom)}</mfrac>"
        case maths.Script(base, below, above):
            tag = "m" + "sub" * bool(below) + "sup" * bool(above) if below or above else "mrow"
            scripts = "".join(_element(x) for x in (below, above) if x)
            return f"<{tag}>{_element(base, tall=tall)}{scripts}</{tag}>"
        case maths.Root(body):
            return f"<msqrt>{_element(body)}</msqrt>"
        case maths.Styled(style, body) if style in _ACCENTS:
            return f'<mover accent="true">{_element(body)}<mo>{_ACCENTS[style]}</mo></mover>'
        case maths.Styled(style, body):
            return f'<mrow class="{style}">{_element(body)}</mrow>'
        case maths.Matrix(rows):
            cells = ("".join(f"<mtd>{_element(x)}</mtd>" for x in each) for each in rows)
            table = "".join(f"<mtr>{each}</mtr>" for each in cells)
            return f"<mrow><mo>[</mo><mtable>{table}</mtable><mo>]</mo></mrow>"
