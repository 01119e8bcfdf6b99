"""pytest, inside Pyodide. It does the root conftest.py's work, which needs Jupyter."""

import math
import os
import struct
import sys
from types import SimpleNamespace


def stand_in_for_compiled_modules():
    """Hypothesis and Gymnasium each import one that Pyodide lacks, and that our tests hardly use.

    Hypothesis's is for drawing floats, and Gymnasium's for running worlds in other processes.
    """

    def unused(*args, **options):
        raise NotImplementedError("This is compiled code, which Pyodide does not have.")

    floats = SimpleNamespace(
        float_to_int=lambda x, width=64: struct.unpack("!Q", struct.pack("!d", x))[0],
        int_to_float=lambda n, width=64: struct.unpack("!d", struct.pack("!Q", n))[0],
        is_negative=lambda x: math.copysign(1, x) < 0,
        next_up=lambda x, width=64: math.nextafter(x, math.inf),
        next_down=lambda x, width=64: math.nextafter(x, -math.inf),
        width_smallest_normals={16: 2.0**-14, 32: 2.0**-126, 64: 2.0**-1022}.get,
        count_between_floats=unused,
        float_of=unused,
        next_up_normal=unused,
        next_down_normal=unused,
    )
    sys.modules["hypothesis._native"] = SimpleNamespace(__version__="0")
    sys.modules["hypothesis._native.internal.floats"] = floats
    sys.modules["hypothesis._native.internal.cathetus"] = SimpleNamespace(cathetus=unused)
    sys.modules["_multiprocessing"] = SimpleNamespace()
    sys.modules["multiprocessing.synchronize"] = SimpleNamespace(Semaphore=unused)


def main():
    os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = "/tmp/hypothesis"  # not in the repository
    stand_in_for_compiled_modules()
    import numpy as np
    import pytest
    from hypothesis import HealthCheck, settings

    assert np.dtype(int).itemsize == 4, "this is meant for 32 bits"
    quick = {"derandomize": True, "max_examples": 40, "deadline": None, "database": None}
    settings.register_profile("quick", **quick, suppress_health_check=[HealthCheck.too_slow])
    settings.load_profile("quick")
    options = ["--noconftest", "--override-ini=addopts=", "--import-mode=importlib"]
    options += ["--capture=sys", "-p", "no:faulthandler"]  # these two would need file descriptors
    options += ["-p", "no:cacheprovider", "--color=no", "--tb=short", "--disable-warnings"]
    return pytest.main([*options, *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
