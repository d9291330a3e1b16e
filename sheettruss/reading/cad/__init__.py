"""From a DXF drawing to nodes and members. `sketch` runs the stages: `opening`, `lines`, `joining` and `numbering`."""
