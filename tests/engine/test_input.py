"""The rules of docs/input.md, held against every conversion."""

import inspect
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from conversions import CASES

import geodcore as gc


def assert_same(results, expected):
    assert len(results) == len(expected)
    for result, wanted in zip(results, expected, strict=True):
        assert type(result) is np.ndarray
        np.testing.assert_array_equal(result, wanted, strict=True)


def one_by_one(case, values):
    values = np.broadcast_arrays(*map(np.asarray, values))
    results = [case(*map(float, point)) for point in zip(*(v.flat for v in values), strict=True)]
    return np.reshape(np.transpose(results), (case.outputs, *values[0].shape))


@pytest.mark.any_level
@pytest.mark.parametrize("kind", [float, int, np.float64, np.float32, np.int32, Decimal, Fraction])
def test_scalars_give_floats(case, kind):
    point = [kind(float(value)) for value in case.sample(())]
    results = case(*point)
    assert type(results) is tuple
    assert [type(result) for result in results] == [float] * case.outputs
    assert results == case(*map(float, point))


def test_a_result_does_not_depend_on_its_place(case):
    values = case.sample(300)
    expected = one_by_one(case, values)
    for start, stop in [(0, 300), (1, 300), (3, 8), (7, 140), (299, 300)]:
        assert_same(case(*(v[start:stop] for v in values)), expected[:, start:stop])


def unaligned(array):
    result = np.empty(array.nbytes + 1, np.uint8)[1:].view(np.float64).reshape(array.shape)
    result[...] = array
    return result


LAYOUTS = {
    "list": np.ndarray.tolist,
    "fortran": np.asfortranarray,
    "reversed": lambda a: a[::-1, ::-1],
    "column": lambda a: a[:, 1],
    "transposed": lambda a: a.reshape(2, 3, 7).transpose(1, 2, 0),
    "swapped bytes": lambda a: a.astype(a.dtype.newbyteorder()),
    "unaligned": unaligned,
    "read-only": lambda a: np.broadcast_to(a[0], a.shape),
    "float32": lambda a: a.astype(np.float32),
    "long double": lambda a: a.astype(np.longdouble),
    "int32": lambda a: a.astype(np.int32),
    "object": lambda a: a.astype(object),
    "one": lambda a: a[0, :1],
    "no axes": lambda a: a[0, 0, ...],
    "empty": lambda a: a[0, :0],
    "empty rows": lambda a: a[:, :0],
}


@pytest.mark.any_level
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout(case, layout):
    values = [LAYOUTS[layout](value) for value in case.sample((6, 7))]
    before = [np.array(value) for value in values]
    assert_same(case(*values), one_by_one(case, values))
    assert all(map(np.array_equal, values, before))


def test_broadcasting(case):
    shapes = [(3, 1), (4,), (), (2, 1, 1), (), (1,), (4,)]
    values = [
        case.sample(shape)[i] for i, shape in zip(range(len(case.ranges)), shapes, strict=False)
    ]
    assert_same(case(*values), one_by_one(case, values))


@pytest.mark.any_level
@pytest.mark.parametrize("workers", [2, 3, -1])
def test_workers_change_nothing(case, workers):
    values = [value.astype(np.float32) for value in case.sample((331, 311))]
    assert_same(case(*values, workers=workers), case(*values))


@pytest.mark.parametrize("size", [500, 70_000])
def test_out(case, size):
    values = case.sample(size)
    expected = case(*values)
    columns = tuple(np.empty((size, case.outputs)).T)
    for out in (
        tuple(np.empty((case.outputs, size))),
        columns,
        tuple(values[::-1][: case.outputs]),
    ):
        results = case(*values, out=out)
        assert all(result is array for result, array in zip(results, out, strict=True))
        assert_same(results, expected)


@pytest.mark.any_level
@pytest.mark.parametrize("view", [np.s_[1:], np.s_[:0:-1], np.s_[-2::-1]], ids=str)
def test_out_may_overlap_the_inputs(case, view):
    buffers = case.sample(601)
    values = [buffer[:-1] for buffer in buffers]
    expected = case(*values)
    assert_same(case(*values, out=tuple(b[view] for b in buffers[: case.outputs])), expected)


@pytest.mark.any_level
@pytest.mark.parametrize("name", [name for name in CASES if len(CASES[name].ranges) > 1])
def test_out_may_hold_a_broadcast_input(name):
    case = CASES[name]
    values = case.sample((3, 200))
    out = tuple(values[: case.outputs])
    values[0] = values[0][0]
    expected = case(*values)
    assert_same(case(*values, out=out), expected)


BAD_OUT = [
    (np.zeros(4), ValueError, r"shape \(5,\), not \(4,\)"),
    (np.zeros((2, 5)), ValueError, "shape"),
    (np.zeros(5, np.float32), TypeError, "float64, not float32"),
    (np.frombuffer(bytes(40)), ValueError, "read-only"),
    (np.lib.stride_tricks.as_strided(np.zeros(1), (5,), (0,)), ValueError, "share memory"),
    ([0.0] * 5, TypeError, "NumPy array, not list"),
]


@pytest.mark.any_level
def test_bad_out_raises_before_writing(case):
    others = np.zeros((case.outputs - 1, 5))
    for last, error, message in BAD_OUT:
        with pytest.raises(error, match=rf"out\[{case.outputs - 1}\].*{message}"):
            case(*case.sample(5), out=(*others, last))
    assert not others.any()


