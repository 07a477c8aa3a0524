"""Results as record arrays."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

#: Rows of 64-bit integers. A column is `table.offset` or `table["offset"]`.
Table: TypeAlias = np.recarray[Any, np.dtype[np.record]]
Numbers: TypeAlias = NDArray[np.int64]


def table(cells: Numbers, columns: str) -> Table:
    """Names the columns of rows that lie end to end."""
    return cells.view([(name, np.int64) for name in columns.split()]).view(np.recarray)


def without_pattern(cells: Numbers, columns: str) -> Table:
    """As `table`, for rows that begin with the number of their only pattern."""
    return table(cells.reshape(-1, 1 + len(columns.split()))[:, 1:].flatten(), columns)


def only_row(rows: Table) -> np.record | None:
    """The row of a table that has one or none."""
    return next(iter(rows), None)
