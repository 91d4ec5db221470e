"""The HTML report in a real browser, and results in notebooks and plots."""

import html
import json
import os
import re
import shutil
import subprocess
import sys

import matplotlib
import numpy as np
import pytest

import fairspec
from tests.oracles import oracle

matplotlib.use("Agg")

HOSTILE = ["<script>document.title='x'</script>", '"><img src=x onerror=alert(1)>', "$\\bad{$ & </table>"]
TABLE = [[6, 8, 9], [3, 6, 9], [30, 30, 1]]
ADDED, TAKEN = "#2e7d4f", "white"
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)

# The report forbids scripts, so a second page loads it in a frame and measures it.
PROBE = """<iframe src="report.html" style="width:WIDTHpx;height:800px" onload="
  const page = this.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const width = element => element.getBoundingClientRect().width;
  const right = element => element.getBoundingClientRect().right;
  const sum = (bar, kind) => [...bar.querySelectorAll(kind)].reduce((x, y) => x + width(y), 0) / width(bar);
  document.querySelector('pre').textContent = JSON.stringify({
    text: page.body.innerText,
    foreign: all('script, img, link, [src], [href], [onerror]').length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    filled: all('.bar').map(bar => sum(bar, 'span:not(.added)')),
    ends: all('.bar').map(bar => sum(bar, 'span:not(.taken)')),
    bound: all('.bar').map(bar => parseFloat(getComputedStyle(bar, '::after').left) / width(bar))[0],
    broken: all('.figure').filter(each => each.offsetHeight > 30).length,
    beyond: all('body *').filter(each => right(each) > right(page.body) + 1).length,
    labels: all('.bar i').map(label => {
      const own = label.getBoundingClientRect(), block = label.parentElement.getBoundingClientRect();
      return own.top >= block.bottom - 1 ? 'hidden' : own.width <= block.width + 0.5 ? 'whole' : 'cut';
    }),
    held: all('.grid').map(grid => [...grid.querySelectorAll('.held')].map(cell => cell.textContent)),
  })"></iframe><pre></pre>"""


