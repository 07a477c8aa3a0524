"""Measures `sufflet index` and `sufflet repeats` on images, as whole processes on two threads.

Usage: matrix_build.py [INPUT]...

An input is an image or a folder of them. The default is each PNG in SUFFLET_IMAGES, and then the
dialogs corpus. SUFFLET_BUILT=1 takes the release binary as it is.
"""

import os
import sys
import tempfile
from pathlib import Path

from harness import (
    CORPORA,
    SUFFLET,
    Command,
    Run,
    build_sufflet,
    print_header,
    print_row,
    run,
)


def median(command: Command, runs: int) -> Run:
    results = [run([*command, "--threads", "2"]) for _ in range(runs)]
    return sorted(results, key=lambda result: result.seconds)[runs // 2]


def measure(source: Path, file: Path) -> None:
    runs = 1 if source.is_dir() else 3
    index = median([SUFFLET, "index", source, "-o", file], runs)
    repeats = median([SUFFLET, "repeats", file], runs)
    rows = run([SUFFLET, "info", file]).output.splitlines()
    pixels = int(dict(row.split("\t") for row in rows)["symbols"])
    last_row = repeats.output.rstrip().rpartition("\n")[2]
    blocks = int(last_row.split("\t")[0]) + 1 if last_row else 0
    print_row(
        source.name,
        f"{pixels / 1e6:.1f}",
        f"{index.seconds:.2f}",
        f"{index.peak_bytes / pixels:.1f}",
        f"{file.stat().st_size / pixels:.1f}",
        f"{repeats.seconds:.2f}",
        f"{blocks:,}",
    )


def main() -> None:
    sources = [Path(argument) for argument in sys.argv[1:]]
    if not sources:
        images = os.environ.get("SUFFLET_IMAGES")
        sources = sorted(Path(images).glob("*.png")) if images else []
        sources.append(CORPORA / "dialogs")
    if not os.environ.get("SUFFLET_BUILT"):
        build_sufflet()
    print_header("input", "M pixels", "`index`, s", "peak", "file", "`repeats`, s", "blocks")
    with tempfile.TemporaryDirectory() as folder:
        for source in sources:
            measure(source, Path(folder) / "index.sfx")


if __name__ == "__main__":
    main()
