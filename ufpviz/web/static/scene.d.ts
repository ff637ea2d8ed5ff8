// The shape of a scene, as views/scene.py makes it. Things refer to each other by position in their list.
// A `Sentence` holds the tokens that views/words.py describes.
type Sentence = string;
type Point = { x: number; y: number };
type Move = [task: number, edges: number[]];

interface Graph {
  width: number;
  height: number;
  /** The length bound, in words. */
  bound: string;
  radius: number;
  font: number;
  labelled: boolean;
  allLoads: boolean;
  vertices: (Point & { name: string; short: string; font: number; label: (Point & { lines: string[] }) | null })[];
  edges: { u: number; v: number; capacity: string; label: Point | null }[];
  tasks: Task[];
  tags: (Point & { task: number; width: number })[];
}

interface Task {
  name: string;
  title: string;
  ends: [number, number];
  demand: string;
  profit: string;
  color: string;
  ink: string;
  dashes: number[];
}

interface Tree {
  width: number;
  height: number;
  pillWidth: number;
  pillHeight: number;
  font: number;
  nodes: TreeNode[];
  slots: (Point & { first: number; last: number; below: number[] })[];
  /** For each vertex, the node that forgets it. */
  forgotten: number[];
}

interface TreeNode {
  name: string;
  kind: string;
  title: string;
  label: string;
  bag: number[];
  children: number[];
  /** The subtree runs from this node to the node itself. */
  first: number;
  slot: number;
  size?: number;
}

interface Sheet {
  columns: { kind: string; head: Sentence; width: number; edge?: number }[];
  first: number;
  count: number;
  /** Null for a list of the tasks. */
  node: number | null;
  candidates?: string;
  stages: { label: string; reasons: string[] }[];
  drops?: Record<string, number>;
}

interface Row {
  sheet: number;
  name: Sentence;
  cells: Sentence[];
  what: Sentence;
  halves?: number;
  from?: number[];
  moves?: Move[];
  tasks?: number[];
  star?: boolean;
  reason?: string;
  why?: Sentence;
  winner?: number | null;
  badEdges?: number[];
  rings?: number[];
}

interface Question {
  prompt: string;
  many: boolean;
  options: { text: Sentence; right: boolean; why: Sentence }[];
  rows: number[];
  mask: string[];
}

interface Step {
  kind: string;
  node: number | null;
  sheet: number;
  say: Sentence;
  summary?: Sentence;
  endsNode?: boolean;
  heading: string;
  rule: [line: string, current: boolean][];
  select: number | null;
  /** The reasons for which this step drops candidates, and those that later steps will apply. */
  now: string[];
  later: string[];
  size?: number;
  band: number[];
  options?: Move[];
  ranks?: { sheet: number; text: Sentence }[];
  /** What the graph shows, if that is not the selected row. */
  shows?: string;
  walked?: number;
  leftOut?: number[];
  question: Question | null;
}

interface Scene {
  title: string;
  algorithm: string;
  graph: Graph;
  tree: Tree;
  steps: Step[];
  sheets: Sheet[];
  rows: Row[];
  /** The rows that the optimum is built from, the root's first. */
  walk: number[];
  fates: Record<string, string>;
  pending: string;
}

/** What is shown on the graph. */
interface Marks {
  routes: Map<number, number[]>;
  bag?: number[];
  pasts?: Set<number>[];
  band?: number[];
  options?: Move[];
  badEdges?: number[];
  rings?: number[];
  leftOut?: number[];
}

/** Where the reader is. The scene never changes; this does. */
interface View {
  step: number;
  row: number | null;
  /** Whether the reader, and not the step, chose the row. */
  chosen: boolean;
  filter: { task?: string; edge?: string; fate?: string; source?: number };
  sort: { column: number; sign: number } | null;
  question: Question | null;
}
