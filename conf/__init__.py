"""The Hydra config groups, shipped as `pipeline.conf`."""
