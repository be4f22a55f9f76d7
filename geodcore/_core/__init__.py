"""The Python half of the engine: checks of input, containers, threads and warnings."""
