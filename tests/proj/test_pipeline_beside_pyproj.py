"""A PROJ string means what it means in pyproj, forward and back."""

import random

import numpy as np
import pytest

import geodcore as gc

pyproj = pytest.importorskip("pyproj")

LON_LAT = [(8.5, 179.9, -179.9, 200.0), (47.2, -33.0, 10.0, 64.0), (400.0, -20.0, 0.0, 9.0)]
NEAR = [(8.5, 10.0, 7.0), (47.2, 50.0, 44.0), (400.0, -20.0, 0.0)]
ECEF = [(4.3e6, -2e6), (6e5, 5e6), (4.6e6, -3.4e6)]
SEVEN = "+x=10 +y=-20 +z=30 +rx=11 +ry=-22 +rz=33 +s=44"
RATES = "+dx=.1 +dy=.2 +dz=-.3 +drx=.4 +dry=-.5 +drz=.6 +ds=.7 +t_epoch=2000"
VECTOR, FRAME = "+convention=position_vector", "+convention=coordinate_frame"
TO_RADIANS, TO_DEGREES = (
    f"unitconvert +xy_in={a} +xy_out={b}" for a, b in [("deg", "rad"), ("rad", "deg")]
)


def pipeline(*steps, shared=""):
    return f"+proj=pipeline {shared} " + " ".join(f"+step +proj={step}" for step in steps)


def assert_alike(text, points, tolerance=2e-6):
    """To `tolerance` in metres, or to a hundred-thousandth of it in numbers below 1,000."""
    ours, theirs = gc.Pipeline(text), pyproj.Transformer.from_pipeline(text)
    epochs = np.linspace(1990, 2030, len(points[0]))
    there = theirs.transform(*points, epochs)[:3]
    runs = [(ours.forward(*points, epochs), there)]
    if theirs.has_inverse:
        back = theirs.transform(*there, epochs, direction="INVERSE")[:3]
        runs.append((ours.inverse(*there, epochs), back))
    for results, expected in runs:
        assert np.isfinite(expected).all(), text
        small = np.abs(expected[:2]).max() < 1000
        limits = tolerance * np.array([[1e-5 if small else 1]] * 2 + [[1]])
        assert (np.abs(np.subtract(results, expected)) <= limits).all(), (text, results, expected)


