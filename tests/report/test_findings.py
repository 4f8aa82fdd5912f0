"""What a report concludes, from results of known truth."""

import itertools
import re

import numpy as np
import pytest

from pipeline.config.layout import Layout
from pipeline.report.figures.draw import house_style
from pipeline.report.figures.effects import draw_effects
from pipeline.report.findings import analysis_files, findings_of, summary_of
from pipeline.report.studies import studies_of
from tests.report.made import result, words_in

K = {"k": ["10", "100", "1000"]}
NOISES = {"noise": ["gaussian", "paired"]}


def sweep(truth, axes, seeds=10, trial=0, metric="error/r", spread=0.1):
    """`truth` gives a setting's value. The seeds are shared, and the errors skewed."""
    generator = np.random.default_rng(trial)
    shared = generator.lognormal(0, 0.2, seeds)
    results = []
    for values in itertools.product(*axes.values()):
        errors = shared * np.exp(spread * (generator.gamma(4, size=seeds) - 4) / 2)
        runs = [{metric: truth(*values) * error} for error in errors]
        results.append(result(dict(zip(axes, values, strict=True)), runs))
    return results


def analysed(results, **layout):
    """The findings, and the text of analysis.md."""
    studies = studies_of(results, Layout(name="test", **layout))
    findings = findings_of(studies)
    return findings, analysis_files(findings, studies)["analysis.md"]


def power_law(k, noise="gaussian"):
    return float(k) ** -0.5 / (2 if noise == "paired" else 1)


def test_at_most_one_null_sweep_in_twenty_has_a_finding():
    trials = 200
    alarms = 0
    for trial in range(trials):
        results = sweep(lambda *_: 1, K | NOISES, trial=trial, spread=0.5)
        alarms += bool(findings_of(studies_of(results, Layout(name="null"))))
    assert alarms / trials <= 0.05 + 2 * np.sqrt(0.05 * 0.95 / trials)


def test_the_findings_are_the_truth():
    (most, law, ratio), _ = analysed(sweep(power_law, K | NOISES))
    assert most.startswith("k matters most for r.")
    assert float(re.match(r"r falls as k\^−(\S+) \(", law)[1]) == pytest.approx(
        0.5, abs=0.03
    )
    found = re.match(r"With noise=paired, r is (\S+) \(", ratio)
    assert float(found[1]) == pytest.approx(0.5, abs=0.07)


def test_of_two_keys_that_matter_alike_neither_is_put_first():
    axes = {"k": ["1", "4"], "batch_size": ["1", "4"]}
    (most, *_), _ = analysed(sweep(lambda k, n: float(k) * float(n), axes))
    assert re.match("(k or batch_size|batch_size or k) matters most", most)


def test_five_findings_are_printed_at_most():
    axes = {key: ["1", "9"] for key in "abcdef"}
    results = sweep(lambda *values: np.prod(np.float64(values)), axes, seeds=5)
    studies = studies_of(results, Layout(name="test"))
    findings = findings_of(studies)
    assert len(findings) == 7
    assert summary_of(findings, studies)[1:] == findings[:5]


def test_a_bend_gets_no_power_law_but_theorys_range_does():
    axes = {"k": ["10", "100", "1000", "10000"]}
    results = sweep(lambda k: max(power_law(k), 0.1), axes)
    (finding,), text = analysed(results)
    assert finding.startswith("With k=")
    assert "a straight line does not fit" in text
    slopes = [{"key": "k", "slope": -0.5, "range": [10, 100]}]
    (finding,), _ = analysed(results, analysis={"slopes": slopes})
    assert "for k from 10 to 100 (theory expects −0.5)." in finding


def test_an_experiment_chooses_the_baseline():
    results = sweep(power_law, {"k": ["4.0", "100.0"]})
    (finding,), _ = analysed(results, analysis={"baselines": {"k": 100}})
    assert finding.startswith("With k=4.0, r is") and "that with 100.0" in finding
    _, text = analysed(results, analysis={"baselines": {"k": 7}})
    assert "No run has the baseline k=7, so 4.0 is used." in text


def test_a_finding_says_what_else_differs_and_what_was_spent():
    results = sweep(power_law, {"batch_size": ["4", "100"]})
    for setting, k in zip(results, (500, 20), strict=True):
        for run in setting.runs:
            run.params["k"] = str(k)
            run.metrics["cost/gradients"] = k
    (finding,), _ = analysed(results)
    assert finding.endswith("(20 gradients spent, against 500). Varying too: k.")


