"""The time and peak memory of ``biodenoise clean`` on a day of 12-lead ECG at 500 Hz.

Run ``python -m benchmarks.holter``. It needs a Unix system, 8 GB of memory and 3 GB of disk.
Give a number of hours for a shorter trial, and after it any flags, such as ``24 --ecg``. Such a run
prints its figures and saves no table.
"""

import multiprocessing
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.report import publish
from biodenoise.recordings import Channel, Recording, samples, write

LEADS = ("I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6")
FS = 500
COUNTS_PER_MV = 1000
LIMIT_GB = 8.0
FORMATS = {"EDF": ".edf", "WFDB": ".hea"}
RUNS = (("EDF", ()), ("WFDB", ()), ("EDF", ("--mains", "50")))


def make_files(folder: Path, hours: float) -> None:
    """Repeat the sample ECG, shifted in each lead, under hum that wanders around 50 Hz.

    The sample has faint 60 Hz hum of its own, which jumps wherever the sample starts again.
    """
    from scipy.signal import resample_poly

    sample = samples.ecg()
    ecg = resample_poly(sample.samples, FS, round(sample.fs))
    t = np.arange(round(hours * 3600 * FS)) / FS
    phase = 2 * np.pi * 50 * t + 10 * np.sin(2 * np.pi * t / 300)
    hum = 0.2 * np.sin(phase) + 0.04 * np.sin(3 * phase)
    channels = []
    for i, name in enumerate(LEADS):
        lead = np.resize(np.roll(ecg, 5000 * i), t.size) + (0.5 + i / 12) * hum
        lead = np.rint(lead * COUNTS_PER_MV) / COUNTS_PER_MV
        channels.append(
            Channel(name, "mV", FS, lead, header={"gain": COUNTS_PER_MV, "baseline": 0})
        )
    for suffix in FORMATS.values():
        write(Recording(channels), folder / f"day{suffix}")


def measure(source: Path, flags: Sequence[str]) -> tuple[float, float, float]:
    """Return the command's seconds on the clock and on the CPU, and its peak memory in GB."""
    with TemporaryDirectory(dir=source.parent) as folder:
        output = Path(folder, f"clean{source.suffix}")
        command = [sys.executable, "-m", "biodenoise", "clean", str(source), "-o", str(output)]
        start = time.perf_counter()
        with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, text=True) as process:
            assert process.stdout is not None
            said = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status or said.count("hum at 50") != len(LEADS):
        raise SystemExit(f"The command did not take the hum from every lead:\n{said}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    return seconds, usage.ru_utime + usage.ru_stime, peak


def main(hours: float = 24.0, flags: Sequence[str] = ()) -> None:
    rows, peaks = [], []
    with TemporaryDirectory() as folder:
        # A child's peak memory starts from its parent's, so the parent must never hold the day.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            pool.apply(make_files, (Path(folder), hours))
        for form, own in RUNS:
            seconds, cpu, peak = measure(Path(folder, f"day{FORMATS[form]}"), [*own, *flags])
            name = f"{form}, `{' '.join(own)}`" if own else form
            print(
                f"{name}: {hours:g} h in {seconds:.0f} s ({cpu:.0f} s of CPU), peak {peak:.2f} GB"
            )
            rows.append([name, f"{seconds:.0f} s", f"{peak:.2f} GB"])
            peaks.append(peak)
    if hours == 24 and not flags:
        publish("holter", ["Run", "Time", "Peak memory"], rows)
    if max(peaks) >= LIMIT_GB:
        raise SystemExit(f"The peak is over {LIMIT_GB:g} GB.")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 24.0, sys.argv[2:])
