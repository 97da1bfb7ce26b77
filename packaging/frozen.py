"""The entry point of the PyInstaller build."""

import sys

from mechdesk.cli import main

# There is no Python to start for the first-run compile, so the program starts itself. The flag is
# synthesis.preparation.COMPILE_FLAG, which cannot be imported before `main` has held BLAS down.
if sys.argv[1:] == ["--compile-kernels"]:
    from mechdesk.synthesis.preparation import compile_kernels

    compile_kernels()
else:
    sys.exit(main())
