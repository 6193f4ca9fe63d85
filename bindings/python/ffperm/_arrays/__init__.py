"""Columns: an adapter for each library that users hold them in, and the calls that convert them."""
