"""The errors a user can cause. Each message is one sentence or two: the cause, then the mend."""


class RerouteError(Exception):
    """Base of every error that Reroute raises on purpose."""


class InputError(RerouteError, ValueError):
    """A file, place, option or scenario that cannot be used as given."""


class NoRouteError(RerouteError, ValueError):
    """No open road leads from the origin to the destination."""


class LimitError(RerouteError, TimeoutError):
    """A solve ran past its time or memory limit. `k_that_fits` is the largest k that finished."""

    def __init__(self, message: str, k_that_fits: int | None = None) -> None:
        super().__init__(message)
        self.k_that_fits = k_that_fits
