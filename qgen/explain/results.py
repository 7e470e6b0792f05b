"""The final diagrams of a structure."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from qgen.document.blocks import Block, Panel
from qgen.exact.number import is_symbolic
from qgen.explain import wording
from qgen.explain.figures.free_bodies import free_body
from qgen.explain.figures.pictures import deflected_figure, diagram_figure
from qgen.explain.figures.traces import zeros_in
from qgen.explain.style import style
from qgen.explain.systems import in_pairs
from qgen.explain.working import Working
from qgen.questions.case import Case
from qgen.questions.schema import DIAGRAM_ACTIONS
from qgen.structure.quantities import dimension_of_kind

_GRID_SIGNS = {
    "V": ", positive where the side with the first letter of a beam’s name lifts the other"
}
_SIGNS = {"V": ", clockwise positive", "N": ", tension positive"}


def drawn(case: Case, diagram: str, *, small: bool = False) -> Panel:
    if diagram == "deflected":
        drawing = deflected_figure(case.stiffness, small=small)
        return Panel(drawing, "The deflected shape, exaggerated")
    action, final, structure = DIAGRAM_ACTIONS[diagram], case.solution.final, case.structure
    caption = wording.capitalised(wording.DIAGRAM_NAMES[action])
    if not any(is_symbolic(value) for value in final.values):
        caption += f" ({dimension_of_kind(action)})"
    caption += (_GRID_SIGNS if structure.is_grid else _SIGNS).get(action, "")
    if action == "M":
        caption += f", on the {style().moments} side."
        zeros = any(zeros_in(x) for beam in structure.beams for x in final.diagram("M", beam))
        caption += " A ring marks a point of contraflexure." * zeros
    return Panel(diagram_figure(final, action, None, small=small), caption)


def final_diagrams(case: Case, leave_out: Collection[str | None], show: Working) -> Iterator[Block]:
    structure, final = case.structure, case.solution.final
    ties = any(final[m] for m in structure.ties)
    reacting = bool(case.solution.redundants) and show.is_in_numbers(case.solution)
    names = [
        name
        for name, action in DIAGRAM_ACTIONS.items()
        if action in structure.kind.actions
        if (ties and action == "N" and bool(case.solution.redundants) and not reacting)
        or any(final.carries(action, beam) for beam in structure.beams)
    ]
    wanted = (name for name in (*names, "deflected") if name not in leave_out)
    panels = [drawn(case, name, small=True) for name in wanted]
    if reacting:
        body = free_body(case.solution, final, structure.loads, show.held, whole=True)
        panels.insert(0, Panel(body, f"The final reactions{' and axial forces' * ties} (kN, m)"))
    return in_pairs(panels)
