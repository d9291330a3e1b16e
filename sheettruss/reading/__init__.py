"""From a file's bytes to a truss, in three stages that `build` puts together.

`files/` gives a DataFrame for each sheet, `tables/` finds the tables in those, and `records/` makes arrays of them.
Each stage claims the cells that it uses in the sheet's `ledger`, and `leftovers` reports the rest.
"""
