"""Questions and reports in a box. Their text is always plain."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

_ROLES = (QMessageBox.ButtonRole.AcceptRole, QMessageBox.ButtonRole.DestructiveRole, QMessageBox.ButtonRole.ActionRole)


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "frameapp", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def ask(parent: QWidget, text: str, answers: Sequence[str]) -> int:
    """The position of the answer chosen. The first is the default, and the last is what Esc means."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [box.addButton(answer, role) for answer, role in zip(answers[:-1], _ROLES, strict=False)]
    buttons.append(box.addButton(answers[-1], QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    return next((i for i, button in enumerate(buttons) if button is box.clickedButton()), len(answers) - 1)


def report(parent: QWidget, text: str, details: str = "") -> QMessageBox:
    """Show a failure without waiting for it to be read."""
    box = _box(parent, QMessageBox.Icon.Warning, text[:2000])
    box.setDetailedText(details)
    return _opened(box)


def inform(parent: QWidget, text: str) -> None:
    _opened(_box(parent, QMessageBox.Icon.NoIcon, text))


def _opened(box: QMessageBox) -> QMessageBox:
    box.addButton(QMessageBox.StandardButton.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box
