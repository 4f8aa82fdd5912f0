"""Time and peak memory of loading a large CSV, beside `pandas.read_csv`: python benchmarks/table_loading.py"""

import hashlib
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from pipeline.data.file import load

COLUMNS = 50
BLOCK = 10_000


def measure(sizes: Sequence[int] = (100_000, 1_000_000)) -> list[dict]:
    """One result for each size and reader. Raises if the readers' numbers differ in any bit."""
    results = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for rows in sizes:
            _write(path, rows)
            digests = set()
            for reader in ("pandas", "gradcov"):
                # A process's peak memory never falls, so each reading gets a new one.
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                    seconds, megabytes, digest = pool.submit(_read, reader, path).result()
                digests.add(digest)
                results.append({"rows": rows, "reader": reader, "seconds": seconds, "peak_mb": megabytes})
            if len(digests) > 1:
                raise RuntimeError(f"The readers disagree on the table of {rows:,} rows.")
    return results


def _write(path: Path, rows: int) -> None:
    generator = np.random.default_rng(0)
    schema = pa.schema([(f"x{index}", pa.float64()) for index in range(COLUMNS)])
    with pyarrow.csv.CSVWriter(path, schema) as writer:
        for start in range(0, rows, BLOCK):
            # Few digits, as pandas' default parser rounds long numbers inexactly. Adding zero removes -0.0.
            values = generator.normal(size=(COLUMNS, min(BLOCK, rows - start))).round(5) + 0.0
            writer.write_table(pa.table(list(values), schema=schema))


def _read(reader: str, path: Path) -> tuple[float, float, str]:
    """Seconds, the rise in peak memory over that of the imports, and a digest of the numbers."""
    before, start = _peak_megabytes(), time.perf_counter()
    table = pd.read_csv(path) if reader == "pandas" else load(path, target=-1)
    seconds, megabytes = time.perf_counter() - start, _peak_megabytes() - before
    values = table.to_numpy() if isinstance(table, pd.DataFrame) else np.hstack([table.inputs, table.targets])
    return seconds, megabytes, hashlib.sha256(np.ascontiguousarray(values).data).hexdigest()


def _peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


if __name__ == "__main__":
    print(pd.DataFrame(measure()).round(2).to_string(index=False))
