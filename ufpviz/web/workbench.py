"""The editor as an ipywidget, whose requests the kernel answers."""

from __future__ import annotations

import json
from functools import cache
from typing import Any

import anywidget
import traitlets

from ufpviz.bundled import example
from ufpviz.dp.trace import trace
from ufpviz.errors import UfpError
from ufpviz.formats.files import as_path, write_text
from ufpviz.problem import Instance
from ufpviz.problem.instance import check_instance
from ufpviz.web import editor
from ufpviz.web.editor import Json
from ufpviz.web.page import static
from ufpviz.web.widget import Player


def workbench(instance: Instance | None = None) -> Workbench:
    """Open the editor on `instance`, or on an example."""
    return Workbench(example("join-cycle") if instance is None else instance)


@cache
def _editor_page() -> str:
    return editor.editor_page({}, "window.frameElement.connect(first, startEditor);")


class Workbench(anywidget.AnyWidget):
    """`instance` is the last good instance. It can be set, and watched with `observe`.

    `player` has its run, and the step and the record that are shown.
    """

    _esm = static("editor/widget.js")
    _page = traitlets.Unicode().tag(sync=True)
    _answer = traitlets.Unicode().tag(sync=True)  # the latest that shows an instance, as JSON
    _step = traitlets.Int(0).tag(sync=True)
    _row = traitlets.Int(None, allow_none=True).tag(sync=True)
    instance = traitlets.Any()

    def __init__(self, instance: Instance) -> None:
        check_instance(instance)
        super().__init__(_page=_editor_page())
        self._program, self._may_replace = "xp", ""
        self._shown: Instance | None = None
        self.player = Player(trace(editor.requested({})[0]))
        self.player._view_count = 0
        self.player.observe(self._follow_player, "step")
        self.instance = instance
        self.on_msg(lambda _, request, __: self._reply(request))

    @traitlets.validate("instance")
    def _check_instance(self, proposal: Any) -> Instance:
        check_instance(proposal.value)
        return proposal.value

    @traitlets.observe("instance")
    def _follow(self, _: object) -> None:
        if self.instance is not self._shown:
            self._show(self.instance, self._program, self.instance.description or "")

    @traitlets.observe("_step", "_row")
    def _follow_reader(self, _: object) -> None:
        # The browser may still speak of the run before.
        if self._step < len(self.player.trace.steps):
            self.player.step, self.player._row = self._step, self._row

    def _follow_player(self, _: object) -> None:
        self._step = self.player.step

    def _show(self, instance: Instance, program: str, note: str, id: str | None = None) -> None:
        shown, run = editor.watched(instance, program, note)
        with self.hold_sync():
            self._answer, self._row = json.dumps(shown | {"id": id}, separators=(",", ":")), None
        self._shown, self._program, self._may_replace = instance, program, ""
        self.player.layout.display = None if run else "none"
        if run:
            step, last = self.player.step, len(run.steps) - 1
            at_end = 0 < step == len(self.player.trace.steps) - 1
            # The browser finds its own place in the new run, and then says so.
            self.player.unobserve(self._follow_player, "step")
            self.player.trace, self.player.step = run, last if at_end else min(step, last)
            self.player.observe(self._follow_player, "step")
        self.instance = instance

    def _reply(self, request: Json) -> None:
        try:
            if "document" not in request:
                request["document"] = editor.document_of(self.instance, self._program)
            instance, program, note = editor.requested(request)
            if "save" in request:
                file = editor.saved(instance, program, **request["save"])
                return self.send({"id": request["id"]} | self._write(**file))
            # Vertices that JSON cannot carry, such as a grid's pairs, come back as their names.
            own = {id: vertex for vertex, id in editor.file_ids(self.instance).items() if id is not vertex}
            instance = instance.relabel(lambda id: own.get(id, id)) if own else instance
            self._show(instance, program, note, request["id"])
        except BaseException as error:  # after an interrupt too, the page must hear back
            self.send({"id": request["id"], "error": str(error) or "The run was interrupted."})
            if not isinstance(error, UfpError):
                raise

    def _write(self, name: str, text: str) -> Json:
        if name != self._may_replace and as_path(name).exists():
            self._may_replace = name
            return {"error": f"{name} exists. Save again to replace it, or choose another name."}
        write_text(name, text)
        self._may_replace = ""
        return {"note": f"Saved as {as_path(name).absolute()}."}

    def __repr__(self) -> str:
        return f"<Workbench on {self.instance!r}>"
