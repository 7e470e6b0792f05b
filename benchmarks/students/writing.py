"""Answers as a student types them."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal

from benchmarks.students.student import Answer


def typed_sheet(answers: Iterable[Answer], figures: int) -> dict[str, str]:
    return {answer.box.label: typed(answer, figures) for answer in answers}


def typed(answer: Answer, figures: int) -> str:
    if answer.box.quantity.name == "degree":
        return f"{answer.value:.{figures}g}"
    products = []
    for powers, coefficient in answer.terms.items():
        text = typed_number(coefficient, figures)
        for symbol, power in zip(answer.box.symbols, powers, strict=True):
            if power:
                text += f"*{symbol}" if power > 0 else f"/{symbol}"
            if abs(power) > 1:
                text += f"^{abs(power)}"
        products.append(text)
    return " + ".join(products).replace("+ -", "- ") or "0"


def typed_number(value: float, figures: int) -> str:
    """With its last zeros, and with an exponent only where a calculator would show one."""
    if not value:
        return "0"
    scientific = f"{value:.{figures - 1}e}"
    if 1e-4 <= abs(value) < 1e7:
        return f"{Decimal(scientific):f}"
    return scientific
