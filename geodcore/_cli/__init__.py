"""The `geodcore` command: runs one subcommand, and turns every failure into one plain line."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from .arguments import parse
from .messages import FAILED, WRONG_CALL, Refusal, say
from .signals import end_on_signals

_MODULES = {
    "point": "point",
    "convert": "convert",
    "fit": "fit",
    "systems": "lookup",
    "info": "lookup",
}
_NO_EXTRA = (
    "reading files needs {}, which comes with the extra geodcore[cli]. "
    "In geodcore's checkout, run: pip install '.[cli]'"
)


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if argv is None:  # the process is the command's own
        end_on_signals()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            status = _run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return status
    except Refusal as error:
        say(f"error: {error}")
        return WRONG_CALL
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        _abandon_stdout()
        return 0
    except OSError as error:
        _abandon_stdout()
        say(f"error: {error.filename or 'input or output failed'}: {error.strerror or error}")
        return FAILED
    except Exception as error:
        say(f"error: {type(error).__name__}: {error}")
        return FAILED


def _run(argv: Sequence[str]) -> int:
    options = parse(argv)
    # Polars would buffer a batch for each core, and the stages run side by side as it is.
    os.environ.setdefault("POLARS_MAX_THREADS", "2")
    try:
        module = import_module(f".commands.{_MODULES[options.command]}", __name__)
    except ModuleNotFoundError as error:
        if error.name not in ("polars", "tqdm"):
            raise
        raise Refusal(_NO_EXTRA.format(error.name)) from None
    status: int = getattr(module, options.command)(options)
    return status


def _abandon_stdout() -> None:
    # Python would flush it once more on the way out, and complain.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
