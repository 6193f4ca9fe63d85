"""add_licences.py WHEEL NAME=FILE...: puts the licences of what a wheel bundles into the wheel.

Each FILE goes to licenses/NAME/ in the wheel's .dist-info folder. pybind11's is always added, since
its headers are compiled into every build. It needs the packages wheel and pybind11.
"""

import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import files
from pathlib import Path


def pybind11_licence() -> Path:
    return next(Path(str(f.locate())) for f in files("pybind11") or () if f.name == "LICENSE")


def run_wheel(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "wheel", *arguments], check=True, stdout=subprocess.PIPE)


def main(wheel: str, *pairs: str) -> None:
    licences = [pair.split("=", 1) for pair in pairs]
    with tempfile.TemporaryDirectory() as scratch:
        run_wheel("unpack", "--dest", scratch, wheel)
        (metadata,) = Path(scratch).glob("*/*.dist-info")
        for name, file in [*licences, ("pybind11", pybind11_licence())]:
            folder = metadata / "licenses" / name
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, folder)
        run_wheel("pack", "--dest-dir", Path(wheel).parent, metadata.parent)  # renews the RECORD


if __name__ == "__main__":
    main(*sys.argv[1:])
