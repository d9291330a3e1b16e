"""The lightest sections for the groups: a sequence of linearised choices, each tried by a real analysis."""
