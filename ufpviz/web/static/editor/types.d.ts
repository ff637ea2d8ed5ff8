// What the editor and web/editor.py say to each other. Numbers travel as text, to stay exact.
type Id = string | number;
type Ends = { source: Id; target: Id };
type Bags = { bags: Id[][]; tree: number[][]; root: number };

/** An instance file's data, and the program to run on it. */
interface InstanceFile {
  program: string;
  name?: string;
  description?: string;
  max_length: string | null;
  vertices: ({ id: Id } & Partial<Point>)[];
  edges: (Ends & { capacity: string })[];
  tasks: (Ends & { demand: string; profit: string; name?: string })[];
  decomposition?: Bags;
}

/** What undo keeps: a document, and where the canvas has each of its vertices, from 0 to 1. */
interface Draft {
  document: InstanceFile;
  places: Point[];
}

interface EditorRequest {
  /** Or the text of an instance file, in which large numbers stay exact. */
  document?: InstanceFile | string;
  example?: string;
  /** In base64. With a default `capacity` it is a network, and without one a list of tasks. */
  upload?: { name: string; content: string; capacity?: string };
  shrink?: true;
  save?: { name: string; step: number };
}

/** An instance with its run. With no `scene` it is too large to watch, and `graph` places its vertices. */
interface Shown {
  document: InstanceFile;
  note: string;
  figures: Record<string, string>;
  exactWidth: boolean;
  decomposition?: Bags;
  scene?: Scene;
  graph?: Graph;
  routes?: [task: number, vertices: Id[]][];
  /** What a program other than the paper's computes, and the labels of an optimum. */
  about?: string;
  labels?: [vertex: Id, label: string][];
}

type Answer = Partial<Shown> & { error?: string; file?: { name: string; text: string } };

interface First {
  answer: Answer;
  step?: number;
  /** The player's page. */
  player: string;
  examples: string[];
  programs: string[];
  /** For each task in turn. */
  looks: [color: string, ink: string, dashes: number[]][];
}

interface Host {
  /** There is one request at a time. A rejection's message is shown. */
  ask(request: EditorRequest): Promise<Answer>;
  /** End the run that is under way, and reject its promise. */
  stop?(): void;
  changed?(state: { document: InstanceFile; step: number; row: number | null }): void;
  /** Given by a host whose frame may start anew, so that undo outlasts that. */
  history?: { past: Draft[]; future: Draft[] };
}

/** A vertex, or an edge by its two ends. */
type Picked = Id[];
