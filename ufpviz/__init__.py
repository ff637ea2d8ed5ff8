"""Watch the dynamic programs for Unsplittable Flow run on a tree decomposition."""

from ufpviz.bundled import example, examples
from ufpviz.decomposition import decompose
from ufpviz.dp.steps import StopTrace
from ufpviz.dp.trace import trace
from ufpviz.errors import InputError, LimitError, UfpError
from ufpviz.formats import load
from ufpviz.problem import Instance, Task, verify
from ufpviz.solvers import solve

__all__ = [
    "InputError",
    "Instance",
    "LimitError",
    "StopTrace",
    "Task",
    "UfpError",
    "decompose",
    "example",
    "examples",
    "load",
    "solve",
    "trace",
    "verify",
]
