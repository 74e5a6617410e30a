"""From the peaks to the eyes' sources: learn the filters, apply them, and gate what they give."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from biodenoise.cleaners._smooth import low_pass
from biodenoise.cleaners.blinks._gate import LENGTH, ROUNDING, Mask, baseline, soften, spread
from biodenoise.cleaners.eeg._find import echoed, explained, lone_blinks, peaks, seeds, submerged
from biodenoise.cleaners.eeg._shape import TOP
from biodenoise.cleaners.eeg._spatial import BAND, MOST, Eyes, learn
from biodenoise.cleaners.eeg._view import DRIFT, SURE, Indices, View, faults, look
from biodenoise.core.contract import FloatArray

REACH = 1.6  # s: the gate is open for at most this long around a peak.
FADE = 0.3  # s: it opens and shuts over this long, and a source's power is a mean over this long.
FEW = 8  # With no more channels than this, a blink may stand out in only one.

_SPANS = (1.0, 0.6, 0.3)  # s around a peak count as its event: less, if the eyes are seldom still.
_LOUD = 9.0  # Times its usual power: a source this loud holds the gate open beyond the event.
_ROUNDS = 3  # Searches of the first source, at most. Each may sharpen the filter for the next.
_BASELINES = (0.02, 0.08, DRIFT)  # Hz


@dataclass(frozen=True)
class Found:
    """The eyes' peaks, and their gated sources in standard deviations of ``eyes.patterns``."""

    view: View
    at: Indices
    eyes: Eyes
    sources: FloatArray
    alone: bool  #: Whether only one channel showed the peaks.


def find_eyes(rows: FloatArray, count: int, fs: float) -> Found | None:
    """Find the eyes in ``count`` rows of EEG, followed by any of EOG."""
    view = look(rows, count, fs)
    fault = faults(view)
    if fault.any():
        channel, at = lone_blinks(view)
        fault[channel] &= at.size == 0
        del view  # It holds three copies of the rows.
        view = look(np.where(fault, np.nan, rows), count, fs)
    at, alone = seeds(view), False
    if not at.size:
        channel, at = lone_blinks(view)
        alone = not echoed(view, channel, at)
        if not at.size or (alone and (count > FEW or channel >= count)):
            return None
    y = low_pass(view.level, fs, BAND)
    most = MOST + (len(rows) > count)  # An EOG is near enough to tell one more source apart.
    if (first := learn(y, view.missing, _events(view, at), fs, most)) is None:
        return None
    at = np.union1d(at, explained(view, first, at))
    eyes = learn(y, view.missing, _events(view, at), fs, most) or first
    for _ in range(_ROUNDS):
        if not (more := submerged(view, eyes, at)).size:
            break
        at = np.union1d(at, more)
        eyes = learn(y, view.missing, _events(view, at), fs, most) or eyes
    quiet = ~_events(view, at) & ~view.missing.all(axis=0)
    core, reach = view.around(at, _SPANS[0]), view.around(at, REACH)
    outputs = eyes.outputs(view.level, view.missing) + eyes.filters(eyes.usable) @ view.drift
    sources = [_excess(row, quiet, core, reach, fs) for row in low_pass(outputs, fs, TOP)]
    return Found(view, at, eyes, np.array(sources), alone)


def _events(view: View, at: Indices) -> Mask:
    """Mark the eyes' events. Other large peaks count as EEG, so that the filters cancel them."""
    others = view.around(peaks(view, SURE), FADE) & ~view.around(at, LENGTH)
    for span in _SPANS:
        events = view.around(at, span) & ~others
        if events.mean() < 2 / 3:
            break
    return events


def _excess(source: FloatArray, quiet: Mask, core: Mask, reach: Mask, fs: float) -> FloatArray:
    """Return a source less its baseline, times its gate and the Wiener gain of :eq:`eq-eyes-gain`.

    The gate is open in ``core``, and in as much of ``reach`` as the source is loud in.

    A supple baseline sags into an event's tails, so take the stiffest that leaves no more than
    twice what the supplest does.
    """
    weights = np.where(quiet, 1.0, 1e-3)
    levels = [source - baseline(source, weights, fs, cutoff) for cutoff in _BASELINES]
    sigmas = np.array([spread(level[quiet]) for level in levels])
    best = np.argmax(sigmas <= 2 * sigmas[-1])
    level, usual = levels[best], max(sigmas[best], ROUNDING) ** 2
    power = uniform_filter1d(level**2, round(FADE * fs) | 1)
    gate = soften(core | (reach & (power > _LOUD * usual)), FADE, fs)
    return gate * level * (1 - usual / np.maximum(power, usual))
