"""The base of every public class, and what keeps their pickles readable."""

import sys
from typing import Any, NoReturn


class Frozen:
    """Immutable, and compared, printed and pickled by its constructor's arguments."""

    _arguments: dict[str, Any]

    def __init_subclass__(cls) -> None:
        """A public class can be reached, and pickled, before its name is ever asked for."""
        if (
            cls.__module__.startswith("geodcore._")
            and cls.__name__ in sys.modules["geodcore"].__all__
        ):
            cls.__module__ = "geodcore"

    def _freeze(self, arguments: dict[str, Any], **attributes: Any) -> None:
        """Keep the checked arguments, each as an attribute too, and what follows from them."""
        self.__dict__.update(arguments, _arguments=arguments, **attributes)

    def _identity(self) -> tuple[Any, ...]:
        return tuple(self._arguments.values())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Frozen) or type(other) is not type(self):
            return NotImplemented
        return self is other or self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._arguments.items())
        return f"{type(self).__name__}({arguments})"

    def __getstate__(self) -> dict[str, Any]:
        return dict(self._arguments)

    def __setstate__(self, arguments: dict[str, Any]) -> None:
        type(self).__init__(self, **arguments)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name!r}: {type(self).__name__} objects are immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete {name!r}: {type(self).__name__} objects are immutable")


def publish(namespace: dict[str, Any]) -> None:
    """Make a module the home of its public names, so that no pickle mentions a private one."""
    for name in namespace["__all__"]:
        if hasattr(namespace.get(name), "__qualname__"):
            namespace[name].__module__ = namespace["__name__"]
