"""What the local cluster has."""

WORKERS = 2
NEW_SECRET = bytes(range(1, 33))  # in their environment
