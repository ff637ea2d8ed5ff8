// The panel on the right: the rule at work, the ranks, the tasks and the key to the graph.
import { html, redraw, rich, say, set } from "./dom.js";

/**
 * @param {Graph} graph
 * @param {number} z
 */
export function taskLine(graph, z) {
  const { ends, demand, profit, title } = graph.tasks[z];
  const line = `{z${z}} {s${ends[0]}} → {s${ends[1]}}, demand ${demand}, profit ${profit}`;
  return [...rich(graph, line), title && ` (${title})`];
}

export class SideView {
  /** @param {Scene} scene */
  constructor(scene) {
    const { graph } = scene;
    this.scene = scene;
    this.heading = html("h2");
    this.rule = html("ol", { class: "rule" });
    this.ranks = html("div", { class: "ranks" });
    this.key = html("div", { class: "key" });
    const lines = graph.tasks.slice(0, 200).map((_, z) => html("div", { "data-key": `z${z}` }, ...taskLine(graph, z)));
    for (const line of lines) line.title = line.textContent ?? "";
    const tasks = html("div", { class: "tasks", tabindex: 0, role: "group", "aria-label": "Tasks" }, ...lines);
    this.element = html("section", { class: "side" }, this.heading, this.rule, this.ranks, tasks, this.key);
  }

  /**
   * @param {View} view
   * @param {Marks} marks
   */
  show({ step: at, question }, marks) {
    const { graph, steps, tree, algorithm } = this.scene;
    const step = steps[at];
    say(this.heading, step.heading);
    redraw(this.rule, step.heading, () => step.rule.map(([line]) => html("li", {}, line)));
    step.rule.forEach(([, now], i) => {
      set(this.rule.children[i], { "aria-current": now && "step" });
    });
    const ranks = (question?.many ? [] : (step.ranks ?? [])).map(({ sheet, text }) => {
      const state = { "data-sheet": sheet, "data-focus": `rank${sheet}`, "aria-pressed": String(sheet === step.sheet) };
      return html("button", state, ...rich(graph, text));
    });
    this.ranks.replaceChildren(...ranks);

    const sides = step.node !== null && marks.pasts?.length === 2 ? tree.nodes[step.node].children : [];
    const entries = [
      ...(step.node === null ? [] : ["bag", "past", "future"]).map((look) => [look, look]),
      ...sides.map((child, side) => [side ? "other-region" : "region", `past(t${child + 1})`]),
      ...(marks.band?.length ? [["band", algorithm === "xp" ? "present edge" : "visible edge"]] : []),
      ...(marks.options?.[0]?.[1].length ? [["option", "possible path"]] : []),
      ...(marks.rings?.length ? [["ring", step.kind === "supersede" ? "jump vertex" : "at fault"]] : []),
      ...(marks.badEdges?.length ? [["fault", step.kind === "supersede" ? "detour" : "at fault"]] : []),
    ];
    redraw(this.key, String(entries), () =>
      entries.map(([look, text]) => html("span", {}, html("i", { class: look }), text)),
    );
  }
}
