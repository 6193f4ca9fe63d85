"""Checks a release build's object code for what Valgrind cannot see, on every instruction set.

- Division takes a time that depends on its operands, so only the functions named here divide.
- A kernel is compiled with flags of its own. It must define no weak function, which the linker
  could hand to callers on a CPU without those instructions, and run nothing at start-up.
"""

import argparse
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

MAY_DIVIDE = [
    r"ff::(Ff1::apply_as|Radix::read)<ff::Big>",  # a public length, on a variable-time path
    r"ff::SymbolTable::SymbolTable\(|std::_Hashtable<char32_t,",  # hashing the public alphabet
]

# Formats and wide integers make no timing claim.
UNCHECKED = re.compile("ranking|formats|ffperm_cipher|ffperm_vartime")

FUNCTION = re.compile(r"[0-9a-f]+ <(.*)>:")
DIVISION = re.compile(r"\t(v?[isuf]?div\w*)\s|\b(__u?(?:div|mod|divmod)ti\d)\b")


def run(*command: str | Path) -> list[str]:
    return subprocess.check_output(command, text=True).splitlines()


def divisions(prefix: str, path: Path) -> Iterator[str]:
    function = ""
    for line in run(f"{prefix}objdump", "-drC", "--no-show-raw-insn", path):
        if label := FUNCTION.fullmatch(line):
            function = label[1]
        elif (found := DIVISION.search(line)) and not re.search("|".join(MAY_DIVIDE), function):
            yield f"{found[1] or found[2]} in {function}"


def escaping_code(prefix: str, path: Path) -> Iterator[str]:
    for line in run(f"{prefix}nm", "-C", "--defined-only", path):
        _, kind, name = line.split(maxsplit=2)
        if kind == "W":
            yield f"weak function {name}"
        elif name.startswith("_GLOBAL__sub_I"):
            yield f"start-up code {name}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--tool-prefix", default="", help="as in aarch64-linux-gnu-")
    arguments = parser.parse_args()
    build, prefix = arguments.build, arguments.tool_prefix

    (planted,) = build.glob("tests/timing/libplanted.a.p/*.o")
    found = "\n".join([*divisions(prefix, planted), *escaping_code(prefix, planted)])
    for fault in ("in divides(", "in divides_in_a_call(", "weak function", "start-up code"):
        if fault not in found:
            sys.exit(f"error: the check missed the planted fault '{fault}'")

    objects = [
        path
        for folder in ("lib", "capi")
        for path in sorted(build.glob(f"{folder}/*.p/*.o"))
        if not UNCHECKED.search(str(path.relative_to(build)))
    ]
    # The OpenSSL back end has no flags of its own.
    kernels = [path for path in objects if re.search("kernels_(?!openssl)", path.parent.name)]
    if not kernels:
        sys.exit(f"error: no kernels in {build}")
    faults = [f"{path.name}: {fault}" for path in objects for fault in divisions(prefix, path)]
    faults += [f"{path.name}: {fault}" for path in kernels for fault in escaping_code(prefix, path)]
    if faults:
        sys.exit("\n".join(f"error: {fault}" for fault in dict.fromkeys(faults)))
    print(f"{len(objects)} objects checked for division, {len(kernels)} for escaping code")


if __name__ == "__main__":
    main()
