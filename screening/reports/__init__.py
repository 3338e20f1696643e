"""Reports to print and sign: PDFs of a platform, a fleet and a priority list, and a fleet's spreadsheet."""
