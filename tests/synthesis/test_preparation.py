import subprocess
import threading

import pytest

from mechdesk.catalogue import store
from mechdesk.model import Cancelled, Options, PathTarget
from mechdesk.synthesis import Watch, is_prepared, preparation, prepare, solve


@pytest.fixture
def compilers(tmp_path, monkeypatch):
    """A first start. Gives the child processes that it begins."""
    monkeypatch.setenv("MECHDESK_CACHE", str(tmp_path))
    monkeypatch.setattr(preparation, "_loaded", threading.Event())
    monkeypatch.setattr(store, "_loaded", {})
    started, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )
    return started


def test_cancelling_the_first_run_ends_its_compiler(compilers):
    watch = Watch(on_progress=lambda *_: watch.cancel.set())
    with pytest.raises(Cancelled):
        prepare(watch)
    (child,) = compilers
    assert child.poll() is not None and not is_prepared()


def test_the_plain_catalogue_search_does_not_wait_for_the_compiler(compilers):
    target = PathTarget([0, 4, 5 + 2j, 2 + 3j, 2j], closed=True)
    assert solve(target, options=Options(families=("slider-crank",), method="catalogue", count=1))
    assert compilers == []
