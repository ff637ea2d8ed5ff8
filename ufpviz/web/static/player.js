// The player: where the reader is in a scene, the ways to move, and the panels that show it.
import { questionForm } from "./ask.js";
import { html, linkHighlights, rich, say } from "./dom.js";
import { Footer } from "./footer.js";
import { GraphView } from "./graph.js";
import { helpDialog } from "./help.js";
import { onClick } from "./keys.js";
import { Model } from "./model.js";
import { SideView } from "./side.js";
import { TableView } from "./table.js";
import { Toolbar } from "./toolbar.js";
import { TreeView } from "./tree.js";

const STEP_MS = 2400;
const LONG_NARRATION = 300; // characters; more are set in smaller type

export class Player {
  grain = "phase";
  speed = 1;
  timer = 0;
  predicting = false;
  /** @type {Map<number, boolean>} Whether the first answer at each step was right. */
  score = new Map();
  /** @type {Sentence} The verdict on an answer, shown until the reader moves on. */
  verdict = "";
  /** @type {View[]} Where each link that was followed started. */
  trail = [];
  /** @type {number[]} */
  listed = [];
  /** @type {View} */
  view = { step: 0, row: null, chosen: false, filter: {}, sort: null, question: null };

  /**
   * @param {Scene} scene
   * @param {(view: View) => void} report Told of every change.
   */
  constructor(scene, report) {
    this.report = report;
    this.scene = scene;
    this.model = new Model(scene);
    this.graph = new GraphView(scene.graph);
    this.tree = new TreeView(scene.tree);
    this.side = new SideView(scene);
    this.table = new TableView(this.model);
    this.footer = new Footer(scene, (change) => this.filterBy(change));
    /** @type {Toolbar} */
    this.toolbar = new Toolbar(this);
    this.help = helpDialog(scene.algorithm);
    this.caption = html("h2");
    this.status = html("h2");
    this.narration = html("div", { class: "narration", role: "status", "aria-live": "polite", tabindex: 0 });
    this.root = html(
      "main",
      { class: `ufpviz-player ${scene.algorithm}`, tabindex: 0, "aria-label": scene.title },
      html("h1", { class: "unseen" }, scene.title),
      this.toolbar.element,
      html(
        "div",
        { class: "panels" },
        html("section", {}, this.caption, this.graph.element, this.toolbar.back),
        html("section", {}, this.status, this.tree.element),
        this.side.element,
      ),
      this.narration,
      this.table.element,
      this.footer.element,
      this.help,
    );
    this.root.addEventListener("click", (event) => onClick(this, event));
    linkHighlights(this.root);
  }

  /** @param {Scene} scene Another run, which takes this one's place and the reader's settings. */
  replacedBy(scene) {
    const { grain, speed, predicting } = this;
    const next = Object.assign(new Player(scene, this.report), { grain, speed, predicting });
    this.pause();
    this.root.replaceWith(next.root);
    return next;
  }

  /**
   * Show a step afresh.
   * @param {number} number
   * @param {Partial<View>} changes
   */
  go(number, changes = {}) {
    const step = Math.min(Math.max(Math.trunc(number) || 0, 0), this.scene.steps.length - 1);
    const row = this.scene.steps[step].select;
    this.update({ step, row, chosen: false, filter: {}, sort: null, question: null, ...changes });
  }

  /** @param {Partial<View>} changes */
  update(changes, verdict = "") {
    this.view = { ...this.view, ...changes };
    this.verdict = verdict;
    this.render();
  }

