"""Times the explorer as a user meets it: from Enter to the painted table, in headless Chromium.

Each answer is for a new state, so that none comes from a cache. It needs the `test` extra.
"""

import shutil
import statistics
import subprocess
import sys
import time

from playwright.sync_api import Page, sync_playwright

from eos_models import available_models

RUNS = 15
# Measured in the page, so that driving the browser is not counted.
ANSWER = """async (value) => {
  const input = document.querySelector("#state-value-1");
  const done = (id) => new Promise((resolve) => {
    const part = document.getElementById(id);
    new MutationObserver(() => part.ariaBusy === "false" && requestAnimationFrame(
      () => setTimeout(() => resolve((performance.now() - start) / 1000))
    )).observe(part, { attributes: true });
  });
  const times = Promise.all([done("properties"), done("results")]);
  const start = performance.now();
  input.value = value;
  input.form.requestSubmit();
  return times;
}"""


def measure(page: Page, title: str, address: str) -> None:
    page.goto(address)
    page.wait_for_selector("#results[aria-busy=false] td", timeout=300_000)
    times = [page.evaluate(ANSWER, f"{20.0 + 0.7 * run:.1f}C") for run in range(RUNS)]
    assert not page.text_content("#error")
    table, chart = zip(*times, strict=True)
    print(
        f"{title}: table {statistics.median(table):.2f} s (from {min(table):.2f} to "
        f"{max(table):.2f}), with the chart {statistics.median(chart):.2f} s"
    )


def main() -> None:
    command = [sys.executable, "-m", "validation", "explore", "--no-browser", "--port", "0"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            print(f"Start-up: {time.perf_counter() - start:.1f} s. Medians of {RUNS} states:")
            others = [name for name in available_models() if name != "best_estimate"]
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page()
                measure(page, "The default models", address)
                measure(
                    page, f"All {len(others) + 1} models", f"{address}?models={','.join(others)}"
                )
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
