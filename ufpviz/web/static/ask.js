// Predict mode: one question, and the verdict on the reader's answer.
import { html, rich } from "./dom.js";

/**
 * @param {Graph} graph
 * @param {Question} question
 * @param {(right: boolean, reason: Sentence) => void} answered
 */
export function questionForm(graph, { prompt, many, options }, answered) {
  /** @type {Set<number>} */
  const picked = new Set();
  const check = () => {
    const mistakes = options.filter(({ right }, i) => (many ? right !== picked.has(i) : !right && picked.has(i)));
    const correct = options.filter(({ right }) => right);
    const reasons = (mistakes.length ? mistakes : correct).map(({ why }) => why).join(" ");
    const answer = correct.map(({ text }) => text).join(", ") || "none of them";
    answered(!mistakes.length, `${mistakes.length || !reasons ? `The answer: ${answer}. ` : ""}${reasons}`);
  };
  const buttons = options.map(({ text }, i) => {
    const onclick = () => {
      if (!picked.delete(i)) picked.add(i);
      if (many) choice.setAttribute("aria-pressed", String(picked.has(i)));
      else check();
    };
    const state = { class: "choice", "aria-pressed": many && "false", title: `Key ${i + 1}`, onclick };
    /** @type {HTMLElement} */
    const choice = html("button", state, ...rich(graph, text));
    return choice;
  });
  const submit = many ? [html("button", { class: "submit", onclick: check }, "Check")] : [];
  return [
    html("div", {}, html("b", {}, "Predict: "), prompt, many ? " Pick all that apply." : ""),
    html("div", { class: "choices" }, ...buttons, ...submit),
  ];
}
