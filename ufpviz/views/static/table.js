// The table of records. Only the rows in view exist as elements.
import { html, rich } from "./dom.js";

const ROW_REM = 1.72;
const SPARE_ROWS = 2;

export class TableView {
  /**
   * @param {import("./model.js").Model} model
   * @param {(column: number) => void} sortBy
   */
  constructor(model, sortBy) {
    this.model = model;
    this.sortBy = sortBy;
    /** @type {number[]} */
    this.ids = [];
    /** @type {View | null} */
    this.view = null;
    this.top = 0;
    this.size = { row: 24, head: 24, body: 150 };
    this.head = html("tr");
    this.body = html("tbody");
    this.table = html("table", { "aria-label": "Records" }, html("thead", {}, this.head), this.body);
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
      this.size = { row, head: 1.1 * row, body: this.element.clientHeight - 1.1 * row };
      if (this.view) this.show(this.view, this.ids);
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
    const cells = columns.map(({ head, width, edge, kind }, i) => {
      const sign = view.sort?.column === i ? view.sort.sign : 0;
      const sorter = { class: "plain", title: "Sort", "data-focus": `sort${i}`, onclick: () => this.sortBy(i) };
      return html(
        "th",
        {
          class: kind,
          style: i + 1 < columns.length && `width:${width / 14}rem`,
          "aria-sort": sign !== 0 && (sign > 0 ? "ascending" : "descending"),
          "data-key": edge !== undefined && `e${edge}`,
        },
        html("button", sorter, ...rich(scene.graph, head)),
      );
    });
    this.head.replaceChildren(...cells);
    this.table.style.minWidth = `${columns.reduce((sum, { width }) => sum + width, 0) / 14}rem`;
    this.table.setAttribute("aria-rowcount", String(ids.length + 1));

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
    const first = Math.max(Math.floor(this.top / row) - SPARE_ROWS, 0);
    const shown = this.ids.slice(first, first + Math.ceil(body / row) + 2 * SPARE_ROWS);
    const gap = html("tr", { style: `height:${first * row}px`, "aria-hidden": "true" });
    const rows = shown.map((id, i) => this.row(id, first + i));
    if (!this.ids.length && !this.view?.question) {
      rows.push(html("tr", {}, html("td", { colspan: this.head.children.length, class: "none" }, "No rows.")));
    }
    const held = this.body.contains(document.activeElement);
    this.body.replaceChildren(gap, ...rows);
    if (held) this.element.focus({ preventScroll: true });
  }

  /**
   * @param {number} id
   * @param {number} position
   */
  row(id, position) {
    const { scene, heirs } = this.model;
    const { step: at, row: selected, question } = /** @type {View} */ (this.view);
    const [step, row] = [scene.steps[at], scene.rows[id]];
    /** @param {Row} which */
    const settled = (which) => !question && (which.reason ? !step.later.includes(which.reason) : !step.later.length);
    const wins = selected !== null && scene.rows[selected].winner === id && settled(scene.rows[selected]);
    const cells = scene.sheets[row.sheet].columns.map(({ kind, edge }, i) => {
      let text = question && kind === "name" ? row.cells[i].replace("★", "") : row.cells[i];
      if (kind === "fate" && !settled(row)) text = scene.pending;
      if (kind === "fate" && wins)
        text = `{b|${scene.rows[selected].reason === "superseded" ? "supersedes" : "beats"} it}`;
      if (question?.mask.includes(kind)) text = kind === "profit" ? "{b|?}" : "";
      const cell = html(
        "td",
        { class: kind, "data-key": edge !== undefined && `e${edge}` },
        ...rich(scene.graph, text),
      );
      const count = kind === "to" && !question && heirs.get(id)?.length;
      if (count)
        cell.append(html("button", { class: "link", "data-heirs": id }, `${count} record${count > 1 ? "s" : ""}`));
      return cell;
    });
    const look = [id === selected && "selected", wins && "winner", row.reason && settled(row) && "dropped"];
    const element = html(
      "tr",
      {
        class: look.filter(Boolean).join(" "),
        style: `height:${ROW_REM}rem`,
        "data-pick": id,
        "aria-rowindex": position + 2,
        "aria-current": id === selected,
      },
      ...cells,
    );
    // Tab visits only the links of the selected row.
    if (id !== selected) for (const link of element.querySelectorAll("button")) link.tabIndex = -1;
    return element;
  }
}
