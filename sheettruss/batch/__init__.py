"""Files and processes: one file's life, many files on many workers, and the watched folder."""
