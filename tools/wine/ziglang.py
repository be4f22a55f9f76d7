"""Stands in for the package ziglang, whose Windows program cannot lock its files under Wine 8.

It hands the arguments to the same release's Linux program, which LINUX_ZIG names. Wine can start
a Linux program but cannot wait for it, so the output and the status come back in files.
"""

import os
import shlex
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

LONGEST = 3600  # seconds


def for_linux(text):
    """Wine's drive Z: is the root."""
    return str(text).replace("\\", "/").replace("Z:/", "/").replace("z:/", "/")


with TemporaryDirectory(dir=os.getcwd(), ignore_cleanup_errors=True) as name:
    folder = Path(name)
    script, output, status = folder / "script", folder / "output", folder / "status"
    here, there = (shlex.quote(for_linux(path)) for path in (os.getcwd(), folder))
    command = f"{os.environ['LINUX_ZIG']} {shlex.join(map(for_linux, sys.argv[1:]))}"
    lines = [f"cd {here}", f"{command} > {there}/output 2>&1", f"echo $? > {there}/status"]
    script.write_text("\n".join(lines), encoding="utf-8", newline="\n")
    subprocess.run(["start.exe", "/unix", "/bin/sh", for_linux(script)], check=False)
    deadline = time.monotonic() + LONGEST
    while not (status.exists() and status.read_text()):
        if time.monotonic() > deadline:
            sys.exit(f"no answer from {command}")
        time.sleep(0.2)
    sys.stderr.buffer.write(output.read_bytes())
    sys.exit(int(status.read_text()))