@pytest.mark.parametrize(
    "text",
    [
        "+proj=noop",
        "+proj=longlat",
        "proj=latlong ellps=intl pm=paris lon_0=10 no_defs",
        "+proj=lonlat +pm=17d40'W +vunits=us-ft +z_0=3",
        "+proj=longlat +lon_wrap=180",
        "+proj=longlat +lon_wrap=-90 +pm=jakarta +over",
        "+proj=longlat +pm=jakarta +over",
        "+proj=longlat +axis=nwd +units=ft",
        "+proj=longlat +geoc +ellps=clrk66",
        "+proj=geoc +R=1",
        "+proj=longlat +datum=OSGB36",
        "+proj=longlat +datum=NAD83",
        "+proj=longlat +datum=WGS84",
        "+proj=longlat +ellps=intl +towgs84=0,0,0",
        "+proj=merc +datum=hermannskogel +towgs84=1,2,3 +pm=ferro",
        "+proj=merc +a=6378137 +b=6378137 +nadgrids=@null +wktext +towgs84=9,9,9",
        "+proj=merc +lon_0=100",
        "+proj=merc +lon_0=100 +over",
        "+proj=merc +units=ft +x_0=100 +z_0=7 +axis=wsu",
        "+proj=merc +to_meter=1/3 +vto_meter=2.5",
        "+proj=merc +units=km +to_meter=2 +vunits=m",
        *(f"+proj=merc +ellps=bessel +{key}" for key in ("R_A", "R_V", "R_a", "R_g", "R_h")),
        *(f"+proj=merc +ellps=bessel +{key}=40" for key in ("R_lat_a", "R_lat_g")),
        *(
            f"+proj=merc +a=6.4e6 +{key}"
            for key in ("rf=300", "f=.003", "es=.006", "e=.08", "b=6.38e6")
        ),
        "+proj=merc +a=6.4e6",
        "+proj=merc +ellps=airy +a=6.4e6",
        "+proj=merc +ellps=airy +R=6.4e6",
        "+proj=cart +ellps=intl +units=km +lon_0=20",
        "+proj=cart +datum=ire65",
        "+proj=geocent +datum=WGS84 +to_meter=2",
        "+proj=geogoffset +dlon=3600 +dlat=-1.5 +dh=3",
        "+proj=axisswap +order=2,-3,1",
        "+proj=axisswap +axis=dwn",
        "+proj=unitconvert +xy_in=grad +xy_out=rad +z_in=ft +z_out=2",
        "+proj=unitconvert +xy_in=rad +xy_out=deg +t_in=mjd +t_out=mjd",
        "+proj=set +v_2=5",
        "+proj=affine +s11=2 +s22=-3 +xoff=1 +zoff=2",
        "+proj=affine +s12=2 +s23=-3 +s31=.5 +xoff=1 +zoff=2",
        "+proj=affine +s11=0",
        "+proj=affine +xoff=1 +inv",
        "+proj=helmert +x=3 +y=4 +theta=7200 +s=1.5",
        "+proj=helmert +x=3 +theta=7200 +dtheta=10 +ds=.001 +t_epoch=2000 +x_0=7",
        pipeline("affine +xoff=1 +omit_inv", "affine +s11=2", "affine +yoff=3 +omit_fwd"),
        pipeline("affine +xoff=1", "affine +s11=2", shared="+inv"),
        pipeline("affine +xoff=.01", "longlat +over +pm=1"),
        pipeline("merc", "affine +xoff=1", shared="+units=km +ellps=intl"),
        pipeline("longlat +pm=paris +inv", "merc +over +lon_0=-100"),
        pipeline("merc +over", "merc +over +lon_0=90 +inv", TO_DEGREES),
        pipeline(TO_RADIANS, "merc +over"),
        pipeline(TO_RADIANS, "geogoffset +dlon=7200 +dlat=36", "merc +lon_0=9"),
        pipeline("push +v_1 +v_2", "cart", "helmert +x=99", "cart +inv", "pop +v_1 +v_2"),
        pipeline("push +v_1", "merc", "affine +s11=2 +s21=.1", "merc +inv", "pop +v_1"),
        pipeline("push +v_3", "set +v_3=0", "push +v_3", "affine +zoff=5", "pop +v_3", "pop +v_3"),
        pipeline("cart", "cart +inv", "cart", "topocentric +lon_0=8 +lat_0=47 +h_0=300"),
        pipeline("cart", "cart +inv", "longlat +pm=rome", "cart"),
        pipeline(
            "cart",
            "cart +inv +ellps=intl",
            "axisswap +order=2,1",
            "unitconvert +xy_in=rad +xy_out=grad",
        ),
    ],
)
def test_around_the_world(text):
    assert_alike(text, LON_LAT)


@pytest.mark.parametrize(
    "text",
    [
        "+proj=helmert +x=1 +units=km",
        *(f"+proj=helmert {SEVEN} {c} {e}" for c in (VECTOR, FRAME) for e in ("", "+exact")),
        *(
            f"+proj=helmert {SEVEN} {RATES} {c} {e}"
            for c in (VECTOR, FRAME)
            for e in ("", "+exact")
        ),
        f"+proj=molobadekas {SEVEN} +px=4e6 +py=5e5 +pz=4.5e6 {FRAME}",
        f"+proj=molobadekas {SEVEN} +px=4e6 +py=5e5 +pz=4.5e6 {VECTOR} +exact",
        "+proj=topocentric +X_0=4.3e6 +Y_0=6e5 +Z_0=4.657e6 +ellps=intl",
        pipeline(f"helmert {SEVEN} {VECTOR}", "affine +s12=.5", f"helmert {SEVEN} {FRAME} +inv"),
        pipeline("set +v_4=2010", f"helmert {SEVEN} {RATES} {FRAME}", "set +v_4=2020"),
        pipeline("affine +tscale=.5 +toff=990", f"helmert {RATES} {FRAME}", "affine +toff=3"),
        pipeline("push +v_4", "set +v_4=1", "pop +v_4", f"helmert {RATES} {VECTOR}"),
    ],
)
def test_in_space(text):
    assert_alike(text, ECEF, 2e-8)


