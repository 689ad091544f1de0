"""The conventions that every public function keeps."""

import dataclasses
import inspect
from datetime import date
from pathlib import Path
from typing import get_args, get_origin

import pytest

import aszf
from builder.runtime.progress import Progress

FUNCTIONS = [name for name in aszf.__all__ if name.islower()]
POSITIONAL = {
    "check_file": ["file"],
    "create_workspace": ["folder"],
    "update_library": ["workspace"],
    "write_schemas": ["workspace"],
}
SHARED = {"today": date | None, "progress": Progress | None}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_arguments(name):
    function = getattr(aszf, name)
    parameters = inspect.signature(function).parameters.values()
    positional = [one.name for one in parameters if one.kind is not one.KEYWORD_ONLY]
    assert positional == POSITIONAL.get(name, ["workspace", "provider"])
    for one in parameters:
        if one.name in SHARED:
            assert (one.annotation, one.default) == (SHARED[one.name], None)
        kinds = get_args(one.annotation) or (one.annotation,)
        assert Path not in kinds or str in kinds, one.name
    assert function.__doc__


@pytest.mark.parametrize("name", FUNCTIONS)
def test_results_are_frozen(name):
    result = inspect.signature(getattr(aszf, name)).return_annotation
    if get_origin(result) is tuple:
        result = get_args(result)[0]
    if result is not Path:
        assert result.__dataclass_params__.frozen
        kinds = {get_origin(field.type) for field in dataclasses.fields(result)}
        assert not kinds & {list, dict, set}


def test_the_names_are_listed_before_they_are_loaded():
    assert set(aszf.__all__) <= set(dir(aszf))
