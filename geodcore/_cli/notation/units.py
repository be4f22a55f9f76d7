"""The units and notations in which a column may be written."""

from ..._core.units import FOOT, UNITS, US_FOOT

METRES = {
    "m": 1.0,
    "km": 1000.0,
    "dm": 0.1,
    "cm": 0.01,
    "mm": 0.001,
    "ft": FOOT,
    "kft": 1000 * FOOT,
    "ift": FOOT,
    "usft": US_FOOT,
    "yd": 0.9144,
    "inch": 0.0254,
    "mi": 1609.344,
    "nmi": 1852.0,
    "fathom": 1.8288,
    "link": 0.201168,
    "chain": 20.1168,
}
PACKED = ("packed", "nmea", "ddmmss")  # D.MMSS, DDMM.MMMM and DDMMSS.SS
# Each is a multiple of one of the library's units.
MULTIPLES = {
    "mrad": ("rad", 1e-3),
    "arcmin": ("arcsec", 60.0),
    "mas": ("arcsec", 1e-3),
    "mdeg": ("deg", 1e-3),
    "microdeg": ("deg", 1e-6),
    "semicircles": ("deg", 180 / 2**31),  # as in Garmin's FIT files
}
ANGLE_UNITS = (*UNITS, *PACKED, *MULTIPLES, "dms")
