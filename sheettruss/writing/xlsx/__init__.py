"""What every workbook is made with: the house style, pages, tables, charts and formulas."""
