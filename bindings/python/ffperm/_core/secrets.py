from typing import Any, NamedTuple

from .._secrets import *  # noqa: F403
from .._secrets import load_secret


class SecretSource(NamedTuple):
    file: Any
    env: Any
    function: Any

    def load(self):
        return self.function() if self.function else load_secret(self.file, env=self.env)
