"""The Unsplittable Flow problem: instances, routings and the verifier."""

from ufpviz.problem.instance import Instance, Task, task_name
from ufpviz.problem.solution import Routes, Solution, verify

__all__ = ["Instance", "Routes", "Solution", "Task", "task_name", "verify"]
