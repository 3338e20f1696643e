"""The fleet's risk of loss in storms."""
