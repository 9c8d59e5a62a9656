"""Small widgets that all parts of the window share."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QFrame, QLabel, QScrollArea, QVBoxLayout, QWidget


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    """A label that never reads its text as HTML."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)


def plain_tip(text: str) -> str:
    return f"<qt>{html.escape(text)}</qt>" if text else ""


class Choice(QComboBox):
    """The wheel scrolls the form past it, and does not change it."""

    def __init__(self, least_characters: int = 8) -> None:
        super().__init__(minimumContentsLength=least_characters, maxVisibleItems=24)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))
        super().showPopup()


def scrolling(*widgets: QWidget) -> QScrollArea:
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(8, 6, 8, 6)
    for widget in widgets:
        layout.addWidget(widget)
    layout.addStretch()
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(page)
    return area
