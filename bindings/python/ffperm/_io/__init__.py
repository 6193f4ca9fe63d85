"""Reading and writing files: inputs, atomic outputs, encodings, threads and messages."""
