"""The workbook that people fill in, and ready-made content for it."""
