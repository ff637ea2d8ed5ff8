// Look-ups in a scene: which rows to list and what to mark. Every fact comes from Python.

const byText = new Intl.Collator("en", { numeric: true }).compare;

export class Model {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    /** @type {Map<number, number[]>} The kept rows that each row leads to. */
    this.heirs = new Map();
    scene.rows.forEach((row, id) => {
      for (const source of row.reason ? [] : (row.from ?? [])) {
        if (!this.heirs.has(source)) this.heirs.set(source, []);
        this.heirs.get(source)?.push(id);
      }
    });
  }

  /**
   * The step that drops a row, or else the last that works on its sheet; -1 if that step was not saved.
   * @param {number} sheet
   */
  stepOf(sheet, reason = "") {
    const { steps } = this.scene;
    /** @param {Step} step */
    const builds = (step) => step.sheet === sheet && step.kind !== "enter" && step.kind !== "read-back";
    const dropping = steps.findIndex((step) => builds(step) && step.now.includes(reason));
    return dropping < 0 ? steps.findLastIndex(builds) : dropping;
  }

  /**
   * The edges of each task in these rows and, if `deep`, in all that they come from.
   * @param {number[]} rows
   */
  routes(rows, deep = true) {
    /** @type {Map<number, number[]>} */
    const routes = new Map();
    const queue = [...rows];
    for (const id of queue) {
      const { moves = [], from = [] } = this.scene.rows[id];
      for (const [z, edges] of moves) routes.set(z, [...(routes.get(z) ?? []), ...edges]);
      if (deep) queue.push(...from);
    }
    return routes;
  }

  /** @param {number} sheet */
  rowsOf(sheet) {
    const { first, count } = this.scene.sheets[sheet];
    const rows = new Array(count);
    for (let i = 0; i < count; i++) rows[i] = first + i;
    return /** @type {number[]} */ (rows);
  }

  /**
   * The rows to list, filtered and sorted.
   * @param {View} view
   */
  listed({ step: at, filter: { task, edge, fate, source }, sort, question }) {
    if (question) return question.rows;
    const { rows, sheets, steps } = this.scene;
    const step = steps[at];
    const { columns } = sheets[step.sheet];
    const reasons = fate ? fate.split(" ") : [...step.now, ...step.later, "kept"];
    let ids = this.rowsOf(step.sheet).filter((id) =>
      fate === "star" ? rows[id].star : reasons.includes(rows[id].reason ?? "kept"),
    );
    if (source !== undefined) ids = ids.filter((id) => rows[id].from?.includes(source) && !rows[id].reason);
    if (task) ids = ids.filter((id) => rows[id].tasks?.includes(+task) ?? this.routes([id]).has(+task));
    if (edge) ids = ids.filter((id) => [...this.routes([id]).values()].some((used) => used.includes(+edge)));
    if (!sort) return ids;
    /** @param {number} id */
    const key = (id) => {
      const { kind } = columns[sort.column];
      if (kind === "to") return String(this.heirs.get(id)?.length ?? 0);
      return kind === "profit" ? String(rows[id].halves) : rows[id].cells[sort.column];
    };
    return ids.sort((a, b) => sort.sign * byText(key(a), key(b)));
  }

  /**
   * @param {View} view
   * @returns {Marks}
   */
  marks({ step: at, row: id, chosen, question }) {
    const { steps, rows, tree, walk } = this.scene;
    const step = steps[at];
    const drawn = id === null ? [] : [id];
    if (step.node === null) {
      return { routes: this.routes(chosen ? drawn : this.rowsOf(step.sheet)), leftOut: step.leftOut };
    }
    const node = tree.nodes[step.node];
    const pasts = (node.kind === "join" ? node.children : [step.node]).map(
      (top) => new Set(tree.forgotten.flatMap((t, v) => (tree.nodes[top].first <= t && t <= top ? [v] : []))),
    );
    const row = id === null ? null : rows[id];
    const blamed = row?.reason && !step.later.includes(row.reason) && !question;
    return {
      routes: step.walked && !chosen ? this.routes(walk.slice(0, step.walked), false) : this.routes(drawn),
      bag: node.bag,
      pasts,
      band: question?.many ? [] : step.band,
      options: step.options,
      badEdges: blamed ? row.badEdges : [],
      rings: blamed ? row.rings : [],
    };
  }
}
