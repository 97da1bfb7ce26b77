import io

import numpy as np
import pytest
from PIL import Image

from mechdesk.files import picture as pictures
from mechdesk.files.opening import open_content
from mechdesk.model import InputError
from tests.files.specimens import picture


def stored(content):
    backdrop = open_content(content).design.backdrop
    pictures.check_backdrop(backdrop)
    return Image.open(io.BytesIO(backdrop.image))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "BMP", "GIF", "TIFF", "WEBP"])
def test_pictures_open_as_backdrops(kind):
    image = stored(picture(kind, (40, 30))).convert("L")
    assert image.size == (40, 30)
    assert image.getpixel((20, 0)) < 20 and image.getpixel((20, 29)) > 235


def test_a_photo_is_turned_upright_and_loses_its_metadata():
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "camera"
    image = stored(picture("JPEG", (40, 30), exif=exif))
    assert (image.size, dict(image.getexif())) == ((30, 40), {})


def test_a_sixteen_bit_scan_keeps_its_greys():
    stream = io.BytesIO()
    Image.fromarray(np.full((4, 4), 32896, np.uint16)).save(stream, "PNG")
    assert stored(stream.getvalue()).getpixel((0, 0)) == (128, 128, 128)


def test_large_pictures_are_reduced_and_huge_ones_refused():
    assert stored(picture(size=(8192, 10))).size == (4096, 5)
    header = bytearray(picture("BMP"))
    header[18:26] = (12_000).to_bytes(4, "little") * 2
    with pytest.raises(InputError, match="120 megapixels"):
        open_content(bytes(header))


@pytest.mark.parametrize("mode", ["1", "P", "I;16"])
def test_a_wide_scan_keeps_every_thin_line(mode):
    levels = np.full((12, 17_000), 255, np.uint8)
    levels[:, 50::101] = 0
    scan = Image.fromarray(levels.astype(np.uint16) * 257 if mode == "I;16" else levels)
    stream = io.BytesIO()
    scan.convert(mode).save(stream, "PNG")
    dark = np.array(stored(stream.getvalue()).convert("L"))[1] < 235
    assert (dark[1:] & ~dark[:-1]).sum() == len(levels[0, 50::101])


def test_a_phone_photo_is_refused_by_its_format():
    with pytest.raises(InputError, match=r"A HEIC picture .* JPEG"):
        open_content(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "foot.jpg")