@pytest.fixture
def rendered(tmp_path):
    if CHROMIUM is None and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")

    def render(result, width=1000):
        result.save_report(tmp_path / "report.html")
        (tmp_path / "probe.html").write_text(PROBE.replace("WIDTH", str(width)))
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
        flags += ["--disable-background-networking", "--disable-component-update"]
        flags += ["--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files"]
        flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        command = [CHROMIUM, *flags, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom"]
        page = subprocess.run(
            [*command, (tmp_path / "probe.html").as_uri()],
            capture_output=True,
            encoding="utf-8",
            check=True,
            timeout=200,
        )
        return json.loads(html.unescape(re.search("<pre>(.*)</pre>", page.stdout, re.DOTALL)[1]))

    return render


def hostile_result():
    table = {name: dict(zip(HOSTILE, row, strict=True)) for name, row in zip(HOSTILE, TABLE, strict=True)}
    return fairspec.solve(table, method="anti-diagonal", start=[0, 1, 2])


@pytest.mark.slow
def test_the_page_shows_names_as_text_and_replays_the_mechanism(rendered):
    page = rendered(hostile_result())
    assert page["foreign"] == 0 and all(name in page["text"] for name in HOSTILE)
    assert "cheapest anti-diagonal" in page["text"] and "Merge" in page["text"]
    assert page["held"] == [["6", "6", "1"], ["8", "3", "1"], ["3", "6", "1"]]


@pytest.mark.slow
@pytest.mark.parametrize(("goods", "width"), [(False, 1000), (True, 380)])
def test_fifty_bars_are_drawn_to_scale(rendered, goods, width):
    table = np.random.default_rng(0).integers(1, 1000, (50, 400))
    result = fairspec.solve(table, method="min-work", goods=goods)
    nets = [
        load + (paid if goods else -paid) for load, paid in zip(result.loads, result.payments, strict=True)
    ]
    page, span = rendered(result, width), max(*result.loads, *nets, result.bound)
    assert page["ends"] == pytest.approx([float(max(net, 0) / span) for net in nets], abs=0.01)
    assert page["filled"] == pytest.approx([float(load / span) for load in result.loads], abs=0.01)
    assert page["bound"] == (None if goods else pytest.approx(float(result.bound / span), abs=0.01))
    assert page["overflow"] == 0 == page["beyond"] and "Nobody would gain" in page["text"]


def test_a_phone_loses_no_column_and_cuts_no_label_under_terms(rendered):
    names = [HOSTILE[0], "W" * 70, "Maria Guadalupe Fernández de la Cruz"]
    times = {"Grade the essays of the evening class": "1h 10m", "tea": "50m", HOSTILE[2]: "25m"}
    table = dict.fromkeys(names, times)
    portions, busy = [1, 1, 0.5], [0, 1200, 0]
    result = fairspec.solve(
        table, portions=portions, busy=busy, payments="balanced", copies={"tea": 3}, rate="€15", cents=True
    )
    page = rendered(result, 390)
    assert page["overflow"] == page["beyond"] == page["foreign"] == 0
    assert set(page["labels"]) == {"whole", "hidden"} and "…" not in page["text"]
    finishes = [
        float(load + had) / part for load, had, part in zip(result.loads, busy, portions, strict=True)
    ]
    ends = [
        end - float(paid) / part for end, paid, part in zip(finishes, result.payments, portions, strict=True)
    ]
    span = max(*finishes, *ends)
    assert page["filled"] == pytest.approx([finish / span for finish in finishes], abs=0.01)
    assert page["ends"] == pytest.approx([end / span for end in ends], abs=0.01)
    assert page["bound"] == pytest.approx(max(finishes) / span, abs=0.01) and max(finishes) == result.bound


def test_a_phone_shows_the_large_sums_of_an_estate_whole(rendered):
    bids = {
        name: {"house": f"${house}", "ring": "$700"} for name, house in (("Al", 4200001), ("Bo", 3800000))
    }
    page = rendered(fairspec.solve(bids | {"Cy": bids["Bo"]}, goods=True, payments="balanced"), 390)
    assert page["broken"] == page["overflow"] == 0 and "cut" not in page["labels"]
    assert min(page["ends"]) > 0.8 * max(page["ends"]) and "$4,200,001" in page["text"]


@pytest.mark.parametrize("price", ["€{}", "{}00 CHF"])
def test_a_phone_shows_every_figure_of_a_flat(rendered, price):
    rooms = ["Großes Zimmer", "Balkonzimmer", "Dachgeschosswohnzimmer"]
    bids = {"Zoë": [1050, 820, 600], "José": [990, 900, 560], "Søren": [1100, 750, 650]}
    table = {name: dict(zip(rooms, map(price.format, row), strict=True)) for name, row in bids.items()}
    page = rendered(fairspec.solve(table, rent=price.format(2500)), 390)
    assert page["overflow"] == page["beyond"] == 0


def test_the_page_says_who_envies_whom_and_why_each_share_is_fair(tmp_path):
    result = fairspec.solve(TABLE, payments="subsidy")
    result.save_report(tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    paid = result.payments
    assert oracle.envy(TABLE, result.assignment, 1, 0, "envy-free") - paid[1] + paid[0] == 3
    assert "machine 1 envies machine 0 by 3." in text and text.count(" envies ") == 1
    assert "machine 0 does work that costs 6, and so bears ≈1.667 less than a fair" in text


def test_a_notebook_gets_tables_with_names_escaped():
    result = hostile_result()
    for shown in (result._repr_html_(), fairspec.check(result._problem.instance, result)._repr_html_()):
        assert "<table" in shown and "&lt;script&gt;" in shown
        assert not re.search(r"<script|<img|\$", shown)


def lengths(axes, without):
    """Of each bar in a plot, less the blocks of one colour."""
    skipped = matplotlib.colors.to_rgba(without)
    return [
        sum(each.get_width() for each in bar if each.get_facecolor() != skipped) for bar in axes.containers
    ]


@pytest.mark.slow
def test_the_plot_stacks_each_load_against_the_bound(tmp_path):
    result = hostile_result()
    axes = result.plot()
    assert lengths(axes, without=ADDED) == pytest.approx(result.loads)
    assert axes.lines[0].get_xdata()[0] == result.bound
    axes.figure.savefig(tmp_path / "loads.png")
    assert fairspec.solve([[10**400]]).plot().containers[0][0].get_width() == 1


@pytest.mark.parametrize("goods", [False, True])
def test_the_plot_draws_the_objective_under_terms(goods):
    result = fairspec.solve([["1h", "2h"]] * 2, goods=goods, portions=[1, 0.5], busy=[1800, 0])
    axes = result.plot()
    assert [sum(bar.get_width() for bar in bars) for bars in axes.containers] == [2.5, 2]
    assert axes.lines[0].get_xdata()[0] == (2 if goods else 2.5)
    assert axes.get_xlabel().startswith("total per portion, in hours")


def test_the_plot_shows_what_each_ends_up_with():
    bids = [[900, 10], [840, 60]]
    axes = fairspec.solve(bids, goods=True, payments="maximin").plot()
    assert (lengths(axes, without=ADDED), lengths(axes, without=TAKEN)) == ([900, 60], [480, 480])
    assert not axes.lines and {"pays", "receives"} <= {text.get_text() for text in axes.texts}
    assert lengths(fairspec.solve(bids, rent=900).plot(), without=TAKEN) == [30, 30]
    assert lengths(fairspec.solve([[10], [10]]).plot(), without=TAKEN) == [5, 5]


def test_a_missing_extra_names_its_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(fairspec.InputError, match=re.escape('pip install ".[plot]"')):
        hostile_result().plot()
