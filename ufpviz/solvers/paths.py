"""The paths on which each task fits: for many tasks at once while they are short, else one by one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ufpviz.problem import Task
from ufpviz.problem.budget import Budget, OutOfWork
from ufpviz.problem.network import Network, Path

try:
    from ufpviz.solvers.path_arrays import PathArrays

    HAS_NUMPY = True
except ImportError:  # as in the browser
    HAS_NUMPY = False


BATCH = 1_000  # tasks
STEPS_PER_PATH = 10  # a search that takes more steps for each path allowed is lost in dead ends
MAX_LISTED = 20_000_000  # edges, summed over all paths held in memory


class PathFinder:
    """Searches among the edges that are wide enough for a task."""

    def __init__(self, network: Network, limit: int, max_paths: int, budget: Budget) -> None:
        self.network, self.limit, self.max_paths, self.budget = network, limit, max_paths, budget

    def paths(self, tasks: Sequence[Task], advance: Callable[[int], object]) -> Iterator[list[Path] | None]:
        """Each task's paths, or None if they are too many."""
        arrays = PathArrays(self.network, self.limit, self.budget) if HAS_NUMPY else None
        for first in range(0, len(tasks), BATCH):
            batch = tasks[first : first + BATCH]
            found = arrays.all_at_once(batch) if arrays else None
            yield from found if found and max(map(len, found)) <= self.max_paths else map(self.alone, batch)
            advance(len(batch))

    def alone(self, task: Task) -> list[Path] | None:
        budget = self.budget.share(2 * len(self.network.links) + STEPS_PER_PATH * self.max_paths)
        found, listed = [], 0
        try:
            for path in self.network.paths(task.source, task.target, self.limit, budget, task.demand):
                found.append(path)
                listed += len(path)
                if len(found) > self.max_paths or listed > MAX_LISTED:
                    return None
        except OutOfWork:
            return None
        return found
