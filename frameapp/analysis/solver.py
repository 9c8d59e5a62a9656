"""The way into the analyses."""

from collections.abc import Iterable
from functools import cached_property
from numbers import Integral
from typing import Literal, get_args

from frameapp.analysis.buckling import MOST_MODES, buckling
from frameapp.analysis.envelope import Envelope
from frameapp.analysis.equilibrium import State
from frameapp.analysis.linear import LinearSystem
from frameapp.analysis.loading import Loading
from frameapp.analysis.progress import Progress, unwatched
from frameapp.analysis.results import BucklingResult, StaticResult
from frameapp.analysis.second_order import second_order
from frameapp.analysis.structure import Structure
from frameapp.errors import InvalidError
from frameapp.model.combinations import envelope_cases
from frameapp.model.project import Project
from frameapp.model.validation import validate

StaticAnalysis = Literal["linear", "second-order"]
ANALYSES = (*get_args(StaticAnalysis), "buckling")


class Solver:
    """Runs any analyses of one project on a single first-order factorisation."""

    def __init__(self, project: Project, progress: Progress = unwatched) -> None:
        validate(project)
        if not project.members:
            raise InvalidError("The project has no members.")
        self.project, self.progress = project, progress
        self.structure = Structure(project)
        self._states: dict[str, tuple[LinearSystem, Loading, State]] = {}

    @cached_property
    def system(self) -> LinearSystem:
        return LinearSystem(self.structure)

    def first_order(self, case: str | None) -> tuple[LinearSystem, Loading, State]:
        case = self.project.index.case_id(case)
        if case not in self._states:
            loading = Loading(self.structure, case)
            self.progress(0.05)
            system = self.system
            self.progress(0.15)
            self._states[case] = system, loading, system.state(loading)
        return self._states[case]

    def static(self, analysis: str, case: str | None) -> StaticResult:
        if analysis not in get_args(StaticAnalysis):
            raise InvalidError(f"The analysis must be linear or second-order here, not '{analysis}'.")
        system, loading, state = self.first_order(case)
        if analysis == "linear":
            return system.result(loading, state)
        return second_order(system, loading, state, self.progress)

    def buckling(self, case: str | None, modes: int) -> BucklingResult:
        if not isinstance(modes, Integral) or not 1 <= modes <= MOST_MODES:
            raise InvalidError(f"The number of modes must be a whole number from 1 to {MOST_MODES}, not {modes}.")
        return buckling(*self.first_order(case), int(modes), self.progress)

    def envelope(self, analysis: str, cases: Iterable[str] | None) -> Envelope:
        names = envelope_cases(self.project, "all") if cases is None else list(cases)
        if not names:
            raise InvalidError("An envelope needs at least one load case or combination.")
        return Envelope([self.static(analysis, name) for name in names])
