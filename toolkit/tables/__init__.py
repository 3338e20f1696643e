"""The one reader and writer of tables, and of values as people type them.

Declare `columns.Column`s, and give them with a file's bytes to `reading.read_table`. For a file that
is no table, `text.decode` gives the text. Both unpack a zip or gzip.
"""
