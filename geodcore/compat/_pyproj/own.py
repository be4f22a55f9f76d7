"""pyproj's own classes and methods, taken before anything of ours can have replaced them."""

from typing import Any

from ..._core.errors import optional

library: Any = optional("pyproj", "proj", "geodcore.compat.pyproj")

Transformer: Any = library.transformer.Transformer
Proj: Any = library.proj.Proj
Geod: Any = library.geod.Geod
Factors: Any = library.proj.Factors
ProjError: type[Exception] = library.exceptions.ProjError
Direction: Any = library.enums.TransformDirection

from_crs = Transformer.from_crs
from_pipeline = Transformer.from_pipeline
transform = Transformer.transform
itransform = Transformer.itransform
get_last_used_operation = Transformer.get_last_used_operation
get_factors = Proj.get_factors
inv, fwd = Geod.inv, Geod.fwd
line_length, line_lengths = Geod.line_length, Geod.line_lengths
polygon_area_perimeter = Geod.polygon_area_perimeter
