"""The study's page of torsional-flexural buckling."""

from functools import partial
from typing import Any

import numpy as np

from frameapp.drawing.words import tr
from frameapp.gui.plots.chart import Chart, Series
from frameapp.gui.previews import SectionPreview
from frameapp.gui.session import Session
from frameapp.gui.study import work
from frameapp.gui.study.page import Grid, Page
from frameapp.gui.widgets import Choice
from frameapp.model.records import Member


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
                if method in result.unsafe:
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
