"""One reader for each kind of file, all giving grids of cells. `opening` chooses among them."""
