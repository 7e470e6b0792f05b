"""Every place in a question at which each kind of slip can be made."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from benchmarks.students import slips
from benchmarks.students.notebook import Role, SumKind
from benchmarks.students.ordinates import labels_of
from benchmarks.students.question import Question, Stage
from benchmarks.students.slips import Slip
from benchmarks.students.structure import Load, Member
from benchmarks.students.student import Student
from benchmarks.students.table import TABLE, entries_used

KINDS = (
    *("dropped", "reversed", "misread", "released-ordinate", "unit-ordinate", "resultant"),
    *("gap-term", "flexibility-term", "movement-term"),
    *("one-sign", "every-sign", "newtons", "times-EI"),
    *("stretch", "radius", "coefficient", "stiffness"),
)


class Opportunities:
    """Found from the notebook of a student who makes no slip."""

    def __init__(self, question: Question) -> None:
        self._question = question
        student = Student(question, Slip())
        self.faultless = student.answers()
        self._notebook = student.notebook

    def slips(self, kind: str, chance: random.Random) -> list[Slip]:
        """One for each place. `chance` gives the size of a slip that can have any."""
        match kind:
            case "dropped":
                groups = filter(self._can_be_overlooked, self._load_groups())
                return [slips.WrongLoads(names, 0) for names in groups]
            case "reversed":
                return [slips.WrongLoads(names, -1) for names in self._load_groups()]
            case "misread":
                return list(self._misreadings(chance))
            case "released-ordinate":
                return list(self._ordinates("real", chance))
            case "unit-ordinate":
                return list(self._ordinates("virtual", chance))
            case "resultant":
                return list(self._resultants())
            case "gap-term":
                return list(self._terms("gap", chance))
            case "flexibility-term":
                return list(self._terms("flexibility", chance))
            case "movement-term":
                return list(self._terms("movement", chance))
            case "one-sign":
                return list(self._conventions())
            case "every-sign":
                return [slips.OppositeSigns()]
            case "newtons":
                return [slips.InNewtonsAndMetres()]
            case "times-EI":
                return list(self._times_stiffness())
            case "stretch":
                return [slips.NoStretch(x.name) for x in self._straining("N") if not x.is_beam]
            case "radius":
                return [slips.NoRadius()] if any(x.radius for x in self._straining("M")) else []
            case "coefficient":
                return list(self._coefficients())
            case "stiffness":
                return list(self._stiffnesses())
        raise ValueError(f"There is no slip called {kind}.")

    @cached_property
    def _stages(self) -> list[Stage]:
        names = dict.fromkeys(part.stage for part in self._question.parts)
        return [self._question.stage(name, {}) for name in names]

    @cached_property
    def _loads(self) -> dict[str, Load]:
        return {load.name: load for stage in self._stages for load in stage.loads}

    @cached_property
    def _members(self) -> dict[str, Member]:
        structures = [stage.statics.structure for stage in self._stages]
        return {name: member for each in structures for name, member in each.members.items()}

    def _straining(self, action: str) -> list[Member]:
        strains = self._notebook.strains
        return [member for name, member in self._members.items() if (name, action) in strains]

    def _load_groups(self) -> list[tuple[str, ...]]:
        """Each load alone, and all that share a parameter."""
        loads = self._loads.values()
        groups: list[tuple[str, ...]] = [(load.name,) for load in loads]
        for parameter in sorted({name for load in loads for name in load.parameters}):
            groups.append(tuple(load.name for load in loads if parameter in load.parameters))
        return list(dict.fromkeys(groups))

    def _can_be_overlooked(self, names: tuple[str, ...]) -> bool:
        """Nobody overlooks the only action of a question, or the only one that a stage adds."""
        left = {load.stage for name, load in self._loads.items() if name not in names}
        return all(self._loads[name].stage in left for name in names)

    def _misreadings(self, chance: random.Random) -> Iterator[Slip]:
        for name, parameter in self._question.load_parameters.items():
            pool = parameter.neighbours if chance.random() < 0.5 else parameter.others
            plausible = [value for value in pool if value * parameter.value > 0]
            if plausible:
                yield slips.Misread(name, parameter.value, chance.choice(plausible))

    def _ordinates(self, role: Role, chance: random.Random) -> Iterator[Slip]:
        for name, drawing in self._notebook.drawings.items():
            if drawing.role == role:
                for label in labels_of(drawing, self._notebook.strains):
                    yield slips.WrongOrdinate(name, *label, _wrong_factor(chance, signed=True))

    def _resultants(self) -> Iterator[Slip]:
        for name, load in self._loads.items():
            if not load.is_distributed:
                continue
            places: list[float | str] = [0.0, 1 / 3, 2 / 3, 1.0]
            if self._members[load.table["member"]].radius:
                places = [0.5, "chord"]
            yield from (slips.MisplacedResultant(name, place) for place in places)

    def _terms(self, wanted: SumKind, chance: random.Random) -> Iterator[Slip]:
        for line, (kind, _) in self._notebook.lines.items():
            if kind == wanted:
                # Nobody lets a square come out negative.
                is_square = kind == "flexibility" and len(line.systems) == 1
                yield slips.WrongTerm(line, _wrong_factor(chance, signed=not is_square))

    def _conventions(self) -> Iterator[Slip]:
        boxes = [box for box in self._question.boxes if box.has_convention]
        for convention in dict.fromkeys(slips.convention_of(box.quantity) for box in boxes):
            if convention:
                yield slips.OppositeConvention(convention)

    def _times_stiffness(self) -> Iterator[Slip]:
        """The EI that comes outside the sums is the commonest, or the least of those."""
        counts = Counter(member.table["EI"] for member in self._straining("M"))
        if counts and any(map(slips.is_coefficient, self._question.boxes)):
            yield slips.TimesEI(min(counts, key=lambda EI: (-counts[EI], EI)))

    def _coefficients(self) -> Iterator[Slip]:
        products = [term.product for _, term in self._notebook.lines.values() if term.product]
        for entry in dict.fromkeys(name for each in products for name, _ in entries_used(each)):
            yield from (slips.WrongCoefficient(entry, wrong) for wrong in TABLE[entry].wrong)

    def _stiffnesses(self) -> Iterator[Slip]:
        for action in ("M", "N"):
            others = {x.stiffness(action): name for name, x in self._members.items()}
            for member in self._straining(action):
                own = member.stiffness(action)
                for stiffness, other in others.items():
                    if own and stiffness and stiffness != own:
                        yield slips.WrongStiffness(member.name, action, other, own / stiffness)


def _wrong_factor(chance: random.Random, *, signed: bool) -> float:
    """Two in three are out by a factor of 1.1 to 1.6. The rest lose a 2, or a sign."""
    if chance.random() < 2 / 3:
        return chance.uniform(1.1, 1.6) ** chance.choice((1, -1))
    return chance.choice((2, 0.5, -1) if signed else (2, 0.5))
