"""From an official forecast to each platform's chances. docs/methods/forecasts.md describes the method."""
