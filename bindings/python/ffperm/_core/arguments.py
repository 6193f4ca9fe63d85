from .._arguments import *  # noqa: F403
