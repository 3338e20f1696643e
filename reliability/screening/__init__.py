"""Level 1 screening: RSR from scores, consequences from questions, and the verdict of a policy."""
