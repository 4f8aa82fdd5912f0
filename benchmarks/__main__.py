"""python -m benchmarks [NAME ...]"""

import argparse
import platform

import torch

from benchmarks import (
    analysis,
    commands,
    coverage,
    curvature,
    federated,
    federated_rates,
    finished,
    grouping,
    kills,
    listing,
    release,
    scale,
    table1,
    table_loading,
    training,
)

BENCHMARKS = {
    "training": training.against_a_plain_loop,
    "estimation": curvature.one_pass,
    "exact": curvature.exact_matrix,
    "agreement": curvature.agreement,
    "entropy": curvature.cross_entropy,
    "kronecker": curvature.kronecker,
    "tolerance": curvature.tolerance_coverage,
    "diagonal": curvature.diagonal_memory,
    "million": curvature.million_parameters,
    "loading": table_loading.against_pandas,
    "commands": commands.everyday,
    "list": listing.on_a_large_store,
    "sweep": release.default_sweep,
    "release": release.table1,
    "paper": release.paper,
    "grouping": grouping.twelve_settings,
    "device": grouping.device_operations,
    "coverage": coverage.of_the_bound,
    "kills": kills.at_random_moments,
    "scaling": scale.ten_times,
    "report": scale.large_report,
    "analysis": analysis.of_many_runs,
    "table1": table1.against_a_plain_script,
    "measure": finished.measuring_table1,
    "federated": federated.whole_experiment,
    "clients": federated.ten_times_the_clients,
    "rates": federated_rates.tuned_rates,
    "wave": scale.wave_shaped,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        "make bench", description="All of them take about three hours on two cores."
    )
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"any of {', '.join(BENCHMARKS)}. Default: all",
    )
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        choices = ", ".join(BENCHMARKS)
        parser.error(f"there is no benchmark {unknown.pop()}. Choose from {choices}")
    threads = torch.get_num_threads()
    print(f"{platform.machine()}, {threads} threads, torch {torch.__version__}")
    for name in names:
        for line in BENCHMARKS[name]():
            print(f"{name:11}{line}", flush=True)


if __name__ == "__main__":
    main()
