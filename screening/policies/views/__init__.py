"""The pages of policies: reading, editing, and comparing before adoption."""
