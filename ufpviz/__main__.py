"""`python -m ufpviz` is the `ufpviz` command."""

from ufpviz.cli import main

raise SystemExit(main())
