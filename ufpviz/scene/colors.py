"""One look for each idea, shared by the browser, matplotlib and plotly."""

from __future__ import annotations

LIGHT = {
    "paper": "#ffffff",
    "panel": "#f4f5f7",
    "ink": "#1b1f24",
    "muted": "#565e6b",
    "line": "#d3d7de",
    "edge": "#8d96a3",
    "bag": "#f5b700",
    "past": "#565e6b",
    "region": "#eceef1",
    "other-region": "#ddd5ee",
    "on-bag": "#1b1f24",
    "on-past": "#ffffff",
    "present": "#fbe29a",
    "visible": "#b7dcf5",
    "fault": "#b3261e",
    "good": "#0b6e4f",
    "fault-row": "#fdeceb",
    "good-row": "#e5f4ed",
    "current": "#fdf0cb",
    "glow": "#b4ece0",
}
DARK = {
    "paper": "#15181d",
    "panel": "#20252c",
    "ink": "#eef0f3",
    "muted": "#b0b8c4",
    "line": "#3b434e",
    "edge": "#7d8795",
    "bag": "#f5b700",
    "past": "#667080",
    "region": "#2a3039",
    "other-region": "#3c3358",
    "on-bag": "#1b1f24",
    "on-past": "#ffffff",
    "present": "#66551c",
    "visible": "#234560",
    "fault": "#ff958c",
    "good": "#6fd6ad",
    "fault-row": "#432423",
    "good-row": "#183a2d",
    "current": "#40371a",
    "glow": "#17564b",
}

# After Okabe and Ito's colour-blind-safe palette, each with the text colour that reads on it.
TASK_COLORS = [
    ("#0072b2", "#ffffff"),
    ("#c45200", "#ffffff"),
    ("#00805e", "#ffffff"),
    ("#cc79a7", "#000000"),
    ("#56b4e9", "#000000"),
    ("#7a5cc0", "#ffffff"),
    ("#8a6d1f", "#ffffff"),
    ("#e69f00", "#000000"),
]
# In line widths. Routes differ in dashes too, so that they stay apart in greyscale.
TASK_DASHES: list[tuple[float, ...]] = [
    (),
    (3, 0.6),
    (1, 0.55),
    (4, 0.5, 1, 0.5),
    (6, 1),
    (4, 0.6, 0.6, 0.6, 0.6, 0.6),
    (2, 1.2),
]


def task_color(task: int) -> str:
    return TASK_COLORS[task % len(TASK_COLORS)][0]


def task_ink(task: int) -> str:
    return TASK_COLORS[task % len(TASK_COLORS)][1]


def task_dashes(task: int) -> tuple[float, ...]:
    return TASK_DASHES[task % len(TASK_DASHES)]
