"""Plans, and everything that is decided alike for every container.

model, toml      what a plan says, and reading it from its file
keyed_plan       a plan with its ciphers
converter        a run: its plans, and the state of each table
match_columns    what happens to each column of a table
convert_batch    the conversion of the cells that a container found
leak_check       the check of what a container copies and does not convert
report           counters and warnings
"""
