"""The kernels that run the notebooks, for ``make reproduce`` and for nbval alike.

A kernel is this very Python, in an empty home folder, without the variables by which a user
configures the libraries. So no startup file, kernel or setting of the user's reaches an output.
"""

import atexit
import os
import shutil
import site
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import gettempdir, mkdtemp
from typing import Any
from uuid import uuid4

from ipykernel.kernelspec import RESOURCES, get_kernel_dict
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager, KernelManager

import lowloss

_SETTINGS = (
    "COLUMNS", "IPY", "JOBLIB_", "JUPYTER", "LINES", "LOWLOSS_", "MATPLOTLIB", "MPL", "NETWORKX_",
    "NPY_", "NUMBA_", "NUMPY_", "PANDAS_", "PYTHON", "TQDM_", "XDG_",
)  # fmt: skip
_PLACES = {"NUMBA_CACHE_DIR", "PYTHONHOME", "PYTHONPATH"}  # where this Python finds its code
_LONGEST_PARENT = 50  # a socket's whole path may have only about 100 bytes


@cache
def scratch_folder() -> Path:
    """Return a folder that lasts as long as this process, and is short enough to hold sockets."""
    short = os.name != "posix" or len(os.fsencode(gettempdir())) <= _LONGEST_PARENT
    folder = mkdtemp(prefix="lowloss", dir=None if short else "/tmp")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


@cache
def kernel_environment() -> dict[str, str]:
    """Return a kernel's variables. The first call fills the caches, and so may take a minute.

    Numba and matplotlib announce on stderr that they are filling theirs, which would fail a cell.
    """
    kept = {k: v for k, v in os.environ.items() if k in _PLACES or not k.startswith(_SETTINGS)}
    home = str(scratch_folder())
    environment = {
        **kept,
        **dict.fromkeys(["HOME", "USERPROFILE", "MPLCONFIGDIR", "TMPDIR"], home),
        "PYTHONUSERBASE": site.getuserbase(),  # what `pip install --user` put in the real home
        "PYTHONUTF8": "1",
        "OMP_NUM_THREADS": "1",  # notebooks run side by side, one to a core
        "OPENBLAS_NUM_THREADS": "1",
    }
    program = f"import matplotlib.font_manager, {__name__} as kernels; kernels.compile_all()"
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)
    return environment


def compile_all() -> None:
    """Fill Numba's cache."""
    lowloss.max_weight_matching([(0, 1, 1)])
    lowloss.DynamicMatching().insert(0, 1, 1)
    for mode in ("dynamic", "incremental"):  # each has a compiled black box
        lowloss.ReductionMatching([(0, 1, 1)], eps=0.9, mode=mode)


class _ThisPython(KernelSpecManager):
    """Takes "python3" to be this Python. Any other name is looked up as usual."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        if kernel_name in ("python3", ":nbval-parent-env"):
            return KernelSpec(resource_dir=RESOURCES, **get_kernel_dict())
        return super().get_kernel_spec(kernel_name)


class IsolatedKernel(KernelManager):
    """Starts a kernel as this module describes. An ``env`` that it is given adds variables."""

    def __init__(self, **options: Any) -> None:
        if os.name == "posix":  # kernels that start together can race for a port, but not a file
            options |= {"transport": "ipc", "ip": str(scratch_folder() / uuid4().hex[:12])}
        super().__init__(**{**options, "kernel_spec_manager": _ThisPython()})

    async def _async_pre_start_kernel(self, **options: Any) -> Any:
        options["env"] = kernel_environment() | options.get("env", {})
        return await super()._async_pre_start_kernel(**options)


class AsyncIsolatedKernel(IsolatedKernel, AsyncKernelManager):
    """The same, in the form that nbclient needs."""
