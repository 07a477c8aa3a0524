"""The nodes of a text's suffix tree, and the walks over them."""

from collections.abc import Iterator

import numpy as np

from . import _inputs, _native
from ._inputs import CleanText
from ._tables import Table, table


class Node:
    """A node of a `TextIndex`'s tree. It keeps the index alive.

    A suffix that ends at an inner node is a leaf below it, with an empty edge.
    """

    __slots__ = ("_node", "_shape", "_text")

    def __init__(self, text: _native.Text, node: _native.Node) -> None:
        self._text, self._node, self._shape = text, node, node.shape()

    @property
    def ranks(self) -> range:
        """The ranks of the leaves at or below this node."""
        return range(self._shape[0], self._shape[1])

    @property
    def count(self) -> int:
        """How often the label occurs."""
        return self._shape[1] - self._shape[0]

    @property
    def depth(self) -> int:
        """The length of the label."""
        return self._shape[2]

    @property
    def is_leaf(self) -> bool:
        """Whether this is a leaf."""
        return self._shape[3]

    @property
    def label(self) -> CleanText:
        """The symbols on the path from the root."""
        return self._node.label()

    def hits(self) -> Table:
        """The `document` and `offset` of each occurrence of the label, in that order."""
        return table(self._text.hits(self._shape[0], self._shape[1]), "document offset")

    def child(self, symbol: str | bytes | int) -> "Node | None":
        """The child whose edge begins with `symbol`, if any, in O(log σ) time."""
        one = [symbol] if isinstance(symbol, int | np.integer) else symbol
        child = self._node.child(_inputs.text(one))
        return None if child is None else Node(self._text, child)

    def children(self) -> list["Node"]:
        """The suffixes that end here, and then the other children by their first symbol."""
        return [Node(self._text, child) for child in self._node.children()]

    def pre_order(self) -> "Walk":
        """This node and all below it, leaves included, each before its children."""
        return Walk(self._text, self._node.walk(False))

    def bottom_up(self) -> Iterator["Node"]:
        """The inner nodes at or below this one, each after its children."""
        return Walk(self._text, self._node.walk(True))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and (self._text, self._shape) == (other._text, other._shape)

    def __hash__(self) -> int:
        return hash(self._shape)

    def __repr__(self) -> str:
        return f"<sufflet.Node: {self.ranks}, depth {self.depth}>"


class Walk(Iterator[Node]):
    """An iterator over nodes that can leave out subtrees."""

    def __init__(self, text: _native.Text, walk: _native.Walk) -> None:
        self._text, self._walk = text, walk

    def __next__(self) -> Node:
        node = self._walk.next()
        if node is None:
            raise StopIteration
        return Node(self._text, node)

    def skip_subtree(self) -> None:
        """Leaves out everything below the node that came last."""
        self._walk.skip_subtree()
