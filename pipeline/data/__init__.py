"""Data sets: generated ones, the four public ones, and a user's file."""
