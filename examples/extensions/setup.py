"""Builds the two example modules: python setup.py build_ext --inplace"""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

import geodcore

headers = [geodcore.get_include()]
modules = [
    Extension("track", ["track.pyx"], include_dirs=headers),
    Extension("survey", ["survey.c"], include_dirs=headers),
]
# Cython finds capi.pxd on sys.path by itself, except in an editable install.
setup(ext_modules=cythonize(modules, include_path=[str(Path(geodcore.__file__).parents[1])]))
