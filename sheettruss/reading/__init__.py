"""From a file's bytes to a truss, in small stages.

files/ gives grids of cells; sheets and layout find the tables in them; rows and forms tidy those;
typed turns their cells into numbers in one set of units; and build puts the truss together.
"""
