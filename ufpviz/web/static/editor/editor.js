// The editor: a draft with its history, the talk with Python, and the player that follows.
import { adoptTheme, html, set } from "../dom.js";
import { download, EditBar } from "./bar.js";
import { DrawingBoard } from "./canvas.js";
import { pinPlaces, removePicked, touches } from "./edits.js";
import { EditPanel } from "./panel.js";

/** @type {Record<string, string>} */
const TOOL_KEYS = { v: "vertex", e: "edge", t: "task" };

/**
 * The step of `scene` that is most like step `at` of `old`: the same work at the same bag, if there is one.
 * @param {Scene} old
 * @param {number} at
 * @param {Scene} scene
 */
function samePlace(old, at, scene) {
  /** @param {Scene} scene @param {Step} step */
  const where = ({ tree, graph }, { node }) =>
    node === null ? "" : `${tree.nodes[node].kind} ${tree.nodes[node].bag.map((v) => graph.vertices[v].name).sort()}`;
  const [kind, place] = [old.steps[at].kind, where(old, old.steps[at])];
  const likeness = scene.steps.map((step, i) => {
    const apart = Math.abs(i / scene.steps.length - at / old.steps.length);
    return 2 * Number(where(scene, step) === place) + Number(step.kind === kind) - apart;
  });
  return likeness.indexOf(Math.max(...likeness));
}

export class Editor {
  tool = "vertex";
  /** @type {Picked} */
  picked = [];
  step = 0;
  playerIsReady = false;
  /** @type {{request: EditorRequest, step?: number}[]} The first is with Python. */
  queue = [];
  /** @type {Map<Id, string>} */
  shortNames = new Map();
  /** @type {Map<Id, number>} */
  numbers = new Map();
  /** @type {Scene | undefined} The one in the player. */
  scene;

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
    this.frame = html("iframe", { title: "The player", allow: "fullscreen", srcdoc: first.player });
    const stage = html("div", { class: "stage" }, this.frame, html("p", {}, "There is no run to watch."));
    const heading = html("h1", { class: "unseen" }, "Draw an instance and watch it run");
    this.root = html("div", { class: "ufpviz-editor" }, heading, this.bar.element, this.panel.element, stage);
    this.bar.showView("Edit");
    document.body.append(this.root);
    addEventListener("message", (event) => this.hear(event));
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

  /** @returns {Task[]} What is tagged on the board: the tasks, or else the labels of an optimum. */
  tagged() {
    const blank = { title: "", demand: "0", profit: "0", dashes: [] };
    if (!this.isFlow) {
      return (this.shown.scene?.graph.labels ?? []).map((tag) => {
        const labelled = (this.shown.labels ?? []).filter(([, label]) => label === tag.name);
        return { ...blank, ...tag, ends: labelled.map(([id]) => this.numberOf(id)) };
      });
    }
    return this.draft.document.tasks.map(({ source, target, demand }, z) => {
      const [color, ink, dashes] = this.first.looks[z % this.first.looks.length];
      return {
        ...blank,
        name: `z${z + 1}`,
        ends: [this.numberOf(source), this.numberOf(target)],
        demand,
        color,
        ink,
        dashes,
      };
    });
  }

  /** The last optimum's routes, but for those that an edit has cut since. */
  routes() {
    const { tasks, edges } = this.draft.document;
    return (this.isFlow ? (this.shown.routes ?? []) : []).filter(
      ([z, route]) =>
        tasks[z] &&
        touches(tasks[z], [route[0], route[route.length - 1]]) &&
        route.slice(1).every((id, i) => edges.some((edge) => touches(edge, [route[i], id]))),
    );
  }

  /** @param {string} tool */
  useTool(tool) {
    this.tool = tool;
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
    if (this.tool === "task") {
      this.edit(({ document }) => document.tasks.push({ source, target, demand: "1", profit: "1" }), []);
      this.panel.tasks.scrollTop = this.panel.tasks.scrollHeight;
    } else if (this.draft.document.edges.some((edge) => touches(edge, ends))) this.pick(ends);
    else this.edit(({ document }) => document.edges.push({ source, target, capacity: "1" }), ends);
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
    this.edit((draft) =>
      Object.assign(draft, { document: { program, max_length: null, vertices: [], edges: [], tasks: [] }, places: [] }),
    );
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
    this.bar.example.value = "";
    const last = this.queue.length > 1 && this.queue[this.queue.length - 1];
    if (!last || Object.keys(last.request).length) this.request({});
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
    for (; this.queue.length; this.queue.shift()) {
      const [{ request, step }, { draft }] = [this.queue[0], this];
      const answer = await this.host
        .ask({ document: draft.document, ...request })
        .catch((error) => ({ error: error.message }));
      // An answer about an older draft is of no use, and the newer one is in the queue.
      if (draft === this.draft || request.save) this.take(answer, request, step);
    }
    set(this.root, { "data-busy": false, "data-profit": this.shown.figures.optimum });
  }

  /**
   * @param {Answer} answer
   * @param {EditorRequest | null} request With null, Python changed the instance itself.
   * @param {number} [step]
   */
  take(answer, request, step) {
    const isEdit = request !== null && !Object.keys(request).length;
    if (answer.document) {
      const afresh = request?.example || request?.document || request?.upload?.capacity !== undefined;
      if (!isEdit) this.remember();
      return this.adopt(
        /** @type {Shown} */ (answer),
        afresh ? {} : this.shown.figures,
        step ?? (afresh ? 0 : undefined),
      );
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
    const sameGoal =
      Boolean(shown.labels) === Boolean(this.shown.labels) &&
      (!shown.labels || document.program === this.shown.document.program);
    this.shown = shown;
    this.draft = { document, places };
    if (scene) {
      const last = scene.steps.length - 1;
      this.step = Math.min(step ?? (this.scene ? samePlace(this.scene, this.step, scene) : 0), last);
      this.scene = scene;
      this.frame.contentWindow?.postMessage({ scene, goTo: this.step }, "*");
    }
    set(this.root, { "data-profit": shown.figures.optimum, "data-unwatched": !scene });
    this.panel.showFigures(shown, sameGoal ? before : {});
    this.panel.say(shown.note, !scene);
    this.render();
    this.host.changed?.({ document, step: this.step, row: null });
  }

  /** @param {MessageEvent} event From the player. */
  hear({ source, data }) {
    if (source !== this.frame.contentWindow) return;
    if (data.ready) {
      this.playerIsReady = true;
      this.frame.contentWindow?.postMessage({ scene: this.scene, goTo: this.step }, "*");
      return this.shareTheme();
    }
    if (!this.playerIsReady || !this.scene?.steps[data.step]) return;
    this.step = data.step;
    this.host.changed?.({ document: this.draft.document, ...data });
  }

  /** The player starts in the editor's theme, and its switch then serves both. */
  shareTheme() {
    const [own, players] = [document, this.frame.contentDocument].map((page) => page?.documentElement);
    if (!own || !players) return;
    players.dataset.theme = own.dataset.theme;
    new MutationObserver(() => set(own, { "data-theme": players.dataset.theme })).observe(players, {
      attributes: true,
    });
  }

  /** @param {number} step */
  goTo(step) {
    if (step === this.step || !this.scene?.steps[step]) return;
    this.step = step;
    this.frame.contentWindow?.postMessage({ goTo: step }, "*");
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
    else if (key === "escape") this.pick([]);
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
    goTo: (step) => editor.goTo(step),
  };
}
