// The table of records. Only the rows in view exist as elements, and a cell is rewritten only when it changes.
import { html, redraw, rich, set } from "./dom.js";

const ROW_REM = 1.72;

export class TableView {
  /** @param {import("./model.js").Model} model */
  constructor(model) {
    this.model = model;
    /** @type {number[]} */
    this.ids = [];
    /** @type {View | null} */
    this.view = null;
    this.top = 0;
    this.size = { row: 24, head: 24, body: 150, width: 900 };
    this.head = html("tr");
    this.body = html("tbody");
    this.gap = html("tr", { "aria-hidden": "true" });
    const above = html("tbody", {}, this.gap);
    this.table = html("table", { "aria-label": "Records" }, html("thead", {}, this.head), above, this.body);
    this.spacer = html("div", {}, this.table);
    const onscroll = () => {
      if (Math.abs(this.element.scrollTop - this.top) < 1) return;
      this.top = this.element.scrollTop;
      this.paint();
    };
    const region = { tabindex: 0, role: "group", "aria-label": "Table" };
    /** @type {HTMLElement} */
    this.element = html("div", { class: "sheet", ...region, onscroll }, this.spacer);
    new ResizeObserver(() => {
      const row = ROW_REM * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
      this.size = {
        row,
        head: 1.1 * row,
        body: this.element.clientHeight - 1.1 * row,
        width: this.element.clientWidth,
      };
      const view = this.view;
      this.view = null;
      if (view) this.show(view, this.ids);
      this.follow();
    }).observe(this.element);
  }

  /**
   * @param {View} view
   * @param {number[]} ids
   */
  show(view, ids) {
    const { scene } = this.model;
    const { columns } = scene.sheets[scene.steps[view.step].sheet];
    const same = this.view?.step === view.step && this.view.filter === view.filter && this.view.sort === view.sort;
    [this.view, this.ids] = [{ ...view }, ids];
    resized(this.head, columns.length, () => html("th", {}, html("button"))).forEach((cell, i) => {
      const { head, width, edge, kind } = columns[i];
      const sign = view.sort?.column === i ? view.sort.sign : 0;
      set(cell, {
        class: kind,
        style: i + 1 < columns.length && `width:${width / 14}rem`,
        "aria-sort": sign !== 0 && (sign > 0 ? "ascending" : "descending"),
        "data-key": edge !== undefined && `e${edge}`,
      });
      set(cell.children[0], { class: "plain", title: "Sort", "data-sort": i });
      write(cell.children[0], scene.graph, head);
    });
    const rem = columns.reduce((sum, { width }) => sum + width, 0) / 14;
    const wide = rem * this.size.row > this.size.width * ROW_REM;
    set(this.table, { class: wide && "wide", style: `min-width:${rem}rem`, "aria-rowcount": ids.length + 1 });

    const { row, head, body } = this.size;
    const at = view.row === null ? 0 : Math.max(ids.indexOf(view.row), 0);
    // The row above stays in view too: for a dropped candidate it is the record that beats it.
    const fitting = Math.floor(body / row);
    const lowest = (same ? at + 1 - fitting : at + 1 - Math.ceil(fitting / 2)) * row;
    this.top = Math.min(Math.max(same ? this.top : 0, lowest), (at - 1) * row, (ids.length - fitting) * row);
    this.top = Math.max(this.top, 0);
    this.spacer.style.height = `${head + ids.length * row + (ids.length > fitting ? body - fitting * row : 0)}px`;
    this.paint();
  }

  /** Reads the layout, so it comes after all the writing. */
  follow() {
    this.element.scrollTop = this.top;
  }

  paint() {
    const { row, body } = this.size;
    const first = Math.floor(this.top / row);
    const shown = this.ids.slice(first, first + Math.ceil(body / row) + 1);
    const held = this.body.contains(document.activeElement);
    set(this.gap, { style: `height:${first * row}px` });
    resized(this.body, shown.length, () => html("tr")).forEach((element, i) => {
      this.fill(element, shown[i], first + i);
    });
    if (held && !this.body.contains(document.activeElement)) this.element.focus({ preventScroll: true });
  }

  /**
   * @param {Element} element
   * @param {number} id
   * @param {number} position
   */
  fill(element, id, position) {
    const { scene, heirs } = this.model;
    const { step: at, row: selected, question } = /** @type {View} */ (this.view);
    const [step, row] = [scene.steps[at], scene.rows[id]];
    const { columns } = scene.sheets[row.sheet];
    /** @param {Row} which */
    const settled = (which) => !question && (which.reason ? !step.later.includes(which.reason) : !step.later.length);
    const loser = selected === null ? null : scene.rows[selected];
    const wins = loser?.winner === id && settled(loser);
    const count = heirs.get(id)?.length;
    /** @type {Record<string, Sentence | false | undefined | 0>} What stands in place of the scene's own text. */
    const instead = {
      name: question !== null && row.cells[0].replace("★", ""),
      to: count && `{h${id}|${count} record${count > 1 ? "s" : ""}}`,
      fate: wins ? `{b|${loser.reason === "superseded" ? "supersedes" : "beats"} it}` : !settled(row) && scene.pending,
    };
    resized(element, columns.length, () => html("td")).forEach((cell, i) => {
      const { kind, edge } = columns[i];
      const masked = kind === "profit" ? "{b|?}" : "";
      set(cell, { class: kind, "data-key": edge !== undefined && `e${edge}` });
      write(cell, scene.graph, question?.mask.includes(kind) ? masked : instead[kind] || row.cells[i]);
    });
    const look = [id === selected && "selected", wins && "winner", row.reason && settled(row) && "dropped"];
    set(element, {
      class: look.filter(Boolean).join(" "),
      style: `height:${ROW_REM}rem`,
      "data-pick": id,
      "aria-rowindex": position + 2,
      "aria-current": id === selected,
    });
    // Tab visits only the links of the selected row.
    for (const link of element.querySelectorAll("button")) set(link, { tabindex: id !== selected && -1 });
  }
}

/**
 * The children of `parent`, once there are `count` of them.
 * @param {Element} parent
 * @param {number} count
 * @param {() => Element} make
 */
function resized(parent, count, make) {
  while (parent.childElementCount > count) parent.lastElementChild?.remove();
  while (parent.childElementCount < count) parent.append(make());
  return [...parent.children];
}

/**
 * @param {Element} cell
 * @param {Graph} graph
 * @param {Sentence} sentence
 */
function write(cell, graph, sentence) {
  redraw(cell, sentence, () => rich(graph, sentence));
}
