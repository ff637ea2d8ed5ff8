"""Images as an animation."""

from __future__ import annotations

from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
from PIL import Image

FRAME_MS = 1800


def write_gif(images: Iterable[Image.Image], file: BinaryIO) -> None:
    frames = map(_paletted, images)
    next(frames).save(
        file, "GIF", save_all=True, append_images=frames, duration=FRAME_MS, loop=0, optimize=False
    )


def _paletted(image: Image.Image) -> Image.Image:
    """The commonest colours stay exact. Pillow's own palettes tint the pale ones."""
    image = image.convert("RGBA")
    counted = sorted(image.getcolors(1 << 18) or image.getcolors(1 << 24) or [], reverse=True)
    colors = np.array([color for _, color in counted], np.float32)[:, :3]
    palette = colors[:256]
    nearest = np.empty(1 << 24, np.uint8)
    nearest[(colors @ [1, 1 << 8, 1 << 16]).astype(int)] = (
        (palette**2).sum(1) - 2 * colors @ palette.T
    ).argmin(1)
    frame = Image.fromarray(nearest[np.asarray(image).view("<u4")[..., 0] & 0xFFFFFF])
    frame.putpalette(palette.astype(np.uint8).tobytes())
    return frame
