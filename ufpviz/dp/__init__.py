"""The paper's two dynamic programs, their steps, and the trace of a run."""
