"""`python -m pipeline` is the `gradcov` command, in the form that torchrun takes."""

import sys

from pipeline.cli import main

sys.exit(main())
