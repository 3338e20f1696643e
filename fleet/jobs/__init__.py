"""Background jobs of any kind. The database owns each job; the broker only wakes a worker."""
