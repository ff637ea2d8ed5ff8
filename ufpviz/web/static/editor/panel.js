// Around the board: the figures, the tools, what is picked, and the tasks.
import { button, html, redraw, say, set } from "../dom.js";
import { idFor, renameVertex, touches } from "./edits.js";

const MOST_LISTED = 100; // tasks
const FIGURES = [
  ["optimum", "", "optimum", "The best that any solution reaches"],
  ["tw", "tw", "treewidth", "The least width of a tree decomposition"],
  ["degree", "Δ", "degree", "The most edges at one vertex"],
  ["capacity", "c", "capacity", "The largest capacity"],
  ["length", "ℓ", "length", "The most edges that a route may have"],
  ["table", "", "largest table", "The most records in one table"],
];
const CLICK = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
/** @type {Record<string, [pointer: string, keyboard: string]>} */
const HINTS = {
  vertex: [
    `${CLICK} a free spot to add a vertex, or drag one. ${CLICK} a vertex or an edge to change it.`,
    "Enter adds a vertex. Tab to a vertex or an edge: Enter changes it, and arrows move a vertex.",
  ],
  edge: [
    `${CLICK} two vertices to join them, or drag from one to the other, or to a free spot.`,
    "Tab to one end of the edge and press Enter, then do so at the other.",
  ],
  task: [
    `${CLICK} the vertex where the task starts, then the one where it ends.`,
    "Tab to where the task starts and press Enter, then do so where it ends.",
  ],
};

/**
 * A whole number between a minus and a plus. The keyboard has the arrow keys for those.
 * @param {string} label
 * @param {(value: string) => unknown} change
 * @param {() => string} [unbounded] Lets the field be empty, and gives the number that this comes to.
 */
export function stepper(label, change, unbounded) {
  const onchange = () => {
    const valid = /^\d{1,100}$/.test(input.value) || (unbounded && !input.value && !input.validity.badInput);
    input.setCustomValidity(valid ? "" : "Give a whole number, 0 or more.");
    if (input.reportValidity()) change(input.value);
  };
  /** @type {HTMLInputElement} */
  const input = html("input", { type: "number", min: 0, inputmode: "numeric", "aria-label": label, onchange });
  input.placeholder = unbounded ? "any" : "";
  const [less, more] = [-1n, 1n].map((by) => {
    const step = button(by < 0 ? "−" : "+", `${label}: one ${by < 0 ? "less" : "more"}`, () => {
      const next = BigInt(input.defaultValue || (unbounded?.() ?? 0)) + by;
      if (next >= 0) change(String(next));
    });
    step.tabIndex = -1;
    return step;
  });
  return html("span", { class: "stepper" }, less, input, more);
}

/**
 * Show a value in the field inside `element`, leaving alone what is being typed over the same value.
 * @param {Element} element
 * @param {string} value
 */
export function showValue(element, value) {
  const input = /** @type {HTMLInputElement} */ (element.querySelector("input"));
  if (input.defaultValue !== value || document.activeElement !== input) input.value = input.defaultValue = value;
  input.style.width = input.type === "number" ? `${Math.min(Math.max(value.length, 3), 7) + 0.5}ch` : "";
}

