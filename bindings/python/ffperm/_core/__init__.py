"""Thin classes over the C API. None of them loads NumPy until it is given a column."""
