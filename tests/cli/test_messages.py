"""The library's messages in the command's terms, and a lack of memory."""

import errno

import pytest

from geodcore._cli.messages import in_command_terms

pytestmark = pytest.mark.any_level


@pytest.mark.parametrize(
    ("library", "command"),
    [
        ("If you know the shift, give it as shift=", "If you know the shift, give it as --grid"),
        (
            "as the shift: shift=GridShift(path), or --grid on the command line",
            "as the shift: --grid",
        ),
        ("name it in grids=, --grids or PROJ_DATA", "name it in --grids or PROJ_DATA"),
        ("with source_geoid= or target_geoid= if", "with --source-geoid or --target-geoid if"),
        ('Try planner="proj". It knows more.', "Try --planner proj. It knows more."),
        ("Give epoch=2020.5, and motion='EURA'.", "Give --epoch 2020.5, and --motion EURA."),
        ("(see `target_epoch=`)", "(see `--target-epoch`)"),
        ("It is slow. Give region= or tolerance=. Or wait.", "It is slow. Or wait."),
        ("No tie. Give shift=Helmert(...).", "No tie."),
        ("error: it has +init: for a code, use a Transformer", "error: it has +init"),
    ],
)
def test_advice_names_options(library, command):
    assert in_command_terms(library) == command


@pytest.mark.parametrize(
    "text",
    [
        "line 2: 'a shift= b' is no number",
        "cannot read data/epoch=2020/a.csv",
        "epoch=2020.csv: lat = 1",
        "+proj=hgridshift +grids= needs a file",
    ],
)
def test_the_user_s_text_stays(text):
    assert in_command_terms(text) == text


def test_the_library_s_warnings_and_errors_pass_through(geodcore):
    pytest.importorskip("pyproj")
    said = [
        geodcore("point", "+proj=longlat +ellps=intl +type=crs", "WGS84", 46, 7).err,
        geodcore("point", "EPSG:2263", "WGS84", 1, 2, "--planner", "catalogue").err,
        geodcore("point", "+proj=longlat +ellps=intl +nadgrids=absent.gsb", "WGS84", 46, 7).err,
    ]
    for text, option in zip(said, ["--grid", "--planner catalogue", "--grids"], strict=True):
        assert option in text
        assert not any(name in text for name in ("shift=", "planner=", "grids="))


@pytest.mark.parametrize(
    "error",
    [
        RuntimeError("can't start new thread"),
        MemoryError(),
        OSError(errno.ENOMEM, "Cannot allocate memory"),
        ImportError("libx.so: failed to map segment from shared object"),
        BaseException("could not spawn threads: ThreadPoolBuildError"),
    ],
)
def test_a_lack_of_memory_is_called_that(convert, monkeypatch, error):
    def fail(_):
        raise error

    monkeypatch.setattr("threading.Thread.start", fail)
    outcome = convert("E,N\n2600000,1200000\n")
    assert outcome.status == 1
    assert "error: out of memory" in outcome.err
