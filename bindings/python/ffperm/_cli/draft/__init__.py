"""Drafting a plan from a sample. The draft quotes no value, and errs towards encrypting."""

import json
import re
import unicodedata
from collections.abc import Iterator
from statistics import median_low
from typing import NamedTuple

from ..._cipher import Cipher
from ..causes import STOCK_PLACEHOLDERS
from ..job import Job
from ..messages import Failure, counted
from ..plan_file import VERSION
from ..settings import Settings
from .guesses import Guess, guesses, takes
from .samples import ROWS, Sample, sample_of

_SMALL_DOMAIN = 10**6
_FLAGS = {"true", "false", "t", "f", "yes", "no", "y", "n", "0", "1"}
_GLANCE = 20  # most guesses fail within this many values


class Choice(NamedTuple):
    role: str  # columns, keep or drop
    spec: str
    remarks: list[str]


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too, but for that of DEL."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _filled(sample: Sample) -> list[str]:
    return [value for value in dict.fromkeys(map(str.strip, sample.values)) if value]


def _first_fit(name: str, sample: Sample, values: list[str]) -> tuple[Guess | None, list[str]]:
    """The first guess that takes every value, and remarks on those that nearly did."""
    remarks: list[str] = []
    for guess in guesses(name, sample, values):
        glance = takes(guess.spec, values[:_GLANCE])
        if sum(glance) * 5 < len(glance) * 4:
            continue
        misses = takes(guess.spec, values).count(False)
        if not misses:
            return guess, remarks[:1]
        if misses * 20 <= len(values):
            remarks.append(f"{guess.spec} takes all but {counted(misses, 'value')} (see --rejects)")
    return None, remarks[:1]


def choose(name: str, sample: Sample, missing: list[str]) -> Choice:
    values = [unicodedata.normalize("NFC", v) for v in _filled(sample) if v not in missing]
    if not values and sample.types <= {"text"}:
        return Choice("columns", "text", ["the sample has no value of it"])
    if values and {value.lower() for value in values} <= _FLAGS:
        return Choice("keep", "", ["a yes or a no"])
    guess, remarks = _first_fit(name, sample, values)
    if guess is None:
        role = "keep" if sample.is_folder or sample.types == {"other"} else "drop"
        why = (
            "no format takes its type" if sample.types == {"other"} else "no format takes all of it"
        )
        return Choice(role, "", [why, *remarks])
    cipher = Cipher(bytes(32), guess.spec)
    size = median_low(map(cipher.domain_size, values[:200])) if values else _SMALL_DOMAIN
    if size < _SMALL_DOMAIN:
        remarks.append(f"small domain: under 10^{len(str(size))} tokens, which can be listed")
    return Choice("columns", guess.spec, [*filter(None, [guess.remark]), *remarks])


def _commented(line: str, remarks: list[str]) -> str:
    return f"{line}  # {'; '.join(remarks)}" if remarks else line


def _lines(choices: dict[str, Choice], missing: list[str], fingerprint: str) -> Iterator[str]:
    yield f"# A draft from the first {ROWS:,} rows at most. Review it: once tokens are stored,"
    yield "# the plan must stay as it is. `ffperm formats` lists the formats."
    yield f"version = {VERSION}"
    yield f'fingerprint = "{fingerprint}"'
    if missing:
        yield f"missing = [{', '.join(map(_quoted, missing))}]  # these pass unchanged"
    for role, meaning in ("keep", "left in clear"), ("drop", "left out of the output, for good"):
        names = [name for name, choice in choices.items() if choice.role == role]
        yield f"{role} = [{'' if names else ']'}  # {meaning}"
        for name in names:
            yield _commented(f"    {_quoted(name)},", choices[name].remarks)
        yield from ["]"] * bool(names)
    yield ""
    yield "[columns]"
    for name, choice in choices.items():
        if choice.role == "columns":
            key = name if re.fullmatch("[A-Za-z0-9_-]+", name) else _quoted(name)
            yield _commented(f"{key} = {_quoted(choice.spec)}", choice.remarks)


def draft(path: str, settings: Settings, fingerprint: str) -> list[str]:
    samples = sample_of(path, settings, Job(None, None))
    found = {value for sample in samples.values() for value in _filled(sample)}
    missing = [text for text in STOCK_PLACEHOLDERS if text in found]
    choices = {name: choose(name, sample, missing) for name, sample in samples.items()}
    if not any(choice.role == "columns" for choice in choices.values()):
        raise Failure("the input has no column that a format takes")
    return list(_lines(choices, missing, fingerprint))
