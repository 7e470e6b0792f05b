"""Reading a document back as a student with a calculator would."""

import ast
import math
import operator
import re
from fractions import Fraction
from itertools import pairwise

from qgen.document import blocks, maths
from qgen.document.blocks import spelled
from qgen.explain.expressions import named
from qgen.questions.items import item_of

OPERATIONS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
FIGURES = 5
UNITS = r" ?(rad/\(kN m\)|rad/kN ?m?|m/kN ?m?|1/kN|/kN|kN m|kN/m\^2|kN/m|kN|rad|m\^2|m\^4|m)$"
ONE_NUMBER = re.compile(r"-?([0-9.]+)(?:\*10\^(-?[0-9]+))?")
TO_BASE = {"mm": 1e-3, "mrad": 1e-3, "N/mm^2": 1e3, "kN": 1, "kN m": 1}
TO_BASE |= dict.fromkeys(("mm/kN", "mm/kNm", "mrad/kN", "mrad/kNm"), 1e-3)


def as_arithmetic(text, values):
    """Calculator input for a side of an equation, or None if it has a letter with no value."""
    text = re.sub(UNITS, "", text).replace(" ", "")
    text = re.sub(r"(.*)÷(.*)", r"(\1)/(\2)", text)
    if limits := re.fullmatch(r"(\(.*\))?\[(.*)\]_(.*)\^(.*)", text):
        factor, primitive, low, high = limits.groups("")
        primitive = re.sub(r"(sin|cos)(\d*)θ", r"\1\2(θ)", primitive)
        upper, lower = (re.sub(r"θ|(?<!co)s(?!in)", f"({at})", primitive) for at in (high, low))
        text = f"{factor}(({upper})−({lower}))"
    bracket = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
    text = re.sub(rf"(sin|cos)(\d*)({bracket})", r"(\1(\2\3))", text)
    text = text.replace("sin", "♯").replace("cos", "♭")
    spellings = {
        maths.plain(named(x)) if x.isascii() and "^" not in x else x: v for x, v in values.items()
    }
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


def figures_in(number):
    return len(ONE_NUMBER.fullmatch(number)[1].replace(".", "").strip("0"))


def half_unit(value, figures):
    float_noise = 1e-14 * abs(value)
    return 0.5 * 10.0 ** (math.floor(math.log10(abs(value))) + 1 - figures) + float_noise


def within_rounding(left, right):
    """Within what rounding each number to five figures can do to the sum of the terms' sizes."""
    unsigned = (re.sub(r"(?<!\^)-", "+", side) for side in (left, right))
    sizes = (calculated(re.sub(r"(sin|cos)\(", "cos(0*", side)) for side in unsigned)
    return abs(calculated(left) - calculated(right)) <= 2.5e-4 * max(sizes)


def is_true(left, right):
    """A result given in full must be what the calculator shows, to its last figure.

    A round result, an exact form and a line with symbols come from the exact values instead.
    """
    symbolic = re.search(r"\.[0-9]{20}", left + right)
    if ONE_NUMBER.fullmatch(right) and figures_in(right) >= FIGURES and not symbolic:
        result = calculated(right)
        return abs(calculated(left) - result) <= half_unit(result, figures_in(right))
    return within_rounding(left, right)


