"""The vocabulary: what each sheet, column and setting is, and the other names by which people know them."""

from sheettruss.schema.sheets import *  # noqa: F403
