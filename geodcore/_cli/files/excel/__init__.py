"""Excel workbooks: read with openpyxl, written with XlsxWriter."""
