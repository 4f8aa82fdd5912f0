"""gradcov. `pipeline.curvature` is the public library; all the rest is internal to the `gradcov` command."""
