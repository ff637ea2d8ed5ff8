// The edits. Each changes a copy of the draft; Python judges the result.

const PLACE_UNITS = { x: 400, y: -300 }; // a file's y points up

/**
 * @param {Ends} item An edge or a task.
 * @param {Id[]} ids
 */
export function touches(item, ids) {
  return ids.every((id) => item.source === id || item.target === id);
}

/** @param {Draft} draft Write the canvas's places into the document, so that the player draws the same. */
export function pinPlaces({ document, places }) {
  document.vertices.forEach((vertex, v) => {
    vertex.x = Math.round(places[v].x * PLACE_UNITS.x);
    vertex.y = Math.round(places[v].y * PLACE_UNITS.y) - PLACE_UNITS.y;
  });
}

/** @param {InstanceFile} document */
function isNumbered({ vertices }) {
  return vertices.length > 0 && vertices.every(({ id }) => typeof id === "number");
}

/**
 * @param {Draft} draft
 * @param {Point} place
 */
export function addVertex(draft, place) {
  const { vertices } = draft.document;
  const taken = new Set(vertices.map(({ id }) => String(id)));
  const numbered = isNumbered(draft.document);
  /** @param {number} n */
  const nth = (n) => (numbered ? n + 1 : String.fromCharCode(97 + (n % 26)) + (Math.floor(n / 26) || ""));
  let n = 0;
  while (taken.has(String(nth(n)))) n++;
  vertices.push({ id: nth(n) });
  moveVertex(draft, nth(n), place);
  return nth(n);
}

/** @param {Draft} draft @param {Id} source @param {Id} target */
export function addEdge({ document }, source, target) {
  document.edges.push({ source, target, capacity: "1" });
}

/**
 * @param {Draft} draft
 * @param {Id} id
 * @param {Point} place
 */
export function moveVertex(draft, id, place) {
  draft.places[draft.document.vertices.findIndex((vertex) => vertex.id === id)] = place;
  pinPlaces(draft);
}

/**
 * @param {InstanceFile} document
 * @param {string} name
 */
export function idFor(document, name) {
  return isNumbered(document) && /^(0|[1-9]\d{0,14})$/.test(name) ? Number(name) : name;
}

/**
 * @param {Draft} draft
 * @param {Id} old
 * @param {Id} id
 */
export function renameVertex({ document }, old, id) {
  /** @param {Id} other */
  const renamed = (other) => (other === old ? id : other);
  for (const vertex of document.vertices) vertex.id = renamed(vertex.id);
  for (const item of [...document.edges, ...document.tasks]) {
    Object.assign(item, { source: renamed(item.source), target: renamed(item.target) });
  }
  if (document.decomposition) document.decomposition.bags = document.decomposition.bags.map((bag) => bag.map(renamed));
}

/**
 * An edge goes alone. A vertex takes its edges and tasks along.
 * @param {Draft} draft
 * @param {Picked} picked
 */
export function removePicked({ document, places }, picked) {
  document.edges = document.edges.filter((edge) => !touches(edge, picked));
  if (picked.length > 1) return;
  const v = document.vertices.findIndex(({ id }) => id === picked[0]);
  document.vertices.splice(v, 1);
  places.splice(v, 1);
  document.tasks = document.tasks.filter((task) => !touches(task, picked));
}
