"""Moving loads: influence lines, the worst place for a vehicle on each, and the envelopes that follow."""
