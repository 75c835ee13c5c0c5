"""Another name for `python -m scripts.build_data.places`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("scripts.build_data.places", run_name="__main__")
