"""Tables and figures, from the store alone. This package is the only place that imports matplotlib."""
