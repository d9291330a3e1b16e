"""Bytes become a DataFrame for each sheet, and what the user sees of its cells. `opening` chooses the reader."""
