"""Sheets of cells become named tables in the schema's own columns. All tolerance lives here."""
