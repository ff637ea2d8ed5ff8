// Picks the form in which a table is shown being made: the richest one that fits.
import { aligned, bare, breadth, edgesLast, folded, narrowed, slimmed } from "./columns.js";

export const ROW = 21;
export const HEAD = 27;
export const SIGN = 22;
export const CELL = 31;
const TIES = 70; // at the least
const SMALLEST = 0.84; // type shrinks this far before a form is given up
const STACK = 9; // rows that must fit before the sources go above the result
const FLATTEST = 15; // a row of the grid

/**
 * @param {import("./model.js").Model} model
 * @param {View} view
 * @param {Settings} settings
 * @param {{width: number, height: number}} room
 * @returns {Form}
 */
export function chooseForm(model, view, settings, room) {
  const { sheets, steps } = model.scene;
  const step = steps[view.step];
  const asked = (view.question ?? view.review?.question)?.kind;
  const entering = step.kind === "enter";
  const inputs = entering ? (step.inputs ?? []) : sheets[step.sheet].sources;
  const made = entering ? sheets.findIndex(({ sources }) => String(sources) === String(inputs)) : step.sheet;
  const all = folded(sheets[made]?.columns ?? [], settings.unfolded || asked === "rows");
  const sources = inputs.map((sheet) => ({
    sheet,
    columns: slimmed(folded(sheets[sheet].columns, settings.unfolded)),
  }));
  const before = breadth(sources.flatMap(({ columns }) => columns));
  const counts = inputs.map((sheet) => model.kept(sheet).length);
  const fitting = Math.floor((room.height - HEAD) / ROW);
  const rich = !settings.alone && (!view.question || asked === "rows" || entering);

  const grid = (counts[1] + 1) * CELL + SIGN / 2;
  /** @param {number} height */
  const gridFits = (height) =>
    rich && sheets[made]?.complete && Math.min(...counts) > 0 && HEAD + counts[0] * FLATTEST <= height;
  if (inputs.length === 2) {
    const answering = asked === "pairs" && view.question;
    // Rows that were asked for by their fault need room to state it.
    const blaming = !["", "kept", "star"].includes(view.filter.fate ?? "");
    const after = grid + (answering ? 0 : SIGN + breadth(bare(all)));
    const stacked = SMALLEST * (before + SIGN + after) > room.width;
    const needed = stacked ? Math.max(before + SIGN, after) : before + SIGN + after;
    const high = stacked ? gridFits(room.height / 2) && fitting >= STACK : gridFits(room.height);
    if (answering || (high && !blaming && SMALLEST * needed <= room.width)) {
      const result = entering || answering ? null : fitted(all, room.width - (stacked ? after : needed));
      return { name: "pairs", sources, made, grid: true, result, stacked, scale: scaled(needed, room) };
    }
    if (entering) return { name: "inputs", sources, made, result: null, scale: scaled(before + SIGN, room) };
  }
  if (inputs.length === 1 && rich && !entering) {
    const essential = all.filter(({ kind }) => kind !== "from" && kind !== "to");
    const needed = before + TIES + breadth(narrowed(essential));
    if (SMALLEST * needed <= room.width && counts[0] <= 3 * fitting) {
      const result = fitted(all, room.width - needed - TIES, essential);
      return { name: "ties", sources, made, result, scale: scaled(needed, room) };
    }
  }
  const sheet = sheets[step.sheet];
  const summed = !settings.alone && !entering && inputs.length > 0 && fitting >= inputs.length + 3;
  const parts = inputs.map((source) => sheets[source]);
  const roomy = folded(summed ? aligned(sheet, parts) : sheet.columns, settings.unfolded || asked === "rows");
  const beside = grid + SIGN + breadth(bare(roomy));
  if (summed && inputs.length === 2 && gridFits(room.height) && SMALLEST * beside <= room.width) {
    const result = fitted(roomy, room.width - beside);
    return { name: "sum", sources: [], made, grid: true, result, scale: scaled(beside, room) };
  }
  const essential = settings.alone ? roomy : roomy.filter(({ kind }) => !["from", "to", "fate"].includes(kind));
  const result = fitted(roomy, room.width - breadth(narrowed(essential)), essential);
  const wide = SMALLEST * breadth(result) > room.width;
  const form = { sources: [], made: step.sheet, wide, scale: scaled(breadth(result), room) };
  return { ...form, name: summed ? "sum" : "table", result: wide ? edgesLast(result) : result };
}

/**
 * @param {number} needed
 * @param {{width: number}} room
 */
function scaled(needed, room) {
  return Math.max(Math.min(room.width / needed, 1), SMALLEST);
}

/**
 * The `essential` columns, and what else there is `spare` room for: the fate, the links, and then the full heads.
 * @param {Column[]} all
 * @param {number} spare
 */
function fitted(all, spare, essential = bare(all)) {
  const keys = new Set(essential.map(({ key }) => key));
  for (const kind of ["fate", "to", "from"]) {
    const column = all.find((column) => column.kind === kind && !keys.has(column.key));
    if (!column || column.narrow > spare) continue;
    keys.add(column.key);
    spare -= column.narrow;
  }
  const chosen = all.filter(({ key }) => keys.has(key));
  return breadth(chosen) - breadth(narrowed(chosen)) <= spare ? chosen : narrowed(chosen);
}
