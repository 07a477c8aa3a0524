"""Text indexes against plain Python."""

import random
from collections import Counter

import numpy as np
import pytest
from sufflet import SparseIndex, TextIndex

LETTERS = ["ab", "a\x00\xfe", "aÿ", "é中\ud800", "a😀中"]


def random_documents(seed, letters="ab", longest=25):
    rng = random.Random(seed)
    lengths = [rng.randrange(longest) for _ in range(rng.randint(1, 4))]
    return ["".join(rng.choices(letters, k=length)) for length in lengths]


def places(documents, pattern):
    return [
        (number, offset)
        for number, text in enumerate(documents)
        for offset in range(len(text))
        if text.startswith(pattern, offset)
    ]


def substrings(documents):
    return Counter(d[i:j] for d in documents for j in range(len(d) + 1) for i in range(j))


def spell(index, rows):
    return [index.document(row.document, row.offset, row.length) for row in rows]


@pytest.mark.parametrize("letters", LETTERS, ids=ascii)
@pytest.mark.parametrize(
    "build", [TextIndex, lambda d: TextIndex(d, compact=True), lambda d: SparseIndex(d, 3)]
)
def test_search_counts_characters(letters, build):
    for seed in range(10):
        documents = random_documents(seed, letters, 200)
        index = build(documents)
        patterns = [p for s in range(8) for p in random_documents(s, letters + "😀", 5) if p]
        expected = [places(documents, pattern) for pattern in patterns]
        assert len(index) == sum(map(len, documents))
        assert [index.document(number) for number in range(index.document_count)] == documents
        assert [index.find(pattern).tolist() for pattern in patterns] == expected
        assert [index.count(pattern) for pattern in patterns] == list(map(len, expected))
        assert [pattern in index for pattern in patterns] == list(map(bool, expected))
        assert index.count_many(patterns).tolist() == list(map(len, expected))
        rows = [(number, *hit) for number, hits in enumerate(expected) for hit in hits]
        assert index.find_many(iter(patterns)).tolist() == rows


def test_bytes_of_every_value():
    data = bytes(range(256)) * 2
    for form in (data, bytearray(data), memoryview(data), np.frombuffer(data, np.uint8)):
        index = TextIndex(form)
        assert index.find(b"\xff\x00").offset.tolist() == [255]
        assert index.count_many([b"\x00", bytearray(b"\x01"), [2, 3], [256]]).tolist() == [
            2,
            2,
            2,
            0,
        ]


@pytest.mark.parametrize("dtype", ["u2", ">u2", "i1", "<i4", ">i8", "u8", "?"])
def test_tokens_compare_by_value_in_any_layout(dtype):
    values = np.random.default_rng(1).integers(-3, 3, 600).astype(dtype)
    unaligned = np.frombuffer(b"\0" + values.tobytes(), dtype, offset=1)
    for tokens in (values, values[::-2], values.reshape(-1, 3)[:, 1], unaligned):
        index, plain = TextIndex(tokens), [int(token) for token in tokens]
        assert list(index.document()) == plain
        expected = [i for i in range(len(plain)) if plain[i : i + 3] == plain[7:10]]
        for pattern in (plain[7:10], tokens[7:10]):
            assert index.find(pattern).offset.tolist() == expected
        assert index.count([2**40]) == 0
        assert index.matching_lengths([2**40, 0]).tolist() == [0, 1]


def test_arrays_and_tree():
    for seed in range(20):
        documents = random_documents(seed)
        index = TextIndex(documents)
        suffixes = [d[i:] for d in documents for i in range(len(d))]
        order = sorted(range(len(suffixes)), key=suffixes.__getitem__)
        assert index.suffix_array().tolist() == order
        ranked = [suffixes[position] for position in order]
        shared = [
            max(n for n in range(len(a) + 1) if b.startswith(a[:n]))
            for a, b in zip(["", *ranked], ranked, strict=False)
        ]
        assert index.lcp_array().tolist() == shared

        nodes = list(index.root.pre_order())
        assert [node.label for node in nodes if node.is_leaf] == ranked
        inner = list(index.root.bottom_up())
        assert set(inner) == {node for node in nodes if not node.is_leaf}
        assert index.intervals().tolist() == [(n.depth, n.count, n.ranks.start) for n in inner]
        for node in inner:
            assert node.hits().tolist() == places(documents, node.label)
            assert [rank for child in node.children() for rank in child.ranks] == list(node.ranks)
            edges = {child.label[node.depth : node.depth + 1]: child for child in node.children()}
            assert all(node.child(symbol) == edges.get(symbol) for symbol in "abc中")


def test_a_walk_outlives_its_index_and_skips_subtrees():
    walk, labels = TextIndex(b"banana").root.pre_order(), []
    for node in walk:
        if node.depth >= 2:
            labels.append(node.label)
            walk.skip_subtree()
    assert labels == [b"ana", b"banana", b"na"]
    assert TextIndex([70_000, 5, 70_000]).root.child(70_000).count == 2


