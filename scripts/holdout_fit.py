"""Another name for `python -m scripts.measure.holdout_fit`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("scripts.measure.holdout_fit", run_name="__main__")
