from collections.abc import Callable
from typing import Any, Generic, TypeVar

_Built = TypeVar("_Built")
_Function = TypeVar("_Function", bound=Callable[..., Any])

class Unbound: ...

class Memo(Generic[_Built]):
    def __init__(self, build: Callable[..., _Built]) -> None: ...
    def get(self, *arguments: object) -> _Built: ...

# A class, but its instances stand in for the function in every way.
def Shortcut(function: _Function) -> _Function: ...
