"""Matrix indexes against NumPy."""

from collections import Counter

import numpy as np
import pytest
from PIL import Image
from sufflet import MatrixIndex


def places(matrices, pattern, wildcards=None):
    height, width = pattern.shape[:2]
    solid = np.ones((height, width), bool) if wildcards is None else ~wildcards
    return [
        (number, x, y)
        for number, matrix in enumerate(matrices)
        for y in range(matrix.shape[0] - height + 1)
        for x in range(matrix.shape[1] - width + 1)
        if np.array_equal(matrix[y : y + height, x : x + width][solid], pattern[solid])
    ]


@pytest.mark.parametrize("seed", range(10))
def test_rectangles_and_wildcards_in_a_collection(seed):
    rng = np.random.default_rng(seed)
    matrices = [rng.integers(-1, 1, rng.integers(1, 12, 2)) for _ in range(3)]
    index = MatrixIndex(matrices, names=["a", "b", b"\xff"])
    assert [index.document_shape(number) for number in range(3)] == [m.shape for m in matrices]
    assert index.document_name(2) == "\udcff"
    patterns = [rng.integers(-1, 1, rng.integers(1, 4, 2)) for _ in range(12)]
    masks = [rng.random(pattern.shape) < 0.4 for pattern in patterns]
    expected = [places(matrices, pattern) for pattern in patterns]
    assert [index.find(pattern).tolist() for pattern in patterns] == expected
    assert [pattern in index for pattern in patterns] == list(map(bool, expected))
    assert index.count_many(patterns).tolist() == list(map(len, expected))

    strange = [np.where(mask, 0.5, pattern) for pattern, mask in zip(patterns, masks, strict=True)]
    expected = [places(matrices, *pair) for pair in zip(strange, masks, strict=True)]
    rows = [(number, *hit) for number, hits in enumerate(expected) for hit in hits]
    assert index.find_many(strange, wildcards=masks).tolist() == rows
    assert index.count(strange[0], wildcards=masks[0]) == len(expected[0])


@pytest.mark.parametrize("shape", [(9, 14), (9, 14, 3)])
def test_the_layout_of_an_array_does_not_matter(shape):
    clean = np.random.default_rng(1).integers(0, 2, shape).astype(np.uint16) * 300
    layouts = [
        np.asfortranarray,
        lambda array: array.astype(">u2"),
        lambda array: array.swapaxes(0, 1).copy().swapaxes(0, 1),
        lambda array: np.repeat(array[::-1], 2, axis=1)[::-1, ::2],
    ]
    index, pattern = MatrixIndex(clean), clean[2:4, 5:8]
    for layout in layouts:
        assert MatrixIndex(layout(clean)).to_bytes() == index.to_bytes()
        assert index.find(layout(pattern)).tolist() == places([clean], pattern)


def test_pixels_compare_by_colour():
    rgb = np.random.default_rng(1).integers(0, 3, (12, 20, 3)).astype(np.uint8) * 100
    picture = Image.fromarray(rgb)
    colours, numbers = np.unique(rgb.reshape(-1, 3), axis=0, return_inverse=True)
    indexed = Image.fromarray(numbers.reshape(12, 20).astype(np.uint8))
    indexed.putpalette(colours.tobytes())
    forms = [rgb, picture, picture.convert("RGBA"), indexed, rgb.astype(np.uint16) * 257, rgb / 255]
    for target in forms:
        index = MatrixIndex(target)
        for form in forms:
            crop = form[3:7, 11:16] if isinstance(form, np.ndarray) else form.crop((11, 3, 16, 7))
            hits = index.find(crop)
            assert (hits.x.tolist(), hits.y.tolist()) == ([11], [3])
    assert MatrixIndex(np.array([[[1, 2, 3, 0]]], np.uint8)).count([[[9, 9, 9, 0]]]) == 1
    grey = picture.convert("L")
    assert (
        MatrixIndex(grey).count(np.asarray(grey)) == MatrixIndex(np.asarray(grey)).count(grey) == 1
    )


def test_floats_and_words_compare_by_value():
    index = MatrixIndex(np.array([[0.0, np.nan, 0.5], [-0.0, -np.nan, 2]], np.float16))
    assert index.count([[0, np.nan]]) == 2
    assert index.count_many([[[2]], [[0.1]]]).tolist() == [1, 0]
    assert MatrixIndex([["a", "b"], ["b", "a"]]).find([["b"]]).tolist() == [(0, 1, 0), (0, 0, 1)]
    assert MatrixIndex([["sea", "land"], ["land", "sea"]]).count([["sea", "land"]]) == 1


def test_blocks():
    rng = np.random.default_rng(1)
    first, second = rng.integers(0, 1000, (2, 40, 50))
    second[5:15, 30:40] = first[20:30, 2:12]
    index = MatrixIndex([first, second])
    for block in (
        index.repeated_blocks()[0],
        index.maximal_blocks(limit=1)[0],
        index.largest_repeated_block(),
        index.largest_shared_block(),
    ):
        assert (block.side, block.count, block.document, block.x, block.y) == (10, 2, 0, 2, 20)
        assert index.occurrences(block).tolist() == [(0, 2, 20), (1, 30, 5)]
    bits = first % 2
    windows = np.lib.stride_tricks.sliding_window_view(bits, (2, 2)).reshape(-1, 4)
    assert Counter(map(tuple, windows)) == {
        tuple(bits[b.y : b.y + 2, b.x : b.x + 2].flat): b.count
        for b in MatrixIndex(bits).block_counts(2)
    }


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: MatrixIndex("screen.png"), TypeError),
        (lambda: MatrixIndex(np.zeros(4)), ValueError),
        (lambda: MatrixIndex(np.zeros((2, 2, 5), np.uint8)), ValueError),
        (lambda: MatrixIndex(np.zeros((2, 2), complex)), TypeError),
        (lambda: MatrixIndex(np.full((2, 2, 3), 0.123456)), ValueError),
        (lambda: MatrixIndex([[1, 2], [3]]), ValueError),
        (lambda: MatrixIndex(np.ma.masked_equal([[1, 2]], 1)), TypeError),
        (lambda: MatrixIndex(np.zeros((500, 500)), memory_limit=1000), ValueError),
        (lambda: MatrixIndex([[1.5]]).count(np.zeros((1, 1, 3), np.uint8)), ValueError),
        (lambda: MatrixIndex([[1]]).count([[1]], wildcards=[[255]]), TypeError),
        (lambda: MatrixIndex([[1]]).count([[1]], wildcards=[[True, False]]), ValueError),
        (lambda: MatrixIndex([[1]]).largest_shared_block(), ValueError),
    ],
)
def test_bad_input_raises(call, error):
    with pytest.raises(error):
        call()
