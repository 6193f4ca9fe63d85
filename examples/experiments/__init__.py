"""The experiments behind docs/theory.md, which examples/paper.py prints and the tests check."""
