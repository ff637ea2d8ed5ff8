// Under the table: the funnel from candidates to kept records, and the filters.
import { dropdown, edgeName, html, say } from "./dom.js";

/** @param {number} number */
const grouped = (number) => number.toLocaleString("en");

export class Footer {
  /**
   * @param {Scene} scene
   * @param {(change: View["filter"]) => void} filterBy
   */
  constructor(scene, filterBy) {
    const { graph } = scene;
    this.scene = scene;
    this.filterBy = filterBy;
    this.funnel = html("div", { class: "funnel" });
    this.note = html("div", { class: "note" });
    const choices = {
      task: graph.tasks.map(({ name }, z) => [String(z), name]),
      edge: graph.edges.map((_, e) => [String(e), edgeName(graph, e)]),
      fate: [["kept", "kept"], ["star", "★ optimal"], ...Object.entries(scene.fates)],
    };
    this.filters = Object.entries(choices).map(([name, options]) => ({
      name: /** @type {"task" | "edge" | "fate"} */ (name),
      select: dropdown(`Filter by ${name}`, [["", name], ...options], (value) => filterBy({ [name]: value })),
    }));
    const selects = this.filters.map(({ select }) => select);
    this.element = html("div", { class: "footer" }, this.funnel, this.note, ...selects);
  }

  /**
   * @param {View} view
   * @param {number[]} ids The rows that are listed.
   */
  show({ step: at, filter, question }, ids) {
    const { rows, sheets, steps } = this.scene;
    const step = steps[at];
    const { candidates, stages, drops = {} } = sheets[step.sheet];
    this.element.classList.toggle("concealed", question !== null);
    for (const { name, select } of this.filters) {
      const value = filter[name]?.includes(" ") ? "" : (filter[name] ?? "");
      if (select.value !== value) select.value = value;
      select.classList.toggle("on", select.value !== "");
    }
    /** @param {string[]} reasons */
    const total = (reasons) => reasons.reduce((sum, reason) => sum + (drops[reason] ?? 0), 0);
    /**
     * @param {string} text
     * @param {string} fate
     */
    const stage = (text, fate) => {
      const open = filter.fate === fate;
      const onclick = () => this.filterBy({ fate: open ? "" : fate });
      const title = fate
        .split(" ")
        .flatMap((reason) => (drops[reason] ? [`${grouped(drops[reason])} ${reason}`] : []))
        .join(", ");
      return html("button", { class: "link", "aria-pressed": String(open), "data-focus": fate, title, onclick }, text);
    };
    const done = stages.filter(({ reasons }) => !step.later.includes(reasons[0]));
    const size = grouped(step.size ?? 0);
    const parts = [
      ...done.map(({ label, reasons }) => stage(`${grouped(total(reasons))} ${label}`, reasons.join(" "))),
      step.later.length ? html("b", {}, `${size} left`) : html("b", {}, stage(`${size} kept`, "kept")),
    ];
    this.funnel.replaceChildren(...(candidates ? [candidates, ...parts.flatMap((part) => [" → ", part])] : []));

    const reasons = filter.fate ? filter.fate.split(" ") : step.now;
    const sampled = ids.reduce((count, id) => count + (reasons.includes(rows[id].reason ?? "") ? 1 : 0), 0);
    let note = sampled < total(reasons) ? `showing ${grouped(sampled)} of ${grouped(total(reasons))} dropped` : "";
    if (filter.source !== undefined) note = `from ${rows[filter.source].name} only (Esc for all)`;
    say(this.note, ids.length || !Object.values(filter).some(Boolean) ? note : "no row passes the filters");
  }
}
