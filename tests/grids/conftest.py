import pytest


@pytest.fixture
def saved(tmp_path):
    """Writes a file, and gives its path."""

    def saved(data, name="grid.tif"):
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return saved
