"""Formats of geometries, which are left to GeoPandas, and Parquet's rarer types."""

import gzip
import struct
import zipfile
from pathlib import Path

import pytest

import geodcore as gc

pytestmark = pytest.mark.any_level
KML = """<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><LineString><coordinates>
7.43,46.95,0
7.44,46.96,0
</coordinates></LineString></Placemark></kml>"""
GPX = """<?xml version="1.0"?><gpx version="1.1" creator="a"><trk><trkseg>
<trkpt lat="46.95" lon="7.43"/></trkseg></trk></gpx>"""
POINT = struct.pack("<BIdd", 1, 1, 7.43, 46.95)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    pytest.importorskip("polars")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (KML.encode(), "KML"),
        (f"\n<!-- {'a licence ' * 300} -->\n{KML}".encode("utf-8-sig"), "KML"),
        (KML.encode("utf-16"), "KML"),
        (KML.encode("utf-16-be"), "KML"),
        (gzip.compress(GPX.encode()), "GPX"),
        (b'{\n "coordinates": [\n7.43,\n46.95\n], "type": "Point"}', "GeoJSON"),
        (b'\x1e{"type":"Feature","geometry":null}\n', "GeoJSON"),
        (b"  0\r\nSECTION\r\n  2\r\nENTITIES\r\n", "DXF"),
        (b'[{"lat": 46.95, "lon": 7.43}]', "is JSON"),
        (b"<points>\n46.95,7.43\n46.96,7.44\n</points>", "is XML"),
        (b"ply\nformat ascii 1.0\nend_header\n46.95 7.43 500\n", "PLY"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_content_tells_the_format(convert, content, name):
    outcome = convert(content, "--columns", "1,2", source="WGS84")
    assert (outcome.status, outcome.out) == (2, "")
    assert name in outcome.err


@pytest.mark.parametrize("start", ["<name>,lat,lon\n<b>A</b>", "id,lat,lon\n{A}"])
def test_a_table_may_have_any_name(geodcore, start):
    Path("points.kml").write_text(f"{start},46.95,7.43\n")
    assert geodcore("convert", "WGS84", "LV95", "points.kml").status == 0


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("a.kml", "KML"),
        ("a.gpx", "GPX"),
        ("a.geojson", "GeoJSON"),
        ("a.gpkg", "GeoPackage"),
        ("a.shp", "Shapefile"),
        ("a.dbf", "Shapefile"),
        ("a.zip", "Shapefile"),
        ("a.fgb", "FlatGeobuf"),
        (f"{'long' * 30}.parquet", "GeoParquet"),
    ],
)
def test_the_advice_for_geometries_works(geodcore, path, name):
    geopandas = pytest.importorskip("geopandas")
    pytest.importorskip("pyarrow")
    points = geopandas.points_from_xy([7.43], [46.95])
    layer = geopandas.GeoDataFrame({"name": ["Bern"]}, geometry=points, crs=4326)
    if name == "GeoParquet":
        layer.to_parquet(path, write_covering_bbox=True)
    elif name == "Shapefile":
        layer.to_file("a.shp")
        with zipfile.ZipFile("a.zip", "w") as archive:
            for suffix in ("shp", "shx", "dbf", "prj"):
                archive.write(f"a.{suffix}")
    elif name in ("KML", "GPX"):
        Path(path).write_text(KML if name == "KML" else GPX)
    else:
        layer.to_file(path)
    outcome = geodcore("convert", "WGS84", "LV95", path)
    assert (outcome.status, outcome.out) == (2, "")
    assert name in outcome.err
    code = [line.strip() for line in outcome.err.splitlines() if line.startswith("    ")]
    exec("\n".join(code), {"geopandas": geopandas, "gc": gc})
    is_parquet = name == "GeoParquet"
    result = (
        geopandas.read_parquet("out.parquet") if is_parquet else geopandas.read_file("out.gpkg")
    )
    expected = layer.to_crs(2056).get_coordinates().to_numpy()[0]
    assert result.get_coordinates().to_numpy()[0] == pytest.approx(expected, abs=1e-3, rel=0)


@pytest.fixture
def rare():
    """Writes a file with the types GEOMETRY or GEOGRAPHY, UUID and JSON, and returns its types."""
    pa = pytest.importorskip("pyarrow", "21")
    import pyarrow.parquet as pq

    class Wkb(pa.ExtensionType):
        def __init__(self, description):
            self.description = description
            super().__init__(pa.binary(), "geoarrow.wkb")

        def __arrow_ext_serialize__(self):
            return self.description

        @classmethod
        def __arrow_ext_deserialize__(cls, storage, description):
            return cls(description)

    def write(description=b"{}", **columns):
        columns |= {
            "geom": pa.ExtensionArray.from_storage(Wkb(description), pa.array([POINT])),
            "id": pa.array([bytes(range(16))], pa.uuid()),
            "tags": pa.array(['{"a": 1}'], pa.json_()),
            "hash": pa.array([b"abc"], pa.binary(3)),
        }
        pq.write_table(pa.table(columns), "in.parquet", store_schema=False)
        return pq

    return write


def test_parquet_with_a_geometry_and_coordinates(geodcore, rare):
    rare(lat=[0.0], lon=[90.0])
    outcome = geodcore("convert", "WGS84", "ECEF", "in.parquet", "--decimals", 0)
    assert outcome.rows()[1][2:] == [
        POINT.hex(),
        "00010203-0405-0607-0809-0a0b0c0d0e0f",
        '{"a": 1}',
        "616263",
        *("0", "6378137", "0"),
    ]
    assert "'geom' stays in the old system" in outcome.err


def test_a_geometry_is_read_as_a_point_only_on_request(geodcore, rare):
    rare()
    words = "convert", "WGS84", "WGS84", "in.parquet"
    outcome = geodcore(*words)
    assert (outcome.status, "read_parquet" in outcome.err) == (2, True)
    assert list(map(float, geodcore(*words, "--columns", "geom").rows()[1][4:6])) == [46.95, 7.43]


@pytest.mark.parametrize("description", [b'{"crs": "EPSG:4326"}', b'{"edges": "spherical"}'])
def test_parquet_keeps_its_rarer_types(geodcore, rare, description):
    pq = rare(description, lat=[0.0], lon=[90.0])
    assert geodcore("convert", "WGS84", "ECEF", "in.parquet", "-o", "out.parquet").status == 0
    ecef = {"x": 0, "y": 6378137, "z": 0}
    with pq.ParquetFile("in.parquet") as old, pq.ParquetFile("out.parquet") as new:
        types = [[(str(c.logical_type), c.length) for c in file.schema] for file in (old, new)]
        assert types[0][2][0].startswith("Geo")
        assert types[1][:6] == types[0]
        assert new.read().to_pylist() == [old.read().to_pylist()[0] | ecef]
