// A lesson's coding exercises: edited in the page, kept in the browser, and checked by Python.
import { html, say, set } from "../dom.js";
import { Python } from "./python.js";

const INDENT = "    ";

/**
 * Tab, Shift+Tab and Enter as in a code editor. `insertText` keeps the browser's undo.
 * @param {HTMLTextAreaElement} code
 * @param {KeyboardEvent} event
 */
function indent(code, event) {
  const { value, selectionStart: start, selectionEnd: end } = code;
  const lineStart = value.slice(0, start).lastIndexOf("\n") + 1;
  const before = value.slice(lineStart, start);
  /** @param {string} text */
  const type = (text) => document.execCommand("insertText", false, text);
  if (event.key === "Enter") type(`\n${before.match(/^ */)}${before.trimEnd().endsWith(":") ? INDENT : ""}`);
  else if (event.key !== "Tab") return;
  else if (start === end && !event.shiftKey) type(INDENT);
  else {
    const lineEnd = `${value}\n`.indexOf("\n", Math.max(start, end - 1));
    const lines = value.slice(lineStart, lineEnd);
    const moved = event.shiftKey ? lines.replace(/^ {1,4}/gm, "") : lines.replace(/^/gm, INDENT);
    code.setSelectionRange(lineStart, lineEnd);
    type(moved);
    code.setSelectionRange(start === end ? lineStart + moved.length : lineStart, lineStart + moved.length);
  }
  event.preventDefault();
}

/**
 * @param {HTMLTextAreaElement} code
 * @param {HTMLTextAreaElement[]} earlier Exercises whose definitions this one may use.
 * @param {Python} python
 */
function enliven(code, earlier, python) {
  // By name, so that the code finds its exercise again when the lesson has gained another.
  const name = code.defaultValue.match(/^(?:def|class) \w+/gm)?.join(", ") ?? `exercise ${earlier.length + 1}`;
  const key = `ufpviz:${location.pathname}:${name}`;
  set(code, { "aria-label": `Your code for ${name}`, wrap: "off", spellcheck: "false" });
  set(code, { autocapitalize: "off", autocomplete: "off", autocorrect: "off" });
  const status = html("span", { role: "status" });
  const output = html("div", { class: "output", "aria-live": "polite" });
  const fit = () => set(code, { rows: code.value.split("\n").length + 1 });
  /** @param {() => unknown} use */
  const withStorage = (use) => {
    try {
      use();
    } catch {
      say(status, "This browser will not keep your code. Copy it before you leave.");
    }
    fit();
  };

  async function check() {
    if (run.disabled) return;
    [output.inert, run.disabled, stop.disabled] = [true, true, false];
    say(status, "Running…");
    try {
      // Python escapes all text in this.
      output.innerHTML = await python.call(
        "run_exercise",
        JSON.stringify([...earlier, code].map((cell) => cell.value)),
      );
      say(status, output.innerHTML ? "" : "It ran, and its last line has no value.");
    } catch (error) {
      output.replaceChildren();
      say(status, /** @type {Error} */ (error).message);
    }
    [output.inert, run.disabled, stop.disabled] = [false, false, true];
  }

  function reset() {
    if (!confirm("Throw your code away, and start this exercise again?")) return;
    code.value = code.defaultValue;
    output.replaceChildren();
    withStorage(() => localStorage.removeItem(key));
  }

  const halt = () => python.stop("Stopped. Your code is kept. Does one of its loops never end?");
  const run = html("button", { class: "button", title: "Shift+Enter", onclick: check }, "Run");
  const stop = html("button", { disabled: true, onclick: halt }, "Stop");
  code.after(
    html("div", { class: "controls" }, run, stop, html("button", { onclick: reset }, "Reset"), status),
    output,
  );
  code.addEventListener("input", () => withStorage(() => localStorage.setItem(key, code.value)));
  code.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "Escape") return (run.disabled ? stop : run).focus(); // the way out, since Tab indents
    if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return indent(code, event);
    event.preventDefault();
    check();
  });
  withStorage(() => (code.value = localStorage.getItem(key) ?? code.defaultValue));
}

/** @param {string[]} scripts */
export function startLesson(scripts) {
  const python = new Python(scripts, (message) => {
    for (const status of document.querySelectorAll(".controls > :first-child:disabled ~ span")) {
      say(status, message || "Running…");
    }
  });
  const cells = [...document.querySelectorAll("textarea")];
  for (const [i, code] of cells.entries()) enliven(code, cells.slice(0, i), python);
}
