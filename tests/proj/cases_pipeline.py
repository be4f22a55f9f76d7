"""Pipelines that are held to the input rules."""

from conversions import EPOCH, LAT, LON, XYZ, Case, H

import geodcore as gc

IN_FEET = gc.Pipeline(
    "+proj=pipeline +step +proj=axisswap +order=2,1 +step +proj=unitconvert +xy_in=deg +xy_out=rad "
    "+step +proj=push +v_3 +step +proj=cart +step +proj=helmert +x=90 +step +inv +proj=cart "
    "+step +proj=pop +v_3 +step +proj=utm +zone=32 +units=us-ft"
)
DRIFTING = gc.Pipeline("+proj=helmert +rz=1 +drx=0.1 +t_epoch=2000 +convention=position_vector")

CASES = {
    "pipeline.forward": Case(IN_FEET.forward, [LAT, LON, H]),
    "pipeline.inverse, epoch": Case(DRIFTING.inverse, [*XYZ, EPOCH]),
}
OBJECTS = [IN_FEET, gc.Operation(DRIFTING.forward)]
