"""The workbooks that answer an input: its results, or its errors."""
