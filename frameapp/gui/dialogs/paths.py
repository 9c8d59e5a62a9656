"""Asking for files, starting in the folder last used."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from frameapp.drawing.words import tr
from frameapp.gui.dialogs.messages import ask
from frameapp.gui.preferences import Preferences


def files_to_read(
    parent: QWidget, preferences: Preferences, title: str, kinds: str, several: bool = False
) -> list[Path]:
    filters, folder = f"{kinds};;{tr('All files')} (*)", preferences.values.folder
    if several:
        names = QFileDialog.getOpenFileNames(parent, title, folder, filters)[0]
    else:
        names = [QFileDialog.getOpenFileName(parent, title, folder, filters)[0]]
    paths = [Path(name) for name in names if name]
    if paths:
        preferences.set(folder=str(paths[0].parent))
    return paths


def file_to_write(
    parent: QWidget, preferences: Preferences, title: str, name: str, kinds: Sequence[str]
) -> Path | None:
    """``kinds`` are filters such as "PNG picture (*.png)". A name without such an ending gets the chosen one."""
    endings = {kind: kind[kind.rindex("*") + 1 : -1] for kind in kinds}
    suggestion = Path(preferences.values.folder, re.sub(r'[\\/:*?"<>|\s]+', " ", name).strip()[:80])
    typed, kind = QFileDialog.getSaveFileName(parent, title, str(suggestion), ";;".join(kinds))
    if not typed:
        return None
    path = Path(typed)
    if path.suffix.lower() not in endings.values():
        path = Path(typed + endings.get(kind, endings[kinds[0]]))
        if not may_replace(parent, [path]):
            return None
    preferences.set(folder=str(path.parent))
    return path


def may_replace(parent: QWidget, paths: Sequence[Path]) -> bool:
    existing = "\n".join([path.name for path in paths if os.path.exists(path)][:12])
    return (
        not existing
        or ask(parent, tr("Replace what is already there?") + f"\n\n{existing}", [tr("Replace"), tr("Cancel")]) == 0
    )
