"""The pages of a platform's record, of merging, and of sales."""

from fleet.platforms.views.record import platform_or_404

__all__ = ["platform_or_404"]
