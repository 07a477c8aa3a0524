"""Measures `sufflet find` on images, as whole processes.

Usage: matrix_search.py one-off IMAGE | collection [INDEX]

`one-off` searches an image that has no index, beside `visgrep` from the package xautomation.
`collection` searches the dialogs corpus with its index, which is built unless given, and without.
SUFFLET_BUILT=1 takes the release binary as it is.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cv2
from harness import CORPORA, SUFFLET, Command, build_sufflet, print_header, print_row, run

SIDE = 24


def cut_icon(image: Path, icon: Path) -> None:
    """Saves the tile of the image that has the most colours."""
    pixels = cv2.imread(str(image), cv2.IMREAD_COLOR)
    if pixels is None:
        sys.exit(f"cannot read {image}")
    tiles = (
        pixels[y : y + SIDE, x : x + SIDE]
        for y in range(0, pixels.shape[0] - SIDE + 1, SIDE)
        for x in range(0, pixels.shape[1] - SIDE + 1, SIDE)
    )
    busiest = max(tiles, key=lambda tile: len(set(map(bytes, tile.reshape(-1, 3)))))
    cv2.imwrite(str(icon), busiest)


def race(runs: int, commands: dict[str, Command]) -> None:
    """Runs the commands in turn, and prints the median time of each."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    hits = {}
    for _ in range(runs):
        for name, command in commands.items():
            start = time.perf_counter()
            # visgrep's exit code says whether there were hits, so the rows are checked instead.
            result = subprocess.run(command, stdout=subprocess.PIPE, check=False)
            times[name].append(time.perf_counter() - start)
            hits[name] = len(result.stdout.splitlines())
    if len(set(hits.values())) > 1 or 0 in hits.values():
        sys.exit(f"the numbers of hits are wrong: {hits}")
    print_header("command", "ms", "hits")
    for name, seconds in times.items():
        print_row(name, f"{statistics.median(seconds) * 1000:.1f}", hits[name])


def one_off(image: Path, icon: Path) -> None:
    cut_icon(image, icon)
    find: Command = [SUFFLET, "find", image, icon]
    commands: dict[str, Command] = {
        "`sufflet find`": find,
        "`sufflet find --threads 1`": [*find, "--threads", "1"],
        "`visgrep`": ["visgrep", image, icon, icon],
    }
    race(11, commands)


def collection(index: Path, icon: Path) -> None:
    dialogs = CORPORA / "dialogs"
    if not index.exists():
        run([SUFFLET, "index", dialogs, "-o", index])
    cut_icon(dialogs / "toolbox" / "toolbox-scale.png", icon)
    commands: dict[str, Command] = {
        "`sufflet find`, in the index": [SUFFLET, "find", index, icon],
        "`sufflet find`, in the folder": [SUFFLET, "find", dialogs, icon],
    }
    race(3, commands)


def main() -> None:
    if not os.environ.get("SUFFLET_BUILT"):
        build_sufflet()
    with tempfile.TemporaryDirectory() as folder:
        icon = Path(folder) / "icon.png"
        match sys.argv[1:]:
            case ["one-off", image]:
                one_off(Path(image), icon)
            case ["collection", index]:
                collection(Path(index), icon)
            case ["collection"]:
                collection(Path(folder) / "dialogs.sfx", icon)
            case _:
                sys.exit(__doc__)


if __name__ == "__main__":
    main()
