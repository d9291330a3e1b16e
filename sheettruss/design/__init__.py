"""Steel design: the catalogue of sections and grades, and the member checks of each code."""
