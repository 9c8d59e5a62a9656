import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=200, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test sees the user's settings, or writes outside its own folder."""
    monkeypatch.setenv("FRAMEAPP_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
