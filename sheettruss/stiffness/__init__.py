"""The direct stiffness method, in NumPy and SciPy. Knows no sheet, cell or unit.

Read in a textbook's order: dofs, elements, beams, spans, assembly, supports, solution, recovery, balance.
Buckling, second order and vibration then share `inner`.
"""
