// The bar at the top: where an instance comes from and goes to, and how it is run.
import { button, dropdown, html, redraw, set } from "../dom.js";
import { showValue, stepper } from "./panel.js";

const MOST_MEGABYTES = 7; // in base64, a file must pass Jupyter's limit of 10 MiB for a message

/** @param {{name: string, text: string}} file */
export function download({ name, text }) {
  const href = URL.createObjectURL(new Blob([text]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class EditBar {
  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    const { examples, programs } = editor.first;
    this.editor = editor;
    const example = dropdown("Example", [["", "Examples"], ...examples.map((name) => [name, name])], (name) => {
      if (name) editor.request({ example: name });
    });
    this.example = example;
    this.program = dropdown(
      "Program",
      programs.map((name) => [name, name]),
      (name) => editor.edit(({ document }) => (document.program = name)),
    );
    const setLength = (/** @type {string} */ value) =>
      editor.edit(({ document }) => (document.max_length = value || null));
    this.length = stepper("Length bound ℓ", setLength, () => editor.shown.figures.length ?? "0");
    this.root = dropdown("Root bag", [], (root) =>
      editor.edit(({ document }) => {
        const { decomposition } = editor.shown;
        document.decomposition = root && decomposition ? { ...decomposition, root: Number(root) } : undefined;
      }),
    );
    this.views = ["Edit", "Watch"].map((view) => html("button", { onclick: () => this.showView(view) }, view));
    const fullScreen = () =>
      document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
    const [open, save] = [this.openDialog(), this.saveDialog()];
    /** @param {string} text @param {string} title @param {() => unknown} onclick */
    const action = (text, title, onclick) => html("button", { title, onclick }, text);
    this.shrink = action("Shrink", "Keep a few tasks that compete, and what they can use", () =>
      editor.request({ shrink: true }),
    );
    this.element = html(
      "div",
      { class: "edit-bar" },
      html(
        "span",
        { class: "files" },
        example,
        action("New", "Start from a blank page", () => editor.clear()),
        action("Open", "Open a network or tasks from a file", () => open.showModal()),
        action("Save", "Save the instance or its player", () => save.showModal()),
        this.shrink,
      ),
      html(
        "span",
        { class: "settings" },
        html("label", {}, html("small", {}, "program"), this.program),
        html("span", { title: "The most edges that a route may have. Empty it for any length." }, "ℓ", this.length),
        this.root,
      ),
      html("span", { class: "joined views" }, ...this.views),
      document.fullscreenEnabled ? button("⤢", "Editor in full screen", fullScreen) : "",
      open,
      save,
    );
  }

  /** @param {string} view */
  showView(view) {
    this.editor.root.dataset.view = view;
    for (const element of this.views) set(element, { "aria-pressed": String(element.textContent === view) });
  }

  /** @param {string} title @param {Node[]} lines */
  dialog(title, ...lines) {
    const close = html("button", { onclick: () => dialog.close() }, "Cancel");
    /** @type {HTMLDialogElement} */
    const dialog = html("dialog", { "aria-label": title }, html("h2", {}, title), ...lines, close);
    return dialog;
  }

  openDialog() {
    const capacity = html("input", { type: "number", min: 0, value: 1 });
    /** @param {string} label @param {boolean} isNetwork */
    const chooser = (label, isNetwork) => {
      const input = html("input", { type: "file" });
      input.addEventListener("change", () => {
        const [file] = input.files ?? [];
        input.value = "";
        dialog.close();
        if (file) this.upload(file, isNetwork ? capacity.value : undefined);
      });
      return html("label", {}, label, input);
    };
    /** @type {HTMLDialogElement} */
    const dialog = this.dialog(
      "Open a file",
      chooser("Network or instance: JSON, CSV, GML, GraphML, SNDlib or PACE", true),
      html("label", {}, "Capacity for edges that have none", capacity),
      chooser("Tasks for this network: CSV, JSON or SNDlib", false),
    );
    return dialog;
  }

  /** @param {File} file @param {string} [capacity] */
  upload(file, capacity) {
    const { editor } = this;
    const { name, size } = file;
    if (size > MOST_MEGABYTES * 1e6) {
      const fix = "Read it with ufpviz.load() in a notebook, and shrink it there.";
      return editor.panel.say(`${name} is over ${MOST_MEGABYTES} MB, the most that opens here. ${fix}`, true);
    }
    const reader = new FileReader();
    reader.onload = () =>
      editor.request({ upload: { name, content: String(reader.result).split(",")[1] ?? "", capacity } });
    reader.onerror = () => editor.panel.say(`${name} cannot be read. Choose it again.`, true);
    reader.readAsDataURL(file);
  }

  saveDialog() {
    const { editor } = this;
    /** @param {string} suffix */
    const save = (suffix) => {
      dialog.close();
      const stem = input.value.trim().replace(/\.(json|html)$/i, "") || "instance";
      const name = suffix === ".json" && stem.endsWith(".gr") ? stem : stem + suffix;
      editor.request({ save: { name, step: editor.player.step } });
    };
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // or the key would press the button that gets the focus back
      save(".json");
    };
    /** @type {HTMLInputElement} */
    const input = html("input", { value: "instance", onkeydown });
    /** @type {HTMLDialogElement} */
    const dialog = this.dialog(
      "Save",
      html("label", {}, "File name", input),
      html("button", { onclick: () => save(".json") }, "Instance (.json)"),
      html("button", { onclick: () => save(".html") }, "Player (.html)"),
    );
    return dialog;
  }

  show() {
    const { editor } = this;
    const { program, max_length, decomposition } = editor.draft.document;
    const bags = (editor.shown.decomposition?.bags ?? []).slice(0, 500);
    const names = bags.map((bag) => `{${bag.map((id) => editor.shortName(id)).join(", ")}}`.slice(0, 50));
    redraw(this.root, String(names), () =>
      ["auto", ...names].map((name, i) => html("option", { value: i ? i - 1 : "" }, `root: ${name}`)),
    );
    this.root.value = String(decomposition?.root ?? "");
    this.program.value = program;
    showValue(this.length, max_length ?? "");
    this.shrink.disabled = !editor.draft.document.tasks.length;
    this.length.inert = !editor.isFlow;
  }
}
