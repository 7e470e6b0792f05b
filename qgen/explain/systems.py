"""Each system of forces: its free body, its diagrams, and the equations that give them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from qgen.analysis.equilibrium import Equilibrium
from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.document.blocks import Block, Figure, Panel, Paragraph, Step, Strong, Text, joined, phrase
from qgen.document.notation import tex
from qgen.document.page import TEXT_WIDTH
from qgen.explain.arcs import arc_loads
from qgen.explain.balances import Balances
from qgen.explain.figures.free_bodies import free_body
from qgen.explain.figures.pictures import diagram_figure
from qgen.explain.notation import in_system, loaded, redundant_symbols
from qgen.explain.ordinates import system_ordinates
from qgen.explain.releases import choice, conventions, derived_data
from qgen.explain.style import style
from qgen.explain.tendons import tendon_loads
from qgen.explain.wording import DIAGRAM_NAMES, NAMES, capitalised
from qgen.explain.working import Working
from qgen.structure.model import Force, LackOfFit, Temperature
from qgen.structure.quantities import reactions

_ORDINATES = "For each ordinate, cut the beam there and sum over the part on one side of the cut:"
_SHORT_LIST = 5


@lru_cache(maxsize=4)
def equilibrium_of(solution: Solution) -> Equilibrium:
    return Equilibrium(solution)


def opening(solution: Solution, show: Working, *, already_set: bool) -> Iterator[Block]:
    """What is released, and all that the systems take for granted, unless it has been said."""
    structure = solution.structure
    side = f" Moments are drawn on the {style().moments} side." * bool(structure.beams)
    blocks = (
        Paragraph(list(choice(solution, already_set=already_set))),
        Paragraph([conventions(structure, show), side, derived_data(structure, show)]),
        *arc_loads(structure, show),
    )
    yield from filter(show.first_time, blocks)
    if show.first_time(tendons := list(tendon_loads(structure, show))):
        yield from tendons


def released_and_unit(
    solution: Solution, show: Working, after: Callable[[int], Iterable[Block]], *, diagrams: bool
) -> Iterator[Block]:
    """`after` gives the lines that follow each system, by its number."""
    structure, alphas = solution.structure, redundant_symbols(len(solution.redundants))
    name = "The released structure" if alphas else "The real system"
    if any(isinstance(load, Force) for load in structure.loads):
        zero = f", with {'every' if len(alphas) > 1 else 'the'} redundant at zero"
        lead = (
            f"It carries the loads{zero}." if alphas else "Replace each support by its reactions."
        )
        system = Balances(solution.released, structure.loads, loaded(solution), show)
        yield from told(solution, system, name, lead, diagrams=diagrams)
    else:
        subject = name if alphas else "The structure"
        yield Paragraph(f"{subject} is determinate and has no load, so it has no force in it.")
    yield from after(0)
    for index, (alpha, unit) in enumerate(zip(alphas, solution.unit_systems, strict=True), 1):
        name = f"Unit system {index}" if len(alphas) > 1 else "The unit system"
        rest = ", no load and no other redundant" if len(alphas) > 1 else " and no load"
        setting = phrase("It has #1#2.", tex("#1=1", alpha), rest)
        yield from told(solution, Balances(unit, (), index, show), name, setting)
        yield from after(index)


def told(
    solution: Solution, balances: Balances, name: str, lead: Text, *, diagrams: bool = True
) -> Iterator[Block]:
    show, actions = balances.show, _working_actions(solution, balances.system)
    steps = list(balances.steps(equilibrium_of(solution)))
    ordinates = system_ordinates(solution, balances, actions)
    panels = _panels(solution, balances, name, actions if diagrams else [])
    heading: list[Text] = [Strong(f"{name}."), " ", lead]
    fresh_panels, fresh_steps = (show.first_time(each) for each in (panels, [steps, ordinates]))
    if not (fresh_panels or fresh_steps):
        yield Paragraph([heading, " It is as before."])
        return
    yield Paragraph(heading, leads_in=True)
    yield from in_pairs(panels)
    if not fresh_steps:
        yield Paragraph("The equations of equilibrium are as before.")
        return
    for words, lines in ((_letters(solution, show), steps), (_ORDINATES, ordinates)):
        yield from [Paragraph(words, leads_in=True), *kept_together(lines)] * bool(lines)


def kept_together(lines: Sequence[Block]) -> list[Block]:
    """A short list stays on one page, and a long one leaves at least two lines on each."""
    inner = range(len(lines) - 1) if len(lines) <= _SHORT_LIST else (0, len(lines) - 2)
    return [
        replace(x, leads_in=n in inner) if isinstance(x, Step) else x for n, x in enumerate(lines)
    ]


def _letters(solution: Solution, show: Working) -> Text:
    structure, kinds = solution.structure, dict[str, str]()
    if not show.first_time("the letters of the reactions"):
        return "By equilibrium:"
    for each in reactions(structure):
        noun, letter = NAMES[each.kind]
        kinds[letter[0]] = "a couple" if "moment" in noun else f"a {noun}"
    meanings = joined([[tex(letter), f" for {noun}"] for letter, noun in kinds.items()])
    index = " A superscript numbers the system, and is not a power." * bool(solution.redundants)
    return phrase("Write #1.#2 By equilibrium:", meanings, index)


def _working_actions(solution: Solution, system: ForceSystem) -> list[str]:
    """Those that do work, and that the system has."""
    structure = solution.structure
    beams, rigid = structure.beams, any(each.rigid for each in solution.equations)
    strained = [x.member for x in structure.loads if isinstance(x, LackOfFit | Temperature)]
    working = {
        "M": True,
        "N": not structure.is_grid and (rigid or any(x.EA or x in strained for x in beams)),
        "V": any(beam.GAv for beam in beams),
        "T": structure.is_grid,
    }
    return [
        action
        for action in filter(working.get, working)
        if any(system.carries(action, beam) for beam in beams)
    ]


def _panels(
    solution: Solution, balances: Balances, name: str, actions: Sequence[str]
) -> list[Panel]:
    structure, system, held = solution.structure, balances.system, balances.show.held
    shown: list[Text] = ["its reactions"] * any(system[each] for each in structure.restraints)
    if any(system[m] for m in structure.ties):
        shown.append(["forces ", in_system("N", balances.index)])
    caption = [name, [", with ", joined(shown)] if shown else ""]
    panels = [Panel(free_body(solution, system, balances.loads, held), caption)]
    for action in actions:
        words = [capitalised(DIAGRAM_NAMES[action]), "s ", in_system(action, balances.index)]
        panels.append(Panel(diagram_figure(system, action, held), words))
    return panels


def in_pairs(panels: Sequence[Panel]) -> Iterator[Block]:
    """One that is too wide to share a row has a row of its own."""
    for narrow, group in groupby(panels, key=lambda x: x.drawing.size.real <= TEXT_WIDTH / 2):
        run, across = list(group), 1 + narrow
        yield from (Figure(run[start : start + across]) for start in range(0, len(run), across))
