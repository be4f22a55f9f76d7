"""Angles as text, a column at a time, beside plain numbers as text."""

import numpy as np

import geodcore as gc

from .timing import compare, heading


def main(size=200_000):
    heading(f"Angles as text, {size:,} at a time")
    degrees = np.random.default_rng(0).uniform(-180, 180, size)
    texts, numbers = gc.angles.format(degrees).tolist(), [f"{value:.9f}" for value in degrees]
    reading = {
        "geodcore": lambda: gc.angles.parse(texts),
        "NumPy on plain numbers": lambda: np.array(numbers, float),
    }
    compare("read DMS", reading, size)
    printing = {
        "geodcore": lambda: gc.angles.format(degrees),
        "Python on plain numbers": lambda: np.array([f"{v:.9f}" for v in degrees.tolist()]),
    }
    compare("print DMS", printing, size)
