"""What the window asks of the solver, and what it gets back. It uses no Qt, so it can run on any thread."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from frameapp.analysis.cautions import accuracy_warnings
from frameapp.analysis.envelope import Envelope
from frameapp.analysis.influence import Influences, Target
from frameapp.analysis.progress import Progress
from frameapp.analysis.results import FORCES, BucklingResult, StaticResult
from frameapp.analysis.solver import Solver
from frameapp.design.checker import IMPERFECTIONS, Checker, design_cases, methods_for
from frameapp.design.imperfection import Imperfection
from frameapp.design.outcome import CheckResult
from frameapp.drawing import traces
from frameapp.drawing.moving import MovingDiagram, influence_diagram, train_diagram
from frameapp.drawing.picture import MOST_IN_FULL
from frameapp.errors import FrameError, UnstableError
from frameapp.model.combinations import envelope_cases
from frameapp.model.project import Project


@dataclass(frozen=True)
class Request:
    project: Project
    case: str | None
    envelope: str | None
    order: str
    modes: int
    #: During a drag, the one diagram that is wanted.
    only: str | None = None

    @property
    def instant(self) -> bool:
        """Whether solving takes no longer than handing over to a thread and painting twice would."""
        plain = self.only in (*FORCES, "deformed") and self.order == "linear" and not self.envelope
        loads = sum(len(case.loads) for case in self.project.load_cases)
        return plain and len(self.project.members) <= 300 and loads <= 1000


@dataclass(frozen=True)
class Solution:
    """With an envelope, ``static`` and ``buckling`` are for the case that governs them."""

    request: Request
    static: StaticResult | None = None
    first_order: StaticResult | None = None
    envelope: Envelope | None = None
    buckling: BucklingResult | None = None
    imperfection: Imperfection | None = None
    error: FrameError | None = None
    warnings: tuple[str, ...] = ()
    complete: bool = False


def work_out(request: Request, progress: Progress) -> Iterator[Solution]:
    """Yields the forces as soon as they are known, and then the whole. All is sampled here, so painting is quick."""
    solution, stage = Solution(request), (0.0, 0.5)

    def report(fraction: float) -> None:
        progress(stage[0] + (stage[1] - stage[0]) * fraction)

    try:
        solver = Solver(request.project, report)
        cases: list[str | None] = (
            [*envelope_cases(request.project, request.envelope)] if request.envelope else [request.case]
        )
        try:
            results, shapes = [], dict[str, Imperfection | None]()
            checker = Checker(solver) if request.order in IMPERFECTIONS else None
            for i, case in enumerate(cases):
                stage = (0.5 * i / len(cases), 0.5 * (i + 1) / len(cases))
                result, shapes[str(case)] = (
                    checker.imperfect(request.order, case) if checker else (solver.static(request.order, case), None)
                )
                results.append(result)
                for name in FORCES if request.only is None else ():
                    report(1)
                    results[-1].curves.landmarks(name)
            solution = _with_statics(solution, solver, results, report)
            solution = replace(solution, imperfection=shapes.get(solution.static.case) if solution.static else None)
        except UnstableError as error:  # the buckling modes then show why
            solution = replace(solution, error=error)
        if request.only in (None, "mode"):
            if request.only is None:
                yield solution
            found = []
            for i, case in enumerate(cases):
                stage = (0.5 + 0.5 * i / len(cases), 0.5 + 0.5 * (i + 1) / len(cases))
                found.append(solver.buckling(case, 1 if request.envelope else request.modes))
            buckling = min(found, key=lambda result: result.factors[0] if result.factors else float("inf"))
            buckling = solver.buckling(buckling.case, request.modes) if request.envelope else buckling
            for mode in buckling.modes:
                report(1)
                traces.shape_trace(mode)
            _ = buckling.members
            warnings = dict.fromkeys([*solution.warnings, *buckling.warnings])
            solution = replace(solution, buckling=buckling, warnings=tuple(warnings))
    except FrameError as error:
        solution = replace(solution, error=solution.error or error)
    yield replace(solution, complete=True)


def _with_statics(solution: Solution, solver: Solver, results: list[StaticResult], report: Progress) -> Solution:
    request = solution.request
    static = max(results, key=lambda result: traces.shape_trace(result).largest) if request.envelope else results[0]
    envelope = Envelope(results) if request.envelope else None
    first_order = solver.static("linear", static.case) if request.order != "linear" else None
    for diagram in (*FORCES, "deformed") if request.only is None else {request.only} & {*FORCES, "deformed"}:
        report(1)
        if diagram == "deformed":
            traces.shape_trace(static)
        else:
            traces.force_traces(
                envelope or static, diagram, bool(request.only) and len(request.project.members) > MOST_IN_FULL
            )
    report(1)
    warnings = (envelope or static).warnings if request.only is None else accuracy_warnings(static.state.error)
    return replace(solution, static=static, first_order=first_order, envelope=envelope, warnings=tuple(warnings))


def all_checks(project: Project, progress: Progress) -> dict[str, CheckResult]:
    """Every method that suits the materials, over the design cases."""
    cases, done = design_cases(project) or [project.index.case_id(None)], 0

    def counted() -> Iterator[str]:
        nonlocal done
        for case in cases:
            yield case
            done += 1

    checker = Checker(Solver(project, lambda _: progress((done + 0.5) / len(cases))))
    return checker.side_by_side(methods_for(project), counted())


def moving_diagram(
    project: Project, target: Target | None, train: bool, unit_load: float, progress: Progress
) -> MovingDiagram:
    """Without a target, it is the moment in the middle of the path's first member."""
    influences = Influences(Solver(project, progress).system)
    if target is None:
        first = influences.path.members[0]
        target = Target("M", influences.structure.member_ids[first], influences.structure.length[first] / 2)
    if train:
        return train_diagram(influences, target.quantity if target.quantity in FORCES else "M", progress)
    return influence_diagram(influences, target, unit_load)
