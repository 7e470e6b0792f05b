"""Our own LaTeX, reworded so that pdflatex sets the same pages in a fraction of the time.

TikZ takes four fifths of a run, and loading packages most of the rest.
"""

from __future__ import annotations

import math
import re
from functools import lru_cache
from typing import NamedTuple

_LAST_PACKAGE = re.compile(r"\\usepackage\{.*tikz\}\n")
_POINT = r"\(([-0-9.]+),([-0-9.]+)\)"
_PICTURE = re.compile(
    rf"\\begin\{{tikzpicture\}}\[figure\]%\n\\useasboundingbox {_POINT} rectangle {_POINT};%\n"
)
_END = re.compile(r"^\\end\{tikzpicture\}", re.MULTILINE)
_PATHS = re.compile(r"(?:^\\path\[.*\n)+", re.MULTILINE)
_PATH = re.compile(r"\\path\[(.*)\] \((.*?)\)(.*);%")
_NODE = re.compile(rf"^\\node(?:\[rotate=(.*?)\])? at {_POINT} ", re.MULTILINE)
_MILLIMETRE = 2.834668
"""In the units of a PDF, as TikZ rounds it."""
_ARC_HANDLE = 0.55228475
_MACROS = r"""\newbox\picturebox \newbox\labelbox \newdimen\millimetre \millimetre=1mm
\def\startpicture#1#2#3#4{\leavevmode\begingroup
  \def\finishpicture{\egroup\wd\picturebox=0pt \ht\picturebox=0pt \dp\picturebox=0pt
    \dimen0=#3\millimetre \advance\dimen0 by-#1\millimetre
    \dimen2=#4\millimetre \advance\dimen2 by-#2\millimetre
    \hbox to\dimen0{\vrule width0pt height\dimen2 depth0pt
      \kern-#1\millimetre\lower#2\millimetre\box\picturebox\hss}\endgroup}%
  \setbox\picturebox\hbox\bgroup\fontsize{9}{10}\selectfont}
\def\labelat#1#2#3#4;{\setbox\labelbox\hbox{#4}%
  \setbox\labelbox\hbox to0pt{\hss\lower.5\dimexpr\ht\labelbox-\dp\labelbox\relax\box\labelbox\hss}%
  \rlap{\kern#1\millimetre\raise#2\millimetre\hbox{\ifx\relax#3\relax\box\labelbox
    \else\pdfsave\pdfsetmatrix{#3}\box\labelbox\pdfrestore\fi}}}
"""


class QuickLatex(NamedTuple):
    packages: str
    """The start of the file, which many share and which can be dumped as a format."""
    rest: str


def quickened(source: str) -> QuickLatex:
    """`source` is as `to_latex` wrote it, with the built-in layout."""
    packages = _LAST_PACKAGE.search(source)
    assert packages
    rest = _PICTURE.sub(r"\\startpicture{\1}{\2}{\3}{\4}%\n", source[packages.end() :])
    rest = _END.sub(r"\\finishpicture{}", _NODE.sub(_label, _PATHS.sub(_literal, rest)))
    return QuickLatex(source[: packages.end()] + _MACROS, rest)


def _label(node: re.Match[str]) -> str:
    degrees, x, y = node.groups()
    matrix = ""
    if degrees:
        cos, sin = (part(math.radians(float(degrees))) for part in (math.cos, math.sin))
        matrix = f"{cos:.5f} {sin:.5f} {-sin:.5f} {cos:.5f}"
    return rf"\labelat{{{x}}}{{{y}}}{{{matrix}}}"


def _literal(paths: re.Match[str]) -> str:
    drawn = "\n".join(_path(*each) for each in _PATH.findall(paths[0]))
    return f"\\pdfliteral{{q {_MILLIMETRE} 0 0 {_MILLIMETRE} 0 0 cm 1 J 1 j\n{drawn} Q}}%\n"


def _path(style: str, start: str, rest: str) -> str:
    state, paint = _graphics(style)
    if rest.startswith(" circle"):
        x, y = map(float, start.split(","))
        return f"{state} {_circle(complex(x, y), float(rest[rest.index('(') + 1 : -1]))} {paint}"
    lines = rest.replace(" -- cycle", " h").replace(" -- (", " ").replace(")", " l")
    return f"{state} {start} m{lines} {paint}".replace(",", " ")


def _circle(centre: complex, radius: float) -> str:
    def at(offset: complex) -> str:
        point = centre + radius * offset
        return f"{point.real:.4f} {point.imag:.4f}"

    quarter = 1 + _ARC_HANDLE * 1j, _ARC_HANDLE + 1j, 1j
    arcs = (" ".join(at(turn * x) for x in quarter) + " c" for turn in (1, 1j, -1, -1j))
    return f"{at(1)} m {' '.join(arcs)} h"


@lru_cache(maxsize=256)
def _graphics(style: str) -> tuple[str, str]:
    """The operators that set it, and the one that paints with it."""
    options = {key: value for key, _, value in (x.partition("=") for x in style.split(","))}

    def grey(key: str) -> str:
        return f"{1 - int(options[key].partition('!')[2] or 100) / 100:.2f}"

    state = [f"{grey('fill')} g"] if "fill" in options else []
    if "draw" not in options:
        return " ".join(state), "f" if state else "n"
    dashes = "1.05438 0.70292" * ("densely dashed" in options)
    state += f"{grey('draw')} G", f"{options['line width'].removesuffix('mm')} w", f"[{dashes}] 0 d"
    return " ".join(state), "B" if "fill" in options else "S"
