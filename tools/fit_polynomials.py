"""Fit the polynomials behind the kernels' sine, cosine, arctangent, log, exp and roots near 1.

    python tools/fit_polynomials.py > src/maths/polynomials.pxd

Each is a Chebyshev interpolant in u = x², taken in 60-digit arithmetic. It covers only the
tail of its function's Taylor series. The caller adds the leading terms last, so the rounding of
the coefficients hardly shows.
"""

import mpmath as mp

HEADER = """\
# Written by tools/fit_polynomials.py: change that script, not this file.
# The even and the odd terms each follow Horner's rule, so that two chains of work run at once."""

# name: (what it approximates, that function, largest |x|, number of coefficients)
TAILS = {
    "sin": ("(sin x - x) / x^3", lambda x: (mp.sin(x) - x) / x**3, "0.786", 6),
    "cos": ("(cos x - 1 + x^2/2) / x^4", lambda x: (mp.cos(x) - 1 + x**2 / 2) / x**4, "0.786", 6),
    "atan": ("(atan x - x) / x^3", lambda x: (mp.atan(x) - x) / x**3, "0.4143", 11),
    "atanh": ("(atanh x - x) / x^3", lambda x: (mp.atanh(x) - x) / x**3, "0.205", 8),
    "sinh": ("(sinh x - x) / x^3", lambda x: (mp.sinh(x) - x) / x**3, "0.347", 5),
    "cosh": (
        "(cosh x - 1 - x^2/2) / x^4",
        lambda x: (mp.cosh(x) - 1 - x**2 / 2) / x**4,
        "0.347",
        5,
    ),
    "root": ("(sqrt(1 + x^2) - 1) / x^2", lambda x: 1 / (mp.sqrt(1 + x**2) + 1), "0.135", 6),
    "inverse_root": (
        "(1 / sqrt(1 - x^2) - 1) / x^2",
        lambda x: (1 / mp.sqrt(1 - x**2) - 1) / x**2,
        "0.135",
        7,
    ),
}


def horner(variable, descending):
    """The lines that sum these coefficients times the falling powers of u2."""
    first, *others = descending
    lines = [f"    cdef double {variable} = {first!r}"]
    for value in others:
        lines.append(f"    {variable} = {variable} * u2 {'-' if value < 0 else '+'} {abs(value)!r}")
    return lines


def cython_function(name, formula, function, limit, count):
    descending, error = mp.chebyfit(
        lambda u: function(mp.sqrt(u)), [mp.mpf("1e-15"), mp.mpf(limit) ** 2], count, error=True
    )
    c = [float(value) for value in reversed(descending)]
    lines = [
        f"cdef inline double {name}_tail(double u) noexcept nogil:",
        f"    # {formula} at u = x^2, within {float(error):.0e} for |x| <= {limit}.",
        "    cdef double u2 = u * u",
        *horner("even", c[0::2][::-1]),
        *horner("odd", c[1::2][::-1]),
        "    return even + u * odd",
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    mp.mp.dps = 60
    print(HEADER, *(cython_function(name, *tail) for name, tail in TAILS.items()), sep="\n\n\n")
