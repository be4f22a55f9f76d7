"""What a Pipeline refuses, and what needs no pyproj to check."""

import pickle
import random
import subprocess
import sys
import warnings

import numpy as np
import pytest
from grid_files import ntv2

import geodcore as gc
from geodcore._proj.projections import PROJECTIONS
from geodcore._proj.steps import _STEPS, GRID_STEPS, models

pytestmark = pytest.mark.any_level
RATES = "helmert +dx=1 +t_epoch=2000"


def pipeline(*steps, shared=""):
    return gc.Pipeline(f"+proj=pipeline {shared} " + " ".join(f"+step +proj={s}" for s in steps))


def kernels(method):
    return [step.kernel for step in gc.Operation(method)._conversion.steps]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("+proj=wintri", "+proj=wintri"),
        ("+proj=utm +zone=32 +zome=33", "+zome=33"),
        ("+proj=utm +zone=32 +zone=33", "+zone is given twice"),
        ("+proj=merc +alpha=3", "+alpha=3"),
        ("+proj=merc +R_C", "+R_C"),
        ("+init=epsg:4326", "+init"),
        ("+proj=helmert +x=1 +t_obs=2000", "+t_obs"),
        ("+proj=helmert +towgs84=1,2,3", "+towgs84"),
        ("+proj=helmert +x=1 +datum=WGS84", "+datum"),
        ("+proj=eqc +geoc", "+geoc"),
        ("+proj=pipeline +units=ft +step +proj=merc +step +proj=pop +v_3", "+units=ft"),
        ("+proj=helmert +theta=1 +dx=1", "+dx"),
        ("+proj=helmert +theta=1 +z=1", "+z"),
        ("+proj=molobadekas +convention=position_vector +dx=1", "+dx"),
        ("+proj=geocent +datum=OSGB36", "+towgs84"),
        ("+proj=axisswap +order=4,2,3,1", "+order"),
        ("+proj=axisswap +order=2,1 +units=ft", "+units"),
        ("+proj=unitconvert +t_in=mjd +t_out=decimalyear", "+t_in"),
        ("+proj=noop +inv=false", "+inv"),
        ("+proj=pipeline +step +proj=merc +step +proj=noop +shiny", "+shiny"),
        ("+proj=pipeline +shiny +step +proj=merc", "+shiny"),
        ("+proj=pipeline +inv +step +proj=merc +omit_fwd", "+inv"),
        ("+proj=pipeline" + " +step +proj=push +v_3" * 5, "+proj=push"),
    ],
)
def test_what_is_not_modelled_is_named(text, named):
    with pytest.raises(gc.UnsupportedError) as caught:
        gc.Pipeline(text)
    assert named in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a PROJ string"),
        ("EPSG:2056", "use a Transformer"),
        ('PROJCS["x",EXTENSION["PROJ4","+proj=merc"]]', "use a Transformer"),
        ("+zone=32", r"needs a \+proj"),
        ("= +proj=merc", "needs a name before it"),
        ("+step +proj=merc +step +proj=noop", r"needs \+proj=pipeline"),
        ("+proj=merc +towgs84=1,2,3, +ellps=intl", "commas between"),
        ("+proj=pipeline", "at least one"),
        ("+proj=merc +step +proj=noop", r"needs \+proj=pipeline"),
        ("+proj=pipeline +step +proj=pipeline", "step of another"),
        ("+proj=pipeline +step +proj=merc +step +proj=cart", "gives map coordinates, but step 2"),
        ("+proj=merc +ellps=wgs84", "one of .*WGS84"),
        ("+proj=merc +units=feet", "one of .*us-ft"),
        ("+proj=merc +to_meter=1/0", "positive number"),
        ("+proj=merc +x_0=1,5", "'1,5'"),
        ("+proj=merc +x_0=nan", "finite"),
        ("+proj=merc +pm=london", "greenwich"),
        ("+proj=merc +axis=eeu", "one letter each"),
        ("+proj=merc +towgs84=1,2", "three or seven"),
        ("+proj=helmert +rx=1", "needs .convention"),
        ("+proj=helmert +s=-1e6", "scale"),
        ("+proj=axisswap +order=1,1", "two to four axes"),
        ("+proj=unitconvert +xy_in=m +xy_out=deg", "cannot convert m to deg"),
        ("+proj=topocentric", "needs either"),
        ("+proj=affine +s11=0 +inv", "no inverse"),
        ("+proj=hgridshift +grids=nowhere.gsb", "nowhere.gsb"),
        ("+proj=pipeline" + " +step +proj=noop" * 101, "at most 100 steps"),
        ("+proj=noop" + " " * 100_000, "at most 100,000 characters"),
    ],
    ids=lambda value: value[:40],
)
def test_bad_text(text, message):
    with pytest.raises(ValueError, match=message):
        gc.Pipeline(text)


