"""Times the Python package beside pydivsufsort and OpenCV, in one run.

Usage: python_package.py ENGLISH SCREENSHOT. Needs sufflet, pydivsufsort and opencv-python-headless.
"""

import random
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import cv2
import pydivsufsort
import sufflet

T = TypeVar("T")

PATTERNS, PATTERN_LEN = 100_000, 32
CROPS = 1_000
#: OpenCV takes minutes for all crops, so it searches for this many, and its time is scaled.
OPENCV_CROPS = 20


def timed(work: Callable[[], T], runs: int = 3) -> tuple[T, float]:
    """The result, and the median of the seconds that it takes."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return result, statistics.median(seconds)


def report(job: str, ours: float, peer: str, theirs: float) -> None:
    print(f"{job}: sufflet {ours:.3f} s, {peer} {theirs:.2f} s, ratio {theirs / ours:.0f}")


def counts(text: bytes) -> None:
    starts = random.Random(1).sample(range(len(text) - PATTERN_LEN), PATTERNS)
    patterns = [text[start : start + PATTERN_LEN] for start in starts]
    index, order = sufflet.TextIndex(text), pydivsufsort.divsufsort(text)
    found, ours = timed(lambda: index.count_many(patterns))
    expected, theirs = timed(lambda: [pydivsufsort.sa_search(text, order, p)[0] for p in patterns])
    assert found.tolist() == expected
    report(f"{PATTERNS} counts", ours, "sa_search", theirs)


def crops(path: str) -> None:
    image = cv2.imread(path, cv2.IMREAD_COLOR)
    if image is None:
        sys.exit(f"cannot read {path}")
    rng = random.Random(1)
    patterns = []
    while len(patterns) < CROPS:
        height, width = rng.randint(16, 64), rng.randint(16, 64)
        y, x = rng.randrange(image.shape[0] - height), rng.randrange(image.shape[1] - width)
        crop = image[y : y + height, x : x + width]
        if (crop != crop[0, 0]).any():
            patterns.append(crop)
    found, ours = timed(lambda: sufflet.MatrixIndex(image).count_many(patterns))
    assert found.min() >= 1

    def match_some() -> None:
        for pattern in patterns[:OPENCV_CROPS]:
            cv2.matchTemplate(image, pattern, cv2.TM_SQDIFF)

    theirs = timed(match_some, runs=1)[1] * CROPS / OPENCV_CROPS
    report(f"{CROPS} crops, with the build", ours, "matchTemplate", theirs)


if __name__ == "__main__":
    counts(Path(sys.argv[1]).read_bytes())
    crops(sys.argv[2])