export class EditPanel {
  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.figures = html("div", { class: "figures" });
    this.tools = Object.keys(HINTS).map((tool) => {
      const name = tool[0].toUpperCase() + tool.slice(1);
      const state = { "data-tool": tool, title: `${name} (${name[0]})`, onclick: () => editor.useTool(tool) };
      return html("button", state, html("i"), name);
    });
    this.undo = button("↶", "Undo", () => editor.travel("past", "future"));
    this.redo = button("↷", "Redo", () => editor.travel("future", "past"));
    this.inspector = html("div", { class: "inspector" });
    this.inspector.addEventListener("keyup", ({ key }) => {
      if (key === "Escape") editor.board.focus(editor.picked);
    });
    this.tasks = html("div", { class: "task-list", role: "group", "aria-label": "Tasks", tabindex: 0 });
    this.message = html("div", { class: "message", role: "status", tabindex: 0 });
    const stop = editor.host.stop ? html("button", { onclick: () => editor.host.stop?.() }, "Stop") : "";
    this.element = html(
      "div",
      { class: "desk" },
      this.figures,
      html("div", { class: "edit-tools" }, html("span", { class: "joined" }, ...this.tools), this.undo, this.redo),
      editor.board.element,
      html("div", { class: "waiting" }, "Waiting for Python…", stop),
      this.inspector,
      html("div", { class: "below" }, this.tasks, this.message),
    );
  }

  /** @param {string} text */
  say(text, bad = false) {
    say(this.message, text);
    this.message.classList.toggle("refusal", bad);
    this.message.classList.toggle("aside", text === this.editor.draft.document.description);
  }

  focusField() {
    this.inspector.querySelector("input")?.select();
    this.inspector.querySelector("input")?.focus({ preventScroll: true });
  }

  /**
   * @param {Shown} shown
   * @param {Record<string, string>} before
   */
  showFigures({ figures, exactWidth }, before) {
    const tiles = FIGURES.map(([key, symbol, name, meaning]) => {
      const [now, was] = [figures[key], before[key]];
      const by = /^\d+$/.test(now) && /^\d+$/.test(was) ? BigInt(now) - BigInt(was) : 0n;
      const value = `${symbol && `${symbol} ${key === "tw" && !exactWidth ? "≤" : "="} `}${now ?? "–"}`;
      const change = by ? html("ins", { title: `It was ${was}` }, by > 0 ? `+${by}` : `−${-by}`) : "";
      const tile = { "data-figure": key, title: `${meaning}: ${now ?? "not known"}` };
      return html("div", tile, html("b", {}, value), html("small", {}, name), change);
    });
    this.figures.replaceChildren(...tiles);
  }

  show() {
    const { tool, history, isFlow } = this.editor;
    for (const element of this.tools) set(element, { "aria-pressed": String(element.dataset.tool === tool) });
    this.tools[2].disabled = !isFlow;
    // Not `disabled`, which would take the focus away.
    set(this.undo, { "aria-disabled": !history.past.length });
    set(this.redo, { "aria-disabled": !history.future.length });
    this.showPicked();
    this.showTasks();
  }

  showPicked() {
    const { editor, inspector } = this;
    const { picked, tool, moving, isFlow } = editor;
    const edgeIn = (/** @type {Draft} */ draft) => draft.document.edges.filter((edge) => touches(edge, picked))[0];
    const names = picked.map(String).join("–");
    redraw(inspector, JSON.stringify([picked, tool, moving, isFlow]), () => {
      const remove = html("button", { class: "remove", onclick: () => editor.remove(picked) }, "Remove");
      if (picked.length > 1) {
        const capacity = stepper("Capacity", (value) => editor.edit((draft) => (edgeIn(draft).capacity = value)));
        return [
          html("b", {}, `Edge ${picked.map((id) => editor.shortName(id)).join("–")}`),
          ...(isFlow ? ["capacity", capacity] : []),
          remove,
        ];
      }
      const lead = moving === null ? "" : html("b", {}, `z${moving + 1}:`);
      if (!picked.length) return [lead, ...HINTS[tool].map((hint) => html("small", { class: "hint" }, hint))];
      if (tool !== "vertex") return [html("small", {}, `Now pick where the ${tool} from ${names} ends.`)];
      /** @type {HTMLInputElement} */
      const name = html("input", { "aria-label": "Name", autocapitalize: "off", onchange: () => this.rename(name) });
      return [html("b", {}, "Vertex"), name, remove];
    });
    if (inspector.querySelector("input"))
      showValue(inspector, picked.length > 1 ? edgeIn(editor.draft).capacity : names);
  }

  /** @param {HTMLInputElement} input */
  rename(input) {
    const { editor } = this;
    const { document } = editor.draft;
    const [[old], name] = [editor.picked, input.value.trim()];
    if (!name || document.vertices.some(({ id }) => id !== old && String(id) === name)) {
      return this.say(name ? `Another vertex is called ${name}. Choose another name.` : "A vertex needs a name.", true);
    }
    const id = idFor(document, name);
    editor.board.focus([old]);
    editor.edit((draft) => renameVertex(draft, old, id), [id]);
    editor.board.focus([id]);
  }

  showTasks() {
    const { editor } = this;
    const { tasks } = editor.draft.document;
    const listed = editor.tasks().slice(0, MOST_LISTED);
    const focused = this.tasks.contains(document.activeElement);
    const { about = "", routes } = editor.shown;
    redraw(this.tasks, `${tasks.length} ${editor.isFlow} ${about}`, () => {
      if (!editor.isFlow)
        return [html("small", {}, `${about} The labels above are a best solution. Capacities and tasks play no part.`)];
      if (!tasks.length) return [html("small", {}, "No tasks yet. A task asks for a route between two vertices.")];
      const heads = ["task", "", "demand", "profit", ""].map((head) => html("small", {}, head));
      const more = tasks.length > MOST_LISTED ? html("small", {}, `and ${tasks.length - MOST_LISTED} more`) : "";
      return [html("div", { class: "heads" }, ...heads), ...listed.map((task, z) => this.taskRow(task, z)), more];
    });
    if (focused && !this.tasks.contains(document.activeElement)) this.tasks.focus();
    const digits = Math.max(3, ...listed.flatMap(({ demand, profit }) => [demand.length, profit.length]));
    this.tasks.style.setProperty("--digits", String(Math.min(digits, 6)));
    const routed = new Map(editor.routedEdges());
    this.tasks.querySelectorAll("[data-task]").forEach(({ children }, z) => {
      const { source, target, demand, profit } = tasks[z];
      set(children[0], { title: `${tasks[z].name ?? "From"} ${source} → ${target}. ${CLICK} to pick new ends.` });
      say(children[0].children[1], ` ${editor.shortName(source)} → ${editor.shortName(target)}`);
      say(children[1], routed.has(z) ? "✓ routed" : routes ? "left out" : "");
      children[1].classList.toggle("is-routed", routed.has(z));
      showValue(children[2], demand);
      showValue(children[3], profit);
    });
  }

  /**
   * @param {Task} task
   * @param {number} z
   */
  taskRow({ name, color, ink }, z) {
    const { editor } = this;
    /** @param {"demand" | "profit"} field */
    const number = (field) =>
      stepper(`${name} ${field}`, (value) => editor.edit(({ document }) => (document.tasks[z][field] = value)));
    const tag = html("span", { class: "tag", style: `background:${color};color:${ink}` }, name);
    return html(
      "div",
      { "data-task": z, "data-key": `z${z}` },
      html("button", { class: "plain", onclick: () => editor.useTool("task", z) }, tag, html("span")),
      html("small"),
      number("demand"),
      number("profit"),
      button("✕", `Remove ${name}`, () => editor.edit(({ document }) => document.tasks.splice(z, 1))),
    );
  }
}
