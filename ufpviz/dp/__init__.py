"""The paper's two programs, a program of one's own, and the one walk that runs them all."""
