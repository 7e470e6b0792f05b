"""Reading a document back as a student with a calculator would."""

import ast
import math
import operator
import re
from itertools import pairwise

from qgen.document import blocks, maths
from qgen.explain.expressions import named

OPERATIONS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def inlines(text):
    if isinstance(text, list | tuple):
        for each in text:
            yield from inlines(each)
    else:
        yield from inlines(text.content) if isinstance(text, blocks.Strong) else [text]


def spelled(text):
    return "".join(each if isinstance(each, str) else maths.plain(each) for each in inlines(text))


def as_arithmetic(text, values):
    """Calculator input for a side of an equation, or None if it has a letter with no value."""
    text = re.sub(r" ?(kN m|kN/m\^2|kN/m|kN|rad|m\^2|m)$", "", text).replace(" ", "")
    if limits := re.fullmatch(r"(\(.*\))?\[(.*)\]_(.*)\^(.*)", text):
        factor, primitive, low, high = limits.groups("")
        primitive = re.sub(r"sin(\d*)θ", r"(♯(\1θ))", primitive)
        primitive = re.sub(r"cos(\d*)θ", r"(♭(\1θ))", primitive)
        upper, lower = (re.sub("[θs]", f"({at})", primitive) for at in (high, low))
        text = f"{factor}(({upper})−({lower}))"
    spellings = {maths.plain(named(name)): value for name, value in values.items()}
    for spelling in sorted(spellings, key=len, reverse=True):
        text = text.replace(spelling, f"({float(spellings[spelling]):.25f})")
    text = text.translate(str.maketrans("[]×−", "()*-")).replace("√", "§").replace("π", "(π)")
    if not re.fullmatch(r"[-+*/^().0-9§π♯♭]+", text):
        return None
    text = re.sub(r"(?<=[0-9)])(?=[(§])|(?<=\))(?=[0-9])", "*", text)
    return text.replace("§", "sqrt").replace("♯", "sin").replace("♭", "cos")


def calculated(arithmetic):
    def value(node):
        if isinstance(node, ast.Constant | ast.Name):
            return getattr(node, "value", math.pi)
        if isinstance(node, ast.Call):
            return getattr(math, node.func.id)(value(node.args[0]))
        operands = [node.operand] if isinstance(node, ast.UnaryOp) else [node.left, node.right]
        return OPERATIONS[type(node.op)](*map(value, operands))

    return value(ast.parse(arithmetic.replace("^", "**"), mode="eval").body)


def equal_as_printed(left, right):
    """Within what rounding each number to five figures can do to the sum of the terms' sizes."""
    unsigned = (re.sub(r"(?<!\^)-", "+", side) for side in (left, right))
    sizes = (calculated(re.sub(r"(sin|cos)\(", "cos(0*", side)) for side in unsigned)
    return abs(calculated(left) - calculated(right)) <= 2.5e-4 * max(sizes)


def bar_products(table):
    """Each NnL/EA of a table of bars, beside the product of the columns that it names."""
    headings = [spelled(heading) for heading in table.header]
    for row in table.rows if "L (m)" in headings else ():
        cells = dict(zip(headings, (f"({spelled(cell)})" for cell in row), strict=True))
        for heading, product in cells.items():
            if named := re.fullmatch(r"(.*)L/EA(?: (.*))?", heading):
                forces = re.findall(r"[Nn](?:\^\d)?", named[1]) * (2 if "(" in named[1] else 1)
                factors = "".join(cells[name] for name in (*forces, "L (m)"))
                yield [f"{factors}/{cells['EA (kN)']}", product + (named[2] or "")]


def check_arithmetic(solution, variant):
    """Returns how many equalities it checked, with each symbol at a value that it can take."""
    values = {name: x for step in variant.steps for name, x in step.case.sample.items()}
    designs = [step.design for step in variant.steps if step.design]
    for design in designs:
        with design.given.in_numbers():
            values[design.name] = float(design.value)
    pairs, limits = [], []
    for before, block in pairwise([None, *solution.blocks]):
        if isinstance(before, blocks.Paragraph) and spelled(before.content).endswith(
            "is reached when"
        ):
            limits.append(maths.plain(block.content).split("="))
            continue
        if isinstance(block, blocks.Table) and "Work" in block.header:
            sizes = (re.sub(r" (kN.*)?[a-z ]+$", "", spelled(row[1])) for row in block.rows)
            for size, row in zip(sizes, block.rows, strict=True):
                pairs.append([f"({size})({spelled(row[2])})", spelled(row[3])])
        elif isinstance(block, blocks.Table) and "Working" in block.header:
            pairs += [[spelled(cell) for cell in row[-2:]] for row in block.rows]
            assert all(
                as_arithmetic(side, values) for row in pairs[-len(block.rows) :] for side in row
            )
        elif isinstance(block, blocks.Table) and block.footer:
            pairs += bar_products(block)
            for column, footer in enumerate(block.footer[1:], 1):
                cells = "+".join(f"({spelled(row[column])})" for row in block.rows)
                pairs += [[cells, spelled(footer)]] if footer else []
        elif isinstance(block, blocks.Display | blocks.Paragraph):
            pairs += [
                maths.plain(x).split("=")
                for x in inlines(block.content)
                if isinstance(x, maths.Row)
            ]
    for sides in limits:  # each holds at a root of its own
        at_roots = (values | {d.name: root.value} for d in designs for root in d.roots)
        assert any(equal_as_printed(*(as_arithmetic(s, at) for s in sides)) for at in at_roots)
    checked = len(limits)
    names = {maths.plain(named(name)) for name in values}
    for sides in pairs:
        worked = (as_arithmetic(side, values) for side in sides if side not in names)
        first, *rest = [side for side in worked if side] or [None]
        for other in rest:
            assert equal_as_printed(first, other), sides
            checked += 1
    return checked


def all_text(document):
    return " ".join(
        spelled(block.content) for block in document.blocks if hasattr(block, "content")
    )
