"""The decomposition as a tidy tree, root on top. A large one folds its chains of introduce nodes."""

from __future__ import annotations

from ufpviz.decomposition import Decomposition, Node
from ufpviz.scene.labels import Json
from ufpviz.scene.text import full_names, short_names, text_width
from ufpviz.wording import shortened

FONT, PILL, PITCH = 10.5, 18, 24.5
FOLD_ABOVE = 24  # nodes


def tree_scene(decomposition: Decomposition, fold: bool = True, beside: float = 0) -> Json:
    """`nodes` as in the decomposition, each drawn in one of the `slots`, with room `beside` it."""
    number = {vertex: i for i, vertex in enumerate(decomposition.graph)}
    shorts = short_names(full_names(decomposition.graph))
    fold = fold and len(decomposition.nodes) > FOLD_ABOVE
    nodes: list[Json] = []
    slots: list[Json] = []
    forgotten = [0] * len(number)
    for node in decomposition.nodes:
        bag = sorted(number[vertex] for vertex in node.bag)
        if not (fold and node.kind == "introduce" and node.children[0].kind in ("leaf", "introduce")):
            slots.append({"first": node.index, "below": [nodes[c.index]["slot"] for c in node.children]})
        slots[-1]["last"] = node.index
        if node.kind == "forget":
            forgotten[number[node.vertex]] = node.index
        nodes.append(
            {
                "name": node.name,
                "kind": node.kind,
                "bag": bag,
                "label": shortened(" ".join(shorts[v] for v in bag), 20) or "∅",
                "children": [child.index for child in node.children],
                "first": node._first,
                "slot": len(slots) - 1,
                "title": _title(node),
            }
        )
    pill = round(max(34, *(text_width(node["label"], FONT) + 10 for node in nodes)))
    width, height = _arrange(slots, pill + 6 + beside)
    sizes = {"width": width, "height": height, "pillWidth": pill, "pillHeight": PILL, "font": FONT}
    return sizes | {"nodes": nodes, "slots": slots, "forgotten": forgotten}


def _title(node: Node) -> str:
    return node.kind if node.kind in ("leaf", "join") else f"{node.kind} {full_names([node.vertex])[0]}"


def _arrange(slots: list[Json], pitch: float) -> tuple[float, float]:
    """Set x and y, with two subtrees as close as their outlines allow. Returns the size."""
    outlines: dict[int, list[tuple[float, float]]] = {}  # leftmost and rightmost x, deepest level first
    for i, slot in enumerate(slots):
        parts = [outlines.pop(child) for child in slot["below"]]
        outline = parts[0] if parts else []
        slot["spread"] = 0.0
        if len(parts) == 2:
            left, right = parts
            shift = (max(a[1] - b[0] for a, b in zip(left[::-1], right[::-1], strict=False)) + pitch) / 2
            slot["spread"], outline = shift, []
            for level in range(-max(len(left), len(right)), 0):
                sides = [
                    (side[level], by) for side, by in ((left, -shift), (right, shift)) if -level <= len(side)
                ]
                outline.append((sides[0][0][0] + sides[0][1], sides[-1][0][1] + sides[-1][1]))
        outline.append((0, 0))
        outlines[i] = outline
    lowest, highest = min(low for low, _ in outline), max(high for _, high in outline)
    slots[-1] |= {"x": pitch / 2 - lowest, "y": PITCH / 2}
    for slot in reversed(slots):
        spread = slot.pop("spread")
        for child, shift in zip(slot["below"], (-spread, spread), strict=False):
            slots[child] |= {"x": slot["x"] + shift, "y": slot["y"] + PITCH}
    return highest - lowest + pitch, len(outline) * PITCH
