"""Opening the window. Qt aborts when a library or the display is missing, so look first."""

import ctypes
import gc
import os
import signal
import sys
from collections.abc import Mapping
from pathlib import Path

# Library: its package on Debian and Ubuntu, and on Fedora.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}
_WITHOUT_WINDOW = "`mechdesk solve TARGET.csv --out results` works without a window."


def main(path: Path | None = None) -> int:
    if sys.platform == "linux" and (trouble := obstacle(os.environ)):
        print(f"mechdesk: {trouble}\n{_WITHOUT_WINDOW}", file=sys.stderr)
        return 2
    try:
        from PySide6.QtCore import QTimer

        from .application import Application, create_application
    except ImportError as error:
        print(f"mechdesk: Qt cannot be loaded: {error}\n{_WITHOUT_WINDOW}", file=sys.stderr)
        return 2
    gc.disable()  # nothing is garbage yet; the first background task to end turns it on again
    application = create_application()
    from .window import MainWindow

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow()
    window.show()

    def open_path(path: Path) -> None:
        window.solver.prepare()  # opening may start a search
        window.files.open_path(path)

    def open_sent(path: Path) -> None:
        if os.path.realpath(path) not in echoes:
            open_path(path)

    # As it starts, macOS also sends the words of the command line as if they were files.
    echoes = {os.path.realpath(word) for word in sys.orig_argv}
    window.session.started.connect(lambda: echoes.clear())
    if isinstance(application, Application):
        application.file_opened.connect(open_sent)
    if path is not None:
        open_path(path)
    QTimer.singleShot(50, window, window.session.started.emit)
    return application.exec()


def obstacle(environment: Mapping[str, str]) -> str:
    """Why no window can open on this Linux machine, and the cure; empty if one can."""
    platform = environment.get("QT_QPA_PLATFORM", "")
    wayland = platform != "xcb" and _has_wayland(environment)
    x11 = not wayland and (not platform or "xcb" in platform or "wayland" in platform)
    display = environment.get("DISPLAY", "")
    if x11 and not display:
        return "there is no display. Start it from a desktop, or connect with `ssh -X`."
    needed = _ALWAYS | _FOR_X11 if x11 else _ALWAYS
    if missing := [packages for name, packages in needed.items() if not _loads(name)]:
        debian, fedora = (" ".join(dict.fromkeys(names)) for names in zip(*missing, strict=True))
        return (
            "the window needs system libraries that are not installed.\n"
            f"  Debian, Ubuntu:  sudo apt install {debian}\n"
            f"  Fedora:          sudo dnf install {fedora}"
        )
    if x11 and not _answers(display):
        return f"the display {display} does not answer. Check DISPLAY, or start from a desktop."
    return ""


def _has_wayland(environment: Mapping[str, str]) -> bool:
    name = environment.get("WAYLAND_DISPLAY", "")
    return bool(name) and Path(environment.get("XDG_RUNTIME_DIR", ""), name).exists()


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _answers(display: str) -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(display.encode(), None))
    # A good connection stays open: an X server may reset when its last client leaves.
    return not xcb.xcb_connection_has_error(connection)
