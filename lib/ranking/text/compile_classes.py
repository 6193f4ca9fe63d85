#!/usr/bin/env python3
"""A step of the build: compile_classes.py classes.txt OUT.cpp defines the tables of classes.hpp."""

import re
import sys
from pathlib import Path

PAGE_SIZE = 128  # these three as in classes.hpp
DIRECT_CODES = 0x2000
MAX_COMPOSING_CLASS = 256
CASELESS = ("pairs", "capitals", "unpaired")
MARKS = ("sign", "vowel", "mark")
SEPARATORS = ("space", "symbol")
SIGMAS = (0x03C2, 0x03C3)
SINGLE = ("mark", "space", "symbol", "decomposed")  # each of their characters is a class of one

Line = tuple[str, str, list[int]]  # the kind, the detail and the code points


def read(path: Path) -> list[Line]:
    lines = []
    for line in path.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            kind, detail, ranges = line.partition("#")[0].split(";")
            codes = [
                code
                for first, last, step in re.findall(r"(\w+)-?(\w*)/?(2?)", ranges)
                for code in range(int(first, 16), int(last or first, 16) + 1, int(step or 1))
            ]
            lines.append((kind, detail.strip(), codes))
    return lines


def initialiser(item: object) -> str:
    return "{" + ", ".join(map(initialiser, item)) + "}" if isinstance(item, tuple) else str(item)


def array(declaration: str, items: list[object]) -> str:
    rows = (", ".join(map(initialiser, items[i : i + 8])) for i in range(0, len(items), 8))
    return f"constexpr {declaration}[] = {{\n" + ",\n".join(rows) + "};\n"


class NfcOrders:
    """Run::nfc_order and Run::min_next_nfc_order, which pick the pairs for place.cpp to examine.

    A mark of combining class c > 0 has the order c + 1, and what no neighbour can affect has 255.
    """

    ALWAYS_EXAMINED, COMPOSING, PLAIN = 0, 1, 255

    def __init__(self, lines: list[Line], bases_of: dict[int, list[int]]) -> None:
        self.bases_of = bases_of
        self.combining = {
            code: int(detail) for kind, detail, codes in lines if kind in MARKS for code in codes
        }
        # A mark composes with its base directly, or past marks of a lower class other than 0.
        self.least_after_base: dict[int, int] = {}
        for mark, bases in bases_of.items():
            least = max(self.combining[mark], self.COMPOSING) + 1
            for base in bases:
                self.least_after_base[base] = max(least, self.least_after_base.get(base, 0))

    def nfc_order(self, kind: str, code: int) -> int:
        if kind == "decomposed" or (kind in CASELESS and code in SIGMAS):
            return self.ALWAYS_EXAMINED
        if kind == "vowel" or code in self.bases_of:
            return self.COMPOSING
        return self.combining[code] + 1 if self.combining.get(code) else self.PLAIN

    def least_next(self, members: list[int]) -> int:
        """For a class, given with its other case: any of them may come to stand in the place."""
        least = max(self.least_after_base.get(code, self.COMPOSING) for code in members)
        if members[0] in self.combining:
            # No lower class may follow. A vowel sign may, but is then left in clear by place.cpp.
            least = max(least, self.COMPOSING + 1, self.combining[members[0]] + 1)
        return least


def main(source: Path, target: Path) -> None:
    everything = read(source)
    lines = [line for line in everything if line[0] != "bases"]
    bases_of = {int(detail, 16): codes for kind, detail, codes in everything if kind == "bases"}
    orders = NfcOrders(lines, bases_of)

    classes = [("Role::unknown", 0, 0, "false", 1, 0, 0)]
    runs = {(0, 1, 0, 0, (), 0, NfcOrders.ALWAYS_EXAMINED, NfcOrders.COMPOSING): 0}
    members, exact, caseless = [], {}, {}
    for number, (kind, detail, codes) in enumerate(lines):
        size = 1 if kind in SINGLE else len(codes)
        assert size <= MAX_COMPOSING_CLASS or orders.least_after_base.keys().isdisjoint(codes)
        other_case = lines[number + {"pairs": 1, "capitals": -1}.get(kind, 0)][2]
        least_next = orders.least_next(codes + other_case)
        stand_in = int(detail or "0", 16) if kind in SEPARATORS else 0
        for digit, code in enumerate(codes):
            shown = code if size == 1 else other_case[0] if kind == "capitals" else codes[0]
            if kind in (*SEPARATORS, "decomposed"):
                shown = stand_in
            visible = tuple(chr(shown).encode()) if shown else ()
            digits = ((digit - code) & 0xFFFF, 0xFFFF) if size > 1 else (0, 0)
            nfc_order = orders.nfc_order(kind, code)
            run = (len(classes), size, *digits, visible, len(visible), nfc_order, least_next)
            (caseless if kind in CASELESS else exact)[code] = runs.setdefault(run, len(runs))

        last_listed = max((i for i in range(1, size) if codes[i] != codes[i - 1] + 1), default=0)
        role = "Role::" + ("cased" if kind in CASELESS else kind)
        combining = detail if kind in MARKS else 0
        capitals = str(kind == "capitals").lower()
        classes.append((role, combining, stand_in, capitals, size, len(members), last_listed))
        members += codes[: last_listed + 1]

    bases, marks = [], []
    for mark, codes in bases_of.items():
        marks.append((mark, (f"bases + {len(bases)}", len(codes))))
        bases += codes

    direct = [run_of.get(c, 0) for run_of in (exact, exact | caseless) for c in range(DIRECT_CODES)]
    pages, page_of = {}, []
    used = {code // PAGE_SIZE for code in exact if code >= DIRECT_CODES}
    for run_of in (exact, exact | caseless):
        for number in range(0x110000 // PAGE_SIZE):
            codes = range(number * PAGE_SIZE, (number + 1) * PAGE_SIZE)
            page = tuple(run_of.get(c, 0) for c in codes) if number in used else (0,) * PAGE_SIZE
            page_of.append(pages.setdefault(page, len(direct) // PAGE_SIZE + len(pages)))

    target.write_text(
        '#include "ranking/text/classes.hpp"\n\nnamespace ff::text {\nnamespace {\n'
        + array("Class classes", classes)
        + array("char32_t members", members)
        + array("Run runs", list(runs))
        + array("u16 page_of", page_of)
        + array("u16 run_of", direct + [run for page in pages for run in page])
        + array("char32_t bases", bases)
        + array("ComposingMark marks", marks)
        + "}\nconstinit const Tables tables{classes, members, runs, page_of, run_of, marks};\n}\n",
        "utf-8",
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
