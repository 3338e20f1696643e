"""The Levels tab, the jacket editor, and the actions that queue analyses."""
