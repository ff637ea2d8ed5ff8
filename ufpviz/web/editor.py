"""The editor's Python: JSON in, JSON out, and no state, so that a kernel or a browser can run it.

static/editor/types.d.ts has the shapes of a request and an answer.
"""

from __future__ import annotations

import base64
import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ufpviz import programs
from ufpviz.bundled import example, examples
from ufpviz.decomposition import Vertex, decompose
from ufpviz.dp.rules import Rules
from ufpviz.dp.trace import Trace, trace
from ufpviz.errors import InputError, InputWarning, LimitError, UfpError, one_of
from ufpviz.formats import load
from ufpviz.formats.instance_json import instance_from_data, instance_to_data
from ufpviz.formats.json_text import parse_json
from ufpviz.formats.values import whole
from ufpviz.problem import Instance
from ufpviz.scene import colors
from ufpviz.scene.build import scene_of
from ufpviz.scene.graph import graph_scene
from ufpviz.scene.text import full_names
from ufpviz.web.page import OFFLINE, bundled, html_page, packed, page, static

Json = dict[str, Any]
BLANK: Json = {"edges": [], "tasks": []}
MAX_RECORDS = 30_000  # so that an edit answers at once
PROGRAMS: dict[str, Any] = {
    "xp": "xp",
    "fpt": "fpt",
    "independent set": programs.IndependentSet(),
    "dominating set": programs.DominatingSet(),
    "2-colouring": programs.Coloring(2),
    "3-colouring": programs.Coloring(3),
}


def editor_page(first_request: Json, host_script: str, policy: str = OFFLINE, css: str = "") -> str:
    """A page on which `host_script` finds `first`, and calls `startEditor(first, host)`."""
    player = page(scene_of(trace(instance_from_data(BLANK))))
    # Together, the colours and the dashes repeat after so many tasks.
    tasks = range(len(colors.TASK_COLORS) * len(colors.TASK_DASHES))
    looks = [(colors.task_color(z), colors.task_ink(z), colors.task_dashes(z)) for z in tasks]
    first: Json = {"player": player, "examples": examples(), "programs": list(PROGRAMS), "looks": looks}
    first["answer"] = answer(first_request)
    script = f"{bundled('editor/editor.js')}\nconst first = {packed(first)};\n{{{host_script}\n}}"
    return html_page("ufpviz editor", script, static("editor/editor.css") + css, policy)


def answer(request: Json) -> Json:
    """What to show for a request: an instance and its run, a file to save, or an error."""
    try:
        instance, program, note = requested(request)
        if "save" in request:
            return {"file": saved(instance, program, **request["save"])}
        return watched(instance, program, note)[0]
    except UfpError as error:
        return {"error": str(error)}


def requested(request: Json) -> tuple[Instance, str, str]:
    """The instance and the program that a request asks for, and what to say about them."""
    document = request.get("document", BLANK)
    if isinstance(document, str):
        document = parse_json(document)
    program = document.get("program", "xp") if isinstance(document, dict) else "xp"
    one_of(program, PROGRAMS, "program")
    if "example" in request:
        instance = example(request["example"])
        return instance, program, instance.description or ""
    instance, note = _read(document)
    if "upload" in request:
        instance, note = _uploaded(instance, **request["upload"])
    if "shrink" in request:
        instance = instance.shrink(crop=True)
        note = f"Shrunk to {instance.description}"
    return instance, program, note


