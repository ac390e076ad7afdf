"""The API of the Biohit Roboline package, as views of lpdl's lab model."""
