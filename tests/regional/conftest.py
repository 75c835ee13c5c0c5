import reroute
from reroute.regional.result import region

reroute.region = region