def watched(instance: Instance, program: str, note: str = "") -> tuple[Json, Trace | None]:
    """The answer that shows `instance`, and its run. One that is too large to watch has no run."""
    (lower, width), degree, capacity, length = instance.parameters()
    figures = _texts({"tw": width, "degree": degree, "capacity": capacity, "length": length})
    ids, rules = file_ids(instance), PROGRAMS[program]
    shown: Json = {
        "document": document_of(instance, program),
        "figures": figures,
        "exactWidth": lower == width,
    }
    if isinstance(rules, Rules):
        shown["about"] = " ".join(str(rules.__doc__).split())
    try:
        plain = instance.decomposition or decompose(instance.graph)
        bags = [[ids[vertex] for vertex in bag] for bag in plain.bags]
        shown["decomposition"] = {"bags": bags, "tree": plain.tree, "root": plain.root}
        run = trace(instance, rules, decomposition=plain, max_records=MAX_RECORDS)
    except LimitError as error:
        # The error's own advice is for code.
        cause = re.findall(r"(?:The cause|The bag|A nice decomposition) .*?\.", str(error))
        advice = f"Try {'Shrink' if instance.tasks else 'fewer edges'}, another program, or Undo."
        note = " ".join(["Too large to watch.", *cause, advice, note])
        return shown | {"note": note.strip(), "graph": graph_scene(instance, 480, 300)}, None
    if run.rules:
        optimum = "none" if run.solution.value is None else run.solution.value
        shown["labels"] = [[ids[v], str(label)] for v, label in (run.solution.labels or {}).items()]
    else:
        optimum = run.solution.profit
        shown["routes"] = [[z, [ids[v] for v in route]] for z, route in run.solution.routes.items()]
    figures |= _texts({"optimum": optimum, "table": max(map(len, run.tables))})
    if plain.width > width:
        note = note or f"The decomposition has width {plain.width}. For a narrower one, choose root: auto."
    return shown | {"note": note, "scene": scene_of(run)}, run


def document_of(instance: Instance, program: str) -> Json:
    """The instance file's data, with numbers as text: JavaScript's are not exact beyond 2⁵³."""
    ids = file_ids(instance)
    renamed = any(id is not vertex for vertex, id in ids.items())
    data = instance_to_data(instance.relabel(ids.get) if renamed else instance)
    for item in (data, *data["edges"], *data["tasks"]):
        numbers = ("capacity", "demand", "profit", "max_length", "profit_target")
        item.update(_texts({key: item[key] for key in numbers if item.get(key) is not None}))
    return data | {"program": program}


def file_ids(instance: Instance) -> dict[Vertex, Any]:
    """Each vertex itself if JSON can carry it, and else its name."""
    return {
        vertex: vertex if type(vertex) is str or (type(vertex) is int and abs(vertex) < 2**53) else name
        for vertex, name in zip(instance.graph, full_names(instance.graph), strict=True)
    }


def saved(instance: Instance, program: str, name: str, step: int = 0) -> Json:
    """The file called `name`: the player if that ends in .html, and else the instance."""
    if not name.lower().endswith(".html"):
        with _scratch_file(name) as path:
            instance.save(path)
            return {"name": name, "text": path.read_text(encoding="utf-8")}
    shown, run = watched(instance, program)
    if run is None:
        raise LimitError(shown["note"])
    return {"name": name, "text": page(scene_of(run), step=step)}


def _texts(numbers: Json) -> dict[str, str]:
    return {key: str(number) for key, number in numbers.items()}


def _read(document: Any) -> tuple[Instance, str]:
    """A decomposition stays for as long as it fits the graph."""
    if not isinstance(document, dict) or not document.get("decomposition"):
        return instance_from_data(document), ""
    try:
        return instance_from_data(document), ""
    except InputError:
        plain = instance_from_data(document | {"decomposition": None})
        return plain, "The decomposition did not fit this graph, so another was found."


def _uploaded(
    current: Instance, name: str, content: str, capacity: str | None = None
) -> tuple[Instance, str]:
    """A network whose edges get `capacity` if they have none, or with None the tasks for the `current` one."""
    with _scratch_file(name) as path, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        path.write_bytes(base64.b64decode(content))
        guess = []
        if capacity is None:
            current.save(network := path.with_name(f"{path.name}.json"))
            instance = load(network, tasks=path)
        else:
            try:
                instance = load(path)
            except InputError:
                instance = load(path, missing_capacity=whole(capacity, "The default capacity"))
                guess = [f"Edges with no capacity got {capacity}."]
    said = [str(note.message).replace(f"{path}: ", "") for note in caught if note.category is InputWarning]
    return instance, " ".join([f"Opened {name}.", *said, *guess])


@contextmanager
def _scratch_file(name: str) -> Iterator[Path]:
    """Readers and writers take files. Their messages should name the user's, not this one."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, re.sub(r"[^\w. -]|^\.", "_", name[-60:]) or "file")
        try:
            yield path
        except UfpError as error:
            raise type(error)(str(error).replace(str(path), name)) from None
