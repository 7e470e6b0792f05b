"""The Jinja2 page layouts. Their tags are << >> and <% %>, which neither LaTeX nor Typst uses."""

from __future__ import annotations

from functools import cache

import jinja2

from qgen.files import shipped


@cache
def layout(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(shipped("layouts")),
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        trim_blocks=True,
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        comment_end_string="#>",
    )
    return environment.get_template(name)
