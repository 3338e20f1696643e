"""The records: organizations, users, platforms, inspections and storms; import and export."""