@pytest.mark.parametrize("seed", range(15))
def test_analyses(seed):
    documents = random_documents(seed)
    index, counts = TextIndex(documents), substrings(documents)
    repeats = {text for text, count in counts.items() if count > 1}
    wider = {text: [counts[w] for c in "ab" for w in (c + text, text + c)] for text in counts}
    maximal = {text for text in repeats if counts[text] not in wider[text]}

    assert index.distinct_substrings() == len(counts)
    rows = index.maximal_repeats()
    assert set(spell(index, rows)) == maximal
    for row, text in zip(rows, spell(index, rows), strict=True):
        assert index.occurrences(row).tolist() == places(documents, text)
    assert len(index.maximal_repeats(limit=2)) == min(2, len(maximal))
    assert spell(index, index.supermaximal_repeats()) == sorted(
        text for text in repeats if max(wider[text]) < 2
    )
    longest = index.longest_repeat()
    assert (0 if longest is None else longest.length) == max(map(len, repeats), default=0)
    kmers = index.kmers(3)
    assert dict(zip(spell(index, kmers), kmers["count"], strict=True)) == {
        text: count for text, count in counts.items() if len(text) == 3
    }
    common = {text for text in maximal if sum(text in d for d in documents) >= 2}
    assert set(spell(index, index.common_substrings(min_documents=2))) == common
    longest = index.longest_common_substring(min_documents=2)
    assert (0 if longest is None else longest.length) == max(map(len, common), default=0)
    assert set(spell(index, index.minimal_unique_substrings())) == {
        text
        for text in counts.keys() - repeats
        if len(text) == 1 or {text[1:], text[:-1]} <= repeats
    }
    symbols, followers = index.following_symbols("a")
    assert dict(zip(symbols, followers, strict=True)) == {
        c: counts["a" + c] for c in "ab" if counts["a" + c]
    }

    query = "中".join(random_documents(seed + 100))
    assert index.matching_lengths(query).tolist() == [
        sum(query[start:end] in counts for end in range(start + 1, len(query) + 1))
        for start in range(len(query))
    ]
    assert index.longest_occurring_suffix(query) == sum(
        query[start:] in counts for start in range(len(query))
    )


def test_columns_of_the_other_analyses():
    index = TextIndex(["xy", "abababc"])
    assert index.tandem_runs().tolist() == [(6, 2, 1, 0)]
    assert index.palindromes(5).tolist() == [(5, 1, 0), (5, 1, 1)]
    assert index.maximal_pairs(3).tolist() == [(4, 1, 0, 1, 2)]
    assert index.lz77().tolist()[-2:] == [(1, 2, 4, 1, 0), (1, 6, 0, -1, -1)]
    genome = TextIndex(b"TTGAATTCGGGACCA")
    assert genome.reverse_complement_palindromes(6).tolist() == [(6, 0, 2)]
    found = genome.matches([b"CCCC", b"AGGGACG", b"GGTCCCT"], 5, both_strands=True, kind="mum")
    assert found.tolist() == [(1, 1, 0, 8, 5, 1), (2, 0, 0, 8, 6, -1)]


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: TextIndex(None), TypeError),
        (lambda: TextIndex(5), TypeError),
        (lambda: TextIndex(["a", b"b"]), TypeError),
        (lambda: TextIndex([1.5]), TypeError),
        (lambda: TextIndex([2**70]), TypeError),
        (lambda: TextIndex(np.zeros((2, 2), int)), ValueError),
        (lambda: TextIndex("a", names=["a", "b"]), ValueError),
        (lambda: TextIndex("a" * 100_000, memory_limit=1000), ValueError),
        (lambda: SparseIndex("a", 0), ValueError),
        (lambda: TextIndex("a").count(b"a"), TypeError),
        (lambda: TextIndex(b"a").count("a"), TypeError),
        (lambda: TextIndex([300]).count(b"a"), TypeError),
        (lambda: TextIndex("a").count_many("abc"), TypeError),
        (lambda: TextIndex("a").document(1), ValueError),
        (lambda: TextIndex("a").kmers(-1), ValueError),
        (lambda: TextIndex("a").matches("a", kind="best"), ValueError),
        (lambda: TextIndex("ab").root.child("ab"), ValueError),
    ],
)
def test_bad_input_raises(call, error):
    with pytest.raises(error):
        call()


def test_empty_inputs():
    for empty, pattern in (("", "a"), (b"", b"a"), ([], b"a"), (np.zeros(0, int), [1])):
        index = TextIndex(empty)
        assert (len(index), index.count(pattern), len(index.find(pattern))) == (0, 0, 0)
        assert index.root.children() == [] and index.longest_repeat() is None
