"""Save a run, or a part of it, as a page, slides, an animation or data."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from PIL import Image

from ufpviz.dp.trace import Trace
from ufpviz.drawing.slide import draw_step
from ufpviz.errors import InputError, one_of
from ufpviz.formats.files import FilePath, as_path, write_text, writing
from ufpviz.formats.trace_json import save_trace_json
from ufpviz.progress import progress
from ufpviz.scene.build import node_ends, scene_of
from ufpviz.web.page import page

GRAINS = ("phase", "node")
FRAME_MS = 1800


def save_trace(trace: Trace, path: FilePath, start: int, stop: int | None, grain: str) -> None:
    write = WRITERS[checked_suffix(path)]
    try:
        numbers = range(len(trace.steps))[start:stop]
    except TypeError:
        raise InputError(f"The range is start={start!r}, stop={stop!r}. Give whole numbers.") from None
    stops = set(node_ends(trace) if one_of(grain, GRAINS, "grain") == "node" else numbers)
    steps = tuple(trace.steps[i] for i in numbers if i in stops)
    if not steps:
        raise InputError(f"No step is in that range. The steps run from 0 to {len(trace.steps) - 1}.")
    write(trace if len(steps) == len(trace.steps) else replace(trace, steps=steps), path)


def checked_suffix(path: FilePath) -> str:
    suffix = as_path(path).suffix.lower()
    if suffix not in WRITERS:
        raise InputError(
            f"Cannot tell the format from the name {str(path)!r}. End it in one of {', '.join(WRITERS)}. "
            "For one step as SVG or PNG, use trace.figure(step).savefig(path)."
        )
    return suffix


def _slides(trace: Trace) -> Iterator[Any]:
    with progress("saving", len(trace.steps), "step") as bar:
        for number in range(len(trace.steps)):
            yield draw_step(trace, number)
            bar.update()


def _write_html(trace: Trace, path: FilePath) -> None:
    write_text(path, page(scene_of(trace)))


def _write_pdf(trace: Trace, path: FilePath) -> None:
    # TrueType keeps the text searchable.
    with writing(path) as file, rc_context({"pdf.fonttype": 42}), PdfPages(file) as pdf:
        for slide in _slides(trace):
            pdf.savefig(slide)


def _write_gif(trace: Trace, path: FilePath) -> None:
    write_gif((slide.png(1.25) for slide in _slides(trace)), path)


def write_gif(pngs: Iterable[bytes], path: FilePath) -> None:
    with writing(path) as file:
        frames = (_paletted(Image.open(io.BytesIO(png)).convert("RGB")) for png in pngs)
        next(frames).save(file, "GIF", save_all=True, append_images=frames, duration=FRAME_MS, loop=0)


def _paletted(image: Image.Image) -> Image.Image:
    """The commonest colours stay exact. Pillow's own palettes tint the pale ones."""
    packed = np.asarray(image).astype(np.int32) @ [1 << 16, 1 << 8, 1]
    distinct, place, counts = np.unique(packed, return_inverse=True, return_counts=True)
    colors = distinct[:, None] >> [16, 8, 0] & 255
    palette = colors[np.argsort(-counts)[:256]]
    nearest = ((colors**2).sum(1)[:, None] - 2 * colors @ palette.T + (palette**2).sum(1)).argmin(1)
    frame = Image.fromarray(nearest[place].reshape(packed.shape).astype(np.uint8))
    frame.putpalette(palette.astype(np.uint8).tobytes())
    return frame


WRITERS = {".html": _write_html, ".json": save_trace_json, ".pdf": _write_pdf, ".gif": _write_gif}
