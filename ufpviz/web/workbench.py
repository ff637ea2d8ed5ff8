"""A bench of forms that edit an instance, above a player that follows."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import networkx as nx

from ufpviz.bundled import example, examples
from ufpviz.decomposition import decompose
from ufpviz.dp.trace import trace
from ufpviz.errors import InputError, LimitError, UfpError
from ufpviz.formats.files import as_path
from ufpviz.problem import Instance, task_name
from ufpviz.problem.instance import check_instance
from ufpviz.scene.text import cell_html, full_names
from ufpviz.web import edits
from ufpviz.web.widget import Player
from ufpviz.wording import shortened

MAX_RECORDS = 30_000  # so that an edit answers at once


def workbench(instance: Instance | None = None) -> Workbench:
    """Open a bench on `instance`. Its `instance` is always the last good one, and `player` shows it."""
    instance = example("join-cycle") if instance is None else instance
    check_instance(instance)
    return Workbench(instance)


def _sized(kind: Any, width: int, description: str = "", **rest: Any) -> Any:
    layout = {"width": f"{width}px"}
    if description:
        rest |= {"description": description, "style": {"description_width": "initial"}}
    return kind(layout=layout, **rest)


class Workbench(widgets.VBox):
    """Made by `workbench`."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self._history, self._filling = instance, list[Instance](), False
        self._may_replace: str | None = None
        self.player = Player(trace(Instance(nx.Graph(), [])))
        self._message = widgets.HTML()
        self._example = _sized(widgets.Dropdown, 215, "Example", options=examples(), value=None)
        self.network = widgets.FileUpload(description="Network", tooltip="Upload a network or an instance")
        self._task_file = widgets.FileUpload(description="Tasks", tooltip="Upload a table of tasks")
        self._file = _sized(widgets.Text, 170, "File", value="instance.json")
        self._edge_ends = [_sized(widgets.Combobox, 190, label) for label in ("Edge from", "to")]
        self._capacity = _sized(widgets.IntText, 135, "capacity", value=1)
        self._task = _sized(widgets.Dropdown, 105, "Task")
        self._task_ends = [_sized(widgets.Combobox, 160, label) for label in ("from", "to")]
        self._demand, self._profit = (
            _sized(widgets.IntText, 125, label, value=1) for label in ("demand", "profit")
        )
        self._length = _sized(
            widgets.SelectionSlider, 300, "Length bound ℓ", options=[0], continuous_update=False
        )
        self._program = _sized(widgets.Dropdown, 135, "Program", options=["xp", "fpt"])
        self._root = _sized(widgets.Dropdown, 330, "Root bag")
        self.network.layout.width = self._task_file.layout.width = "115px"
        self._undo = self._button("Undo", self._go_back)
        rows = [
            [
                self._example,
                self.network,
                self._task_file,
                self._button("Shrink", lambda: self.instance.shrink()),
            ],
            [*self._edge_ends, self._capacity, self._button("Set edge", self._set_edge)],
            [
                self._task,
                *self._task_ends,
                self._demand,
                self._profit,
                self._button("Set task", self._set_task),
            ],
            [self._length, self._program, self._root],
        ]
        rows[0] += [self._undo, self._file, self._button("Save", self._save)]
        rows[1] += [
            self._button("Remove edge", lambda: edits.without_edge(self.instance, _texts(self._edge_ends)))
        ]
        rows[2] += [self._button("Remove task", lambda: edits.without_task(self.instance, self._task_number))]
        self._watch(self._example, example)
        self._watch(self.network, lambda files: edits.uploaded_network(*_upload(files), self._capacity.value))
        self._watch(self._task_file, lambda files: edits.uploaded_tasks(self.instance, *_upload(files)))
        self._watch(
            self._length, lambda bound: self.instance.replace(max_length=None if bound == "none" else bound)
        )
        self._watch(self._program, lambda _: self._play())
        self._watch(self._root, self._rooted)
        self._task.observe(lambda _: self._fill_task(), "value")
        forms = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows]
        super().__init__([*forms, self._message, self.player])
        self._attempt(self._play)

    def _button(self, label: str, action: Callable[[], Instance | str]) -> widgets.Button:
        button = widgets.Button(description=label, layout={"width": "auto"})
        button.on_click(lambda _: self._attempt(action))
        return button

    def _watch(self, control: Any, action: Callable[[Any], Instance | str]) -> None:
        def changed(change: Any) -> None:
            if not self._filling:
                self._attempt(lambda: action(change.new))

        control.observe(changed, "value")

    def _attempt(self, action: Callable[[], Instance | str]) -> None:
        """Run an action, which gives a new instance or a message, and show how it went."""
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", UserWarning)
            try:
                outcome, color = action(), "inherit"
                if isinstance(outcome, Instance):
                    self._history.append(self.instance)
                    self.instance = outcome
                    outcome = self._play()
            except UfpError as error:
                outcome, color = str(error), "var(--jp-error-color1, #b3261e)"
        said = [
            re.sub(r"^\S*[/\\]", "", str(note.message))
            for note in notes
            if issubclass(note.category, UserWarning)
        ]
        text = cell_html(" ".join([outcome, *said]))
        self._message.value = f'<div role="status" style="color:{color};line-height:1.4">{text}</div>'
        self._fill()

    def _play(self) -> str:
        """Trace the instance. One that is too large to watch stays, so that it can be shrunk."""
        self.player.layout.display = "none"
        self._task.value = self._may_replace = None  # both were about the instance before
        try:
            run = trace(self.instance, self._program.value, max_records=MAX_RECORDS)
        except LimitError as error:
            cause = str(error).partition(" Try ")[0]
            raise LimitError(f"{cause} Press Shrink, lower ℓ, change the program, or press Undo.") from None
        at_end = 0 < self.player.step == len(self.player.trace.steps) - 1
        self.player.trace, self.player.step, self.player.layout.display = run, -at_end, None
        assert run.solution
        return f"Optimum: profit {run.solution.profit}. {repr(self.instance)[1:-1]}, width {run.decomposition.width}."

    def _fill(self) -> None:
        """Make the controls say what the instance is."""
        instance, self._filling = self.instance, True
        names = dict(zip(instance.graph, full_names(instance.graph), strict=True))
        for box in (*self._edge_ends, *self._task_ends):
            box.options = list(names.values())[:1000]
        tasks, chosen = ["new", *map(task_name, range(len(instance.tasks)))], self._task.value
        self._task.options, self._task.value = tasks, chosen if chosen in tasks else "new"
        bounds = {*range(min(max(len(names), 2), 13)), instance.max_length or 0}
        self._length.options = [*sorted(bounds), "none"]
        self._length.value = "none" if instance.max_length is None else instance.max_length
        self._decomposition = instance.decomposition or decompose(instance.graph)
        bags = (shortened(", ".join(names[v] for v in bag), 60) for bag in self._decomposition.bags)
        self._root.options = [(f"{i + 1}: {bag}", i) for i, bag in enumerate(bags)]
        self._root.value = self._decomposition.root
        self._example.value, self.network.value, self._task_file.value = None, (), ()
        self._undo.disabled, self._filling = not self._history, False

    @property
    def _task_number(self) -> int | None:
        return self._task.index - 1 if self._task.index else None

    def _fill_task(self) -> None:
        if self._task_number is not None and not self._filling:
            source, target, self._demand.value, self._profit.value, _ = self.instance.tasks[self._task_number]
            names = dict(zip(self.instance.graph, full_names(self.instance.graph), strict=True))
            self._task_ends[0].value, self._task_ends[1].value = names[source], names[target]

    def _set_edge(self) -> Instance:
        return edits.with_edge(self.instance, _texts(self._edge_ends), self._capacity.value)

    def _set_task(self) -> Instance:
        numbers = self._demand.value, self._profit.value
        return edits.with_task(self.instance, self._task_number, _texts(self._task_ends), *numbers)

    def _rooted(self, root: int) -> Instance:
        plain = self._decomposition
        return self.instance.replace(
            decomposition=decompose(self.instance.graph, plain.bags, plain.tree, root)
        )

    def _go_back(self) -> str:
        self.instance = self._history.pop() if self._history else self.instance
        return self._play()

    def _save(self) -> str:
        name = self._file.value.strip()
        if name != self._may_replace and as_path(name).exists():
            self._may_replace = name
            raise InputError(f"{name} exists. Press Save again to replace it, or choose another name.")
        self.instance.save(name)
        return f"Saved as {name}."

    def __repr__(self) -> str:
        return f"<Workbench on {self.instance!r}>"


def _texts(boxes: list[Any]) -> list[str]:
    return [box.value for box in boxes]


def _upload(files: tuple[Any, ...]) -> tuple[str, bytes]:
    return files[0]["name"], bytes(files[0]["content"])
