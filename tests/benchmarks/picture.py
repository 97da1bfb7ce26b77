"""Take the README's picture from the real window: `python -m tests.benchmarks.picture`.

It draws the heart of the examples with the Freehand tool, and films what the search finds.
"""

import io
import os
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from mechdesk.files.design import read_design
from mechdesk.gui.application import create_application
from mechdesk.gui.canvas import View
from mechdesk.gui.images import png_of
from tests.benchmarks.examples import FOLDER
from tests.benchmarks.window import Bench, pause

PICTURE = Path(__file__).parents[2] / "docs" / "images" / "mechdesk.gif"
TURN_FRAMES, FRAME_MS = 60, 60


def film(bench):
    window, hand = bench.window, bench.hand

    def frame():
        pause(0.02)
        return Image.open(io.BytesIO(png_of(window.grab().toImage()))).convert("RGB")

    window.theme.set_mode("light")
    window.resize(1340, 720)
    hand.choose("Play automatically")
    pause(0.2)
    heart = read_design(FOLDER / "paths" / "heart.mechdesk").target.points
    window.canvas.zoom(1)
    window.canvas.set_view(View(0, 0, heart.mean(), 2.4))
    hand.press(heart[0])
    drawing = []
    for places in np.array_split(np.roll(heart, -1), 16):
        for place in places:
            hand.move(place)
        drawing.append(frame())
    hand.release(heart[0])
    bench.settle()
    pause(0.6)
    turning = []
    for step in range(TURN_FRAMES):
        window.player.seek(window.player.end * step / TURN_FRAMES)
        turning.append(frame())
    return turning + drawing  # where it is not animated, the first frame is all that shows


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MECHDESK_DATA"] = folder
        create_application()
        bench = Bench()
        frames = film(bench)
        bench.window.files.may_discard = lambda: True
        bench.window.close()
    samples = Image.fromarray(np.vstack(frames[::12]))
    palette = samples.quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    first.save(PICTURE, save_all=True, append_images=rest, duration=FRAME_MS, loop=0)


if __name__ == "__main__":
    main()
