"""Files into records: recognize, preview, then apply all or nothing."""
