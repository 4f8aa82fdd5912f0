"""The store, through MLflow's client. No other package imports MLflow.

To follow a run into the store, read runs.py, then files.py, then connection.py. To
follow a report out of it, read store.py and summary.py. What the client cannot do is
in database.py.

MLflow takes seconds to import, so that waits until it is needed.
"""

import os

os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"  # it reads this as it loads
