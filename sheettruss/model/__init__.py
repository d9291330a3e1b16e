"""Frozen data that every stage shares: the structure, its results, problems, units and limits."""
