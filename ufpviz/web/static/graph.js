// The graph. It is built once, so that CSS can animate a change; views/paint.py is its twin for print.
import { edgeName, redraw, say, set, svg } from "./dom.js";

const LEAST_RADIUS = 6; // of the bag among dots, and so the least width of routes

/**
 * A line along an edge, moved sideways by `offset`.
 * @param {Graph} graph
 * @param {number} edge
 * @param {number} offset
 */
function beside(graph, edge, offset = 0) {
  const { u, v } = graph.edges[edge];
  const [a, b] = [graph.vertices[u], graph.vertices[v]].sort((p, q) => p.x - q.x || p.y - q.y);
  const scale = offset / (Math.hypot(b.x - a.x, b.y - a.y) || 1);
  const [dx, dy] = [(a.y - b.y) * scale, (b.x - a.x) * scale];
  return { x1: a.x + dx, y1: a.y + dy, x2: b.x + dx, y2: b.y + dy };
}

/**
 * Text centred on a point.
 * @param {Point} at
 * @param {number} size
 * @param {string} text
 */
export function centred({ x, y }, size, text, kind = "") {
  return svg("text", { x, y: y + 0.36 * size, "font-size": size, class: kind }, text);
}

/** @param {bigint | string} number 2500000000 becomes 2.5G. */
function compact(number) {
  const digits = String(number);
  if (digits.length <= 4) return digits;
  const [groups, lead] = [Math.floor((digits.length - 1) / 3), ((digits.length - 1) % 3) + 1];
  return Number(`${digits.slice(0, lead)}.${digits.slice(lead, 3)}`) + ("kMGTPE"[groups - 1] ?? `e${3 * groups}`);
}

export class GraphView {
  /** @param {Graph} graph */
  constructor(graph) {
    const { radius } = graph;
    const font = graph.font - 1;
    this.graph = graph;
    this.regions = svg("g", { "stroke-width": 3.3 * radius, "stroke-linecap": "round" });
    this.beacons = svg("g", { class: "bag" });
    this.lanes = svg("g", { class: "lanes" });
    this.edges = graph.edges.map(({ capacity, label }, e) => {
      const line = beside(graph, e);
      const load = centred(label ?? { x: 0, y: 0 }, font, "", "load");
      const wire = svg("line", { ...line, class: "wire" });
      const group = svg(
        "g",
        { class: "edge", "data-key": `e${e}` },
        svg("title", {}, `${edgeName(graph, e)}, capacity ${capacity}`),
        svg("line", { ...line, class: "band", "stroke-width": radius }),
        wire,
        ...[-1, 1].map((side) => svg("line", { ...beside(graph, e, (side * radius) / 2), class: "fault" })),
      );
      return { group, wire, load };
    });
    this.vertices = graph.vertices.map((vertex, v) => {
      const { x: cx, y: cy, label } = vertex;
      const lines = (label ? label.lines : []).map((text, i, all) => {
        const at = /** @type {Point} */ (label);
        return centred({ x: at.x, y: at.y + (i - (all.length - 1) / 2) * font * 1.05 }, font - 0.5, text, "name");
      });
      return svg(
        "g",
        { class: "vertex", "data-vertex": v, "data-key": `v${v}`, "data-also": `b${v}` },
        svg("title", {}, vertex.name),
        svg("circle", { cx, cy, r: 1.3 * radius, class: "ring" }),
        svg("circle", { cx, cy, r: radius, class: "disc" }),
        centred(vertex, vertex.font, graph.labelled ? vertex.short : "", "short"),
        ...lines,
      );
    });
    this.tags = graph.tags.map(({ x, y, width, task }) => {
      const { color, ink, name } = graph.tasks[task];
      const [left, height] = [x - width / 2, 1.4 * font];
      return svg(
        "g",
        { class: "end", "data-key": `z${task}`, style: `--task:${color};--on-task:${ink}` },
        svg("rect", { x: left, y: y - height / 2, width, height, rx: height / 2 }),
        centred({ x, y }, font, name),
        svg("line", { x1: left, y1: y + 0.4 * font, x2: left + width, y2: y - 0.4 * font }),
      );
    });
    this.element = svg(
      "svg",
      {
        class: graph.labelled ? "graph" : "graph dots",
        viewBox: `0 0 ${graph.width} ${graph.height}`,
        role: "img",
        "aria-label": "The graph",
      },
      this.regions,
      ...this.edges.map(({ group }) => group),
      ...(graph.labelled ? [] : this.vertices),
      this.lanes,
      ...this.edges.map(({ load }) => load),
      ...(graph.labelled ? this.vertices : [this.beacons]),
      ...this.tags,
    );
  }