def test_an_unknown_step_is_named_with_the_way_out_and_no_others():
    with pytest.raises(gc.UnsupportedError, match=r"\+proj=defmodel.*with pyproj") as caught:
        pipeline("hgridshift +grids=absent.tif", "defmodel +model=absent.json")
    assert "merc" not in str(caught.value)
    assert not models("defmodel")
    assert all(map(models, ("merc", "helmert", "tinshift")))


@pytest.mark.parametrize(
    "text",
    [
        "+proj = utm +zone =32 +ellps= intl +towgs84=1, -2, 3",
        "proj=utm zone = +32 ellps\t=\nintl towgs84 = 1 ,-2 , +3",
        '+proj=utm +title = "a = b, c" +zone=32 +ellps = "intl" +towgs84=1,-2,3',
        "+step +proj=utm +zone=32 +ellps=intl +towgs84=1,-2,3",
        "+proj=utm +no_defs= +zone=32 +wktext= ellps=intl +towgs84=1,-2,3",
    ],
)
def test_spaces_and_a_leading_step_change_nothing(text):
    strict = gc.Pipeline("+proj=utm +zone=32 +ellps=intl +towgs84=1,-2,3")
    assert gc.Pipeline(text).forward(9, 50) == strict.forward(9, 50)


def test_a_height_can_wait_in_the_place_of_the_time():
    park = "push +v_4", "set +v_4=7", "axisswap +order=1,2,4,3"
    fetch = "axisswap +order=1,2,4,3", "pop +v_4"
    assert pipeline(*park).forward(1, 2, 3) == (1, 2, 7)
    waits = pipeline(*park, "helmert +x=10 +z=100", *fetch, "helmert +dy=1 +t_epoch=2000")
    assert waits.forward(1, 2, 3, 2005) == (11, 7, 3)
    assert pipeline("set +v_4=7", "axisswap +order=4,-1,2,3").forward(1, 2, 3) == (7, -1, 2)
    with pytest.raises(gc.UnsupportedError, match="used as the time"):
        pipeline(*park, "helmert +dy=1 +t_epoch=2000")


def test_bad_arguments():
    with pytest.raises(TypeError, match="text must be text"):
        gc.Pipeline(2056)
    with pytest.raises(TypeError, match="grids must be"):
        gc.Pipeline("+proj=noop", grids=[3])


def test_the_limits_themselves_are_allowed():
    assert pipeline(*["affine +xoff=1"] * 100).forward(0, 0) == (100, 0, 0)
    assert gc.Pipeline("+proj=noop".ljust(100_000)).forward(1, 2, 3) == (1, 2, 3)


def test_any_text_gives_a_pipeline_or_a_value_error():
    rng = random.Random(1977)
    names = [*_STEPS, *PROJECTIONS, *GRID_STEPS]
    common = (
        "a b R rf f es e R_A R_lat_g k k_0 lat_0 lat_1 lat_2 lat_ts lon_0 x_0 y_0 z_0 to_meter "
        "vto_meter pm lon_wrap over inv omit_fwd geoc towgs84 nadgrids"
    )
    own = {
        "affine": "s11 s12 s21 s33 xoff tscale toff",
        "helmert": "x rx s ds dx drz theta dtheta t_epoch exact convention=position_vector",
        "omerc": "alpha gamma lonc lon_1 lon_2 no_uoff",
        "topocentric": "X_0 Y_0 Z_0 h_0",
        "unitconvert": "xy_in xy_out z_in",
        "geogoffset": "dlon dlat",
        "molodensky": "abridged a rf",
        **dict.fromkeys(("set", "push", "pop"), "v_1 v_2 v_3 v_4"),
        **dict.fromkeys(GRID_STEPS, "grids=null grids=@none grids multiplier dt t_epoch t_final"),
    }
    values = "0 1 -1 .5 45 90 -90 89.9999999999 360 1e-9 1e-320 1e19 1e300 -1e308 1,2,3 rad 1/3"
    litter = ['"', "=", "+", ";", "\0", "é", "\ud800", "+step", "٣", " ", "1e999", ","]

    def needed(name):
        keys = {"molodensky": "dx dy dz da df", "deformation": "dt", "geos": "h"}.get(name, "")
        words = [f"+{key}={rng.choice(values.split())}" for key in keys.split()]
        return [*words, "+grids=null"] if name in GRID_STEPS else words

    def word(name):
        key = rng.choice((own.get(name, common) if rng.random() < 0.7 else common).split())
        return (
            f"+{key}"
            if "=" in key or rng.random() < 0.1
            else f"+{key}={rng.choice(values.split())}"
        )

    built = 0
    for _ in range(1500):
        steps = [
            " ".join(
                [f"+proj={name}", *needed(name), *(word(name) for _ in range(rng.randrange(4)))]
            )
            for name in rng.choices(names, k=rng.choice((1, 1, 2, 3)))
        ]
        text = " +step ".join(["+proj=pipeline", *steps])
        if rng.random() < 0.2:
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(litter) + text[at + rng.randrange(3) :]
        try:
            made = gc.Pipeline(text, proj_version=(9, 8))
            with warnings.catch_warnings(action="ignore", category=gc.DomainWarning):
                made.inverse(*made.forward(10, 20, 30, 2000), 2000)
            built += 1
        except ValueError:
            pass
        except Exception as error:
            error.add_note(ascii(text))
            raise
    assert built > 200


