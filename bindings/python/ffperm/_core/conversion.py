from .._route import Route as Conversion  # noqa: F401
