"""Frames a second of the tour's page in headless Chromium, beside langevitour's page for the same rows.

Needs chromium and chromedriver on the PATH, and the `benchmark` extra. No graphics card is used.
"""

import argparse
import os
import shutil
import tempfile
from pathlib import Path

import numpy as np
from langevitour import Langevitour
from selenium import webdriver

from grassview.touring.tour import Tour

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --window-size=1200,900"
)
# Both pages draw once in each of the browser's frames, so counting those is fair to both.
COUNT_FRAMES = """
const [milliseconds, done] = arguments;
const times = [];
requestAnimationFrame(function tick(time) {
  times.push(time);
  if (time - times[0] < milliseconds) requestAnimationFrame(tick);
  else done([times.length - 1, (time - times[0]) / 1000]);
});
"""


def chromium() -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS.split():
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


def processor_seconds(browser: webdriver.Chrome) -> float:
    metrics = browser.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]
    return next(metric["value"] for metric in metrics if metric["name"] == "ThreadTime")


def measure(browser: webdriver.Chrome, page: Path, seconds: float) -> tuple[float, float]:
    """Frames a second, and milliseconds of the page's own thread for each, which other work distorts less."""
    browser.get(page.as_uri())
    browser.execute_cdp_cmd("Performance.enable", {})
    browser.execute_async_script(COUNT_FRAMES, 1000)
    picture = browser.get_screenshot_as_png()
    start = processor_seconds(browser)
    frames, elapsed = browser.execute_async_script(COUNT_FRAMES, 1000 * seconds)
    used = processor_seconds(browser) - start
    if browser.get_screenshot_as_png() == picture:
        raise SystemExit(f"{page.name} did not move")
    return frames / elapsed, 1000 * used / frames


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--seconds", type=float, default=3.0)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    rng = np.random.default_rng(0)
    classes = rng.integers(0, 5, arguments.rows)
    data = rng.standard_normal((arguments.rows, 10)) + 2 * rng.standard_normal((5, 10))[classes]
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        ours, peer = Path(folder, "grassview.html"), Path(folder, "langevitour.html")
        Tour(data, color=classes).save(ours)
        Langevitour(data, group=classes, width=1180, height=680).write_html(peer)
        pages = (ours, peer)
        rounds = [
            [measure(browser, page, arguments.seconds) for page in pages] for _ in range(arguments.rounds)
        ]
        rates, costs = np.transpose(rounds)
        for page, rate, cost in zip(pages, rates, costs, strict=True):
            print(
                f"{page.stem:<12} {rate.min():5.1f} to {rate.max():5.1f} frames a second, "
                f"{np.median(cost):5.1f} ms of processor each, {page.stat().st_size / 1e6:.1f} MB"
            )
    print(f"{arguments.rows:,} × 10: {np.median(rates[0] / rates[1]):.1f} times langevitour's rate")


if __name__ == "__main__":
    main()
