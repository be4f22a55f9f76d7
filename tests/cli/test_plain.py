"""The compiled passes over text, against Python's own `float`, `format` and regular expressions."""

import numpy as np
import pytest

pytestmark = pytest.mark.any_level
pytest.importorskip("polars")

from geodcore._cli.files import fields, plain  # noqa: E402


def numbers(texts, mark="."):
    return plain.cut("".join(f"a;{text}\n" for text in texts).encode(), ";", 2).numbers(1, mark)


def test_decimals_are_read_with_one_rounding(rng):
    texts = ["0", "-0.0", "+5.", "9007199254740991", "0.00000000000000001", " 7.5 "]
    texts += ["9007199254740993", "4503599627370496.5", "4503599627370497.5", "2251799813685248.25"]
    texts += map(repr, (rng.uniform(1, 10, 5000) * 10.0 ** rng.integers(7, size=5000)).tolist())
    for digits in rng.integers(0, 18, 5000):
        texts.append(f"{rng.uniform(-1, 1) * 10.0 ** rng.integers(18 - digits):.{digits}f}")
    assert numbers(texts).tobytes() == np.array(list(map(float, texts))).tobytes()
    assert numbers(["-46,95"], ",").tolist() == [-46.95]


@pytest.mark.parametrize(
    "text",
    ["", "-", ".5", "1e5", "1,5", "1.2.3", "1 000", "0016.5", "9" * 19, "1" * 25, '"1"'],
)
def test_any_other_cell_is_left_to_polars(text):
    assert numbers(["1", text]) is None


@pytest.mark.parametrize("decimals", range(16))
def test_numbers_are_printed_as_python_prints_them(rng, decimals):
    ties = (rng.integers(0, 10**decimals + 50, 300) + 0.5) / 10**decimals
    exact_ties = rng.integers(-500, 500, 100) / 2.0 ** (decimals + 1)
    spread = rng.uniform(-1, 1, 500) * 10.0 ** rng.integers(-17, 16, 500)
    edges = [0.0, -0.0, 5e-324, np.nan, *np.nextafter(10.0 ** np.arange(16), 0)]
    for values in (np.r_[ties, np.nextafter(ties, 0), exact_ties, spread, edges], np.r_[1, -1e22]):
        expected = [f"{value:z.{decimals}f}" if value == value else None for value in values]
        assert plain.printed(values, decimals).to_list() == expected


@pytest.mark.parametrize("separator", ",\t ")
def test_lines_are_cut_as_the_grammar_says_or_not_at_all(rng, separator):
    pieces = ["7", "a", "N", " ", '"', '""', "46°", "5'", '3"', "é", "\t", *[separator] * 4]
    accepted = 0
    for choice in rng.integers(len(pieces), size=(1500, 7)):
        line = "".join(pieces[i] for i in choice)
        cells = fields.split(line, separator)
        for width in range(2, 6):
            if cut := plain.cut(f"{line}\r\n".encode(), separator, width):
                texts = [cut.data[start:stop].decode() for start, stop in cut.spans[0]]
                assert list(map(fields._bare, texts)) == cells, line
                accepted += 1
    assert accepted > 300
