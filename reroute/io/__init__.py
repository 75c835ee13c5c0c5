"""Reading and writing files: a reader a format, one shared validation, and the exports."""
