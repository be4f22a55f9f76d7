"""+proj=tinshift, and the JSON files that it reads."""

import json
import pickle
import random
import warnings
from fractions import Fraction

import numpy as np
import pytest

import geodcore as gc
from geodcore._operations.grids import bounded_json, triangle_index

COLUMNS = ["source_x", "source_y", "target_x", "target_y", "offset_z"]
SQUARE = [[0, 0, 10, 20, 1], [4, 0, 14.5, 20, 2], [4, 4, 14, 25, 4], [0, 4, 10, 24, 8]]


def content(vertices=SQUARE, triangles=((0, 1, 2), (0, 2, 3)), **changes):
    """A key that is None is left out."""
    members = {
        "file_type": "triangulation_file",
        "format_version": "1.1",
        "transformed_components": ["horizontal", "vertical"],
        "vertices_columns": COLUMNS,
        "triangles_columns": ["idx_vertex1", "idx_vertex2", "idx_vertex3"],
        "vertices": vertices,
        "triangles": triangles,
    } | changes
    return json.dumps({k: v for k, v in members.items() if v is not None}).encode()


@pytest.fixture
def tinshift(saved):
    return lambda data: gc.Pipeline(f"+proj=tinshift +file={saved(data, 'network.json')}")


def mesh(rng, side=12):
    """Uneven triangles of both orientations and very different sizes, with holes between them."""
    lattice = np.mgrid[:side, :side].reshape(2, -1).T + rng.uniform(-0.2, 0.2, (side**2, 2))
    sources = 1.5**lattice * 1000 + (3e6, 7e6)
    targets = sources + rng.normal(200, 5, sources.shape)
    vertices = np.column_stack([sources, targets, rng.normal(0, 1, side**2)])
    corners = [i * side + j for i in range(side - 1) for j in range(side - 1)]
    halves = [[c, c + step, c + side + 1] for c in corners for step in (1, side)]
    return vertices, rng.permutation(halves)[: len(halves) * 9 // 10]


def exactly(corners, point):
    """By the weights of one triangle's corners, in rational arithmetic."""
    rows = [[*map(Fraction, row)] for row in corners]
    x, y, z = map(Fraction, point)
    areas = [
        (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x)
        for a, b in ((rows[1], rows[2]), (rows[2], rows[0]), (rows[0], rows[1]))
    ]
    means = [
        sum(w * r[j] for w, r in zip(areas, rows, strict=True)) / sum(areas) for j in (2, 3, 4)
    ]
    return float(means[0]), float(means[1]), float(z + means[2])


def test_points_in_every_triangle(rng, tinshift):
    vertices, triangles = mesh(rng)
    pipeline = tinshift(content(vertices.tolist(), triangles.tolist()))
    weights = rng.dirichlet((0.5, 0.5, 0.5), len(triangles))
    x, y = np.einsum("tc,tca->at", weights, vertices[triangles, :2])
    points = np.array([x, y, rng.uniform(0, 100, len(x))])
    expected = np.array([*map(exactly, vertices[triangles], points.T)]).T
    assert np.abs(pipeline.forward(*points) - expected).max() < 1e-9
    assert np.abs(pipeline.inverse(*expected) - points).max() < 2e-9


def test_corners_and_sides_are_inside_and_holes_are_not(rng, tinshift):
    vertices, triangles = mesh(rng)
    vertices[:, :4] = (vertices[:, :4] * 8).round() / 8  # so that the middle of a side is exact
    pipeline = tinshift(content(vertices.tolist(), triangles[5:].tolist()))
    corners = vertices[triangles[5:]]
    for rows in (corners, (corners + np.roll(corners, 1, axis=1)) / 2):
        columns = rows.reshape(-1, 5).T
        assert np.abs(pipeline.forward(*columns[:2]) - columns[2:]).max() < 1e-9
    x, y = np.vstack([vertices[triangles[:5], :2].mean(axis=1), (0, 0), (1e300, -1e300)]).T
    with pytest.warns(gc.DomainWarning, match=r"7 of 7 .* outside the triangles of network\.json"):
        assert np.isnan(pipeline.forward(x, y)).all()


@pytest.mark.parametrize("direction", ["forward", "inverse"])
@pytest.mark.parametrize("fallback", ["nearest_side", "nearest_centroid"])
def test_fallbacks_against_proj(rng, saved, fallback, direction):
    pyproj = pytest.importorskip("pyproj")
    vertices, triangles = mesh(rng)
    data = content(vertices.tolist(), triangles.tolist(), fallback_strategy=fallback)
    text = f"+proj=tinshift +file={saved(data, 'network.json')}"
    x, y = 1.5 ** rng.uniform(-4, 13, (2, 3000)) * 1000 + [[3e6], [7e6]]
    theirs = pyproj.Transformer.from_pipeline(text).transform(x, y, 0 * x, direction=direction)
    pipeline = gc.Pipeline(text)
    assert np.abs(np.subtract(getattr(pipeline, direction)(x, y), theirs)).max() < 1e-5
    assert np.isnan(pipeline.forward(np.nan, 0)).all()


def test_a_fallback_extends_the_nearest_triangle(tinshift):
    for fallback in ("nearest_side", "nearest_centroid"):
        pipeline = tinshift(content(fallback_strategy=fallback))
        assert pipeline.forward(9, 1, 0) == pytest.approx(exactly(SQUARE[:3], (9, 1, 0)))
        upper = [SQUARE[0], *SQUARE[2:]]
        assert pipeline.forward(1, 9, 0) == pytest.approx(exactly(upper, (1, 9, 0)))


def test_each_component_alone(tinshift):
    assert tinshift(content(transformed_components=["horizontal"])).forward(4, 0, 7) == (
        14.5,
        20,
        7,
    )
    columns = ["name", "target_z", "source_y", "source_x", "source_z"]
    rows = [["a", 11, 0, 0, 10], ["b", 22, 0, 4, 20], [None, 34, 4, 4, 30]]
    data = content(rows, [[0, 1, 2]], transformed_components=["vertical"], vertices_columns=columns)
    assert tinshift(data).forward(3, 1, 100) == (3, 1, 102.25)
    assert tinshift(data).inverse(3, 1, 102.25) == (3, 1, 100)


def test_the_first_of_overlapping_triangles_is_used_and_flat_ones_are_not(tinshift):
    others = [[0, 0, 0, 0, 0], [4, 0, 4, 0, 0], [4, 4, 4, 4, 0], [2, 0, 2, 0, 0]]
    pipeline = tinshift(content(SQUARE + others, [[4, 7, 5], [1, 1, 1], [0, 1, 2], [4, 5, 6]]))
    assert pipeline.forward(4, 0, 0) == (14.5, 20, 2)


@pytest.mark.any_level
def test_the_index_is_fine_where_it_can_be_and_small_where_it_cannot(rng):
    vertices, triangles = mesh(rng)
    corners = vertices[triangles, :2]
    _, tables = triangle_index.network(corners, np.zeros((len(corners), 3, 3)), "none")
    assert np.diff(tables["starts"]).mean() < 4
    stacked = np.tile(corners[:1], (3000, 1, 1))
    _, tables = triangle_index.network(stacked, np.zeros((3000, 3, 3)), "none")
    assert len(tables["members"]) < 1_100_000


def test_finland(reference_dir):
    """The figures are those of PROJ."""
    text = "+proj=tinshift +file=fi_nls_ykj_etrs35fin.json"
    pipeline = pickle.loads(pickle.dumps(gc.Pipeline(text, grids=[reference_dir / "models"])))
    expected = pytest.approx((399871.200, 6697188.081, 0), abs=5e-4, rel=0)
    assert pipeline.forward(3400000, 6700000) == expected


@pytest.mark.any_level
def test_a_file_is_found_by_name_and_a_missing_one_has_advice(saved):
    folder = saved(b"\xef\xbb\xbf" + content(), "Network.JSON").parent
    assert gc.Pipeline("+proj=tinshift +file=network.json", grids=folder).forward(0, 0)[0] == 10
    with pytest.raises(FileNotFoundError, match=r"pyproj sync --file absent\.json"):
        gc.Pipeline("+proj=tinshift +file=absent.json")


def nested(depth):
    return content(links="HERE").replace(b'"HERE"', b"[" * depth + b"]" * depth)


FAULTS = {
    "truncated, damaged or not JSON": content()[:-9],
    "not UTF-8": b'{"name": "\xff"}',
    "not a JSON object": b"[]",
    "more than 16 deep": nested(16),
    "nested more than": b"[" * 1_000_000,
    "'name' twice": b'{"name": 1, "name": 2}',
    "NaN, which is not a number": content([[float("nan")] * 5]),
    "file_type is 'deformation_model": content(file_type="deformation_model_master_file"),
    "format_version is '2.0'": content(format_version="2.0"),
    "key 'fallback' is not part": content(fallback="nearest_side"),
    "needs format_version 1.1": content(format_version="1.0", fallback_strategy="none"),
    "not one of none, nearest_side": content(fallback_strategy="nearest"),
    "horizontal, vertical or both": content(transformed_components=["time"]),
    "needs vertices_columns": content(vertices_columns=None),
    "must name source_z once": content(vertices_columns=[*COLUMNS[:4], "dz"]),
    "needs triangles, a list": content(triangles=[]),
    r"vertices\[1\] is not a list of 5": content([SQUARE[0], [1, 2]]),
    r"source_y of vertices\[0\] is not a number": content([[0, "0", 0, 0, 0]]),
    r"idx_vertex3 of triangles\[0\] is not a whole": content(triangles=[[0, 1, True]]),
    "none of its 4 vertices": content(triangles=[[0, 1, 4]]),
    "a corner that is none": content(triangles=[[0, 1, -1]]),
    "too large for a float": content([[10**400] * 5]),
    "beyond ±1e": content().replace(b"14.5", b"1e999"),
    "none of its triangles has an area": content(triangles=[[0, 1, 1]]),
}


@pytest.mark.any_level
@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_is_named(tinshift, message):
    with pytest.raises(
        ValueError, match=rf"network\.json is not a usable triangulation.*{message}"
    ):
        tinshift(FAULTS[message])


@pytest.mark.any_level
def test_the_limits_themselves(tinshift, monkeypatch):
    assert tinshift(nested(15)).forward(0, 0)[0] == 10
    assert tinshift(content(name='\\"' + "[" * 99)).forward(0, 0)[0] == 10
    monkeypatch.setattr(bounded_json, "MOST_BYTES", 1000)
    assert tinshift(content().ljust(1000)).forward(0, 0)[0] == 10
    with pytest.raises(ValueError, match="1,001 bytes, and the limit is 1,000"):
        tinshift(content().ljust(1001))


@pytest.mark.any_level
def test_any_damage_gives_a_pipeline_or_a_value_error(tinshift):
    rng = random.Random(2393)
    whole = content(fallback_strategy="nearest_side")
    odd = [None, True, "x", [], {}, [[]], -1, 3, 0.5, 1e-320, 1e-160, 9e11, -1e308, 10**30]

    def with_odd_value():
        members = holder = json.loads(whole)
        key = rng.choice([*holder, "vertices", "vertices", "triangles"])
        while isinstance(holder[key], list) and rng.random() < 0.85:
            holder, key = holder[key], rng.randrange(len(holder[key]))
        holder[key] = rng.choice(odd)
        return json.dumps(members).encode()

    def with_odd_bytes():
        at = rng.randrange(len(whole))
        litter = bytes(rng.choices(b'0189-.e,:"\\[]{} \0\xff', k=rng.randrange(3)))
        return whole[:at] + litter + whole[at + rng.choice((0, 1, 2, 999)) :]

    refusals = []
    for _ in range(600):
        data = rng.choice((with_odd_value, with_odd_bytes))()
        try:
            pipeline = tinshift(data)
            with warnings.catch_warnings(action="ignore", category=gc.DomainWarning):
                pipeline.inverse(*pipeline.forward([1, 3, -50, 1e200], [3, 1, 9, 0]))
        except ValueError as error:
            refusals.append(str(error))
    assert [text for text in refusals if "is not a usable triangulation" not in text] == []
    assert 300 < len(refusals) < 570
