"""What Parquet files and data frames share, since both have typed columns and Arrow's schemas.

changes            what happens to each leaf of a table
checks             the checks of metadata, indexes, categories and tweaks
nested             finding the leaves of Arrow's structs, lists and maps, and rebuilding them
metadata           the metadata of Arrow's schemas and fields
pandas_metadata    the description of a frame that pandas keeps in a schema
spark_metadata     Spark's copy of a schema

Only the last four need PyArrow.
"""
