from conversions import Case

import geodcore as gc

# This inverse iterates, and its points need different numbers of rounds.
_NEW_ZEALAND = gc.Pipeline("+proj=nzmg")
# This one looks each point up in a table.
_ROBINSON = gc.Pipeline("+proj=robin")

CASES = {
    "new_zealand.inverse": Case(_NEW_ZEALAND.inverse, [(1.5e6, 3.5e6), (5e6, 7e6), (0, 100)]),
    "robinson.inverse": Case(_ROBINSON.inverse, [(-9e6, 9e6), (-8e6, 8e6), (0, 100)]),
}
