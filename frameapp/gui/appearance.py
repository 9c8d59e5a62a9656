"""The light and the dark look of the widgets, and icons in the colour of the text."""

from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFontDatabase, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from frameapp import resources
from frameapp.drawing.theme import DARK, LIGHT, Theme, font


def theme_named(name: str) -> Theme:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if name == "dark" or (name == "system" and system_is_dark) else LIGHT


def apply(theme: Theme) -> None:
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    if not QFontDatabase.families():
        QApplication.setFont(font(12))
    window = QColor("#2b3036" if theme is DARK else "#f1f3f5")
    palette, role = QPalette(window, window), QPalette.ColorRole
    colours = {
        role.Base: theme.paper,
        role.AlternateBase: theme.grid,
        role.ToolTipBase: theme.paper,
        role.PlaceholderText: theme.faint,
        role.Highlight: LIGHT.positive,
        role.HighlightedText: LIGHT.paper,
        role.Link: theme.positive,
    }
    for text in (role.Text, role.WindowText, role.ButtonText, role.ToolTipText):
        palette.setColor(text, QColor(theme.ink))
        palette.setColor(QPalette.ColorGroup.Disabled, text, QColor(theme.faint))
    for part, colour in colours.items():
        palette.setColor(part, QColor(colour))
    QApplication.setPalette(palette)


@cache
def icon(name: str, colour: str = LIGHT.ink) -> QIcon:
    source = (resources.FOLDER / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    renderer, made = QSvgRenderer(QByteArray(source.replace("currentColor", colour).encode())), QIcon()
    for size in (20, 24, 40, 48, 96):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        made.addPixmap(pixmap)
    return made
