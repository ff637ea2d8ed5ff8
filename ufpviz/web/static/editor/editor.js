// The editor: a draft with its history, the talk with Python, and the player that follows.
import { adoptTheme, html, linkHighlights, set } from "../dom.js";
import { download, EditBar } from "./bar.js";
import { DrawingBoard } from "./canvas.js";
import { addEdge, pinPlaces, removePicked, touches } from "./edits.js";
import { Follower } from "./follower.js";
import { EditPanel } from "./panel.js";

/** @type {Record<string, string>} */
const TOOL_KEYS = { v: "vertex", e: "edge", t: "task" };
const SLOW_MS = 600; // a quicker answer shows no sign of waiting
const BLANK = { max_length: null, vertices: [], edges: [], tasks: [] };

/** @param {EditorRequest | null} request Whether it brings another instance, and so does not need this one. */
function startsAfresh(request) {
  return (request?.example ?? request?.document ?? request?.upload?.capacity) !== undefined;
}

export class Editor {
  tool = "vertex";
  /** @type {Picked} */
  picked = [];
  /** @type {number | null} The task that is to get new ends. */
  moving = null;
  /** @type {{request: EditorRequest, step?: number}[]} The first is with Python. */
  queue = [];
  /** @type {Map<Id, string>} */
  shortNames = new Map();
  /** @type {Map<Id, number>} */
  numbers = new Map();

  /**
   * @param {First} first
   * @param {Host} host
   */
  constructor(first, host) {
    this.first = first;
    this.host = host;
    this.history = host.history ?? { past: [], future: [] };
    this.shown = /** @type {Shown} */ (first.answer);
    /** @type {Draft} */
    this.draft = { document: this.shown.document, places: [] };
    this.board = new DrawingBoard(this);
    this.panel = new EditPanel(this);
    this.bar = new EditBar(this);
    this.player = new Follower(first.player, (row) => this.report(row));
    const heading = html("h1", { class: "unseen" }, "Draw an instance and watch it run");
    const parts = [heading, this.bar.element, this.panel.element, this.player.element];
    this.root = html("div", { class: "ufpviz-editor", role: "main" }, ...parts);
    linkHighlights(this.panel.element);
    this.bar.showView("Edit");
    document.body.append(this.root);
    addEventListener("keydown", (event) => this.key(event));
    this.adopt(this.shown, {}, first.step);
  }

  get isFlow() {
    return ["xp", "fpt"].includes(this.draft.document.program);
  }

  /** @param {Id} id */
  numberOf(id) {
    return this.numbers.get(id) ?? -1;
  }

  /** @param {Id} id */
  shortName(id) {
    return this.shortNames.get(id) ?? [...String(id)].slice(0, 3).join("");
  }

  /** @returns {Task[]} */
  tasks() {
    return (this.isFlow ? this.draft.document.tasks : []).map(({ source, target, demand, profit }, z) => {
      const [color, ink, dashes] = this.first.looks[z % this.first.looks.length];
      /** @type {[number, number]} */
      const ends = [this.numberOf(source), this.numberOf(target)];
      return { name: `z${z + 1}`, title: "", ends, demand, profit, color, ink, dashes };
    });
  }

  /** @returns {[task: number, edges: number[]][]} The last optimum, less the routes that an edit has cut since. */
  routedEdges() {
    const { tasks, edges } = this.draft.document;
    return (this.isFlow ? (this.shown.routes ?? []) : []).flatMap(([z, route]) => {
      const path = route.slice(1).map((id, i) => edges.findIndex((edge) => touches(edge, [route[i], id])));
      const holds = tasks[z] && touches(tasks[z], [route[0], route[path.length]]) && !path.includes(-1);
      return holds ? [[z, path]] : [];
    });
  }

  /** @returns {[vertex: number, label: number][]} The last optimum of a program other than the paper's. */
  labels() {
    const names = this.shown.scene?.graph.labels.map(({ name }) => name) ?? [];
    const kept = (this.isFlow ? [] : (this.shown.labels ?? [])).filter(([id]) => this.numbers.has(id));
    return kept.map(([id, label]) => [this.numberOf(id), names.indexOf(label)]);
  }

