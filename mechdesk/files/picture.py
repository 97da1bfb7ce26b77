"""Photos and scans to trace over."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..model import Backdrop, InputError
from .source import MEGABYTE

if TYPE_CHECKING:
    from PIL.Image import Image

SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".gif", ".tif", ".tiff", ".webp")
MAX_PIXELS = 120_000_000
LONGEST_SIDE = 4096
"""Larger pictures are reduced to this many pixels, which keeps designs small and drawing quick."""

_STORED = ("PNG", "JPEG")
_FORMATS = (*_STORED, "BMP", "GIF", "TIFF", "WEBP")
_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*")
_PHONE_FORMATS = {b"hei": "A HEIC", b"hev": "A HEIC", b"mif": "A HEIF", b"avi": "An AVIF"}
_LARGEST_STORED = 16 * MEGABYTE
_USUAL_WIDTH_MM = 200.0


def is_picture(content: bytes) -> bool:
    bitmap = content.startswith(b"BM") and content[6:10] == bytes(4)
    phone = content[4:8] == b"ftyp" and content[8:11] in _PHONE_FORMATS
    return bitmap or phone or content.startswith(_SIGNATURES) or content[8:12] == b"WEBP"


def backdrop_from(content: bytes) -> Backdrop:
    """The picture upright, as PNG or JPEG, at a provisional scale in millimetres."""
    from PIL import ImageOps

    with _opened(content, _FORMATS) as picture:
        photo = picture.format in ("JPEG", "MPO")
        small = _in_shades(picture)
        small.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
        upright = ImageOps.exif_transpose(small) or small
        upright = upright.convert("RGBA" if upright.has_transparency_data else "RGB")
        # Saved afresh, so that a shared design does not tell where the photo was taken.
        upright.info = {}
        stored = b"" if photo else _saved(upright, "PNG")
        if photo or len(stored) > _LARGEST_STORED:
            stored = _saved(upright.convert("RGB"), "JPEG")
    return Backdrop(stored, pixel_size=_USUAL_WIDTH_MM / max(upright.size))


def check_backdrop(backdrop: Backdrop) -> None:
    if not 0 <= backdrop.opacity <= 1:
        raise InputError("The opacity must be from 0 to 1.")
    if not backdrop.pixel_size > 0:
        raise InputError("The size of a pixel must be above zero.")
    with _opened(backdrop.image, _STORED) as picture:
        picture.draft(None, (1, 1))  # a JPEG is then read in full, but decoded small
        picture.load()


@contextmanager
def _opened(content: bytes, formats: tuple[str, ...]) -> Iterator["Image"]:
    from PIL import Image

    if content[4:8] == b"ftyp" and (kind := _PHONE_FORMATS.get(content[8:11])):
        raise InputError(f"{kind} picture cannot be read. Save it as JPEG or PNG.")
    too_large = InputError(f"The picture is over the limit of {MAX_PIXELS // 10**6} megapixels.")
    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(content), formats=formats)
        with picture:
            if picture.width * picture.height > MAX_PIXELS:
                raise too_large
            yield picture
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except Exception:  # each of Pillow's decoders fails in its own way
        raise InputError("The picture is damaged, or of a kind that cannot be read.") from None


def _in_shades(picture: "Image") -> "Image":
    """In a mode that is shrunk by averaging. In the others, Pillow drops whole rows, or fails."""
    if picture.mode.startswith("I"):  # a 16-bit scan would be clipped to white
        return picture.convert("I").point(lambda level: level * (1 / 257)).convert("L")
    if picture.mode in ("1", "P"):
        opaque = "L" if picture.mode == "1" else "RGB"
        return picture.convert("RGBA" if picture.has_transparency_data else opaque)
    return picture


def _saved(picture: "Image", kind: str) -> bytes:
    stream = io.BytesIO()
    picture.save(stream, kind, quality=92, compress_level=3)
    return stream.getvalue()
