"""Pictures of a truss as plain lines and marks, for Excel charts and for Matplotlib alike."""