def test_spellings():
    plain = gc.Pipeline("+proj=merc +lon_0=7.5").forward(8, 47)
    for text in (
        "proj=merc lon_0=7d30'E",
        '\t+proj=merc;\n+lon_0="7.5" +title="a ""b"" +c" +no_defs +ellps=GRS80 +type=crs',
        "+lon_0=7.5 +proj=pipeline +step +proj=merc +lon_0=7.5 +lon_0=7.5",
    ):
        assert gc.Pipeline(text).forward(8, 47) == plain
        assert gc.Pipeline(text).definition == text


def test_linear_steps_fold():
    there_and_back = "unitconvert +xy_in=deg +xy_out=rad", "unitconvert +xy_in=rad +xy_out=deg"
    assert kernels(pipeline("axisswap +order=2,1", "noop", *there_and_back).forward) == []
    many = pipeline(
        "affine +s12=3",
        "helmert +x=1 +s=3",
        "unitconvert +xy_in=ft",
        "axisswap +order=-3,1,2",
        "topocentric +lon_0=1 +lat_0=2",
    )
    assert kernels(many.forward) == kernels(many.inverse) == ["affine.transform"]
    between = pipeline("cart +inv +datum=OSGB36", "cart +datum=GGRS87")
    assert kernels(between.forward) == ["affine.transform"]


def test_right_angles_stay_exact():
    to_gon = pipeline("longlat", "unitconvert +xy_in=rad +xy_out=grad")
    assert to_gon.forward(180, 90) == (200, 100, 0)
    assert to_gon.inverse(-200, -100) == (-180, -90, 0)


def test_an_epoch_is_needed_only_if_the_time_is_not_set():
    with pytest.raises(ValueError, match="needs an epoch"):
        pipeline(RATES).forward(0, 0, 0)
    assert pipeline(RATES).forward(0, 0, 0, 2005) == (5, 0, 0)
    assert pipeline("set +v_4=2010", RATES, "set +v_4=2010").inverse(0, 0, 0) == (-10, 0, 0)
    assert gc.Operation(pipeline(RATES).forward).inputs == ("x", "y", "z", "epoch")


def test_a_step_with_no_inverse():
    flat = gc.Pipeline("+proj=affine +s33=0")
    assert flat.forward(1, 2, 3) == (1, 2, 0)
    with pytest.raises(ValueError, match="no inverse"):
        flat.inverse(1, 2, 0)


@pytest.mark.parametrize("after", ["pop +v_1 +v_2", "set +v_1=0 +v_2=0 +v_3=0"])
def test_a_failure_is_not_overwritten(after):
    lost = pipeline("push +v_1 +v_2", "merc", "merc +inv", after)
    with pytest.warns(gc.DomainWarning, match="1 of 2 points.*pole"):
        results = lost.forward([0, 0], [0, 90])
    assert np.isnan(results).tolist() == [[False, True]] * 3


def test_the_values_have_names_and_units():
    swapped = pipeline("axisswap +order=2,1", "unitconvert +xy_in=grad +xy_out=rad", "merc")
    operation = gc.Operation(swapped.forward)
    assert (operation.inputs, operation.outputs) == (
        ("lat", "lon", "h"),
        ("easting", "northing", "h"),
    )
    with pytest.warns(gc.DomainWarning, match="lon=45.0, lat=100.0.*swapped"):
        gc.Pipeline("+proj=merc").forward(45, 100)
    units = pytest.importorskip("astropy.units")
    assert swapped.forward(45 * units.deg, 0) == pytest.approx(swapped.forward(50, 0))
    in_feet = gc.Pipeline("+proj=merc +units=ft")
    assert in_feet.inverse(3048 * units.m, 0) == pytest.approx(in_feet.inverse(10_000, 0))
    with pytest.raises(TypeError, match="easting has the unit m"):
        gc.Pipeline("+proj=merc +units=link").inverse(1 * units.m, 0)


def test_a_pickle_finds_its_grids_from_anywhere(tmp_path, monkeypatch):
    (tmp_path / "mine.gsb").write_bytes(ntv2())
    monkeypatch.chdir(tmp_path.parent)
    shift = gc.Pipeline("+proj=hgridshift +grids=mine.gsb", grids=tmp_path.name)
    monkeypatch.chdir("/")
    lat, lon = gc.GridShift(tmp_path / "mine.gsb").forward(47, 8)
    assert pickle.loads(pickle.dumps(shift)).forward(8, 47) == (lon, lat, 0)


def test_it_needs_no_pyproj():
    code = "import sys, geodcore; geodcore.Pipeline('+proj=merc'); print('pyproj' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