  /** @param {string} tool @param {number | null} moving */
  useTool(tool, moving = null) {
    this.tool = tool;
    this.moving = moving;
    this.pick([]);
  }

  /** @param {Picked} picked */
  pick(picked) {
    this.picked = picked;
    this.render();
  }

  /** @param {Id} source @param {Id} target */
  connect(source, target) {
    const ends = [source, target];
    const { moving } = this;
    if (moving !== null) this.edit(({ document }) => Object.assign(document.tasks[moving], { source, target }), []);
    else if (this.tool === "task") {
      this.edit(({ document }) => document.tasks.push({ source, target, demand: "1", profit: "1" }), []);
      this.panel.tasks.scrollTop = this.panel.tasks.scrollHeight;
    } else if (this.draft.document.edges.some((edge) => touches(edge, ends))) this.pick(ends);
    else this.edit((draft) => addEdge(draft, source, target), ends);
  }

  /** @param {Picked} picked */
  remove(picked) {
    if (!picked.length) return;
    this.edit((draft) => removePicked(draft, picked), []);
    this.board.focus([]);
  }

  clear() {
    this.tool = "vertex";
    const { program } = this.draft.document;
    this.edit((draft) => Object.assign(draft, { document: { ...BLANK, program }, places: [] }));
  }

  /** @param {(draft: Draft) => unknown} change */
  edit(change, picked = this.picked) {
    const draft = structuredClone(this.draft);
    change(draft);
    if (draft.document.vertices.some(({ x }) => x === undefined)) pinPlaces(draft);
    this.remember();
    this.picked = picked;
    this.propose(draft);
  }

  remember() {
    this.history.past.push(this.draft);
    this.history.future.length = 0;
  }

  /** @param {"past" | "future"} from @param {"past" | "future"} to */
  travel(from, to) {
    const draft = this.history[from].pop();
    if (!draft) return;
    this.history[to].push(this.draft);
    this.propose(draft);
  }

  /** @param {Draft} draft Show it, and have it run. Edits that come faster than the answers share one run. */
  propose(draft) {
    this.draft = draft;
    this.moving = null;
    this.bar.example.value = "";
    this.queue = this.queue.filter(({ request }, i) => i === 0 || request.save);
    this.request({});
    this.render();
  }

  /**
   * Python gets one request at a time, each with the draft as it is by then.
   * @param {EditorRequest} request
   * @param {number} [step]
   */
  async request(request, step) {
    set(this.root, { "data-busy": true, "data-profit": undefined });
    if (this.queue.push({ request, step }) > 1) return;
    const slow = setTimeout(() => set(this.root, { "data-slow": true }), SLOW_MS);
    for (; this.queue.length; this.queue.shift()) {
      const [{ request, step }, { draft }] = [this.queue[0], this];
      const { program } = draft.document;
      const document = startsAfresh(request) ? { ...BLANK, program } : draft.document;
      const answer = await this.host.ask({ document, ...request }).catch((error) => ({ error: error.message }));
      // An answer about an older draft is of no use, and the newer one is in the queue.
      if (draft === this.draft || request.save) this.take(answer, request, step);
    }
    clearTimeout(slow);
    set(this.root, { "data-busy": false, "data-slow": false, "data-profit": this.shown.figures.optimum });
  }

  /**
   * @param {Answer} answer
   * @param {EditorRequest | null} request With null, Python changed the instance itself.
   * @param {number} [step]
   */
  take(answer, request, step) {
    const isEdit = request !== null && !Object.keys(request).length;
    if (answer.document) {
      const shown = /** @type {Shown} */ (answer);
      if (!isEdit) this.remember();
      const isOther = startsAfresh(request) || request?.shrink;
      return isOther ? this.adopt(shown, {}, step ?? 0) : this.adopt(shown, this.shown.figures);
    }
    // The edit stays, to be changed or undone, but the last run is not its own.
    if (isEdit) this.adopt({ document: this.draft.document, note: "", figures: {}, exactWidth: true }, {});
    if (answer.file) download(answer.file);
    this.panel.say(answer.error ?? answer.note ?? `Downloaded ${answer.file?.name}.`, Boolean(answer.error));
  }

