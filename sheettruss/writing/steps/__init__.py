"""The worked solution, in live formulas: one module for each of its five sheets, on the layout in `canvas`."""
