"""Small pictures of a section and of a frame."""

import numpy as np
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from frameapp.drawing.picture import Picture
from frameapp.drawing.render import fit, paint
from frameapp.drawing.sheet import polygon as to_polygon
from frameapp.drawing.theme import font, tint
from frameapp.drawing.viewport import Viewport
from frameapp.gui.session import Session
from frameapp.model.project import Project
from frameapp.model.shapes import Section, dimensions, shape_name
from frameapp.sections.outlines import Loop, outline, polygon
from frameapp.sections.properties import moments


class SectionPreview(QWidget):
    """The outline as it lies in the frame, with the axis that it bends about."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._loops: list[Loop] = []
        self.setMinimumSize(170, 170)

    def show_section(self, section: Section | None) -> None:
        self._loops = outline(shape_name(section), dimensions(section)) if section else []
        self.setVisible(bool(self._loops))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._session.theme
        loops = [np.stack([points.real, points.imag], axis=1) for points in map(polygon, self._loops)]
        everything = np.concatenate(loops)
        view = Viewport(self.width(), self.height()).fitted(
            everything.min(axis=0), everything.max(axis=0), (30, 12, 30, 12)
        )
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.WindingFill)
        for loop in loops:
            path.addPolygon(to_polygon(view.to_pixels(loop) @ [1, 1j]))
            path.closeSubpath()
        level = view.to_pixels((0, moments(self._loops).centroid.imag))[1]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), theme.paper)
            painter.setPen(QPen(QColor(theme.ink), 1))
            painter.setBrush(tint(theme.positive, 0.3))
            painter.drawPath(path)
            painter.setPen(QPen(QColor(theme.negative), 1, Qt.PenStyle.DashDotLine))
            painter.drawLine(QLineF(6, level, self.width() - 6, level))
            painter.setFont(font(11))
            painter.drawText(self.width() - 14, int(level) - 5, "y")


class FramePreview(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.project: Project | None = None
        self.setMinimumSize(560, 380)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_project(self, project: Project | None) -> None:
        self.project = project
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        session = self._session
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), session.theme.paper)
            if self.project:
                cases = [case.id for case in self.project.load_cases if case.loads]
                case = session.document.case if session.document.case in cases else next(iter(cases), None)
                picture = Picture(self.project, session.units, case=case, theme=session.theme, names=False)
                paint(painter, picture, fit(picture, Viewport(self.width(), self.height())))
