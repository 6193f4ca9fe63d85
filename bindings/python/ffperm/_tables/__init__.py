"""The containers, which are the kinds of file and frame that hold tables.

Each finds cells and writes them back; `_plan` decides what happens to them.

csv, json, parquet, pg_dump, lines   files, among which `files` chooses
folder                               a folder of such files, as one table or as several
frames                               tables in memory: pandas, Polars, Arrow and Spark
"""
