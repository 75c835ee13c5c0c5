"""The compiled kernel (arrays in, arrays out), the Policy that drives it, and Plan on top."""
