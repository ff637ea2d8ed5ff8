// The player beside the board, in a frame of its own. It follows each edit and keeps its place.
import { html, set } from "../dom.js";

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
  return likeness.reduce((best, value, i) => (value > likeness[best] ? i : best), 0);
}

export class Follower {
  step = 0;
  /** Until the player gets to the step that it was sent to, what it says is out of date. */
  isBehind = true;
  /** @type {Scene | undefined} */
  scene;

  /**
   * @param {string} page
   * @param {(row: number | null) => void} moved
   */
  constructor(page, moved) {
    this.frame = html("iframe", { title: "The player", allow: "fullscreen", srcdoc: page });
    this.element = html("div", { class: "follower" }, this.frame, html("p", {}, "There is no run to watch."));
    addEventListener("message", ({ source, data }) => {
      if (source !== this.frame.contentWindow) return;
      if (data.ready) return this.start();
      if ((this.isBehind && data.step !== this.step) || !this.scene?.steps[data.step]) return;
      this.isBehind = false;
      this.step = data.step;
      moved(data.row);
    });
  }

  /** The player starts in the editor's theme, and its switch then serves both. */
  start() {
    if (this.scene) this.show(this.scene, this.step);
    const [own, players] = [document, this.frame.contentDocument].map((page) => page?.documentElement);
    if (!own || !players) return;
    players.dataset.theme = own.dataset.theme;
    const follow = () => set(own, { "data-theme": players.dataset.theme });
    new MutationObserver(follow).observe(players, { attributes: true });
  }

  /** @param {Scene} scene @param {number} [step] */
  show(scene, step) {
    const place = step ?? (this.scene ? samePlace(this.scene, this.step, scene) : 0);
    this.scene = scene;
    this.send(Math.min(place, scene.steps.length - 1), scene);
  }

  /** @param {number} step */
  goTo(step) {
    if (step !== this.step && this.scene?.steps[step]) this.send(step);
  }

  /** @param {number} step @param {Scene} [scene] */
  send(step, scene) {
    this.step = step;
    this.isBehind = true;
    this.frame.contentWindow?.postMessage({ scene, goTo: step }, "*");
  }
}
