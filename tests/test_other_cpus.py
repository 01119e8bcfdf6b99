"""The notebooks' saved numbers hold on any CPU, although its last bits differ."""

import os
import subprocess
import sys

import pytest
from driving import ROOT
from numpy._core._multiarray_umath import __cpu_features__ as FEATURES

# The x86 kernels in NumPy's OpenBLAS that differ for floats, and what each needs of the CPU.
KERNELS = {
    "Prescott": "SSE3",
    "Nehalem": "SSE42",
    "Sandybridge": "AVX",
    "Haswell": "AVX2",
    "SkylakeX": "AVX512_SKX",
}
NUDGED = {"Prescott": -2, "Nehalem": 2}  # the oldest kernels share their runs with the nudges
WHICH = "import numpy, threadpoolctl as t; print(t.threadpool_info()[0].get('architecture'))"
# Run as each notebook's kernel starts. Every value and occupancy then has other last bits.
NUDGE = """
def nudge_every_world():
    import numpy as np
    from omrl_teach import MDP

    def nudged(mdp, *args, build=MDP.__init__, **options):
        build(mdp, *args, **options)
        for name in ("rewards", "mu"):
            vars(mdp)[name] = getattr(mdp, name) * (1 + {bits} * np.finfo(float).eps)

    MDP.__init__ = nudged
    open({proof!r}, "w").close()

nudge_every_world()
"""


def nbval(**variables):
    command = [sys.executable, "-m", "pytest", "-q", "notebooks"]  # one kernel at a time
    env = os.environ | variables
    result = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-6000:]


def kernel_in_use(**variables):
    command = [sys.executable, "-c", WHICH]
    return subprocess.run(command, env=os.environ | variables, capture_output=True).stdout.strip()


def why_not(kernel):
    """The reason, if there is one, not to ask for this kernel here."""
    if pinned := os.environ.get("OPENBLAS_CORETYPE"):
        return f"this machine is held to the {pinned} kernel"
    if not FEATURES.get(KERNELS[kernel]):
        return f"this CPU has no {KERNELS[kernel]}"
    if kernel_in_use(OPENBLAS_CORETYPE=kernel) == kernel_in_use():
        return "the notebooks' own tests have this kernel"
    return ""


@pytest.mark.parametrize("kernel", [kernel for kernel in KERNELS if kernel not in NUDGED])
def test_the_notebooks_under_another_blas_kernel(kernel):
    if reason := why_not(kernel):
        pytest.skip(reason)
    nbval(OPENBLAS_CORETYPE=kernel)


@pytest.mark.parametrize("kernel, bits", NUDGED.items())
def test_the_notebooks_with_other_last_bits(kernel, bits, tmp_path):
    (folder := tmp_path / "profile_default/startup").mkdir(parents=True)
    proof = tmp_path / "nudged"
    (folder / "nudge.py").write_text(NUDGE.format(bits=bits, proof=str(proof)))
    choice = {} if why_not(kernel) else {"OPENBLAS_CORETYPE": kernel}
    nbval(IPYTHONDIR=str(tmp_path), **choice)
    assert proof.exists()
