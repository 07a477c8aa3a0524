#!/usr/bin/env python3
"""Indexes that are large for their machine: what one query reads, and a text past 2^32 bytes.

`mapped` counts one pattern in index files of about 1 MB and 500 MB, with and without their pages
in memory. `beyond` indexes the sources of Linux and GCC from Debian's packages, which takes 10 GB
of disk and 12 GB of memory. Linux only; files stay in target/scale.
"""

import argparse
import mmap
import os
import statistics
import subprocess
from pathlib import Path

from harness import (
    CORPORA,
    SUFFLET,
    TARGET,
    Command,
    build_sufflet,
    print_header,
    print_row,
    run,
)

WORK = TARGET / "scale"
SOURCES = ["linux-source-6.1", "linux-source-6.12", "gcc-11-source", "gcc-12-source"]
STEP = 32


def evict(path: Path) -> None:
    """Drops a file's pages from the page cache."""
    with path.open("rb") as file:
        os.fsync(file.fileno())
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def print_costs(name: str, command: Command, evicted: Path | None = None) -> None:
    """Prints the medians of 21 runs."""
    runs = []
    for _ in range(21):
        if evicted:
            evict(evicted)
        runs.append(run(command))
    minor = statistics.median(done.minor_faults for done in runs)
    major = statistics.median(done.major_faults for done in runs)
    seconds = statistics.median(done.seconds for done in runs)
    print_row(name, minor, major, f"{seconds * 1e3:.2f}")


def mapped() -> None:
    lines = (CORPORA / "genomes.fa").read_bytes().splitlines()
    bases = b"".join(line for line in lines if not line.startswith(b">"))
    pattern = bases[100_000:100_032].decode()
    print_header("process", "minor faults", "major faults", "ms")
    print_costs("`sufflet --version`", [SUFFLET, "--version"])
    for symbols in (140_000, 62_000_000):
        text, index = WORK / "bases", WORK / f"{symbols}.sfx"
        if not index.exists():
            text.write_bytes(bases[:symbols])
            run([SUFFLET, "index", "--format", "bytes", text, "-o", index])
        name = f"`count`, {index.stat().st_size / 1e6:.0f} MB"
        print_costs(f"{name}, cached", [SUFFLET, "count", index, pattern])
        print_costs(f"{name}, from disk", [SUFFLET, "count", index, pattern], index)


def fetch_sources(text: Path) -> None:
    """Writes the packages' tar files, uncompressed, end to end."""
    subprocess.run(["apt-get", "download", *SOURCES], cwd=WORK, check=True)
    for package in WORK.glob("*.deb"):
        subprocess.run(["dpkg", "-x", package, WORK], check=True)
    archives = sorted((WORK / "usr/src").glob("**/*.tar.xz"))
    with (WORK / "partial").open("wb") as file:
        subprocess.run(["xz", "-dc", *archives], stdout=file, check=True)
    (WORK / "partial").rename(text)


def beyond() -> None:
    text, index = WORK / "sources", WORK / "sources.sfx"
    if not text.exists():
        fetch_sources(text)
    size = text.stat().st_size
    assert size > 2**32 + 2**20, "the packages have shrunk: add one"
    built = run(
        [
            SUFFLET,
            "index",
            "--format",
            "bytes",
            "--sparse",
            str(STEP),
            text,
            "-o",
            index,
        ]
    )
    print(f"{size:,} bytes, indexed in {built.seconds:.0f} s")
    print(f"peak {built.peak_bytes / size:.2f}, file {index.stat().st_size / size:.2f} a symbol")

    with (
        text.open("rb") as file,
        mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ) as data,
    ):
        start = data.find(b"\nstatic ", (2**32 + size) // 2) + 1
        pattern = data[start : start + 100]
        expected = [data.find(pattern, 0)]
        while (later := data.find(pattern, expected[-1] + 1)) >= 0:
            expected.append(later)
    found = run([SUFFLET, "find", "--hex", index, pattern.hex()])
    offsets = [int(row.split("\t")[-1]) for row in found.output.splitlines()]
    assert offsets == expected and offsets[-1] > 2**32, (offsets, expected)
    print(f"{pattern!r} found at {offsets}, as by a scan, in {found.seconds * 1e3:.1f} ms")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["mapped", "beyond"])
    job = {"mapped": mapped, "beyond": beyond}[parser.parse_args().job]
    WORK.mkdir(parents=True, exist_ok=True)
    build_sufflet()
    job()
