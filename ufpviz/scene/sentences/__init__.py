"""Every sentence about a run: one file for each program, over `flow.py` and `common.py`."""

from __future__ import annotations

from ufpviz.dp.trace import Trace
from ufpviz.scene.sentences.common import Narrator
from ufpviz.scene.sentences.fpt import FptNarrator
from ufpviz.scene.sentences.rules import RulesNarrator
from ufpviz.scene.sentences.xp import XpNarrator
from ufpviz.scene.tokens import Words


def narrator(trace: Trace, words: Words | None = None) -> Narrator:
    """The narrator of this trace's program. It writes plain text, unless `words` makes tokens."""
    kind = RulesNarrator if trace.rules else {"xp": XpNarrator, "fpt": FptNarrator}[trace.algorithm]
    return kind(trace, words or Words(trace.instance))
