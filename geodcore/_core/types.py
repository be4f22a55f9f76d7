"""Type aliases. Results follow their inputs (floats, arrays, Series, ...), so they are Any."""

from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
Values: TypeAlias = Any
Pair: TypeAlias = tuple[Any, Any]
Triple: TypeAlias = tuple[Any, Any, Any]
Out: TypeAlias = tuple[Any, ...] | None
