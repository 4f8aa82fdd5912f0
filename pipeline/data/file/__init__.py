"""A user's own table as a data set."""

from pipeline.data.file.loading import load

__all__ = ["load"]
