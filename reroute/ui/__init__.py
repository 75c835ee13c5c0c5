"""The app's state, controls, maps and charts: the only part that imports Streamlit."""
