"""Excel workbooks. One is written back by editing its package: only the XML that must change does.

Rows count from 1, as in Excel, and columns from 0, as in a `Row`.
"""
