// The shape of a scene. scene/types.py says the same to Python, and explains the fields.
type Sentence = string;
type Point = { x: number; y: number };
type Move = [task: number, edges: number[]];

interface Vertex extends Point {
  name: string;
  short: string;
  font: number;
  label: (Point & { lines: string[] }) | null;
  badge?: Point;
}

interface Tag {
  name: string;
  color: string;
  ink: string;
}

interface Task extends Tag {
  title: string;
  ends: number[];
  demand: string;
  profit: string;
  dashes: number[];
}

interface Graph {
  width: number;
  height: number;
  box: number[];
  bound: string;
  radius: number;
  font: number;
  labelled: boolean;
  allLoads: boolean;
  vertices: Vertex[];
  edges: { u: number; v: number; capacity: string; label: Point | null }[];
  tasks: Task[];
  tags: (Point & { task: number; width: number })[];
  labels: Tag[];
}

interface TreeNode {
  name: string;
  kind: string;
  title: string;
  label: string;
  bag: number[];
  children: number[];
  first: number;
  slot: number;
  size?: number;
}

interface Tree {
  width: number;
  height: number;
  pillWidth: number;
  pillHeight: number;
  font: number;
  nodes: TreeNode[];
  slots: (Point & { first: number; last: number; below: number[] })[];
  forgotten: number[];
}

interface Column {
  /** The player adds "fold", which stands for the empty columns. */
  kind: "name" | "edge" | "vertex" | "text" | "profit" | "how" | "from" | "to" | "fate" | "fold";
  key: string;
  head: Sentence;
  width: number;
  brief: Sentence;
  narrow: number;
  slim?: number;
  /** The player keeps the full head here while it shows the brief one. */
  title?: string;
  edge?: number;
  empty?: boolean;
}

interface Sheet {
  name: string;
  node: number | null;
  columns: Column[];
  first: number;
  count: number;
  sources: number[];
  complete: boolean;
  stages: { label: string; reasons: string[] }[];
  candidates?: string;
  drops?: Record<string, number>;
}

interface Row {
  sheet: number;
  name: string;
  cells: Sentence[];
  what: Sentence;
  score?: number;
  sources?: number[];
  changed?: string[];
  moves?: Move[];
  labels?: [vertex: number, label: number][];
  tasks?: number[];
  star?: boolean;
  reason?: string;
  why?: Sentence;
  winner?: number | null;
  badEdges?: number[];
  rings?: number[];
}

interface Question {
  kind: "one" | "many" | "pairs" | "rows";
  prompt: Sentence;
  options: { text: Sentence; right: boolean; why: Sentence; row?: number }[];
  blanks: { row: number; key: string; choices: Sentence[]; answer: Sentence; why: Sentence }[];
  rows: number[];
  mask: string[];
}

interface Step {
  kind: string;
  node: number | null;
  sheet: number;
  say: Sentence;
  heading: string;
  rule: [line: string, current: boolean][];
  select: number | null;
  now: string[];
  later: string[];
  band: number[];
  question: Question | null;
  code?: boolean;
  inputs?: number[];
  bandNote?: string;
  summary?: Sentence;
  endsNode?: boolean;
  size?: number;
  options?: Move[];
  ranks?: { sheet: number; text: Sentence }[];
  shows?: string;
  walked?: number;
  leftOut?: number[];
}

interface Scene {
  title: string;
  algorithm: "xp" | "fpt" | "rules";
  band: string;
  notation: [term: string, meaning: string][];
  graph: Graph;
  tree: Tree;
  steps: Step[];
  sheets: Sheet[];
  rows: Row[];
  walk: number[];
  fates: Record<string, string>;
  pending: string;
}
