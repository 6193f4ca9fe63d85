"""`text` and `email`. Python's own Unicode data decides what is in NFC."""

import re
import unicodedata
from functools import cache
from itertools import pairwise
from pathlib import Path

from .ranking import hidden_of, numeral, options_of, parameters_of

_TABLE = Path(__file__).parents[3] / "lib/ranking/text/classes.txt"
_MARKS = ("sign", "vowel", "mark")
_CASELESS = ("pairs", "capitals", "unpaired")


def _lines():
    for line in _TABLE.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            kind, detail, ranges = line.partition("#")[0].split(";")
            found = re.findall(r"(\w+)-?(\w*)/?(2?)", ranges)
            spans = (range(int(a, 16), int(b or a, 16) + 1, int(step or 1)) for a, b, step in found)
            yield kind, detail.strip(), "".join(chr(code) for span in spans for code in span)


LINES = [line for line in _lines() if line[0] != "bases"]
TEXT_CLASSES = [members for kind, _, members in LINES if kind in ("cased", "letter")]
LINE_OF = {c: line for line in LINES if line[0] not in _CASELESS for c in line[2]}
CASELESS_CLASS_OF = {c: members for kind, _, members in LINES if kind in _CASELESS for c in members}
LOWER = {
    capital: small
    for before, (kind, _, members) in pairwise(LINES)
    if kind == "capitals"
    for capital, small in zip(members, before[2], strict=True)
}
_OTHER_CASE = LOWER | {small: capital for capital, small in LOWER.items()}


def _swap_sigmas(text):
    cased = [False, *(LINE_OF[c][0] == "cased" for c in text), False]
    swap = {"σ": "ς", "ς": "σ"}
    return "".join(
        swap.get(c, c) if cased[at] and not cased[at + 2] else c for at, c in enumerate(text)
    )


def _is_place(text, at):
    kind, before = LINE_OF[text[at]][0], LINE_OF[text[at - 1]] if at else ("", "")
    follows_a_sign = before[0] in _MARKS and before[1] == "0"
    return kind in ("cased", "letter", "sign") or (kind == "vowel" and not follows_a_sign)


@cache
def _choices(own, marks, ignore_case):
    members = (ignore_case and CASELESS_CLASS_OF.get(own)) or LINE_OF[own][2]
    if not marks:
        return members

    def fits(c):
        return unicodedata.is_normalized("NFC", c + marks)

    if ignore_case and own in _OTHER_CASE:
        members = [c for c in members if fits(_OTHER_CASE[c]) == fits(_OTHER_CASE[own])]
    return "".join(filter(fits, members))


def choices_of(text, hide=list, ignore_case=False):
    """What may stand in the place of each character."""
    classes = list(text)
    for at in hide([at for at in range(len(text)) if _is_place(text, at)]):
        end = at + 1
        while end < len(text) and LINE_OF[text[end]][0] in _MARKS:
            end += 1
        classes[at] = _choices(text[at], text[at + 1 : end], ignore_case)
    return classes


def visible_of(classes, ignore_case=False):
    visible = ""
    for c in (choices[0] for choices in classes):
        kind, detail, _ = LINE_OF[c]
        if kind in ("space", "symbol"):
            visible += detail and chr(int(detail, 16))
        else:
            visible += LOWER.get(c, c) if ignore_case else c
    return visible.encode()


def _rank(value, hide, ignore_case):
    swap = _swap_sigmas if ignore_case else str
    text = swap(value)
    classes = choices_of(text, hide, ignore_case)
    ranked = numeral(text, classes)
    visible = visible_of(classes, ignore_case)
    return ranked._replace(unrank=lambda rank: swap(ranked.unrank(rank)), visible=visible)


def read(value, text):
    options = options_of(text, keep_first=0, keep_last=0, ignore_case=False)
    ranked = _rank(value, lambda places: hidden_of(places, options), options["ignore_case"])
    return ranked._replace(parameters=parameters_of(options))


def read_email(value, text):
    end = value.rindex("." if text else "@")
    return _rank(value, lambda places: [at for at in places if at < end], True)._replace(
        parameters=text
    )
