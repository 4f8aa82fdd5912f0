"""The four functions, against SciPy, least squares and simulations of known truth."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pipeline.analysis import compare, intervals, slope, variance_shares

TRIALS = 2000
SKEW = 8  # the shape of the gamma law behind each logarithm


def sweep(seeds=10, **axes):
    """r = k^−½, and half that for paired noise. Seeds are shared, errors are skewed."""
    generator = np.random.default_rng(0)

    def errors(count):
        return (generator.gamma(SKEW, size=count) - SKEW) / np.sqrt(SKEW)

    axes = {
        "trial": [0],
        "k": [10],
        "noise": ["gaussian"],
        **axes,
        "seed": range(seeds),
    }
    table = pd.MultiIndex.from_product(axes.values(), names=axes).to_frame(index=False)
    of_seed = table["trial"] * seeds + table["seed"]
    shared = errors(of_seed.max() + 1)[of_seed]
    own_slope = -0.5 + 0.1 * errors(of_seed.max() + 1)[of_seed]
    truth = own_slope * np.log(table["k"]) + np.log(0.5) * (table["noise"] == "paired")
    return table.assign(r=np.exp(truth + shared + 0.3 * errors(len(table))))


def of(table, **values):
    for key, value in values.items():
        table = table[table[key] == value]
    return table["r"].to_numpy()


@pytest.mark.parametrize("kind", ["interval", "comparison", "slope"])
def test_each_interval_holds_the_truth_in_92_to_98_percent_of_trials(kind):
    table = sweep(trial=range(TRIALS), k=[10, 30, 100], noise=["gaussian", "paired"])
    at_k = table[table["k"] == 100]
    if kind == "interval":
        found = intervals(at_k[at_k["noise"] == "gaussian"], "r", ["trial"], log=True)
        truth = 0.1
    elif kind == "comparison":
        found = compare(at_k, "r", "noise", "gaussian", ["trial"], log=True)
        truth = 0.5
    else:
        found = slope(table[table["noise"] == "paired"], "r", "k", ["trial"])
        truth = -0.5
    assert len(found) == TRIALS
    assert 0.92 <= ((found["low"] <= truth) & (truth <= found["high"])).mean() <= 0.98


def test_an_interval_is_students():
    table = sweep(k=[10, 30])
    found = intervals(table, "r", by=["k"], confidence=0.9)
    assert list(found) == ["k", "centre", "low", "high", "seeds"]
    low, high = stats.ttest_1samp(of(table, k=30), 0).confidence_interval(0.9)
    expected = [30, of(table, k=30).mean(), low, high, 10]
    assert found.iloc[1].tolist() == pytest.approx(expected)
    geometric = intervals(table, "r", by="k", log=True)["centre"][1]
    assert geometric == pytest.approx(stats.gmean(of(table, k=30)))


def test_a_comparison_is_a_paired_t_test_with_holms_rule():
    table = sweep(noise=["gaussian", "sign", "paired", "other"])
    shuffled = table.sample(frac=1, random_state=0)
    found = compare(shuffled, "r", "noise", "gaussian").set_index("noise")
    assert list(found) == ["effect", "low", "high", "p", "seeds", "seeds_needed"]
    baseline = of(table, noise="gaussian")
    tests = {n: stats.ttest_rel(of(table, noise=n), baseline) for n in found.index}
    adjusted = 0
    for rank, noise in enumerate(sorted(tests, key=lambda n: tests[n].pvalue)):
        adjusted = min(max(adjusted, (3 - rank) * tests[noise].pvalue), 1)
        expected = [*tests[noise].confidence_interval(), adjusted]
        assert found.loc[noise, ["low", "high", "p"]].tolist() == pytest.approx(
            expected
        )


@pytest.mark.parametrize("size", [0.1, 0.5, 1.0])
def test_the_seeds_needed_give_80_percent_power(size):
    differences = size + stats.zscore(np.arange(10), ddof=1)
    table = sweep(noise=["gaussian", "sign"]).assign(r=[*[0] * 10, *differences])
    needed = compare(table, "r", "noise", "gaussian")["seeds_needed"].item()

    def power(seeds):
        critical = stats.t.ppf(0.975, seeds - 1)
        return stats.nct.sf(critical, seeds - 1, size * np.sqrt(seeds))

    assert power(needed - 1) < 0.8 <= power(needed)


def test_a_slope_is_the_mean_of_the_seeds_that_have_every_point():
    table = sweep(k=[10, 30, 1000]).drop(index=0)
    own = [
        np.polyfit(np.log([10, 30, 1000]), np.log(of(table, seed=seed)), 1)[0]
        for seed in range(1, 10)
    ]
    found = slope(table, "r", "k").iloc[0]
    expected = [np.mean(own), *stats.ttest_1samp(own, 0).confidence_interval(), 9]
    assert found[["slope", "low", "high", "seeds"]].tolist() == pytest.approx(expected)


def test_a_bend_is_told_and_a_straight_line_rarely_doubted():
    table = sweep(trial=range(TRIALS), k=[10, 100, 1000, 10000])
    doubted = 1 - slope(table, "r", "k", ["trial"])["straight"].mean()
    assert doubted <= 0.05 + 3 * np.sqrt(0.05 * 0.95 / TRIALS)
    floored = table.assign(r=table["r"] * (table["k"] / 100).clip(lower=1) ** 0.5)
    assert slope(floored, "r", "k", ["trial"])["straight"].mean() < 0.05


def test_the_shares_equal_an_analysis_of_variance_by_least_squares():
    keys = ["k", "noise", "size"]
    table = sweep(seeds=4, k=[10, 30, 100], noise=["gaussian", "paired"], size=[1, 2])
    y = np.log(table["r"]).to_numpy()
    pairs = itertools.combinations(keys, 2)
    terms = {key: [key] for key in keys} | {" × ".join(p): list(p) for p in pairs}
    design = np.ones((len(y), 1))
    left = total = np.sum((y - y.mean()) ** 2)
    expected = {}
    for term, columns in (terms | {"higher": keys}).items():
        cells = table.groupby(columns).ngroup()
        design = np.hstack([design, pd.get_dummies(cells).to_numpy(float)])
        still_left = np.sum((y - design @ np.linalg.lstsq(design, y)[0]) ** 2)
        expected[term] = (left - still_left) / total
        left = still_left
    expected["seeds"] = left / total

    found = variance_shares(table.sample(frac=1, random_state=0), "r", keys, log=True)
    assert dict(zip(found["term"], found["share"], strict=True)) == pytest.approx(
        expected
    )
    assert found["share"].sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("lost", "hole"),
    [(range(30, 40), "k=30 noise=paired."), ([13], "k=10 noise=paired seed=3.")],
)
def test_a_hole_in_the_grid_is_named(lost, hole):
    table = sweep(k=[10, 30], noise=["gaussian", "paired"]).drop(index=lost)
    with pytest.raises(ValueError, match=f"a hole at {hole}"):
        variance_shares(table, "r", ["k", "noise"])


def test_a_missing_seed_or_a_failed_run_costs_only_its_pair():
    table = sweep(noise=["gaussian", "paired"])
    ratios = (of(table, noise="paired") / of(table, noise="gaussian"))[2:]
    table.loc[11, "r"] = np.nan
    found = compare(table.drop(index=0), "r", "noise", "gaussian", log=True).iloc[0]
    assert (found["effect"], found["seeds"]) == pytest.approx((stats.gmean(ratios), 8))


def test_one_seed_gives_no_interval():
    table = sweep(seeds=1, k=[10, 30])
    for found in (
        intervals(table, "r", ["k"]),
        compare(table, "r", "k", 10),
        slope(table, "r", "k"),
    ):
        assert found.filter(["low", "high", "p"]).isna().all(axis=None)


@pytest.mark.parametrize("value", [0, -0.01])
def test_zero_and_negative_values_have_no_logarithm(value):
    table = sweep()
    table.loc[0, "r"] = value
    with pytest.raises(ValueError, match="zero or negative"):
        intervals(table, "r", log=True)
    assert intervals(table, "r")["centre"].item() == pytest.approx(table["r"].mean())


def test_a_constant_metric_shows_no_effect():
    table = sweep(k=[10, 30]).assign(r=0.1)
    found = compare(table, "r", "k", 10, log=True).iloc[0]
    assert found.tolist() == [30, 1, 1, 1, 1, 10, np.inf]
    assert slope(table, "r", "k").iloc[0].tolist() == [0, 0, 0, 10, 1, True]
    with pytest.raises(ValueError, match="constant"):
        variance_shares(table, "r", ["k"])


def test_a_key_with_one_value_has_no_effect_to_find():
    table = sweep(noise=["gaussian", "paired"])
    assert compare(table, "r", "k", 10, by=["noise"]).empty
    with pytest.raises(ValueError, match="two or more numbers"):
        slope(table, "r", "k", by=["noise"])
    shares = variance_shares(table, "r", ["k", "noise"]).set_index("term")["share"]
    assert shares["k"] == pytest.approx(0)


def test_a_key_that_does_not_apply_is_a_setting_like_any():
    table = sweep(std=[np.nan, 4.0])
    assert intervals(table, "r", ["std"])["seeds"].tolist() == [10, 10]
    assert compare(table, "r", "std", None)["std"].tolist() == [4]


def test_rows_that_share_a_seed_do_not_count_as_more_seeds():
    table = sweep(k=[10, 30]).drop(index=0)
    with pytest.warns(UserWarning, match="add the other keys to `by`"):
        assert intervals(table, "r")["seeds"].item() == 9


def test_a_baseline_without_a_key_is_set_against_each_of_its_values():
    table = sweep(noise=["gaussian", "paired"], strength=[1.0, 2.0])
    plain = table.query("noise == 'gaussian' and strength == 1").assign(strength=np.nan)
    both = pd.concat([plain, table.query("noise == 'paired'")])
    by_name = compare(both, "r", "noise", "gaussian", by="strength", log=True)
    by_absence = compare(both, "r", "strength", np.nan, log=True)
    for found in (by_name, by_absence):
        assert list(found["strength"]) == [1, 2]
        for row in found.itertuples():
            own = both.loc[both["strength"] == row.strength, "r"].to_numpy()
            assert row.effect == pytest.approx(stats.gmean(own / plain["r"].to_numpy()))


def test_a_baseline_that_lacks_one_value_of_a_key_does_not_lend_another():
    table = sweep(noise=["gaussian", "paired"], passes=[np.nan, 4, 8])
    table = table[(table["noise"] == "paired") | (table["passes"] != 8)]
    found = compare(table, "r", "noise", "gaussian", by="passes")
    assert list(found["seeds"]) == [10, 10, 0]
