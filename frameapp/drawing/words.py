"""Interface text, marked for translation; and a user's text, made fit for one line."""

from PySide6.QtCore import QCoreApplication


def tr(text: str) -> str:
    """All text shares the empty context, so that functions and classes can use the same catalogue."""
    return QCoreApplication.translate("", text)


def one_line(name: str, most: int = 24) -> str:
    name = " ".join("".join(c if c.isprintable() else " " for c in name[: 4 * most]).split())
    return name if len(name) <= most else name[: most - 1] + "…"


def restraint_words() -> dict[str, str]:
    return {"fixed": tr("fixed"), "free": tr("free")}
