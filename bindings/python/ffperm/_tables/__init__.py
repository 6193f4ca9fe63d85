"""Converting tables: a reader yields batches, `step` applies a plan, and a writer puts them back.

rules, plan_file   what a plan says
job, binding       its ciphers, and what it means for the columns of one table
step               the one conversion of a column of cells
csv/, json_lines, parquet/, lines, frames, arrow   the containers
files, folders     choosing a container for a path, and running it
"""
