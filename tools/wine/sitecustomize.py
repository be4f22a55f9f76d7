"""Keeps Python from two parts of Windows that Wine 8 lacks. It has other ways to do both jobs."""

import _winapi
import sys

sys.modules["_wmi"] = None
vars(_winapi).pop("CopyFile2", None)
