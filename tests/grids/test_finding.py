import os
import sys
from contextlib import closing

import pytest
from grid_files import ntv2

import geodcore as gc
from geodcore._operations.grids import egm96
from geodcore._operations.grids.finding import find_grid, finder, missing

pytestmark = pytest.mark.any_level


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    """In the order in which they are searched."""
    folders = [tmp_path / name for name in ("own", "first", "second", "old", "synced", "here")]
    for folder in folders:
        folder.mkdir()
    monkeypatch.setenv("PROJ_DATA", f"{folders[1]}{os.pathsep}{folders[2]}")
    monkeypatch.setenv("PROJ_LIB", str(folders[3]))
    monkeypatch.setenv("PROJ_USER_WRITABLE_DIRECTORY", str(folders[4]))
    monkeypatch.chdir(folders[5])
    return folders


def test_the_order_of_folders_without_pyproj(folders, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    monkeypatch.setitem(sys.modules, "pyproj.datadir", None)
    assert find_grid("mine.gsb", folders[:1]) is None
    for folder in reversed(folders):
        (folder / "mine.gsb").touch()
        assert find_grid("mine.gsb", folders[:1]) == str(folder / "mine.gsb")


def test_pyprojs_folders(folders, monkeypatch):
    pyproj = pytest.importorskip("pyproj")
    own = pyproj.datadir.get_data_dir()
    assert find_grid("proj.db") == os.path.join(own.split(os.pathsep)[0], "proj.db")
    monkeypatch.setattr(pyproj.datadir, "get_data_dir", lambda: f"{own}{os.pathsep}{folders[0]}")
    (folders[0] / "mine.gsb").touch()
    assert find_grid("mine.gsb") == str(folders[0] / "mine.gsb")


@pytest.mark.parametrize(
    ("name", "present", "found"),
    [
        ("ch_swisstopo_CHENyx06a.tif", "CHENYX06a.gsb", True),
        ("CHENyx06a.gsb", "CHENYX06a.gsb", True),
        ("conus", "us_noaa_conus.tif", True),
        ("us_noaa_conus.tif", "conus", False),  # in a format that we don't read
        ("my_own_geoid.tif", "geoid.gtx", False),
        ("us_noaa_vertconc.tif", "vertconc.gtx", False),  # in millimetres
    ],
)
def test_other_names(folders, name, present, found):
    (folders[0] / present).touch()
    path = find_grid(name, folders[:1])
    assert os.path.samefile(path, folders[0] / present) if found else path is None


def test_every_renaming_in_projs_database(folders):
    pyproj = pytest.importorskip("pyproj")
    sqlite3 = pytest.importorskip("sqlite3")
    query = "SELECT DISTINCT old_proj_grid_name, proj_grid_name FROM grid_alternatives"
    database = os.path.join(pyproj.datadir.get_data_dir().split(os.pathsep)[0], "proj.db")
    with closing(sqlite3.connect(database)) as connection:
        rows = connection.execute(query).fetchall()
    pairs = [(old, new) for old, new in rows if old and new and "vertcon" not in old]
    assert len(pairs) > 200
    for old, new in pairs:
        (folders[0] / new).touch()
        (folders[1] / old).touch()
    among_new, among_old = finder(folders[:1]), finder(folders[1:2])
    for old, new in pairs:
        assert among_new(old) == str(folders[0] / new)
        if old.endswith((".gsb", ".gtx")):
            assert among_old(new).lower() == str(folders[1] / old).lower()
        assert str(missing(old)).split("--file ")[1].split(". ")[0].lower() in new.lower()
    renamed = {new for old, new in rows if old}
    assert not any(among_old(new) for old, new in rows if new and new not in renamed)


@pytest.mark.parametrize("name", ["us_nga_egm96_15.tif", "egm96_15.gtx"])
def test_egm96_is_ours_unless_the_caller_brings_one(folders, name):
    for folder in folders:
        (folder / "egm96_15.gtx").touch()
    assert find_grid(name) == egm96.PATH
    assert find_grid(name, folders[:1]) == str(folders[0] / "egm96_15.gtx")


def test_a_grid_shift_by_its_published_name(folders):
    (folders[1] / "ntf_r93.gsb").write_bytes(ntv2())
    assert gc.GridShift("fr_ign_ntf_r93.tif").path == str(folders[1] / "ntf_r93.gsb")


def test_the_error_says_how_to_get_the_grid(folders):
    assert find_grid("https://example.invalid/a.tif") is None
    assert "never uses the network" in str(missing("https://example.invalid/a.tif"))
    message = str(missing("us_nga_egm08_25.tif", folders[:1]))
    assert "pyproj sync --file us_nga_egm08_25.tif" in message
    assert str(folders[0]) in message
