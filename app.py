"""The Streamlit entry: `streamlit run app.py`, or `reroute app`."""

from reroute.ui.shell import navigate

navigate()
