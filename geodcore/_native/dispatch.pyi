from collections.abc import Callable
from typing import Any, Generic, TypeVar

from .engine import Program

_Built = TypeVar("_Built")
_Function = TypeVar("_Function", bound=Callable[..., Any])

class Memo(Generic[_Built]):
    def __init__(self, build: Callable[..., _Built]) -> None: ...
    def get(self, *options: object) -> _Built: ...

def shortcut(
    find: Callable[..., Program] | Memo[Any], *options: str
) -> Callable[[_Function], _Function]: ...
