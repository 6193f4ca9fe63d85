"""The exception for every refused value."""


class Error(ValueError):
    """A value was refused. The message never holds a plaintext or a secret.

    `index` is the row of a batch (in C order, for an array of several dimensions), and `position`
    the character of a string. Both count from 0, and are None where they do not apply.
    """

    __module__ = "ffperm"

    def __init__(self, reason: str, index: int | None = None, position: int | None = None) -> None:
        super().__init__(reason, index, position)
        self.reason = reason
        self.index = index
        self.position = position

    def __str__(self) -> str:
        places = {"index": self.index, "position": self.position}
        where = ", ".join(f"{name} {at}" for name, at in places.items() if at is not None)
        return f"{self.reason} ({where})" if where else self.reason
