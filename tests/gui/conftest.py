import gc

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication, QMainWindow

from tests.frames import portal
from tests.gui.user import User


@pytest.fixture
def start(qtbot):
    """Starts windows, and checks that they leave nothing behind."""
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QLocale.setDefault(QLocale.c())
    users = []
    yield lambda: users.append(User()) or users[-1]
    for user in users:
        user.leave()
    QApplication.clipboard().clear()
    assert gc.isenabled()
    assert not [widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QMainWindow)]


@pytest.fixture
def user(start):
    return start()


@pytest.fixture
def at_portal(user):
    user.have(portal())
    user.press("F5")
    user.wait()
    user.press("Ctrl+1")
    return user
