from .._info import *  # noqa: F403
