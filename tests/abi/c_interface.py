"""The C interface as libabigail sees it. Run this file to refresh ffperm.abi.

What is compared is a small probe, compiled from ffperm.h alone, with a variable for each function
and an enumerator for each constant. So the baseline holds nothing of the C++ behind the handles,
and suits any compiler and both architectures. The compiler holds each definition to the header, and
test_c_interface.py checks that the library exports exactly those.
"""

import re
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).parents[2]
HEADER = (ROOT / "include" / "ffperm.h").read_text()
BASELINE = Path(__file__).with_name("ffperm.abi")


def without_comments(header):
    return re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)


def functions(header):
    return set(re.findall(r"\b(ff_\w+)\(", without_comments(header)))


def describe(header, folder):
    code = without_comments(header)
    constants = re.findall(r"^#define (FF_\w+) +\d", code, re.MULTILINE)
    for body in re.findall(r"^enum \{(.*?)\}", code, re.MULTILINE | re.DOTALL):
        constants += re.findall(r"FF_\w+", body)
    lines = [header, *(f"__typeof__({name})* abi_{name};" for name in sorted(functions(header)))]
    # abidiff takes a renamed enumerator as harmless, so each constant is also a variable's name.
    lines += [f"char abi_{name}[1 + {name}];" for name in constants]
    lines += [
        f"char abi_{name}[1 + {name}];" for name in re.findall(r"(FF_(?:OK|ERR_\w+)) =", code)
    ]
    (folder / "probe.c").write_text("\n".join(lines) + "\n")
    compile_probe = "gcc -std=gnu99 -g -shared -fPIC -nostdlib probe.c -o probe.so"
    subprocess.run(compile_probe.split(), cwd=folder, check=True)
    omitted = ["architecture", "corpus-path", "comp-dir-path", "show-locs", "elf-needed"]
    options = [*(f"--no-{name}" for name in omitted), "--type-id-style", "hash"]
    return subprocess.check_output(["abidw", *options, "probe.so"], cwd=folder, text=True)


def cut_options_back(current, baseline):
    """These structs may grow at their end, so only the part that the baseline has is compared."""
    for old in baseline.iter("class-decl"):
        if not old.get("name").endswith(("_options", "_info")):
            continue
        size = int(old.get("size-in-bits"))
        for new in current.iterfind(f".//class-decl[@name='{old.get('name')}']"):
            for member in new.findall("data-member"):
                if int(member.get("layout-offset-in-bits")) >= size:
                    new.remove(member)
                    new.set("size-in-bits", str(size))


def breaks(header, folder):
    """abidiff's report, or nothing if the header only adds to the baseline."""
    current = ElementTree.fromstring(describe(header, folder))
    cut_options_back(current, ElementTree.parse(BASELINE))
    ElementTree.ElementTree(current).write(folder / "current.abi")
    command = ["abidiff", "--no-default-suppression", "--no-added-syms", BASELINE, "current.abi"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if result.returncode & 3:  # abidiff itself failed
        raise RuntimeError(result.stderr)
    return result.stdout if result.returncode else ""


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        BASELINE.write_text(describe(HEADER, Path(scratch)))
