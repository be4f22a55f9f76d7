"""A pytest plugin that patches pyproj, and writes the outcomes and the counts of points as JSON."""

import json
from contextlib import ExitStack
from pathlib import Path

import counting

_record = {"passed": 0, "failed": {}}
_stack = ExitStack()


def pytest_addoption(parser):
    parser.addoption("--record", type=Path)
    parser.addoption("--patched", action="store_true")


def pytest_configure(config):
    if config.option.patched:
        counting.start()
        _record["points"] = _stack.enter_context(counting.patched())


def pytest_runtest_logreport(report):
    if report.failed:
        crash = getattr(report.longrepr, "reprcrash", None)
        message = crash.message if crash else str(report.longrepr)
        _record["failed"][report.nodeid] = " ".join(message.split())[:400]
    elif report.passed and report.when == "call":
        _record["passed"] += 1


def pytest_unconfigure(config):
    _stack.close()
    config.option.record.write_text(json.dumps(_record))
