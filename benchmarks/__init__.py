"""Speed and memory beside the peers. Run `make bench`, or `make bench ONLY="arrays calls"`."""

import os

os.environ["OMP_NUM_THREADS"] = "1"  # transforms84 would otherwise use every core
