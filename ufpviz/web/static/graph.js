// The graph. It is built once, so that CSS can animate a change; drawing/ has its twin for print.
import { edgeName, redraw, say, set, svg } from "./dom.js";

const CROWD = 40; // edges; more get thinner bands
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

/** @param {Point} anchor The style of a mark that shrinks towards it when the graph is zoomed. */
const around = ({ x, y }) => `transform-origin:${x}px ${y}px;`;

/**
 * @param {Point} at
 * @param {Point} anchor
 * @param {number} width
 * @param {number} font
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 */
function pill(at, anchor, width, font, { name, color, ink }, attributes) {
  const height = 1.4 * font;
  return svg(
    "g",
    { style: `${around(anchor)}--task:${color};--on-task:${ink}`, ...attributes },
    svg("rect", { x: at.x - width / 2, y: at.y - height / 2, width, height, rx: height / 2 }),
    centred(at, font, name),
  );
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
    this.regions = svg("g", { style: `--wide:${3.3 * radius}px`, "stroke-linecap": "round" });
    this.halves = ["left", "right"].map((side, i) =>
      svg("path", { class: `half ${side}`, style: `--wide:${(1.75 - 0.35 * i) * Math.max(radius, LEAST_RADIUS)}px` }),
    );
    this.badges = svg("g");
    this.beacons = svg("g", { class: "bag" });
    this.lanes = svg("g", { class: "lanes" });
    this.edges = graph.edges.map(({ capacity, label }, e) => {
      const line = beside(graph, e);
      const load = centred(label ?? { x: 0, y: 0 }, font, "", "load mark");
      set(load, { style: around(label ?? { x: 0, y: 0 }) });
      const wire = svg("line", { ...line, class: "wire" });
      const group = svg(
        "g",
        { class: "edge", "data-key": `e${e}` },
        svg("title", {}, edgeName(graph, e) + (graph.bound && `, capacity ${capacity}`)),
        svg("line", {
          ...line,
          class: "band",
          style: `--wide:${graph.edges.length > CROWD ? 0.6 * radius : radius}px`,
        }),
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
        { class: "vertex mark", style: around(vertex), "data-vertex": v, "data-key": `v${v}`, "data-also": `b${v}` },
        svg("title", {}, vertex.name),
        svg("circle", { cx, cy, r: 1.3 * radius, class: "ring" }),
        svg("circle", { cx, cy, r: radius, class: "disc" }),
        centred(vertex, vertex.font, graph.labelled ? vertex.short : "", "short"),
        ...lines,
      );
    });
    this.tags = graph.tags.map(({ x, y, width, task }) => {
      const ends = graph.tasks[task].ends.map((v) => graph.vertices[v]);
      const [end] = ends.sort((a, b) => Math.hypot(a.x - x, a.y - y) - Math.hypot(b.x - x, b.y - y));
      const tag = pill({ x, y }, end, width, font, graph.tasks[task], { class: "end mark", "data-key": `z${task}` });
      tag.append(svg("line", { x1: x - width / 2, y1: y + 0.4 * font, x2: x + width / 2, y2: y - 0.4 * font }));
      return tag;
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
      ...this.halves,
      ...this.edges.map(({ group }) => group),
      ...(graph.labelled ? [] : this.vertices),
      this.lanes,
      ...this.edges.map(({ load }) => load),
      ...(graph.labelled ? this.vertices : [this.beacons]),
      ...this.tags,
      this.badges,
    );
  }

  /** @param {(vertex: number) => unknown} pick Called on a click, or on Enter or Space. */
  onPick(pick) {
    this.element.setAttribute("role", "group");
    this.vertices.forEach((element, v) => {
      set(element, { tabindex: 0, role: "button", onclick: () => pick(v) });
      element.addEventListener("keydown", (event) => {
        if (![" ", "Enter"].includes(event.key)) return;
        event.preventDefault();
        pick(v);
      });
    });
  }

  /**
   * @param {Marks} marks
   * @returns {bigint[]} The load on each edge.
   */
  show(marks) {
    const { graph } = this;
    const {
      bag = [],
      pasts = [],
      band = [],
      badEdges = [],
      rings = [],
      leftOut = [],
      halves = [],
      labels = [],
    } = marks;
    redraw(this.regions, pasts.map((past) => [...past]).join("|"), () =>
      pasts.map((past, side) => this.region(past, side)),
    );
    this.halves.forEach((path, side) => {
      set(path, { d: this.strokes((halves[side]?.edges ?? []).map((e) => graph.edges[e])) });
    });
    redraw(this.badges, String([...labels]), () => [...labels].map(([v, label]) => this.badge(v, label)));
    this.vertices.forEach((element, v) => {
      element.classList.toggle("bag", bag.includes(v));
      element.classList.toggle(
        "past",
        pasts.some((past) => past.has(v)),
      );
      element.classList.toggle("ringed", rings.includes(v));
    });
    const lifted = graph.labelled ? [] : bag.map((v) => graph.vertices[v]);
    redraw(this.beacons, String(bag), () =>
      lifted.map(({ x, y }) => svg("circle", { cx: x, cy: y, r: LEAST_RADIUS, class: "disc" })),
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
      group.classList.toggle(
        "halved",
        halves.some((half) => half?.edges.includes(e)),
      );
      group.classList.toggle("bad", badEdges.includes(e));
      group.classList.toggle("used", lanes[e].size > 0);
      say(
        load,
        label && (graph.allLoads || total || badEdges.includes(e))
          ? `${marks.secret?.includes(e) ? "?" : compact(total)}/${compact(capacity)}`
          : "",
      );
      load.classList.toggle("loaded", total > 0);
      load.classList.toggle("over", !marks.secret && total > BigInt(capacity));
      return total;
    });
  }

  /**
   * @param {Set<number>} past
   * @param {number} side
   */
  region(past, side) {
    const inside = this.graph.edges.filter(({ u, v }) => past.has(u) && past.has(v));
    const d = this.strokes([...inside, ...[...past].map((v) => ({ u: v, v }))]);
    return svg("path", { d, class: side ? "other-region" : "region" });
  }

  /** @param {{u: number, v: number}[]} edges */
  strokes(edges) {
    const { vertices } = this.graph;
    return edges.map(({ u, v }) => `M${vertices[u].x} ${vertices[u].y}L${vertices[v].x} ${vertices[v].y}`).join("");
  }

  /**
   * A vertex's label, beside it. Among dots, only its colour.
   * @param {number} v
   * @param {number} label
   */
  badge(v, label) {
    const { vertices, labels, font, radius } = this.graph;
    const { badge, x, y } = vertices[v];
    const { name, color } = labels[label];
    const keys = { "data-key": `l${label}`, "data-lights": `v${v}` };
    if (!badge) return svg("circle", { cx: x, cy: y, r: radius, fill: color, ...keys });
    return pill(badge, { x, y }, font * (0.9 + 0.52 * name.length), font - 1, labels[label], {
      class: "end badge mark",
      ...keys,
    });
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
      set(this.edges[e].wire, { style: lane.size ? `stroke-width:${pitch * lane.size + 1}` : "--wide:1.4px" });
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
