"""Speed and memory, beside baselines that must reach the same answer. docs/speed.md has the results."""
