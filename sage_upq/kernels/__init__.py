"""The compiled kernels, a folder for each, and the modular arithmetic that they share. Plain integers; no Sage."""

from importlib.util import find_spec

if find_spec("sage_upq.kernels.sweep.kernel") is None:
    raise ImportError(
        f"the kernels in {__path__[0]} are not compiled. If these sources hide an installed copy of sage_upq, "
        "start Sage in another folder; otherwise install them as README.md says"
    )
