"""The plain format of pg_dump. Only cells and sequences change: every other byte is copied.

lexer, reader    the dump as statements and rows
statements       those that are refused, and the values that others may hold
schema           the tables, with column_types
rules            which of the plan's rules each table gets
rows, arrays     converting the rows of a COPY
sequences        moving a sequence past the tokens of its column
run              all of that for one dump
"""

from .run import convert

__all__ = ["convert"]
