"""Tables in files: readers yield batches, one step applies a plan, and writers put them back."""
