"""The `geodcore` command: runs one subcommand, and turns every failure into one plain line."""

import errno
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from .arguments import parse
from .files.formats import is_auto, output_format
from .messages import FAILED, WRONG_CALL, Refusal, lacks_memory, printable, say
from .signals import end_on_signals

_MODULES = {
    "point": "point",
    "convert": "convert",
    "fit": "fit",
    "systems": "lookup",
    "info": "lookup",
}
_EXTRAS = {
    **dict.fromkeys(("polars", "pyarrow", "tqdm"), ("reading files", "cli")),
    **dict.fromkeys(("openpyxl", "xlsxwriter"), ("a workbook", "excel")),
    **dict.fromkeys(("laspy", "lazrs"), ("a point cloud", "las")),
    "pyproj": ("this system", "proj"),
}
_NO_EXTRA = (
    "{task} needs {package}, which comes with the extra geodcore[{extra}]. "
    "In geodcore's checkout, run: pip install '.[{extra}]'. Elsewhere: pip install {package}"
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
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except SystemExit:
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        return _report(error)


def _report(error: BaseException) -> int:
    """Says what went wrong, and returns the exit status."""
    if lacks_memory(error):
        say("error: out of memory. Free some, or raise the limit on memory or threads (ulimit)")
    elif isinstance(error, Refusal):
        say(f"error: {error}")
        return WRONG_CALL
    elif isinstance(error, OSError):
        _abandon_stdout()
        if _is_closed_pipe(error):
            return 0
        subject = printable(str(error.filename or "input or output failed"))
        say(f"error: {subject}: {error.strerror or error}")
    else:
        say(f"error: {type(error).__name__}: {error}")
    return FAILED


def _run(argv: Sequence[str]) -> int:
    options = parse(argv)
    # Polars would buffer a batch for each core, and the stages run side by side as it is.
    os.environ.setdefault("POLARS_MAX_THREADS", "2")
    # Without this, Polars meets Parquet's INTERVAL with a panic, which it prints.
    os.environ.setdefault("POLARS_IMPORT_INTERVAL_AS_STRUCT", "1")
    name = _MODULES[options.command]
    if name == "convert" and (is_auto(options.source) or output_format(options.output).is_cloud):
        name = "cloud"
    try:
        module = import_module(f".commands.{name}", __name__)
        status: int = getattr(module, options.command)(options)
    except ModuleNotFoundError as error:
        if "geodcore[" in str(error):  # the library has said what to install
            raise Refusal(error) from None
        if error.name in _EXTRAS:
            task, extra = _EXTRAS[error.name]
            raise Refusal(_NO_EXTRA.format(task=task, package=error.name, extra=extra)) from None
        raise
    return status


def _is_closed_pipe(error: OSError) -> bool:
    # Windows reports one as an invalid argument. Errors of the input and of -o carry a name.
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _abandon_stdout() -> None:
    # Python would flush it once more on the way out, and complain.
    with suppress(io.UnsupportedOperation):  # a caller has replaced it
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
