"""How deep JSON goes, found without parsing it: the parser recurses, and can overrun a stack."""

import numpy as np

MAX_DEPTH = 100
"""Of lists in JSON, groups in SVG and blocks in DXF."""

_PASSED_OVER = bytes(set(range(256)) - set(b'"[]{}'))
_STEPS = bytes.maketrans(b'"[{]}', b"\x00\x01\x01\xff\xff")


def json_depth(utf8: bytes) -> int:
    """Exact up to 32,767, and as far as the text is valid, which is as far as a parser reads."""
    unescaped = utf8.replace(b"\\\\", b"").replace(b'\\"', b"")
    steps = np.frombuffer(unescaped.translate(_STEPS, _PASSED_OVER), np.int8)
    in_text = np.logical_xor.accumulate(steps == 0)
    return int(np.cumsum(steps[~in_text], dtype=np.int16).max(initial=0))
