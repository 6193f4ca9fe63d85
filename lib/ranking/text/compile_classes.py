#!/usr/bin/env python3
"""A step of the build: compile_classes.py classes.txt OUT.cpp defines the tables of classes.hpp."""

import re
import sys
from pathlib import Path

PAGE_SIZE = 128  # these two as in classes.hpp
MAX_COMPOSING_CLASS = 256
CASELESS = ("pairs", "capitals", "unpaired")
SINGLE = ("mark", "space", "symbol", "decomposed")  # each of their characters is a class of one


def read(path: Path) -> list[tuple[str, str, list[int]]]:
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


def array(declaration: str, items: list[object]) -> str:
    rows = (", ".join(map(str, items[i : i + 8])) for i in range(0, len(items), 8))
    return f"constexpr {declaration}[] = {{\n" + ",\n".join(rows) + "};\n"


def main(source: Path, target: Path) -> None:
    classes, runs, bases, marks = ["{Role::unknown, 0, 0, false, 1, 0, 0}"], ["{0, 0, 0}"], [], []
    exact, caseless, class_size = {}, {}, {}
    for kind, detail, codes in read(source):
        if kind == "bases":
            assert all(class_size[code] <= MAX_COMPOSING_CLASS for code in codes)
            marks.append(f"{{0x{detail}, {{bases + {len(bases)}, {len(codes)}}}}}")
            bases += codes
            continue
        first_run, size = len(runs), 1 if kind in SINGLE else len(codes)
        for digit, code in enumerate(codes):
            if digit == 0 or (size > 1 and code != codes[digit - 1] + 1):
                runs.append(f"{{{code}, {digit}, {len(classes)}}}")
            (caseless if kind in CASELESS else exact)[code] = len(runs) - 1
            class_size[code] = max(size, class_size.get(code, 0))
        role = "cased" if kind in CASELESS else kind
        combining = detail if kind in ("sign", "vowel", "mark") else 0
        stand_in = int(detail or "0", 16) if kind in ("space", "symbol") else 0
        capitals = str(kind == "capitals").lower()
        fields = f"{combining}, {stand_in}, {capitals}, {size}, {first_run}, {len(runs)}"
        classes.append(f"{{Role::{role}, {fields}}}")

    pages, page_of = {}, []
    used = {code // PAGE_SIZE for code in exact}
    for run_of in (exact, exact | caseless):
        for number in range(0x110000 // PAGE_SIZE):
            codes = range(number * PAGE_SIZE, (number + 1) * PAGE_SIZE)
            page = tuple(run_of.get(c, 0) for c in codes) if number in used else (0,) * PAGE_SIZE
            page_of.append(pages.setdefault(page, len(pages)))

    target.write_text(
        '#include "ranking/text/classes.hpp"\n\nnamespace ff::text {\nnamespace {\n'
        + array("Class classes", classes)
        + array("Run runs", runs)
        + array("u16 page_of", page_of)
        + array("u16 run_of", [run for page in pages for run in page])
        + array("char32_t bases", bases)
        + array("ComposingMark marks", marks)
        + "}\nconstinit const Tables tables{classes, runs, page_of, run_of, marks};\n}\n",
        "utf-8",
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