def test_out_of_the_wrong_kind():
    x = np.ones(3)
    with pytest.raises(ValueError, match=r"out\[0\] and out\[2\] share memory"):
        gc.ecef_to_geodetic(x, x, x, out=(x, np.empty(3), x))
    with pytest.raises(ValueError, match="3 arrays, not 2"):
        gc.ecef_to_geodetic(x, x, x, out=(x, x))
    with pytest.raises(TypeError, match="tuple of 3 arrays, not ndarray"):
        gc.ecef_to_geodetic(x, x, x, out=np.empty((3, 3)))


@pytest.mark.any_level
def test_what_is_not_a_number_raises(case):
    _, *rest = case.sample(())
    sequences = [1.0, None], ["1"], np.array([1j])
    for bad in ("46.5", b"1", None, 1j, True, np.timedelta64(1, "s"), {}, *sequences):
        with pytest.raises(TypeError, match=r"^\w+ must hold real numbers, not "):
            case(bad, *rest)


def test_errors_name_the_argument():
    with pytest.raises(ValueError, match=r"x \(3,\), y \(2,\), z \(\)"):
        gc.ecef_to_geodetic(np.ones(3), np.ones(2), 1)
    with pytest.raises(TypeError, match=r"lon must hold real numbers, not '7°'"):
        gc.geodetic_to_ecef(46, "7°")
    with pytest.raises(ValueError, match="h is not an array of numbers"):
        gc.geodetic_to_ecef(46, 7, [[1], [2, 3]])
    with pytest.raises(ValueError, match="h is not an array of numbers"):
        gc.geodetic_to_ecef(46, 7, 10**400)


@pytest.mark.any_level
@pytest.mark.parametrize(
    "name", [name for name in CASES if "unit" in inspect.signature(CASES[name].function).parameters]
)
def test_unknown_unit(name):
    for unit in ("degrees", "direction", "sincos", None, ["deg"]):
        with pytest.raises(ValueError, match=r"unit must be one of 'deg', 'rad', .* not "):
            CASES[name](*CASES[name].sample(()), unit=unit)


@pytest.mark.any_level
def test_bad_workers(case):
    for workers, error in [(0, ValueError), (-2, ValueError), (1.0, TypeError), (None, TypeError)]:
        with pytest.raises(error, match=f"workers must be .* not {workers}"):
            case(*map(float, case.sample(())), workers=workers)


@pytest.mark.parametrize("nan", [math.nan, -math.nan])
def test_nan_spoils_its_own_point_only(case, nan):
    for i in range(len(case.ranges)):
        values = case.sample(140)
        expected = np.array(case(*values))
        values[i][[2, 139]] = expected[:, [2, 139]] = nan
        assert_same(case(*values), expected)
        assert np.isnan(case(*(float(value[2]) for value in values))).all()


def test_infinity_gives_one_warning(case):
    for i in range(len(case.ranges)):
        values = case.sample(300)
        expected = np.array(case(*values))
        values[i][[1, 131, 299]] = math.nan, math.inf, -math.inf
        expected[:, [1, 131, 299]] = math.nan
        message = r"2 of 300 points gave NaN, the first at index 131 .* is infinite"
        with pytest.warns(gc.DomainWarning, match=message) as caught:
            assert_same(case(*values), expected)
        assert [warning.filename.endswith("conversions.py") for warning in caught] == [True]


@pytest.mark.parametrize("size", [0.0, 5e-324, 1e-300, 1e300, -1e300])
def test_extremes_are_finite_or_reported(case, size, recwarn):
    results = case(*[size] * len(case.ranges))
    failed = [w for w in recwarn if w.category is gc.DomainWarning]
    assert np.isnan(results).all() if failed else np.isfinite(results).all()


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("workers", [1, 2])
def test_the_first_index_is_in_c_order(order, workers):
    lat = np.zeros((400, 300), order=order)
    lat[7, 299] = 91
    lat[8, 0] = lat[399, 5] = 92
    with pytest.warns(gc.DomainWarning, match=r"3 of 120000 .* index \(7, 299\) \(lat=91.0,") as w:
        x, _, _ = gc.geodetic_to_ecef(
            lat, 0, out=(lat, lat.copy(order), lat.copy(order)), workers=workers
        )
    assert len(w) == 1
    assert np.isnan(x).sum() == 3


def test_many_slabs():
    lat = np.linspace(-90, 90, 2_200_001)
    lat[-2] = 100
    with pytest.warns(gc.DomainWarning, match="1 of 2200001 .* index 2199999"):
        radius = gc.WGS84.meridian_radius(lat)
    assert_same([radius[::1000]], [gc.WGS84.meridian_radius(lat[::1000])])
    assert np.isnan(radius).sum() == 1


@pytest.mark.parametrize(
    ("function", "point", "ending"),
    [
        (gc.geodetic_to_ecef, (151.2, -33.9), "90° (latitude and longitude swapped?)"),
        (gc.geodetic_to_ecef, (151.2, 100), "90°"),
        (gc.geodetic_to_ecef, (4657.066, 26.316), "90°"),
        (gc.Transformer(4326, 2056).forward, (151.2, -33.9), "90°"),
        (gc.Transformer(25832, 4258).forward, (32_400_000, 5.5e6), "its zone, 32, in front?)"),
        (gc.LocalFrame(0, 0, axes="aer").to_ecef, (10, 200, 1), "azimuth and elevation swapped?)"),
        (gc.LocalFrame(0, 0, axes="aer").to_ecef, (100, 200, 1), "90°"),
    ],
)
def test_a_hint_is_given_only_where_it_fits(function, point, ending):
    with pytest.warns(gc.DomainWarning) as caught:
        function(*point)
    assert str(caught[0].message).endswith(ending)
