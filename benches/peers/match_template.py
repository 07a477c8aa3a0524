"""Times OpenCV's matchTemplate for the benchmarks.

Usage: match_template.py IMAGE. Each input line, `x y width height`, names a crop of the image
to search for. The reply is the nanoseconds of that one call.
"""

import sys
import time

import cv2


def main() -> None:
    image = cv2.imread(sys.argv[1], cv2.IMREAD_COLOR)
    if image is None:
        sys.exit(f"cannot read {sys.argv[1]}")
    for line in sys.stdin:
        x, y, width, height = map(int, line.split())
        pattern = image[y : y + height, x : x + width].copy()
        start = time.perf_counter_ns()
        cv2.matchTemplate(image, pattern, cv2.TM_SQDIFF)
        print(time.perf_counter_ns() - start, flush=True)


if __name__ == "__main__":
    main()
