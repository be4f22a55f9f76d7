"""What a rule can find. With nothing to say it returns None, and to stop it raises a question."""

from typing import NamedTuple, TypeAlias

from .coordinate import Guard
from .spec import Spec


class Evident(NamedTuple):
    """The spec with what was found. No other finding changes it by itself."""

    spec: Spec
    warning: str = ""


class Objection(NamedTuple):
    """It stops the run, unless the user has chosen the columns. Then it is a warning."""

    problem: str
    remedy: str


class Remark(NamedTuple):
    text: str
    is_warning: bool = True


Finding: TypeAlias = Evident | Objection | Remark | Guard | None
