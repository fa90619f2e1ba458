"""Time a chapter from ten years of 150 districts at single ages, beside the first release's code in the same run."""

import io
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

ROOT, FIRST_RELEASE = Path(__file__).resolve().parents[1], "e8bc5be"


def write_tables(folder: Path, districts: int) -> None:
    """Synthetic births and women, with one row for each year, district and age."""
    random = np.random.default_rng(0)
    names = [f"District {number:03}" for number in range(1, districts + 1)]
    rows = pd.MultiIndex.from_product([range(2014, 2024), names, range(15, 50)], names=["year", "district", "age"])
    sizes = pd.Series(random.uniform(200, 4000, districts), names)[rows.get_level_values("district")].to_numpy()
    women = pd.Series(random.poisson(sizes), rows, name="women")
    rates = 0.14 * np.exp(-(((rows.get_level_values("age").to_numpy() - 27) / 9) ** 2))
    pd.Series(random.poisson(women * rates), rows, name="births").to_csv(folder / "births.csv")
    women.to_csv(folder / "women.csv")


def measure(code: Path, folder: Path) -> dict:
    done = subprocess.run([sys.executable, __file__, str(code), str(folder)], capture_output=True, check=True)
    return dict(json.loads(done.stdout))


def run(quick: bool) -> None:
    districts = 30 if quick else 150
    print(f"A chapter from ten years of {districts} districts at single ages. It needs the project's git history.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_tables(folder, districts)
        old = subprocess.run(
            ["git", "archive", "--format=zip", FIRST_RELEASE], cwd=ROOT, capture_output=True, check=True
        )
        zipfile.ZipFile(io.BytesIO(old.stdout)).extractall(folder / "old")
        codes = {FIRST_RELEASE: folder / "old", "today": ROOT}
        runs = [{version: measure(code, folder) for version, code in codes.items()} for _ in range(1 if quick else 5)]
    if not np.allclose(runs[0]["today"]["tfrs"], runs[0][FIRST_RELEASE]["tfrs"]):
        raise RuntimeError("The two versions gave different TFRs.")
    seconds = {version: np.median([one[version]["elapsed"] for one in runs]) for version in codes}
    for version, elapsed in seconds.items():
        print(f"{version:<8} {elapsed:>6.2f} s {seconds[FIRST_RELEASE] / elapsed:>5.1f}x  (median of {len(runs)})")


def one_run(code: str, name: str) -> None:
    sys.path.insert(0, code)
    from fertility_course import make_report

    folder, started = Path(name), time.perf_counter()
    report = make_report(folder / "births.csv", folder / "women.csv", folder / "report")
    print(json.dumps({"elapsed": time.perf_counter() - started, "tfrs": [*report.table["tfr"], *report.areas["tfr"]]}))


if __name__ == "__main__":
    if len(sys.argv) == 3:
        one_run(*sys.argv[1:])
    else:
        run(quick="--quick" in sys.argv)
