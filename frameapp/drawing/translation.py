"""Marks interface text for translation."""

from PySide6.QtCore import QCoreApplication


def tr(text: str) -> str:
    """All text shares the empty context, so that functions and classes can use the same catalogue."""
    return QCoreApplication.translate("", text)