def test_one_seed_gives_no_finding():
    findings, text = analysed(sweep(power_law, K | NOISES, seeds=1))
    assert findings == [] and "One seed shows nothing." in text


def test_a_failed_run_is_counted_and_its_hole_named():
    results = sweep(power_law, K | NOISES)
    results[1].lacking[results[1].runs.pop().seed] = "Diverged"
    findings, text = analysed(results)
    assert not any("matters most" in finding for finding in findings)
    assert "a hole at k=10 noise=paired seed=9." in text
    assert "9 of 10 seeds, against all" in text
    assert "9 of 10 seeds have every point" in text


def test_a_slope_that_lacks_a_point_says_so():
    results = sweep(power_law, K | NOISES)[:-1]
    assert "through 2 of the 3 values" in analysed(results)[1]
    slopes = [{"key": "batch_size", "slope": -1}]
    _, text = analysed(results, analysis={"slopes": slopes})
    assert "No slope in batch_size can be set beside theory's." in text


def test_a_target_that_no_run_reached_is_a_result():
    results = sweep(lambda *_: 1, K | NOISES, metric="cost/bytes_up")
    findings, text = analysed(results)
    assert findings == [] and "reached by 0 of 10" in text


def test_a_metric_that_is_not_positive_is_compared_by_differences():
    metric = "risk/debiased"
    results = sweep(lambda k: {"10": 1, "100": 0, "1000": -1}[k], K, metric=metric)
    (finding,), text = analysed(results, columns=[metric])
    assert re.match(r"With k=1000, debiased excess risk differs by −[12]", finding)
    assert "no logarithm" in text


def test_a_key_that_changes_nothing_is_set_aside():
    results = sweep(lambda k, noise: power_law(k), K | NOISES, spread=0)
    (finding,), text = analysed(results)
    assert "It is the same for every noise." in text and "noise" not in finding
    findings, text = analysed(sweep(lambda k: 0, K))
    assert findings == [] and "It is the same for every k." in text


def test_data_sets_are_not_compared_in_their_own_units():
    axes = {"dataset": ["wine", "bike"]}
    results = sweep({"wine": 1, "bike": 100}.get, axes, metric="mse/test")
    assert analysed(results)[0] == []


def test_own_metrics_are_analysed():
    (finding,), _ = analysed(sweep(power_law, K, metric="own/top/gap"))
    assert finding.startswith("own/top/gap falls as k^−0.")


def test_a_target_that_some_seeds_missed_stays_in_the_comparisons():
    metric = "cost/bytes_to_target"
    costs = {"lbfgs": 20, "paired": 10, "gradient": 1}
    results = sweep(costs.get, {"training.method": list(costs)}, metric=metric)
    for run in results[1].runs[:3] + results[2].runs:
        del run.metrics[metric]
    (finding,), text = analysed(results)
    assert "(reached by 7 of 10, against all)" in finding
    assert re.search(r"\| gradient \|.* reached by 0 of 10, against all", text)


def test_the_figure_of_effects_shows_each_share_and_the_ranges():
    (study,) = studies_of(sweep(power_law, K | NOISES), Layout(name="test"))
    with house_style():
        image = draw_effects([study])
    widths = [bar.get_width() for bar in image.axes[0].patches]
    assert widths == sorted(100 * share for share in study.shares.values())
    assert "k=10,100,1000 noise=gaussian,paired" in words_in(image)


@pytest.mark.parametrize("order", [1, -1])
def test_an_estimator_with_a_swept_key_is_compared_with_the_built_in_one(order):
    axes = {"estimator": ["mine"], "estimator.power": ["1", "2"]}
    own = sweep(lambda _, power: 0.5 ** float(power), axes, spread=0.01)
    built_in = sweep(lambda _: 1, {"estimator": ["dense"]}, spread=0.01)
    findings, text = analysed([*built_in, *own][::order])
    (found,) = [one for one in findings if one.startswith("With estimator=mine")]
    assert "times that with dense, at estimator.power=2" in found
    assert float(re.search(r"r is (\S+)", found)[1]) == pytest.approx(0.25, abs=0.01)
    assert "p is below 0.025" in text
