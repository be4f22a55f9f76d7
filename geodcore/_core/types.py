"""Type aliases. Results follow their inputs (floats, arrays, Series, ...), so they are Any."""

from typing import Any, TypeAlias

Values: TypeAlias = Any
Pair: TypeAlias = tuple[Any, Any]
Triple: TypeAlias = tuple[Any, Any, Any]
Out: TypeAlias = tuple[Any, ...] | None
