// The editor's host on the site: Pyodide answers, and the address holds the instance and the step.
import { html, say } from "../dom.js";
import { readLink, writeLink } from "./link.js";
import { Python } from "./python.js";

/**
 * @param {First} first
 * @param {typeof import("../editor/editor.js").startEditor} startEditor
 * @param {string[]} scripts
 */
export function startPlayground(first, startEditor, scripts) {
  const status = html("span", { role: "status" });
  const python = new Python(scripts, (message) => say(status, message || "Python is ready."));
  const prepare = () => python.call().catch((error) => say(status, error.message));
  /** The last instance that Python accepted. An edit that it refused would not open from a link either. */
  let accepted = first.answer.document;
  let state = { document: accepted, step: 0 };
  let pending = 0;

  /** Returns whether the address now holds what is shown. */
  async function address() {
    if (!accepted || state.document !== accepted) return say(status, "No link yet: mend or undo the last edit.");
    const hash = await writeLink(accepted, state.step).catch((error) => say(status, error.message));
    history.replaceState(null, "", hash ?? location.pathname);
    return hash;
  }

  async function copy() {
    if (!(await address())) return;
    try {
      await navigator.clipboard.writeText(location.href);
      say(status, "Copied. It opens this instance at this step.");
    } catch {
      say(status, "Copy it from the address bar.");
    }
  }

  const back = html("a", { href: "index.html" }, "← The course");
  document.title = "ufpviz playground";
  document.body.append(html("nav", {}, back, status, html("button", { onclick: copy }, "Copy link")));
  const editor = startEditor(first, {
    async ask(request) {
      const answer = JSON.parse(await python.call("edit", JSON.stringify(request)));
      accepted = answer.document ?? accepted;
      return answer;
    },
    stop() {
      python.stop("Stopped. Undo, or make the instance smaller.");
      prepare();
    },
    changed({ document, step }) {
      // A link that is still opening, or did not open, stays in the address until the reader does something.
      if (document === state.document && step === state.step) return;
      state = { document, step };
      if (python.isReady) say(status, "");
      // Browsers limit how often the address may change.
      clearTimeout(pending);
      pending = window.setTimeout(address, 200);
    },
  });

  async function follow() {
    clearTimeout(pending);
    try {
      const { text, step } = await readLink(location.hash);
      if (text === undefined) return editor.goTo(step);
      editor.say("Opening the link…");
      editor.open(text, step);
    } catch (error) {
      editor.say(/** @type {Error} */ (error).message, true);
    }
  }
  addEventListener("hashchange", follow);
  follow();
  // After the first paint, so that the example does not wait for Python's scripts.
  requestAnimationFrame(() => setTimeout(prepare));
}
