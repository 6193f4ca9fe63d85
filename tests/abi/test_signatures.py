"""The Python package and the command keep every name, parameter, flag and default of a release."""

import json

import pytest
from signatures import SNAPSHOT, breaks, command_parser, current, flags_of

import ffperm

RELEASED = json.loads(SNAPSHOT.read_text())


def test_the_snapshot_still_holds():
    assert list(breaks(RELEASED, current())) == []


@pytest.mark.parametrize(
    ("after", "is_break"),
    [
        (lambda self, x, m=1, *, tweaks=None: 0, False),
        (lambda self, x=0, m=1, tweaks=None, later=0, *, last=0: 0, False),
        (lambda self, value, m=1, *, tweaks=None: 0, True),
        (lambda self, x, later=0, m=1, *, tweaks=None: 0, True),
        (lambda self, x, *, m=1, tweaks=None: 0, True),
        (lambda self, x, m=2, *, tweaks=None: 0, True),
        (lambda self, x, m, *, tweaks=None: 0, True),
        (lambda self, x, m=1: 0, True),
        (lambda self, x, m=1, *, tweaks=None, later: 0, True),
        (property(lambda self: 0), True),
    ],
)
def test_only_a_break_in_python_is_reported(after, is_break, monkeypatch):
    name = "ffperm.Key.encrypt()"
    before = {name: ["self", "x", "m=1", "*tweaks=None"]}
    monkeypatch.setattr(ffperm.Key, "encrypt", after)
    assert any(breaks(before, current())) == is_break


@pytest.mark.parametrize(
    ("change", "is_break"),
    [
        (lambda parser: parser.add_argument("--later"), False),
        (lambda parser: parser.add_argument("--later", required=True), True),
        (lambda parser: parser.set_defaults(m=2), True),
        (lambda parser: parser._actions.pop(), True),
    ],
)
def test_only_a_break_in_the_command_is_reported(change, is_break):
    parser = command_parser()
    before = dict(flags_of(parser))
    (commands,) = (action.choices for action in parser._actions if action.dest == "command")
    change(commands["encrypt"])
    assert any(breaks(before, dict(flags_of(parser)))) == is_break
