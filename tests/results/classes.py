"""Made-up marked classes."""

from fractions import Fraction

from qgen.document.page import Front, Page
from qgen.results.marked import MarkedClass, MarkedItem, MarkedPaper
from qgen.results.referring import referred

NAME, TYPED = "Zoë O'Neil_Smith & Co #1", "3^2 \\ {%"


def item(label="1a", marks=2, out_of=2, **changes):
    """Right if it has full marks, wrong if it has fewer, and unreadable if it has None."""
    outcome = "unreadable" if marks is None else "right" if marks == out_of else "wrong"
    earned = None if marks is None else Fraction(marks)
    asked = label, "Reaction at A", "kN", "", "upwards positive", 12.5, "", (), Fraction(out_of)
    return MarkedItem(*asked, outcome=outcome, marks=earned)._replace(**changes)


def paper(student, items, **changes):
    usual = {"name": f"Student {student}", "version": "", "code": "K7Q2", "present": True}
    return MarkedPaper(**usual | {"student": student, "items": items, "page": Page()} | changes)


def absent(student, items, **changes):
    blank = [x._replace(typed="", given=None, outcome="blank", marks=None) for x in items]
    return paper(student, blank, present=False, **changes)


def marked_class(papers, **changes):
    labels = list(dict.fromkeys(x.label for each in papers for x in each.items))
    usual = {"title": "Class test", "front": Front(), "queries": [], "rules": ["Within 1%."]}
    return MarkedClass(**usual | {"labels": labels, "papers": papers} | changes)


def scored(*rows, out_of=2):
    """A paper for each row of marks, on items 1a, 1b and so on."""
    return [
        paper(f"S{n}", [item(f"1{chr(97 + k)}", marks, out_of) for k, marks in enumerate(row)])
        for n, row in enumerate(rows)
    ]


def lookalikes(marked):
    return referred(marked).lookalikes