  /**
   * @param {Shown} shown
   * @param {Record<string, string>} before The figures to compare with.
   * @param {number} [step]
   */
  adopt(shown, before, step) {
    const { document, scene } = shown;
    const graph = scene?.graph ?? shown.graph;
    let { places } = this.draft;
    const where = (/** @type {InstanceFile} */ { vertices }) =>
      JSON.stringify(vertices.map(({ id, x, y }) => [id, x, y]));
    if (graph && (!places.length || where(document) !== where(this.draft.document))) {
      places = graph.vertices.map(({ x, y }) => ({ x: x / graph.width, y: y / graph.height }));
    }
    if (graph) this.shortNames = new Map(document.vertices.map(({ id }, v) => [id, graph.vertices[v].short]));
    const comparable = shown.about === this.shown.about && document.vertices.length > 0;
    this.shown = shown;
    this.draft = { document, places };
    if (!document.tasks[this.moving ?? 0]) this.moving = null;
    if (scene) this.player.show(scene, step);
    set(this.root, { "data-profit": shown.figures.optimum, "data-unwatched": !scene });
    const isExample = shown.note === document.description && this.first.examples.includes(document.name ?? "");
    this.bar.example.value = (isExample && document.name) || "";
    this.panel.showFigures(shown, comparable ? before : {});
    this.panel.say(shown.note, !scene);
    this.render();
    this.report(null);
  }

  /** @param {number | null} row */
  report(row) {
    this.host.changed?.({ document: this.draft.document, step: this.player.step, row });
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const key = event.key.toLowerCase();
    if (/** @type {Element} */ (event.target).closest("dialog, input:not([type=number])")) return;
    if (event.ctrlKey || event.metaKey) {
      if (key === "y" || (key === "z" && event.shiftKey)) this.travel("future", "past");
      else if (key === "z") this.travel("past", "future");
      else return;
      event.preventDefault();
    } else if (event.altKey || /** @type {Element} */ (event.target).closest("input, select")) return;
    else if (key === "escape") this.useTool(this.tool);
    else if (TOOL_KEYS[key]) this.useTool(TOOL_KEYS[key]);
    else if (/^\d$/.test(key) && this.picked.length > 1) this.panel.focusField();
  }

  render() {
    const { vertices, edges } = this.draft.document;
    this.numbers = new Map(vertices.map(({ id }, v) => [id, v]));
    const exists =
      this.picked.length > 1 ? edges.some((edge) => touches(edge, this.picked)) : this.numbers.has(this.picked[0]);
    if (!exists) this.picked = [];
    if (this.tool === "task" && !this.isFlow) this.tool = "vertex";
    this.root.dataset.tool = this.tool;
    this.bar.show();
    this.panel.show();
    this.board.show();
  }
}

/**
 * Put the editor on the page.
 * @param {First} first
 * @param {Host} host
 */
export function startEditor(first, host) {
  adoptTheme();
  const editor = new Editor(first, host);
  return {
    /** @param {InstanceFile | string} document An instance file's data or text. Python checks it. @param {number} step */
    open: (document, step = 0) => editor.request({ document }, step),
    /** @param {string} name @param {number} step */
    openExample: (name, step = 0) => editor.request({ example: name }, step),
    /** @param {string} message */
    say: (message, bad = false) => editor.panel.say(message, bad),
    /** @param {Answer} answer One that was not asked for. An edit on its way will replace it in Python too. */
    show: (answer) => editor.queue.some(({ request }) => !request.save) || editor.take(answer, null),
    /** @param {number} step */
    goTo: (step) => editor.player.goTo(step),
  };
}
