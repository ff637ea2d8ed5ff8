// The controls, and the timeline whose bars are the sizes of the tables.
import { button, dropdown, html, say, set, svg } from "./dom.js";

const ICONS = {
  first: "M2 3h2v10H2zM14 3v10L5 8z",
  back: "M12 3v10L3 8z",
  on: "M4 3v10l9-5z",
  last: "M12 3h2v10h-2zM2 3v10l9-5z",
  theme: "M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1zm0 1.5a5.5 5.5 0 0 1 0 11z",
  full: "M2 2h5v2H4v3H2zM14 2v5h-2V4H9V2zM2 14V9h2v3h3v2zM14 14H9v-2h3V9h2z",
};

/** @param {keyof typeof ICONS} name */
function icon(name) {
  return svg("svg", { viewBox: "0 0 16 16", class: "icon" }, svg("path", { d: ICONS[name], "fill-rule": "evenodd" }));
}

export class Toolbar {
  /** @param {import("./player.js").Player} player */
  constructor(player) {
    const { steps, algorithm } = player.scene;
    this.player = player;
    this.play = html("button", { class: "play", onclick: () => player.togglePlay() });
    this.predict = html("button", { title: "Ask before each step (P)", onclick: () => player.togglePredict() });
    this.back = button("↩ Back", "Back from a link (Backspace)", () => player.goBack());
    const grains = ["phase", "node", "candidate"].map((grain) => [grain, `by ${grain}`]);
    this.grain = dropdown("Size of a step", grains, (grain) => player.setGrain(grain));
    const speeds = ["1", "0.5", "2", "4"].map((speed) => [speed, `${speed.replace("0.5", "½")}×`]);
    const jumps = ["join", algorithm === "xp" ? "superseding" : "rank"].map((what) => {
      const jump = button(`↷ ${what}`, `Next ${what} (${what[0].toUpperCase()})`, () => player.jump(what));
      jump.disabled = !steps.some((step) => player.shows(step, what));
      return jump;
    });
    const range = { type: "range", min: 0, max: steps.length - 1, "aria-label": "Step" };
    /** @type {HTMLInputElement} */
    this.slider = html("input", { ...range, oninput: () => player.go(this.slider.valueAsNumber) });
    this.bars = this.makeBars();
    this.cursor = svg("rect", { class: "cursor", y: 28.5, width: 1, height: 3.5 });
    const box = { viewBox: `0 0 ${steps.length} 32`, preserveAspectRatio: "none", "aria-hidden": "true" };
    const chart = svg("svg", box, ...this.bars.map(({ rect }) => rect), this.cursor);
    this.element = html(
      "div",
      { class: "toolbar" },
      button(icon("first"), "First step (Home)", () => player.go(0)),
      button(icon("back"), "Previous step (←)", () => player.move(-1)),
      this.play,
      button(icon("on"), "Next step (→)", () => player.move(1)),
      button(icon("last"), "Last step (End)", () => player.go(steps.length - 1)),
      this.grain,
      dropdown("Speed", speeds, (speed) => player.setSpeed(Number(speed))),
      html("div", { class: "timeline" }, chart, this.slider),
      ...jumps,
      this.predict,
      button(icon("theme"), "Light or dark (T)", () => player.toggleTheme()),
      button(icon("full"), "Full screen (F)", () => player.toggleFullScreen()),
      button("?", "Keys and notation (?)", () => player.help.showModal()),
    );
  }

  /** One bar for each node's run of steps, and low ones for the start, the walk back and the finish. */
  makeBars() {
    const { steps, tree } = this.player.scene;
    /** @type {{first: number, last: number, size: number}[]} */
    const runs = [];
    /** @param {Step} step */
    const owner = (step) => (step.node === null || step.walked ? step.kind : step.node);
    steps.forEach((step, i) => {
      const node = owner(step);
      if (i && node === owner(steps[i - 1])) runs[runs.length - 1].last = i;
      else runs.push({ first: i, last: i, size: typeof node === "number" ? (tree.nodes[node].size ?? 0) : 0 });
    });
    const largest = runs.reduce((most, { size }) => Math.max(most, size), 1);
    return runs.map(({ first, last, size }) => {
      const height = 3 + 23 * Math.sqrt(size / largest);
      return {
        first,
        last,
        rect: svg("rect", { x: first + 0.12, y: 27 - height, width: last - first + 0.76, height }),
      };
    });
  }

  show() {
    const { view, scene, timer, predicting, score, trail } = this.player;
    say(this.play, timer ? "Pause" : "Play");
    say(
      this.predict,
      predicting && score.size ? `${[...score.values()].filter(Boolean).length} of ${score.size}` : "Predict",
    );
    set(this.predict, { "aria-pressed": String(predicting) });
    if (this.grain.value !== this.player.grain) this.grain.value = this.player.grain;
    set(this.back, { hidden: !trail.length });
    this.slider.value = String(view.step);
    this.slider.title = `Step ${view.step} of ${scene.steps.length - 1}. Bars are the sizes of the tables.`;
    this.cursor.setAttribute("x", String(view.step));
    for (const { first, last, rect } of this.bars) {
      rect.classList.toggle("past", last < view.step);
      rect.classList.toggle("bag", first <= view.step && view.step <= last);
    }
  }
}
