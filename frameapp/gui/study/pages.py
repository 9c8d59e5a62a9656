"""The three pages of the study. Each shows what its own background job has found."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QGridLayout, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from frameapp.design.aluminium_section import nearest_on, walls_of
from frameapp.design.outcome import PARTS, MemberCheck, Step
from frameapp.drawing.caption import method_names
from frameapp.drawing.translation import tr
from frameapp.gui.forms.editors import Choice, plain_label
from frameapp.gui.plots.chart import Chart, Series
from frameapp.gui.previews import SectionPreview
from frameapp.gui.session import Session
from frameapp.gui.study import work
from frameapp.model.edits.records import put
from frameapp.model.records import Member, Welds
from frameapp.report.result_parts import part_names, step_inputs, step_value, verdict_text

_FINAL_SYMBOLS = {
    "in_plane": ("U_y", "U_section", "U"),
    "out_of_plane": ("U_LT", "U_z", "U_op", "U"),
    "section": ("U_section",),
    "shear": ("U_shear",),
}


class Grid(QTableWidget):
    """Read-only text."""

    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)

    def fill(
        self, columns: Sequence[str], rows: Sequence[Sequence[str]], alarming: Sequence[int] = (), colour: str = ""
    ) -> None:
        self.blockSignals(True)
        self.setColumnCount(len(columns))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels(list(columns))
        for i, row in enumerate(rows):
            for j, text in enumerate(row):
                self.setItem(i, j, item := QTableWidgetItem(text))
                if i in alarming:
                    item.setForeground(QColor(colour))
        self.blockSignals(False)

    def fit_rows(self, count: int) -> None:
        self.setFixedHeight(
            self.horizontalHeader().sizeHint().height() + count * self.verticalHeader().defaultSectionSize() + 4
        )


class Page(QWidget):
    """``note`` says what is missing, or what to bear in mind."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.job = session, session.results.background()
        self.note, self.grid = plain_label(wrap=True), QGridLayout(self)
        self.member: Member | None = None

    def show_member(self, member: Member) -> None:
        raise NotImplementedError

    def waiting(self, job: Any) -> bool:
        """Say why there is nothing to show, if so."""
        if job.value is None:
            self.note.setText(str(job.error) if job.error else tr("Working…") if job.working else tr("Cancelled."))
        return job.value is None


