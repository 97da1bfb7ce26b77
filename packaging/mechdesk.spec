# A folder that runs without Python: pyinstaller packaging/mechdesk.spec
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

here = Path(SPECPATH)
root = here.parent

# Commands, methods and the window's features are imported by name, so list every module.
modules = [
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    for path in (root / "mechdesk").rglob("*.py")
]

analysis = Analysis(
    [str(here / "frozen.py")],
    pathex=[str(root)],
    hiddenimports=modules,
    datas=[(str(root / "resources"), "mechdesk/resources"), *copy_metadata("numba")],
    # The kernels are cached under a hash of their source files and numba's version.
    module_collection_mode={"mechdesk": "py"},
    excludes=["matplotlib", "pylinkage", "pytest", "tkinter", "PyQt5", "PyQt6", "OpenGL"],
)
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="mechdesk")
COLLECT(program, analysis.binaries, analysis.datas, name="mechdesk", upx=False)