  /** @param {number} by 1 or -1 */
  move(by, grain = this.grain) {
    const { steps } = this.scene;
    const { step: at, row, chosen, question } = this.view;
    if (by > 0 && (question || this.verdict)) return this.go(at);
    const position = (chosen && row !== null ? this.listed.indexOf(row) : -1) + by;
    if (grain === "candidate" && this.hasCandidates(at) && position >= -1 && position < this.listed.length) {
      return position < 0 ? this.go(at) : this.select(this.listed[position]);
    }
    let next = at + by;
    while (grain === "node" && steps[next] && !steps[next].endsNode) next += by;
    if (!steps[next]) return;
    const asked = this.predicting && by > 0 && steps[next].question;
    if (asked) this.pause();
    this.go(next, asked ? { question: asked, row: asked.rows[0] ?? null } : {});
    if (grain === "candidate" && by < 0 && this.hasCandidates(next)) this.select(this.listed[this.listed.length - 1]);
  }

  /** @param {number} at */
  hasCandidates(at) {
    return this.scene.steps[at].now.length > 0;
  }

  /**
   * @param {Step} step
   * @param {string} what
   */
  shows(step, what) {
    if (what === "superseding")
      return step.kind === "supersede" && "superseded" in (this.scene.sheets[step.sheet].drops ?? {});
    if (what === "rank") return step.options !== undefined;
    if (step.node === null || this.scene.tree.nodes[step.node].kind !== what) return false;
    return step === this.scene.steps.find(({ node }) => node === step.node);
  }

  /** @param {string} what The next join, superseding or rank; after the last comes the first. */
  jump(what) {
    const found = this.scene.steps.flatMap((step, i) => (this.shows(step, what) ? [i] : []));
    if (found.length) this.go(found.find((i) => i > this.view.step) ?? found[0]);
  }

  /** @param {number} row */
  select(row) {
    this.update(this.view.question ? { row } : { row, chosen: true });
  }

  /** @param {number} by */
  moveSelection(by) {
    const at = this.view.row === null ? -1 : this.listed.indexOf(this.view.row);
    if (this.listed.length) this.select(this.listed[Math.min(Math.max(at + by, 0), this.listed.length - 1)]);
  }

  /** @param {View["filter"]} change */
  filterBy(change) {
    const filter = { ...this.view.filter, ...change };
    const { later, sheet } = this.scene.steps[this.view.step];
    // A fate that is still open here is shown at the step that settles it.
    const open = later.length && filter.fate && [...later, "kept", "star"].includes(filter.fate);
    const step = open ? this.model.stepOf(sheet, filter.fate) : this.view.step;
    const row = this.model.listed({ ...this.view, step, filter })[0] ?? null;
    this.update({ step, filter, row, chosen: row !== null });
  }

  /** @param {number} column Up, then down, then as built. */
  sortBy(column) {
    const sign = this.view.sort?.column === column ? this.view.sort.sign : 0;
    const sort = sign < 0 ? null : { column, sign: sign ? -1 : 1 };
    const row = this.model.listed({ ...this.view, sort })[0] ?? null;
    this.update({ sort, row, chosen: row !== null });
  }

  /**
   * Follow a link to a row, in this table or in another.
   * @param {number | null | undefined} row
   * @param {View["filter"]} filter
   */
  openRow(row, filter = {}) {
    if (row === null || row === undefined) return;
    const { sheet, reason } = this.scene.rows[row];
    const here = this.model.listed({ ...this.view, filter, question: null }).includes(row);
    const step = here ? this.view.step : this.model.stepOf(sheet, reason);
    if (step < 0) return this.update({}, "That table is not among the steps that were saved.");
    this.trail.push(this.view);
    this.go(step, { row, chosen: true, filter });
  }

  /** @param {number | null} source */
  openHeirs(source) {
    const heirs = this.model.heirs.get(source ?? -1) ?? [];
    this.openRow(heirs.find((id) => this.scene.rows[id].star) ?? heirs[0], { source: source ?? -1 });
  }

  /** @param {number} node */
  openNode(node) {
    const step = this.scene.steps.findLastIndex((step) => step.node === node && !step.walked);
    if (step >= 0) this.go(step);
  }

  /** @param {number} sheet */
  openSheet(sheet) {
    if (this.model.stepOf(sheet) >= 0) this.go(this.model.stepOf(sheet));
  }

