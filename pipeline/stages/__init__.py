"""preprocess → train → estimate → evaluate. A stage knows nothing of Hydra, MLflow or a later stage."""
