"""The compiler for the model's inner loops. Importing it loads numba, which is slow to load."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Compile at the first call, and keep the result on disk.

    numba keeps it beside the source, or else in the user's cache folder. If it can write to neither, each
    process compiles for itself. The cache sees only changes to the function's own file, so a compiled
    function takes what other files define as arguments.
    """
    options: dict[str, Any] = {"fastmath": True, "error_model": "numpy", "nogil": True}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(F, numba.njit(**options)(function))
