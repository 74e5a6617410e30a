"""An explorer: controls, plots, and the JavaScript function that joins them."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from bokeh.embed import json_item
from bokeh.layouts import column
from bokeh.models import Button, ColumnDataSource, CustomJS, Div, Widget
from bokeh.plotting import figure

from biodenoise.explorers.kit.notebook import bokeh_scripts, load_bokeh
from biodenoise.explorers.kit.plots import headed, wrapping

_QUICKENING = ("index", "styles", "axes", "glyphs", "data", "shapes")
_EMBEDDING = (*(f"kit/quicken/{name}.js" for name in _QUICKENING), "kit/state.js", "kit/embed.js")


def script(*paths: str) -> str:
    """Return the text of JavaScript files, named from the ``explorers`` package down."""
    home = files("biodenoise.explorers")
    return "\n".join(home.joinpath(path).read_text(encoding="utf-8") for path in paths)


@dataclass(frozen=True)
class Drag:
    """Points on a plot that the reader drags. Each is a pair of sliders, for its x and its y.

    The sliders hold the state, so they are the keyboard's way to the same thing.
    """

    plot: figure
    points: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Pick:
    """A plot on which a click or a drag moves one slider to the pointer's x."""

    plot: figure
    along: str


@dataclass(frozen=True)
class Turn:
    """A plot that the reader turns by dragging, which moves two sliders of angles in degrees."""

    plot: figure
    across: str
    up: str


@dataclass(frozen=True, kw_only=True)
class Explorer:
    """An interactive figure. End a notebook cell with it, or :meth:`save` it as a page.

    The last of ``scripts`` defines ``draw(controls, data, models)``. It returns an object with new
    columns for any of ``sources``, and a ``readout`` in HTML. It runs once at the start and again
    at every change. ``data`` is sent once, with arrays flattened, and ``draw`` may cache in it.
    A curve that the reader traces goes in ``data.traced``, which Reset erases.
    The readout has room for ``readout_lines``, and never shrinks, so the plots hold still.
    """

    name: str
    description: str
    scripts: Sequence[str]
    controls: Mapping[str, Widget]
    plots: Sequence[Sequence[figure]]
    sources: Mapping[str, ColumnDataSource]
    data: Mapping[str, Any] = field(default_factory=dict)
    models: Mapping[str, Any] = field(default_factory=dict)
    presets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    gestures: Sequence[Drag | Pick | Turn] = ()
    readout_lines: int = 1

    def save(self, path: str | PathLike[str]) -> None:
        """Write one HTML file that works with no network and no Python."""
        head = f'<meta charset="utf-8"><title>{escape(self.name)}</title>'
        head += '<meta name="viewport" content="width=device-width">'
        page = f'<!doctype html><html lang="en">{head}{bokeh_scripts()}<body>{self._html}</html>'
        Path(path).write_text(page, encoding="utf-8")

    def _ipython_display_(self) -> None:
        from IPython.display import HTML, display

        load_bokeh()
        display(HTML(self._html))

    @cached_property
    def _html(self) -> str:
        item = json.dumps(json_item(self._layout()), separators=(",", ":")).replace("<", r"\u003c")
        return (
            f'<div class="explorer" data-explorer="{self.name}" role="group" '
            f'aria-label="{escape(self.description)}" '
            f'style="background:#fff;color:#222;min-height:{self._height}px"></div>'
            f"<script>(() => {{\n{script(*_EMBEDDING)}\n"
            f'embed("{self.name}", {item});\n}})();</script>'
        )

    @property
    def _height(self) -> int:
        """Return about the height at full width, to hold the place until it is built."""
        rows = sum(max(made.height or 0 for made in row) + 30 for row in self.plots)
        return rows + 60 * math.ceil(len(self.controls) / 4) + 40 * bool(self.presets) + 70

    def _layout(self) -> Any:
        room = {"font-size": "14px", "min-height": f"{20 * self.readout_lines}px"}
        readout = Div(sizing_mode="stretch_width", styles=room)
        buttons = [Button(label=label) for label in self.presets]
        parts = {
            "controls": dict(self.controls),
            "sources": dict(self.sources),
            "models": dict(self.models),
            "data": dict(self.data),
            "readout": readout,
            "presets": list(zip(buttons, map(dict, self.presets.values()), strict=True)),
            "gestures": [vars(gesture) for gesture in self.gestures],
        }
        start = CustomJS(
            name="start",
            args={"parts": parts},
            code=f"{script(*self.scripts)}\n{script('kit/wire.js')}\nreturn wire(parts, draw);",
            module=False,
        )
        rows = [wrapping([headed(made) for made in row], 290) for row in self.plots]
        panels = [wrapping(list(self.controls.values()), 150)]
        panels += [wrapping(buttons, 140)] if buttons else []
        layout = column(*panels, readout, *rows, sizing_mode="stretch_width", name="explorer")
        layout.tags = [start]
        return layout
