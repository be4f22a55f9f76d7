"""Objects are immutable, comparable and picklable."""

import copy
import pickle
import pickletools

import pytest
from conversions import OBJECTS

import geodcore as gc

each_object = pytest.mark.parametrize("item", OBJECTS, ids=lambda item: type(item).__name__)


@each_object
def test_immutable(item):
    for name in [*vars(item), "new"]:
        with pytest.raises(AttributeError, match="immutable"):
            setattr(item, name, 1)
        with pytest.raises(AttributeError, match="immutable"):
            delattr(item, name)


@each_object
def test_copies_are_equal_and_others_are_not(item):
    for twin in (pickle.loads(pickle.dumps(item)), copy.deepcopy(item)):
        assert twin == item
        assert hash(twin) == hash(item)
        assert repr(twin) == repr(item)
    assert OBJECTS.count(item) == 1


@each_object
def test_pickles_name_no_private_module(item):
    words = [word for _, word, _ in pickletools.genops(pickle.dumps(item)) if isinstance(word, str)]
    assert not [word for word in words if word.startswith("geodcore.")]


def test_a_pickle_holds_the_constructors_arguments():
    used = gc.SwissProjection("LV03")
    used.forward(47, 8)
    assert used.__reduce_ex__(4)[2] == {"frame": "LV03", "method": "exact"}
