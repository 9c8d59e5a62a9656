"""Which result the window shows, and keeping it true to the model."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from frameapp.drawing.picture import Picture
from frameapp.errors import MechanismError
from frameapp.gui.appearance import theme_named
from frameapp.gui.document import Document
from frameapp.gui.preferences import Preferences
from frameapp.gui.solution import Request, Solution
from frameapp.gui.solver_thread import SolverThread

# A live solve may leave the previous picture, whole, on the canvas for this long, so that it does not flicker.
_GRACE_MS = 200


@dataclass(frozen=True)
class View:
    diagram: str = "model"
    order: str = "linear"
    envelope: str | None = None
    mode: int = 0
    modes: int = 3
    overlay: bool = False
    gain: float = 1.0


class Results(QObject):
    """``solution`` is always of the present model, case and analysis, or else None."""

    changed = Signal()

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__(document)
        self._document, self._preferences = document, preferences
        self.view = View()
        self.solver = SolverThread(self)
        self.solution: Solution | None = None
        #: Whether this project was solved before it changed.
        self.outdated = False
        self._asked: Request | None = None
        self._previous: Solution | None = None
        self._last_diagram = "M"
        self._when_complete: Callable[[], None] | None = None
        self._grace = QTimer(self, singleShot=True, interval=_GRACE_MS)
        self._grace.timeout.connect(self._end_grace)
        self.solver.solved.connect(self._take)
        self.solver.crashed.connect(self._crashed)
        self.solver.idle.connect(self.changed)
        document.replaced.connect(self._start_over)
        document.changed.connect(self._model_changed)
        document.case_changed.connect(self._question_changed)
        preferences.changed.connect(self.changed)

    @property
    def solving(self) -> bool:
        return self._asked is not None

    def set_view(self, **changes: Any) -> None:
        """Choosing a diagram solves."""
        self.view = replace(self.view, **changes)
        if self.view.diagram != "model":
            self._last_diagram = self.view.diagram
        self._update(solve=self.view.diagram != "model" and not changes.keys() <= {"gain", "overlay"})

    def solve(self) -> None:
        self.set_view(diagram=self._last_diagram)

    def when_solved(self, action: Callable[[], None]) -> None:
        """Do something that needs results, solving first if there are none. An edit meanwhile calls it off."""
        self._update(solve=True)
        if self.solution and self.solution.complete:
            action()
        else:
            self._when_complete = action

    def cancel(self) -> None:
        self.solver.cancel()
        self._asked = self._previous = self._when_complete = None
        self.changed.emit()

    def picture(self, diagram: str | None = None, mode: int | None = None) -> Picture:
        """Of the chosen diagram or another. Where there is no such result, it is of the model."""
        values, view, diagram = self._preferences.values, self.view, diagram or self.view.diagram
        model = Picture(
            self._document.project,
            self._preferences.units,
            case=self._document.case,
            gain=view.gain,
            theme=theme_named(values.theme),
            names=values.names,
            dimensions=values.dimensions,
            loads_on_results=values.loads_on_results,
        )
        solution = (
            self.solution if self.solution and self._has(self.solution, diagram) else self._previous or self.solution
        )
        if solution is None or diagram == "model":
            return model
        solved = replace(model, project=solution.request.project)
        if isinstance(solution.error, MechanismError):
            return replace(solved, case=None, mechanism=solution.error, dimensions=False)
        if diagram == "mode" and solution.buckling:
            number = min(view.mode if mode is None else mode, max(len(solution.buckling.modes) - 1, 0))
            return replace(solved, diagram=diagram, case=solution.buckling.case, result=solution.buckling, mode=number)
        if diagram != "mode" and solution.static:
            result = solution.envelope if solution.envelope and diagram != "deformed" else solution.static
            beneath = solution.first_order if view.overlay and result is solution.static else None
            return replace(solved, diagram=diagram, case=solution.static.case, result=result, first_order=beneath)
        return model

    @staticmethod
    def _has(solution: Solution, diagram: str) -> bool:
        return solution.complete or diagram != "mode"

    def _request(self) -> Request:
        document, view = self._document, self.view
        only = view.diagram if document.previewing and view.diagram != "model" else None
        return Request(document.project, document.case, view.envelope, view.order, view.modes, only)

    def _update(self, solve: bool, gently: bool = False) -> None:
        request = self._request()
        if self.solution and self.solution.request != request:
            self.outdated = self.solution.request.project != request.project
            self._previous, self.solution = self.solution, None
            self._grace.start()
        if not (solve and gently):
            self._previous = None
        if self._asked not in (None, request):
            self._asked = self._when_complete = None
            if not solve:
                self.solver.cancel()
        if solve and self._asked is None and not (self.solution and self.solution.complete):
            self._asked = request
            self.solver.submit(request, interrupt=not self._document.previewing)
        self.changed.emit()

    def _start_over(self) -> None:
        self.view, self._last_diagram, self.solution, self.outdated = View(), "M", None, False
        self.cancel()

    def _model_changed(self) -> None:
        project = self._document.project
        states = {combination.limit_state for combination in project.combinations}
        if self.view.envelope not in (None, "all", *states):
            self.view = replace(self.view, envelope=None)
        self._update(solve=self._preferences.values.live and self.view.diagram != "model", gently=True)

    def _question_changed(self) -> None:
        self.set_view(envelope=None)

    def _take(self, solution: Solution) -> None:
        if solution.request == self._asked:
            self.solution, self.outdated = solution, False
            if solution.complete:
                action, self._asked, self._previous, self._when_complete = self._when_complete, None, None, None
                if action:
                    QTimer.singleShot(0, self, lambda: self.when_solved(action))
        elif self._document.previewing and self._asked and solution.complete:  # one step behind the mouse
            self._previous = solution
            self._grace.start()
        self.changed.emit()

    def _end_grace(self) -> None:
        if self._previous:
            self._previous = None
            self.changed.emit()

    def _crashed(self, error: Exception) -> None:
        self.cancel()
        sys.excepthook(type(error), error, error.__traceback__)
