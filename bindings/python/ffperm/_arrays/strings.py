from .._strings import *  # noqa: F403