class WorkingView(QWidget):
    """The steps of a check. The chosen one is spelled out with its values and its clause."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._steps = session, list[Step]()
        self.steps, self.detail = Grid(), plain_label(wrap=True)
        self.steps.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.detail.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 4)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.steps)
        layout.addWidget(self.detail)
        self.steps.currentCellChanged.connect(self._spell_out)

    def show_check(self, check: MemberCheck | None, symbols: Sequence[str] = ()) -> None:
        """Opens the last step with one of the symbols, the first of them that is there."""
        self._steps = check.working.steps if check else []
        rows = [[step.symbol, step_value(step, self._session.units), step.clause, step.formula] for step in self._steps]
        self.steps.fill([tr("Symbol"), tr("Value"), tr("Clause"), tr("Formula")], rows)
        names = [step.symbol for step in self._steps]
        row = next((names.index(symbol) for symbol in symbols if symbol in names), len(names) - 1)
        self.steps.setCurrentCell(row, 0)
        self.steps.doItemsLayout()
        self.steps.scrollTo(self.steps.currentIndex(), QAbstractItemView.ScrollHint.PositionAtCenter)
        self._spell_out(row)

    def _spell_out(self, row: int) -> None:
        if not 0 <= row < len(self._steps):
            self.detail.clear()
            return
        step, units = self._steps[row], self._session.units
        text = " = ".join(
            filter(None, [step.symbol, step.formula, step_value(step, units)])
        ) + f"   —   {step.clause}" * bool(step.clause)
        self.detail.setText(
            text + ("\n" + tr("with {values}").format(values=step_inputs(step, units))) * bool(step.inputs)
        )


class ChecksPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.methods, self.working, self.along, self.levels = Grid(), WorkingView(session), Chart(), Chart()
        self._part, self._shown = "", list[str]()
        self.grid.addWidget(self.methods, 0, 0, 1, 2)
        self.grid.addWidget(self.note, 1, 0, 1, 2)
        self.grid.addWidget(self.working, 2, 0, 2, 1)
        self.grid.addWidget(self.along, 2, 1)
        self.grid.addWidget(self.levels, 3, 1)
        self.grid.setColumnStretch(0, 5)
        self.grid.setColumnStretch(1, 4)
        self.methods.currentCellChanged.connect(self._choose)

    def _choose(self, row: int, column: int) -> None:
        if 0 <= row < len(self._shown):
            self._part = PARTS[column - 2] if 2 <= column < 2 + len(PARTS) else ""
            self.session.results.set_view(method=self._shown[row])

    def show_member(self, member: Member) -> None:
        results, units, theme, names = self.session.results, self.session.units, self.session.theme, method_names()
        results.want_checks()
        checks, rows = results.checks.value or {}, []
        if aluminium := checks.get("aluminium"):
            of_aluminium = bool(self.session.project.index.materials[member.material].fo)
            checks = {
                method: result for method, result in checks.items() if (result is aluminium) == of_aluminium
            } or checks
        self._shown = list(checks)
        for method, result in checks.items():
            check = result.members.get(member.id)
            values = [check.utilisation, *map(check.parts.get, PARTS)] if check else [None] * 5
            numbers = ["–" if value is None else f"{value:.3f}".replace(".", units.decimal) for value in values]
            rows.append([names[method], *numbers, check.case if check else "", verdict_text(result, member.id)])
        failing = [i for i, result in enumerate(checks.values()) if result.verdict(member.id) == "fails"]
        self.methods.fill(
            [tr("Method"), tr("Utilisation"), *part_names().values(), tr("Case"), tr("Verdict")],
            rows,
            failing,
            theme.alarm,
        )
        self.methods.fit_rows(max(len(rows), 6))
        result = checks.get(results.view.method, next(iter(checks.values()), None))
        check = result.members.get(member.id) if result else None
        if not self.waiting(results.checks) and result:
            self.methods.blockSignals(True)
            self.methods.setCurrentCell(list(checks).index(result.method), max(self.methods.currentColumn(), 0))
            self.methods.blockSignals(False)
            reason = (
                [tr("Not checked: {reason}").format(reason=result.not_checked[member.id])]
                if member.id in result.not_checked
                else []
            )
            mine = [note for note in result.notes if not note.startswith("In member") or member.id in note]
            self.note.setText(" ".join(dict.fromkeys([*reason, *mine]))[:600])
        part = self._part or (max(check.parts, key=check.parts.__getitem__, default="") if check else "")
        self.working.show_check(check, _FINAL_SYMBOLS[part] if part else ())

        series = []
        if check and check.along:
            x, U_N, U_M = check.along
            series = [
                Series(name, x / units.unit("length").size, y)
                for name, y in (("U_N + U_M", U_N + U_M), ("U_N", U_N), ("U_M", U_M))
            ]
        self.along.show_series(
            series,
            (units.heading("x", "length"), tr("Sections")),
            theme,
            1.0,
            top=max([1.5, *(1.1 * s.y.max() for s in series)]),
        )
        project, case = self.session.project, check.case if check else None
        job = partial(work.against_load_level, project, member.id, case, list(checks)) if case else None
        self.job.follow((project, member.id, case), job)
        series = [
            Series(names[method], *curve)
            for method, curve in (self.job.value or {}).items()
            if np.isfinite(curve[1][1:]).any()
        ]
        self.levels.show_series(series, (tr("Load level"), tr("Utilisation")), theme, 1.0, top=2.5)


class StrutPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.section, self.forces, self.mode = SectionPreview(session), Grid(), Choice()
        self.shape, self.lengths = Chart(), Chart()
        self.mode.addItems([tr("Mode {number}").format(number=number) for number in (1, 2, 3)])
        self.grid.addWidget(self.section, 0, 0)
        self.grid.addWidget(self.forces, 0, 1)
        self.grid.addWidget(self.note, 1, 0, 1, 2)
        self.grid.addWidget(self.mode, 2, 0)
        self.grid.addWidget(self.shape, 3, 0)
        self.grid.addWidget(self.lengths, 2, 1, 2, 1)
        self.grid.setColumnStretch(0, 2)
        self.grid.setColumnStretch(1, 3)
        self.mode.activated.connect(self.job.changed)

    def show_member(self, member: Member) -> None:
        project, units, theme = self.session.project, self.session.units, self.session.theme
        self.job.follow((project, member.id), partial(work.study_strut, project, member.id))
        self.section.show_section(project.index.sections[member.section], torsion=True)
        study, rows, shapes, curves, marks = self.job.value, [], [], [], []
        unsafe: list[int] = []
        force, length = units.unit("force").size, units.unit("length").size
        if not self.waiting(self.job):
            result = study.result
            rows = [
                [tr("Finite elements, mode {n}").format(n=n), units.text(N, "force"), ""]
                for n, N in enumerate(result.critical_forces, 1)
            ]
            rows += [[name, units.text(getattr(result, name), "force"), ""] for name in ("N_cr_y", "N_cr_z", "N_cr_T")]
            names = [tr("By hand, α = 1"), tr("By hand, buckling shapes"), tr("By hand, vibration shapes")]
            for name, (method, value) in zip(names, result.hand.items(), strict=True):
                error = result.error(method)
                remark = tr("void") if error is None else f"{100 * error:+.2f}%".replace(".", units.decimal)
                if error is not None and error > 1e-6:
                    unsafe, remark = [*unsafe, len(rows)], f"{remark} {tr('unsafe')}"
                rows.append([name, "" if value is None else units.text(value, "force"), remark])
            self.note.setText(self._facts(result.strut))
            x = np.linspace(0, result.strut.length, 101)
            components = result.shape(min(self.mode.currentIndex(), len(result.critical_forces) - 1), x)
            shapes = [
                Series("is·θ" if name == "θ" else name, x / length, values) for name, values in components.items()
            ]
            labels = ["N_cr_y", "N_cr_z", "N_cr_T", tr("Finite elements"), *names[:2]]
            curves = [
                Series(name, study.lengths / length, values / force)
                for name, values in zip(labels, study.forces, strict=True)
            ]
            crossing = result.strut.crossing_length()
            marks = [(result.strut.length / length, "L")]
            marks += [(crossing / length, "N_cr_z = N_cr_T")] if crossing and crossing < study.lengths[-1] else []
        self.forces.fill(["", tr("Critical force"), tr("Error")], rows, unsafe, theme.alarm)
        self.forces.fit_rows(9)
        self.shape.show_series(shapes, (units.heading("x", "length"), ""), theme)
        top = min(1.3 * curves[3].y.max(), 5 * study.result.critical_forces[0] / force) if curves else None
        self.lengths.show_series(
            curves, (units.heading(tr("Length"), "length"), units.heading("N", "force")), theme, None, marks, top
        )

    def _facts(self, strut: Any) -> str:
        units, section = self.session.units, strut.section
        kinds: dict[str, Any] = {
            "A": "area",
            "Iy": "inertia",
            "Iz": "inertia",
            "It": "inertia",
            "Iw": "warping",
            "ys": "size",
            "zs": "size",
        }
        facts = [f"{name} = {units.text(getattr(section, name), kind)}" for name, kind in kinds.items()]
        for family, name in (("buckling", tr("buckling shapes")), ("vibration", tr("vibration shapes"))):
            if factors := strut.factors(family):
                facts.append(f"αyw, αzw = {'; '.join(units.number(factor, 'number') for factor in factors)} ({name})")
        return ",  ".join(fact.replace(" ", "\u00a0") for fact in facts)


class WeldsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.section, self.working, self.chart = SectionPreview(session), WorkingView(session), Chart()
        self.grid.addWidget(self.note, 0, 0, 1, 2)
        self.grid.addWidget(self.section, 1, 0)
        self.grid.addWidget(self.chart, 2, 0)
        self.grid.addWidget(self.working, 1, 1, 2, 1)
        self.grid.setColumnStretch(0, 4)
        self.grid.setColumnStretch(1, 5)
        self.grid.setRowStretch(1, 1)
        self.grid.setRowStretch(2, 1)
        self.section.clicked.connect(self._weld_along)
        self.chart.clicked.connect(self._weld_across)

    def show_member(self, member: Member) -> None:
        session, units, self.member = self.session, self.session.units, member
        project, case = session.project, session.document.case
        self.job.follow((project, member.id, case), partial(work.study_welds, project, member.id, case))
        self.section.show_section(project.index.sections[member.section], welds=(member.welds or Welds()).longitudinal)
        study, length = self.job.value, units.unit("length").size
        if not self.waiting(self.job):
            reason = tr("Not checked: {reason}").format(reason=study.reason) + " " if study.reason else ""
            self.note.setText(reason + tr("Click a wall or the plot to add a weld there, and a weld to remove it."))
        self.working.show_check(study and study.check, ["N_b,Rd"])
        series = (
            [Series("", study.x / length, study.resistance / units.unit("force").size)]
            if study and len(study.x)
            else []
        )
        labels = units.heading(tr("Place of one transverse weld"), "length"), units.heading("N_b,Rd", "force")
        marks = [(x / length, "") for x in study.welds] if study else []
        self.chart.show_series(series, labels, session.theme, None, marks, 1.15 * series[0].y.max() if series else None)

    def _change(self, member: Member, **welds: Any) -> None:
        new = replace(member.welds or Welds(), **welds)
        self.session.document.edit(
            tr("Change welds"), lambda p: put(p, "members", [replace(member, welds=None if new == Welds() else new)])
        )

    def _weld_along(self, point: complex, reach: float) -> None:
        if self.member is None or not (walls := walls_of(self.session.project.index.sections[self.member.section])):
            return
        old = (self.member.welds or Welds()).longitudinal
        kept, (wall, foot) = (
            tuple(weld for weld in old if abs(complex(*weld) - point) > reach),
            nearest_on(walls, point),
        )
        middle = (wall.a + wall.b) / 2
        foot = middle if abs(foot - middle) < reach else foot
        if kept == old and abs(foot - point) < 2 * reach + wall.t:
            kept = (*old, (round(foot.real, 6) + 0.0, round(foot.imag, 6) + 0.0))
        self._change(self.member, longitudinal=kept)

    def _weld_across(self, place: float) -> None:
        if not (study := self.job.value):
            return
        run = study.run
        x = (
            float(np.clip(round(place * self.session.units.unit("length").size / run.length * 40) / 40, 0, 1))
            * run.length
        )
        part, t = run.place(np.array(x))
        member, distance = run.members[part], round(float(t * np.diff(run.stops)[part]), 9)
        old = (member.welds or Welds()).transverse
        kept = tuple(weld for weld in old if abs(weld - distance) > run.length / 50)
        self._change(member, transverse=kept if kept != old else (*old, distance))
