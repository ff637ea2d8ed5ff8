// The dialog behind “?”: the keys and the notation.
import { html } from "./dom.js";

const KEYS = [
  ["→ ←", "step; with Shift, by node"],
  ["Home End", "first and last step"],
  ["Space", "play or pause"],
  ["↓ ↑", "select a row; Tab reaches its links"],
  ["[ ]", "go to its source, or to what it led to"],
  ["W", "go to the record that beat it"],
  ["Backspace", "back from a link"],
  ["J S R", "next join, superseding or rank"],
  ["P", "predict mode; 1–7 and Enter answer"],
  ["F T", "full screen; light or dark"],
  ["Esc", "clear the selection and the filters"],
];
const SHARED = [
  ["bag", "the vertices that separate past and future"],
  ["past", "the vertices forgotten at or below the node"],
  ["1/2", "an edge's load and its capacity"],
  ["ℓ", "the most edges that a route may have"],
  ["★", "a record that the optimum is built from"],
];
/** @type {Record<string, string[][]>} */
const NOTATION = {
  xp: [
    ["present", "an edge with exactly one end in the past"],
    ["Λ", "the tasks on each present edge: the active ones"],
    ["Θ", "the edges that each active task has used"],
    ["Ω", "profit: half of a task's for each end in the past"],
    ["jump vertex", "a bag vertex where a task is on two present edges"],
  ],
  fpt: [
    ["visible", "an edge whose ends are within ℓ of the bag"],
    ["active", "a task with both ends in the past"],
    ["Λ", "the load on each visible edge"],
    ["Ω", "the best profit with exactly those loads"],
    ["Rᵢ", "the table once i newly active tasks are decided"],
  ],
};

/** @param {string} algorithm */
export function helpDialog(algorithm) {
  /**
   * @param {string} title
   * @param {string[][]} entries
   */
  const list = (title, entries) => {
    const items = entries.flatMap(([term, meaning]) => [html("dt", {}, term), html("dd", {}, meaning)]);
    return html("div", {}, html("h2", {}, title), html("dl", {}, ...items));
  };
  /** @type {HTMLDialogElement} */
  const dialog = html(
    "dialog",
    { "aria-label": "Keys and notation" },
    html("div", { class: "lists" }, list("Keys", KEYS), list("Notation", [...NOTATION[algorithm], ...SHARED])),
    html("button", { onclick: () => dialog.close() }, "Close"),
  );
  return dialog;
}
