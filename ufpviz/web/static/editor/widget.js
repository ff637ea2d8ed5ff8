// The editor's host in JupyterLab: its page in a frame, with the kernel answering.

const MOST_BYTES = 10_400_000; // Jupyter's server drops a message of over 10 MiB without a word
const GONE = "The kernel has stopped. Run the cell again.";

/** @param {{model: any, el: HTMLElement}} context */
function render({ model, el }) {
  /** @type {Map<string, (answer: Answer) => void>} */
  const waiting = new Map();
  /** @type {ReturnType<typeof import("./editor.js").startEditor> | undefined} */
  let editor;
  /** @type {InstanceFile | undefined} */
  let latest;
  let connected = true;
  /** @type {Host} */
  const host = {
    history: { past: [], future: [] },
    async ask({ document, ...rest }) {
      if (!connected) throw new Error(GONE);
      // The kernel has its own document, which may be too large to send back.
      const request = { id: String(Math.random()), ...rest, ...(document === latest ? {} : { document }) };
      if (new Blob([JSON.stringify(request)]).size > MOST_BYTES) {
        throw new Error("This is too large to send to the kernel. Undo, and press Shrink.");
      }
      model.send(request);
      return new Promise((resolve) => waiting.set(request.id, resolve));
    },
    changed({ step, row }) {
      model.set("_step", step);
      model.set("_row", row);
      model.save_changes();
    },
  };
  /** @param {Answer & {id: string}} answer */
  const receive = (answer) => {
    waiting.get(answer.id)?.(answer);
    if (!waiting.delete(answer.id) && answer.document) editor?.show(answer);
  };
  const shown = () => {
    const answer = JSON.parse(model.get("_answer"));
    latest = answer.document;
    return answer;
  };
  model.on("comm_live_update", () => {
    connected = false;
    for (const id of waiting.keys()) receive({ id, error: GONE });
  });
  model.on("msg:custom", receive);
  model.on("change:_answer", () => receive(shown()));
  model.on("change:_step", () => editor?.goTo(model.get("_step")));

  /**
   * The page calls this, and does so again whenever JupyterLab moves the frame.
   * @param {First} first
   * @param {typeof import("./editor.js").startEditor} startEditor
   */
  const connect = (first, startEditor) => {
    waiting.clear();
    editor = startEditor({ ...first, answer: shown(), step: model.get("_step") }, host);
  };
  const frame = document.createElement("iframe");
  Object.assign(frame, { title: "ufpviz editor", allow: "fullscreen", srcdoc: model.get("_page"), connect });
  frame.style.cssText = "display:block;width:100%;height:600px;border:0";
  el.append(frame);
}

export default { render };
