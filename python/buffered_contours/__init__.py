"""Classical and buffered environmental contours: the sea states that a structure is designed to survive.

    import buffered_contours as bc

    study = bc.contours(frame, return_period=[1, 50])
    study.design_states
    study.plot()

Every calculation is the C++ library's, and gives what the tool bcontour gives. Bad input raises ValueError, and a file
that cannot be opened raises OSError. A result that may be wrong raises SevereError. Reasons to trust a result less are
issued as a DiagnosticWarning, and are kept in its `diagnostics`.
"""

from . import _core
from ._checks import Audit, Reliability
from ._contour import Band, Contour
from ._diagnostics import Diagnostic, DiagnosticWarning, SevereError, SevereWarning
from ._extremes import Extremes
from ._grid import grid
from ._model import Model, Variable, read_model
from ._studies import audit, contours, extremes, fit, plan, reliability, response, run_simulator
from ._study import Group, Study

__version__: str = _core.version
__all__ = [
    "Audit",
    "Band",
    "Contour",
    "Diagnostic",
    "DiagnosticWarning",
    "Extremes",
    "Group",
    "Model",
    "Reliability",
    "SevereError",
    "SevereWarning",
    "Study",
    "Variable",
    "audit",
    "contours",
    "extremes",
    "fit",
    "grid",
    "plan",
    "read_model",
    "reliability",
    "response",
    "run_simulator",
]

# Pickles then name the package, and not a private module that may move.
for _name in __all__:
    globals()[_name].__module__ = __name__
