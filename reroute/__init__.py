"""The best route when roads get blocked and a driver can wait or turn back.

docs/python.md describes the public interface: the names in `__all__`, and nothing deeper.
"""

from reroute.errors import InputError, LimitError, NoRouteError, RerouteError
from reroute.network import Network
from reroute.solver.plan import Comparison, Decision, Plan
from reroute.solver.solve import compare, solve
