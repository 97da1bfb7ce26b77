import os
import tempfile

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Hypothesis would otherwise keep its caches in the checkout.
_SCRATCH = tempfile.TemporaryDirectory()
os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", _SCRATCH.name)


@pytest.fixture(autouse=True)
def data_dir(tmp_path_factory, monkeypatch):
    """Keep every test away from the user's own catalogues, autosaves and settings."""
    folder = tmp_path_factory.mktemp("data")
    monkeypatch.setenv("MECHDESK_DATA", str(folder))
    return folder
