"""How the kernels are compiled.

Left alone, numba optimises and emits each function together with everything that it calls, at
every level of the call tree, and again for each constant argument: minutes, for these kernels.
Here inner kernels are only translated, and the optimiser runs once, on the entry point. That
reaches into numba's compiler, which is why its version is pinned.

All this, and `memory`, is only for speed. With MECHDESK_CHECKED_KERNELS=1 the same kernels are
compiled by plain numba, with every index checked.
"""

import hashlib
import pickle
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import NullCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, CompileResult
from numba.core.serialize import dumps
from numba.core.types import unliteral

from . import cache
from .cache import CHECKED as CHECKED

F = TypeVar("F", bound=Callable[..., object])

# Nothing allocates, so reference counting is off. Fast maths assumes no NaN or infinity:
# the kernels clamp, and report failure in `Work.failed`.
_OPTIONS = {
    "fastmath": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_rewrites": True,
    "no_cfunc_wrapper": True,
}


class _InnerLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self.codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True


class _EntryLibrary(_InnerLibrary):
    def finalize(self) -> None:
        callees_first: dict[Any, None] = {}

        def visit(library: Any) -> None:
            if isinstance(library, _InnerLibrary) and library not in callees_first:
                for callee in library._linking_libraries:
                    visit(callee)
            callees_first.setdefault(library)

        visit(self)
        self._linking_libraries = list(reversed(callees_first))[1:]
        JITCodeLibrary.finalize(self)


class _InnerCompiler(Compiler):  # type: ignore[misc]
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.library = _InnerLibrary(self.state.targetctx.codegen(), "kernel")
        # numba knows a compiled function by a built-in method. This one is never called.
        self.state.targetctx.get_executable = lambda *_: object().__sizeof__


class _EntryCompiler(Compiler):  # type: ignore[misc]
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.library = _EntryLibrary(self.state.targetctx.codegen(), "entry")
        self.state.library.enable_object_caching()


def _plain(function: F, **options: bool) -> F:
    return cast(F, numba.njit(function, boundscheck=True, error_model="numpy", **options))


def kernel(function: F) -> F:
    """A function that only other kernels can call."""
    if CHECKED:
        return _plain(function, no_cpython_wrapper=True)
    inner = numba.njit(function, no_cpython_wrapper=True, pipeline_class=_InnerCompiler, **_OPTIONS)
    template = inner.get_call_template
    inner.get_call_template = lambda args, kws: template(tuple(map(unliteral, args)), kws)
    return cast(F, inner)


def entry(function: F) -> F:
    """A function that Python can call. It releases the GIL."""
    if CHECKED:
        return _plain(function, nogil=True)
    return cast(F, numba.njit(function, nogil=True, pipeline_class=_EntryCompiler, **_OPTIONS))


class _Cache(NullCache):  # type: ignore[misc]
    """What numba asks of a cache, on top of `cache`'s checked files."""

    def __init__(self, function: Any) -> None:
        self._name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"

    def _file(self, signature: Any, codegen: Any) -> str:
        # LLVM's own word on the processor has the last say, whatever the folder's name.
        key = hashlib.sha256(repr((signature, codegen.magic_tuple())).encode())
        return f"{self._name}-{key.hexdigest()[:12]}.nbc"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        code = cache.fetch(self._file(signature, context.codegen()))
        return CompileResult._rebuild(context, *pickle.loads(code)) if code else None

    def save_overload(self, signature: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:  # which are addresses in this process
            cache.keep(self._file(signature, result.codegen), dumps(result._reduce()))


def cached(function: F) -> F:
    """Keep an entry point's machine code from one start to the next."""
    if not CHECKED:
        cast(Any, function)._cache = _Cache(function)
    return function
