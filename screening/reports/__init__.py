"""Reports to print and sign: a PDF for a platform, and a PDF and a spreadsheet for a fleet."""
