"""The version of the program, and of the layout of the workbooks that it writes."""

__version__ = "1.1.0"
FORMAT_VERSION = 2
