"""The Jinja2 page layouts. Their tags are << >> and <% %>, which neither LaTeX nor Typst uses."""

from __future__ import annotations

import re
import traceback
from collections.abc import Callable
from dataclasses import fields
from functools import lru_cache
from pathlib import Path

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from qgen.document.blocks import Document, Text
from qgen.document.page import Page
from qgen.errors import InputError, Located
from qgen.files import read_source, shipped

LAYOUT_FILES = {form: f"document.{form}.j2" for form in ("tex", "typ", "html")}
_BUILT_IN = "qgen/"
_WITHOUT_HEADER = "<% extends layout %><% block header %><% endblock %>"


def own_layout(page: Page, form: str) -> Path | None:
    path = page.layouts and page.layouts / LAYOUT_FILES[form]
    return path if path and path.is_file() else None


def filled(
    form: str, document: Document, write: Callable[[Text], str], header: bool = True, **written: str
) -> str:
    """The whole file. `write` makes the form's markup of some text, as `written` is already."""
    front, page = document.front, document.page
    values = {each.name: getattr(front, each.name) for each in fields(front)}
    values |= {k: write(x) for k, x in values.items() if isinstance(x, str) and k != "kind"}
    values |= {"title": write(document.title), "size": page.size, "large_print": page.large_print}
    values |= written
    # Kept apart, so that a lecturer's layout goes on working when the body needs something new.
    definitions = _environment(None).get_template(f"definitions.{form}.j2").render(values)
    try:
        layout = _environment(page.layouts).get_template(LAYOUT_FILES[form])
        if not header:
            values["layout"], layout = layout, layout.environment.from_string(_WITHOUT_HEADER)
        return layout.render(values, definitions=definitions)
    except (jinja2.TemplateError, ArithmeticError, RecursionError, TypeError, ValueError) as error:
        if (own := own_layout(page, form)) is None or isinstance(error, InputError):
            raise
        raise _faulty(own, error) from None


def _faulty(layout: Path, error: Exception) -> InputError:
    frames = traceback.extract_tb(error.__traceback__)
    inside = [each for each in frames if Path(each.filename).is_relative_to(layout.parent)]
    place = f"{inside[-1].filename}: line {inside[-1].lineno}" if inside else layout
    problem = str(error).rstrip(".")
    if isinstance(error, RecursionError):
        problem = f'it uses itself. The built-in layout is "{_BUILT_IN}{layout.name}"'
    elif isinstance(error, jinja2.TemplateNotFound):
        problem = f"there is no layout named '{error.name}'"
    return InputError(f"{place}: {problem}. Mend the layout.")


@lru_cache(maxsize=8)
def _environment(folder: Path | None) -> jinja2.Environment:
    def load(name: str) -> tuple[str, str, Callable[[], bool]] | None:
        own = folder is not None and not name.startswith(_BUILT_IN)
        for place in (*[folder] * own, shipped("layouts")):
            path = Path(
                str(place), *jinja2.loaders.split_template_path(name.removeprefix(_BUILT_IN))
            )
            if path.is_file():
                return _source(path)
        return None

    return SandboxedEnvironment(
        loader=jinja2.FunctionLoader(load),
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        trim_blocks=True,
        lstrip_blocks=True,
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        comment_end_string="#>",
    )


def _source(path: Path) -> tuple[str, str, Callable[[], bool]]:
    """With a test of whether it is still current."""
    with Located(path):
        text = re.sub(r"(?m)[ \t]+$", "", read_source(path))  # or a tag would leave a blank line
    saved = path.read_bytes()
    return text, str(path), lambda: path.is_file() and path.read_bytes() == saved
