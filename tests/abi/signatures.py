"""Python signatures and the command's flags. Run this file to refresh signatures.json.

Each public name has a list of parameters. One that is only given by name starts with `*`, and one
that may be left out ends with `=` and its default.
"""

import argparse
import importlib
import inspect
import json
import sys
from pathlib import Path
from unittest import mock

import ffperm
from ffperm._cli.arguments import parse

SNAPSHOT = Path(__file__).with_name("signatures.json")


def parameters_of(function):
    if not callable(function):
        return []
    return [
        {p.KEYWORD_ONLY: "*", p.VAR_POSITIONAL: "...", p.VAR_KEYWORD: "*..."}.get(p.kind, "")
        + p.name
        + ("" if p.default is p.empty else f"={p.default!r}")
        for p in inspect.signature(function).parameters.values()
    ]


def names_of(module):
    for name in module.__all__:
        item, path = getattr(module, name), f"{module.__name__}.{name}"
        yield path, parameters_of(item)
        own = [
            base for base in getattr(item, "__mro__", []) if base.__module__.startswith("ffperm")
        ]
        for base in reversed(own):
            for member, value in vars(base).items():
                special = member.endswith("__") and member != "__init__" and callable(value)
                if special or not member.startswith("_"):
                    yield f"{path}.{member}" + "()" * callable(value), parameters_of(value)


def flags_of(parser):
    parameters = []
    for action in parser._actions:
        default = None if action.default is argparse.SUPPRESS else action.default
        default = "" if action.required else f"={default!r}"
        for flag in action.option_strings:
            parameters.append(f"*{flag}{'' if action.nargs == 0 else ' VALUE'}{default}")
        if not action.option_strings:  # a positional's name is not part of the interface
            parameters.append("VALUE...=[]" if action.nargs == "*" else f"VALUE{default}")
        parameters += [f"*{action.dest} {choice}=" for choice in action.choices or []]
        if isinstance(action.choices, dict):
            for command in action.choices.values():
                yield from flags_of(command)
    yield parser.prog, parameters


def command_parser():
    with mock.patch.object(argparse.ArgumentParser, "parse_known_args", autospec=True) as spy:
        spy.return_value = (argparse.Namespace(), [])
        parse([])
    return spy.call_args.args[0]


def current():
    # patch.dict forgets what is imported within it, and NumPy cannot be loaded twice.
    importlib.import_module("pyarrow")
    importlib.import_module("ffperm._arrays.cipher_calls")
    spark = mock.MagicMock()  # signatures need no Spark
    with mock.patch.dict(sys.modules, {"pyspark": spark, "pyspark.sql": spark}):
        names = dict(names_of(importlib.import_module("ffperm.spark")))
    names |= {f"ffperm.Error.{name}": [] for name in vars(ffperm.Error(""))}
    return names | dict(names_of(ffperm)) | dict(flags_of(command_parser()))


def breaks(old, new):
    """What would stop a use that the old signatures allow from meaning the same."""
    for name, before in old.items():
        if name not in new:
            yield f"{name} is gone"
            continue
        after = new[name]
        for index, parameter in enumerate(before):
            if parameter.startswith("*"):
                candidates = ["*" + p.removeprefix("*") for p in after]
            else:
                candidates = after[index : index + 1]
            if not any(parameter in (p, p.partition("=")[0]) for p in candidates):
                yield f"{name}: {parameter} has changed, moved or gone"
        known = [p.removeprefix("*") for p in before]
        for parameter in after:
            if "=" not in parameter and parameter.removeprefix("*") not in known:
                yield f"{name}: {parameter} is now required"


if __name__ == "__main__":
    rows = (f"{json.dumps(name)}: {json.dumps(row)}" for name, row in sorted(current().items()))
    SNAPSHOT.write_text("{\n" + ",\n".join(rows) + "\n}\n")