  /**
   * @param {Marks} marks
   * @returns {bigint[]} The load on each edge.
   */
  show(marks) {
    const { graph } = this;
    const { bag = [], pasts = [], band = [], badEdges = [], rings = [], leftOut = [] } = marks;
    redraw(this.regions, pasts.map((past) => [...past]).join("|"), () =>
      pasts.map((past, side) => this.region(past, side)),
    );
    this.vertices.forEach((element, v) => {
      element.classList.toggle("bag", bag.includes(v));
      element.classList.toggle(
        "past",
        pasts.some((past) => past.has(v)),
      );
      element.classList.toggle("ringed", rings.includes(v));
    });
    const lifted = graph.labelled ? [] : bag.map((v) => graph.vertices[v]);
    this.beacons.replaceChildren(
      ...lifted.map(({ x, y }) => svg("circle", { cx: x, cy: y, r: LEAST_RADIUS, class: "disc" })),
    );
    this.tags.forEach((tag, i) => {
      tag.classList.toggle("left-out", leftOut.includes(graph.tags[i].task));
    });
    const lanes = this.showLanes(marks);
    return this.edges.map(({ group, load }, e) => {
      const { capacity, label } = graph.edges[e];
      let total = 0n;
      for (const [z, taken] of lanes[e]) total += taken ? BigInt(graph.tasks[z].demand) : 0n;
      group.classList.toggle("banded", band.includes(e));
      group.classList.toggle("bad", badEdges.includes(e));
      group.classList.toggle("used", lanes[e].size > 0);
      say(
        load,
        label && (graph.allLoads || total || badEdges.includes(e)) ? `${compact(total)}/${compact(capacity)}` : "",
      );
      load.classList.toggle("loaded", total > 0);
      load.classList.toggle("over", total > BigInt(capacity));
      return total;
    });
  }

  /**
   * @param {Set<number>} past
   * @param {number} side
   */
  region(past, side) {
    const { vertices, edges } = this.graph;
    const inside = edges.filter(({ u, v }) => past.has(u) && past.has(v));
    const strokes = [...inside, ...[...past].map((v) => ({ u: v, v }))].map(
      ({ u, v }) => `M${vertices[u].x} ${vertices[u].y}L${vertices[v].x} ${vertices[v].y}`,
    );
    return svg("path", { d: strokes.join(""), class: side ? "other-region" : "region" });
  }

  /**
   * Routes run side by side in the order of the tasks. An edge that a task only could take is dotted.
   * @param {Marks} marks
   */
  showLanes({ routes, options = [] }) {
    const { graph } = this;
    /** @type {Map<number, boolean>[]} */
    const lanes = graph.edges.map(() => new Map());
    for (const [z, edges] of options) for (const e of edges) lanes[e].set(z, false);
    for (const [z, edges] of routes) for (const e of edges) lanes[e].set(z, true);
    const before = new Map([...this.lanes.children].map((line) => [line.getAttribute("data-lane"), line]));
    lanes.forEach((lane, e) => {
      const pitch = Math.max(graph.radius, LEAST_RADIUS) * Math.min(0.33, 1 / lane.size);
      // Under routes the wire is a pale bed, which sets them off from the band.
      set(this.edges[e].wire, { "stroke-width": lane.size ? pitch * lane.size + 1 : 1.4 });
      [...lane.keys()]
        .sort((a, b) => a - b)
        .forEach((z, i) => {
          const id = `${z} ${e} ${i} ${lane.size} ${lane.get(z)}`;
          // A lane that stays is left alone, so only what is new fades in.
          if (before.delete(id)) return;
          const width = pitch * (lane.get(z) ? 0.8 : 0.35);
          const dashes = lane.get(z) ? graph.tasks[z].dashes : [1, 1.5];
          this.lanes.append(
            svg("line", {
              ...beside(graph, e, (i - (lane.size - 1) / 2) * pitch),
              stroke: graph.tasks[z].color,
              "stroke-width": width,
              "stroke-dasharray": dashes.map((dash) => dash * width).join(" "),
              class: lane.get(z) ? "route" : "option",
              "data-lane": id,
              "data-key": `z${z}`,
              "data-lights": `e${e}`,
            }),
          );
        });
    });
    for (const line of before.values()) line.remove();
    return lanes;
  }
}
