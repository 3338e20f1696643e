"""Levels 2 to 4 for steel jackets: loads, capacities, damage and reliability. Units are N, m and s."""