class Reader:
    """Counts the equalities that it has checked, and fails at the first that is untrue."""

    def __init__(self, values):
        self.values, self.checked, self.waiting, self.matrix = values, 0, [], None
        self.names = {maths.plain(named(name)) for name in values}

    def chain(self, sides):
        worked = (as_arithmetic(side, self.values) for side in sides if side not in self.names)
        for left, right in pairwise(filter(None, worked)):
            assert is_true(left, right), sides
            self.checked += 1

    def text(self, content):
        rows = [maths.plain(x) for x in blocks.inlines(content) if isinstance(x, maths.Row)]
        if system := rows and re.fullmatch(r"(.*)\[(.*)\]\[.*\]=(.*)\[(.*)\]", rows[0]):
            self.matrix = system.groups()
        elif self.matrix and spelled(content).startswith("Solving them"):
            self.solved_system([each.partition("=")[2] for each in rows])
        elif len(rows) > 1 and rows[0].endswith("="):
            self.answer(rows[0].split("=")[:-1], rows[1])
        else:
            for each in rows:
                self.chain(re.split("[=≈]", each))

    def answer(self, sides, bold):
        """The last sum rounds to the answer in bold, in the answer's unit."""
        self.chain([x for x in sides if not x.endswith(("mm", "mrad", "mm^2"))])
        amount, unit = re.fullmatch(r"([−0-9. ×^]*[0-9])? ?(.*)", bold).groups()
        last = as_arithmetic(sides[-1], {}) if len(sides) > 1 else None
        if last and amount and unit in TO_BASE and (value := calculated(as_arithmetic(amount, {}))):
            assert abs(calculated(last) / TO_BASE[unit] - value) <= half_unit(value, 3), (
                sides,
                bold,
            )
            self.checked += 1

    def solved_system(self, solved):
        scale, rows, other_scale, right = self.matrix
        if "δ" not in rows:
            for line, side in zip(rows.split("; "), right.split("; "), strict=True):
                pairs = zip(line.split(", "), solved, strict=True)
                left = "+".join(f"({f})({re.sub(UNITS, '', x)})" for f, x in pairs)
                sides = f"({scale or 1})({left})", f"({other_scale or 1})({side})"
                assert within_rounding(*(as_arithmetic(x, self.values) for x in sides)), sides
                self.checked += 1

    def step(self, content):
        """An equation of equilibrium holds at the values that are said to follow from it."""
        first, *results = (
            maths.plain(x) for x in blocks.inlines(content) if isinstance(x, maths.Row)
        )
        if "φ" in first:
            return self.angles(first, results)
        if ", which " in spelled(content):
            return self.features(first.removeprefix("M="), results, spelled(content))
        if not re.search(", so |, and$", spelled(content)):
            return self.text(content)
        self.waiting.append(first.removesuffix("=0"))
        found = dict(each.split("=") for each in results)
        for equation in self.waiting if found else ():
            for name in sorted(found, key=len, reverse=True):
                equation = equation.replace(name, "♠" + str(list(found).index(name)))
            for number, value in enumerate(found.values()):
                equation = equation.replace(f"♠{number}", f"({value})")
            assert within_rounding(as_arithmetic(equation, self.values), "0"), (equation, found)
            self.checked += 1
        self.waiting = [] if found else self.waiting
        return None

    def angles(self, first, rest):
        """The conditions on a mechanism's angles hold at the angles that are said to follow."""
        if not first.endswith("rad"):
            return self.waiting.append(first)
        found = {
            k: calculated(as_arithmetic(x, {})) for k, x in (y.split("=") for y in (first, *rest))
        }
        assert len(self.waiting) >= len(found)
        for sides in (each.split("=") for each in self.waiting):
            assert within_rounding(*(as_arithmetic(side, found) for side in sides)), (sides, found)
        self.checked, self.waiting = self.checked + len(self.waiting), []
        return None

    def features(self, moment, facts, text):
        """Each peak and zero is within half a unit of its last figure."""

        def at(place):
            return calculated(as_arithmetic(f"[{moment}]_0^{place:.12f}", {})) + start

        start = calculated(as_arithmetic(re.sub(r"θ|(?<!co)s(?!in)", "(0)", moment), {}))
        for fact, sequel in pairwise([*facts, ""]):
            if not fact.startswith("M="):
                place = calculated(as_arithmetic(fact.partition("=")[2], {}))
                room = 1.1 * half_unit(place, 3)
                low, high = place - room, place + room
                if sequel.startswith("M="):
                    assert (at(low + 1e-7) - at(low)) * (at(high + 1e-7) - at(high)) < 0, text
                else:
                    assert at(low) * at(high) < 0, text
                self.checked += 1

    def table(self, table):
        headings = [spelled(each) for each in table.header]
        if "Work" in headings:
            for row in table.rows:
                size = re.sub(r" (kN.*)?[a-z ]+$", "", spelled(row[1]))
                self.chain(sides := spelled(row[2]).split("="))
                self.chain([f"({size})({sides[-1]})", spelled(row[3])])
        elif "Shapes" in headings:
            for *_, working, value in table.rows:
                before = self.checked
                self.chain([spelled(working.lines[1]), spelled(value)])
                assert self.checked > before
        elif table.footer:
            self.bars(headings, table)

    def bars(self, headings, table):
        """Each product beside the columns that its heading names, and each sum."""
        columns = [
            re.fullmatch(r"(.*?)(?: \((?:(10\^.*)|.*)\))?", each).groups() for each in headings
        ]
        for row in table.rows:
            cells = {
                name: f"{spelled(cell)}×{power}" if power else spelled(cell)
                for (name, power), cell in zip(columns, row, strict=True)
            }
            for heading, product in cells.items():
                names = re.findall(r"δ?[Nn](?:\^\d)?|e$|L(?=/)", heading.replace(")^2", ")"))
                names = names[:1] * ("(" in heading) + names
                if len(names) > 1 and "–" not in product and {*names, "EA"} <= cells.keys():
                    over = f"/({cells['EA']})" * ("EA" in heading)
                    self.chain(["".join(f"({cells[x]})" for x in names) + over, product])
        for column, footer in enumerate(table.footer[1:], 1):
            cells = (spelled(row[column]) for row in table.rows)
            self.chain(
                ["+".join(f"({x})" for x in cells if x != "–"), spelled(footer)] if footer else []
            )


def check_arithmetic(solution, variant):
    """Returns how many equalities it checked, with each symbol at a value that it can take."""
    values = {name: x for step in variant.steps for name, x in step.case.sample.items()}
    designs = [step.design for step in variant.steps if step.design]
    sizes = {}  # the unknown is worked in the unit in which it is asked
    for design in designs:
        with design.given.in_numbers():
            item = item_of(design.result, design)
            sizes[design.name] = 1 if item.over or item.symbols else 1 / float(item.factor)
            values[design.name] = float(design.value) / sizes[design.name]
    reader = Reader(values)
    for before, block in pairwise([None, *solution.blocks]):
        if spelled(getattr(before, "content", "")).endswith("is reached when"):
            sides = spelled(block.content).split("=")  # each holds at a root of its own
            at_roots = (
                values | {d.name: float(root.value) / sizes[d.name]}
                for d in designs
                for root in d.roots
            )
            assert any(within_rounding(*(as_arithmetic(s, at) for s in sides)) for at in at_roots)
        elif isinstance(block, blocks.Table):
            reader.table(block)
        elif isinstance(block, blocks.Step):
            reader.step(block.content)
        elif isinstance(block, blocks.Display | blocks.Paragraph):
            reader.text(block.content)
    return reader.checked


def all_text(document):
    return " ".join(
        spelled(block.content) for block in document.blocks if hasattr(block, "content")
    )


def margin_of(solution):
    """Each label in the margin of a worked solution, with its marks."""
    lines = (getattr(block, "content", "") for block in solution.blocks)
    notes = (x for line in lines for x in blocks.inlines(line) if isinstance(x, blocks.Aside))
    return [(x.text, Fraction(x.margin.strip("[]"))) for x in notes if x.margin]