@pytest.mark.parametrize(
    "text",
    [
        "+proj=utm +zone=32 +datum=GGRS87 +units=us-ft +axis=neu",
        "+proj=vertoffset +lat_0=46 +lon_0=8 +dh=1 +slope_lat=-.2 +slope_lon=.3 +ellps=intl",
        "+proj=tmerc +lat_1=3 +lon_0=6 +pm=paris +wktext",
        "+proj=merc +ellps=bessel +nadgrids={}/BETA2007.gsb,null +geoidgrids={}/egm96_15.gtx",
    ],
)
def test_a_system_in_one_step(text, grid_dir):
    assert_alike(text.replace("{}", str(grid_dir)), NEAR, 1e-5)


def test_random_pipelines():
    """Whatever is folded, in any order, the numbers stay."""
    anywhere = ["push +v_3", "affine +s33=.9 +zoff=1", "unitconvert +z_in=yd", "noop"]
    flat = ["axisswap +order=2,-1", "unitconvert +xy_in=ft +xy_out=m", "affine +s12=.1 +yoff=9"]
    moves = {
        "angles": [
            ("longlat +pm=paris", "angles"),
            ("geogoffset +dlon=99 +dlat=9", "angles"),
            ("geoc", "angles"),
            ("longlat +datum=OSGB36", "angles"),
            ("longlat +lon_wrap=180 +vunits=yd", "angles"),
            ("cart +ellps=intl", "space"),
            ("merc +lon_0=20 +units=yd", "map"),
        ],
        "space": [(f"helmert {SEVEN} {VECTOR}", "space"), ("cart +inv +ellps=intl", "angles")],
        "map": [*((step, "map") for step in flat), ("merc +inv +over", "angles")],
    }
    choose = random.Random(12).choice
    for _ in range(60):
        steps, form = ["longlat +pm=1"], "angles"
        for _ in range(choose(range(1, 7))):
            step, form = choose(moves[form])
            steps += [step, choose(anywhere)] if form != "space" and choose((0, 1)) else [step]
        steps += ["affine +zoff=1", "pop +v_3"] * steps.count("push +v_3")
        if steps.count("push +v_3") <= 4:
            assert_alike(pipeline(*steps), NEAR, 1e-4)


@pytest.mark.any_level
@pytest.mark.parametrize("code", [2056, 32632])
@pytest.mark.parametrize("inverse", [False, True])
@pytest.mark.parametrize("heights", [False, True])
def test_no_more_steps_than_the_built_in_route(code, inverse, heights):
    systems = [pyproj.CRS(c).to_3d() if heights else pyproj.CRS(c) for c in (4326, code)]
    text = pyproj.transformer.TransformerGroup(*systems).transformers[0].definition
    ours, built_in = (
        gc.Operation(way.inverse if inverse else way.forward)._conversion.steps
        for way in (gc.Pipeline(text), gc.Transformer(4326, code))
    )
    assert len(ours) <= len(built_in)


@pytest.mark.any_level
def test_an_area_of_use_is_checked_from_greenwich():
    """S-JTSK (Ferro) / Krovak. A wrong meridian would give an AreaWarning."""
    lat, lon, _ = gc.Transformer(2065, 4156).forward(1058147, 703011)
    assert (round(lat), round(lon)) == (50, 15)
