"""Tables become arrays. Strict, and blind to how the sheets were laid out."""