  goBack() {
    const view = this.trail.pop();
    if (view) this.update(view);
  }

  /** @param {string} grain */
  setGrain(grain) {
    this.grain = grain;
    this.render();
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.speed = speed;
    if (this.timer) this.resume();
  }

  togglePlay() {
    if (this.timer) this.pause();
    else {
      this.resume();
      if (this.view.step === this.scene.steps.length - 1) this.go(0);
      else this.move(1);
    }
    this.toolbar.show();
  }

  resume() {
    this.pause();
    this.timer = window.setInterval(() => this.move(1), STEP_MS / this.speed);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
  }

  togglePredict() {
    this.predicting = !this.predicting;
    // Questions are about phases, so stepping by node would pass most of them.
    if (this.predicting) this.grain = "phase";
    this.go(this.view.step);
  }

  /**
   * @param {boolean} right
   * @param {Sentence} reason
   */
  answer(right, reason) {
    const { question, step } = this.view;
    if (!this.score.has(step)) this.score.set(step, right);
    const row = question?.rows[0] ?? this.scene.steps[step].select;
    this.update({ question: null, row }, `{b|${right ? "✓ Right." : "✕ Not quite."}} ${reason}`);
  }

  toggleTheme() {
    const { dataset } = document.documentElement;
    dataset.theme = dataset.theme === "dark" ? "light" : "dark";
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else if (document.fullscreenEnabled) document.documentElement.requestFullscreen();
  }

  render() {
    const { view, scene } = this;
    const step = scene.steps[view.step];
    const row = view.row === null ? null : scene.rows[view.row];
    const focused = document.activeElement;
    if (view.step === scene.steps.length - 1) this.pause();
    this.listed = this.model.listed(view);
    const marks = this.model.marks(view);
    this.graph.show(marks);
    this.tree.show(step.node);
    this.side.show(view, marks);
    this.table.show(view, this.listed);
    this.footer.show(view, this.listed);
    this.toolbar.show();
    this.narration.replaceChildren(...this.narrate(step, row));
    this.narration.classList.toggle("long", (this.narration.textContent ?? "").length > LONG_NARRATION);
    const drawn = row && step.node !== null && (view.question?.rows[0] === view.row ? "the one in question" : row.name);
    const shown = (!view.chosen && step.shows) || drawn;
    say(this.caption, `${shown ? `Graph, with ${shown}` : "Graph"} · load/capacity · ${scene.graph.bound}`);
    const node = step.node === null ? null : scene.tree.nodes[step.node];
    say(this.status, node ? `${node.name} of ${scene.tree.nodes.length} · ${node.kind}` : "Decomposition");
    this.root.dataset.step = String(view.step);
    this.table.follow();
    this.tree.follow(step.node);
    if (focused && (!focused.isConnected || /** @type {HTMLElement} */ (focused).hidden)) {
      // The control that had the focus was redrawn: hand it to its successor.
      const heir = this.root.querySelector(`[data-focus="${focused.getAttribute("data-focus")}"]`) ?? this.root;
      /** @type {HTMLElement} */ (heir).focus({ preventScroll: true });
    }
    this.report(view);
  }

  /**
   * @param {Step} step
   * @param {Row | null} row
   */
  narrate(step, row) {
    const { graph } = this.scene;
    if (this.view.question) return questionForm(graph, this.view.question, (right, why) => this.answer(right, why));
    if (this.verdict) {
      const next = html("button", { class: "submit", onclick: () => this.move(1) }, "Continue");
      return [...rich(graph, this.verdict), " ", next];
    }
    if (!row || !this.view.chosen) return rich(graph, (this.grain === "node" && step.summary) || step.say);
    if (step.node === null) return rich(graph, row.what);
    const dropped = row.reason && !step.later.includes(row.reason);
    const star = row.star ? " ★ The optimum is built from it." : "";
    return rich(graph, `{b|${dropped ? "Dropped" : row.name}:} ${dropped ? row.why : ""} ${row.what}${star}`);
  }
}
