"""The workbench's forms, worked from Python. test_lab.py works them in a browser."""

import datetime

import ipywidgets
import pytest

import ufpviz


def controls(widget):
    for child in getattr(widget, "children", ()):
        yield child
        yield from controls(child)


class Bench:
    def __init__(self, instance):
        self.widget = ufpviz.workbench(instance)
        self.controls = list(controls(self.widget))

    def named(self, label):
        # The last, since the edge's form has a "to" before the task's has.
        return [c for c in self.controls if getattr(c, "description", None) == label][-1]

    def fill(self, **values):
        for label, value in values.items():
            self.named(label.replace("_", " ")).value = value

    def edge(self, u, v, button, capacity=1):
        first, second = [c for c in self.controls if isinstance(c, ipywidgets.Combobox)][:2]
        first.value, second.value, self.named("capacity").value = u, v, capacity
        self.named(button).click()

    def upload(self, label, name, text):
        file = {"name": name, "content": memoryview(text.encode()), "type": "", "size": len(text)}
        self.named(label).value = [file | {"last_modified": datetime.datetime.now(datetime.UTC)}]

    @property
    def says(self):
        return next(c.value for c in self.controls if isinstance(c, ipywidgets.HTML))

    @property
    def profit(self):
        assert self.widget.player.trace.instance is self.widget.instance
        return self.widget.player.trace.solution.profit


@pytest.fixture
def bench():
    return Bench(ufpviz.example("join-cycle"))


def test_edits_reach_the_player_and_undo_takes_each_back(bench):
    start, profits = bench.widget.instance, []
    bench.edge("t", "new", "Set edge")
    bench.fill(**{"from": "t", "to": "new", "profit": 10})
    for edit in (
        lambda: bench.named("Set task").click(),
        lambda: (bench.fill(Task="z1", profit=6), bench.named("Set task").click()),
        lambda: bench.fill(**{"Length bound ℓ": 3}),
        lambda: (bench.fill(Task="z3"), bench.named("Remove task").click()),
        lambda: bench.fill(Example="abilene"),
    ):
        edit()
        profits.append(bench.profit)
    assert profits == [17, 19, 13, 3, 21]
    for _ in range(6):
        bench.named("Undo").click()
    assert bench.widget.instance is start and bench.named("Undo").disabled and bench.profit == 7


def test_no_task_stays_picked_once_the_instance_changes(bench):
    bench.fill(Task="z1")
    bench.named("Remove task").click()
    assert bench.named("Task").value == "new"


def test_a_guessed_capacity_is_announced(bench):
    bench.upload("Network", "net.gr", "p tw 2 1\n1 2\n")
    assert "no capacity got 1" in bench.says


def test_the_program_and_the_root_can_be_chosen(bench):
    bench.fill(Program="fpt", Root_bag=4)
    run = bench.widget.player.trace
    assert (run.algorithm, run.decomposition.root, bench.profit) == ("fpt", 4, 7)


def test_a_bad_edit_says_why_and_changes_nothing(bench):
    good = bench.widget.instance
    for edit, message in [
        (lambda: bench.edge("s", "a", "Set edge", -1), "negative"),
        (lambda: bench.edge("s", "s", "Set edge"), "two different"),
        (lambda: bench.edge("s", "<b>", "Remove edge"), "&lt;b&gt;"),
        (lambda: bench.named("Set task").click(), "vertex is missing"),
        (lambda: bench.named("Remove task").click(), "Pick the task"),
        (lambda: bench.upload("Network", "net.gml", "graph [ node ["), ">net.gml"),
    ]:
        edit()
        assert message in bench.says and bench.widget.instance is good and bench.profit == 7


def test_uploads_and_saving(bench, tmp_path):
    bench.upload("Network", "../net.csv", "u,v,capacity\n1,2,3\n2,3,3\n3,3,1\n")
    assert "loop" in bench.says and "3 vertices" in bench.says
    bench.upload("Tasks", "tasks.csv", "from,to,demand,profit\n1,3,2,9\n")
    (path := tmp_path / "mine.json").write_text("precious")
    bench.fill(File=str(path))
    bench.named("Save").click()
    assert path.read_text() == "precious" and "Press Save again" in bench.says
    bench.named("Save").click()
    assert ufpviz.solve(ufpviz.load(path)).profit == bench.profit == 9
    bench.fill(Example="abilene")
    bench.named("Save").click()
    assert len(ufpviz.load(path).graph) == 3


def test_an_instance_too_large_to_watch_opens_and_can_be_shrunk():
    bench = Bench(ufpviz.generators.ring(8, capacity=500, tasks=60))
    assert "Press Shrink" in bench.says and bench.widget.player.layout.display == "none"
    bench.named("Shrink").click()
    assert bench.profit == ufpviz.solve(bench.widget.instance).profit > 0


def test_the_player_widget_checks_its_step():
    player = ufpviz.Player(ufpviz.trace(ufpviz.example("join-cycle")), step=-1)
    assert player.step == 48
    with pytest.raises(ufpviz.InputError, match="from 0 to 48"):
        player.step = 49
    with pytest.raises(ufpviz.InputError, match="Expected a trace"):
        ufpviz.Player("abilene")
