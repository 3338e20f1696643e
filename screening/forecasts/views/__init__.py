"""The pages of forecasts and drills."""
