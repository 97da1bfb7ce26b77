import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def data_dir(tmp_path_factory, monkeypatch):
    """Keep every test away from the user's own catalogues, autosaves and settings."""
    folder = tmp_path_factory.mktemp("data")
    monkeypatch.setenv("MECHDESK_DATA", str(folder))
    return folder
