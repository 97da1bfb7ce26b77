import errno
import os
import subprocess
import sys
import threading

import pytest

from mechdesk import folders
from mechdesk.catalogue import store
from mechdesk.model import Cancelled, Options, PathTarget
from mechdesk.synthesis import Watch, is_prepared, preparation, prepare, solve
from mechdesk.synthesis.refiner.kernels import cache


@pytest.fixture
def compilers(tmp_path, monkeypatch):
    """A first start. Gives the child processes that it begins."""
    monkeypatch.setenv("MECHDESK_CACHE", str(tmp_path))
    monkeypatch.setattr(preparation, "_loaded", threading.Event())
    monkeypatch.setattr(preparation, "_compiler_ended", threading.Event())
    monkeypatch.setattr(cache, "held", {})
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


CODE = {"a.first.nbc": bytes(range(256)) * 400, "b.second.nbc": b"machine code" * 900}
COMPILES = """
print("a library's chatter")
for name, code in {"a.first.nbc": bytes(range(256)) * 400,
                   "b.second.nbc": b"machine code" * 900}.items():
    print("mechdesk-code", name, base64.b64encode(code).decode())
"""


@pytest.fixture
def fake_compiler(compilers, monkeypatch):
    """Puts a script in the compiler's place, and leaves the catalogues out."""
    monkeypatch.setattr(store, "built_in", list)

    def use(script, begins=True):
        start = "import base64, os; " + "print('mechdesk-began', flush=True)" * begins
        command = [sys.executable, "-S", "-c", f"{start}\n{script}"]
        monkeypatch.setattr(preparation, "_compiler_command", lambda: command)

    return use


def restart():
    cache.held.clear()
    preparation._compiler_ended.clear()


@pytest.mark.parametrize("name", [*CODE, "index.nbi"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: whole[:40] + bytes(len(whole[40:4136])) + whole[4136:],
        lambda whole: whole[:-1],
        lambda whole: b"",
    ],
    ids=["zeroed", "cut", "empty"],
)
def test_damaged_machine_code_is_never_run_and_is_compiled_again(
    fake_compiler, compilers, name, damage
):
    fake_compiler(COMPILES)
    prepare()
    restart()
    assert is_prepared()
    path = cache.kernel_dir() / name
    path.write_bytes(damage(path.read_bytes()))
    assert not is_prepared() and cache.fetch(name) is None
    prepare()
    restart()
    assert len(compilers) == 2 and is_prepared()
    assert {each: cache.fetch(each) for each in CODE} == CODE


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("raise MemoryError('LLVM ran out')", "MemoryError: LLVM ran out"),
        ("os._exit(7)", "exit status 7"),
    ],
)
def test_a_failing_compiler_names_its_cause_and_deletes_nothing(fake_compiler, script, cause):
    cache.keep("a.first.nbc", b"another copy's work")
    fake_compiler(f"os.write(2, b'  the details\\n')\n{script}")
    with pytest.raises(preparation.CompilerError, match=cause) as caught:
        prepare()
    assert "the details" in caught.value.__notes__[0]
    restart()
    assert cache.fetch("a.first.nbc") and not is_prepared()


def test_a_fault_while_loading_leaves_the_cache_alone(fake_compiler, monkeypatch):
    fake_compiler(COMPILES)
    prepare()
    monkeypatch.setattr(preparation, "refine", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        preparation.load_kernels()
    assert cache.is_compiled()


def test_where_no_child_can_run_the_program_says_so_and_goes_on(fake_compiler, caplog):
    fake_compiler("import no_such_module", begins=False)
    prepare()
    assert is_prepared() and "No module named 'no_such_module'" in caplog.text


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EROFS])
def test_a_cache_that_cannot_be_written_is_named_once_and_costs_one_compile(
    fake_compiler, compilers, monkeypatch, caplog, tmp_path, number
):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(folders, "write_atomically", refuse)
    fake_compiler(COMPILES)
    prepare()
    prepare()
    assert len(compilers) == 1 and is_prepared()
    assert {each: cache.fetch(each) for each in CODE} == CODE
    (message,) = caplog.messages
    assert os.strerror(number).lower() in message and str(tmp_path) in message


def test_each_kind_of_processor_has_a_folder_of_its_own(monkeypatch):
    names = [cache._fingerprint.__wrapped__()]
    monkeypatch.setattr(cache, "processor", lambda: "another kind")
    names.append(cache._fingerprint.__wrapped__())
    monkeypatch.setenv("NUMBA_CPU_NAME", "nehalem")
    names.append(cache._fingerprint.__wrapped__())
    assert len(set(names)) == 3 and names[0] == cache.kernel_dir().name


def test_an_entry_point_comes_back_from_its_file_without_compiling(compilers):
    from mechdesk.synthesis.refiner.kernels.jit import cached, entry

    def doubled(value):
        return 2 * value

    for misses in (1, 0):
        restart()
        function = cached(entry(doubled))
        assert function(21.0) == 42 and function.stats.cache_misses.total() == misses
