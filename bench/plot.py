"""Line plots as SVG."""

import math
from dataclasses import dataclass, field
from html import escape

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 680, 380, 70, 520, 40, 325
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555"]


@dataclass(frozen=True)
class Line:
    label: str
    points: list[tuple[float, float]]
    intervals: list[tuple[float, float]] = field(default_factory=list)  # one for each point


class Axis:
    """Runs between round numbers that cover the values, from pixel `start` to `end`."""

    def __init__(self, values: list[float], start: int, end: int, logarithmic: bool) -> None:
        self.start, self.end, self.logarithmic = start, end, logarithmic
        low, high = self.scaled(min(values)), self.scaled(max(values))
        rough = (high - low or 1) / 6
        power = 10.0 ** math.floor(math.log10(rough))
        step = 1 if logarithmic else next(m * power for m in (1, 2, 5, 10) if m * power >= rough)
        first = math.floor(low / step + 1e-9)
        last = max(math.ceil(high / step - 1e-9), first + 1)
        self.low, self.high = first * step, last * step
        self.ticks = [10.0 ** i if logarithmic else i * step for i in range(first, last + 1)]

    def scaled(self, value: float) -> float:
        return math.log10(value) if self.logarithmic else value

    def pixel(self, value: float) -> float:
        share = (self.scaled(value) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)


def text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{more}>{escape(words)}</text>'


def draw_line(line: Line, number: int, x: Axis, y: Axis) -> list[str]:
    colour = COLOURS[number % len(COLOURS)]
    pixels = [(x.pixel(a), y.pixel(b)) for a, b in line.points]
    path = " ".join(f"{a},{b}" for a, b in pixels)
    parts = [f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>',
             f'<path d="M{RIGHT + 14} {TOP + 6 + 20 * number}h18" stroke="{colour}" '
             'stroke-width="3"/>', text(RIGHT + 38, TOP + 10 + 20 * number, line.label, "start")]
    if len(pixels) < 20:
        parts += [f'<circle cx="{a}" cy="{b}" r="3" fill="{colour}"/>' for a, b in pixels]
    parts += [f'<path d="M{a + 3 * number - 3} {y.pixel(low)}V{y.pixel(high)}" stroke="{colour}" '
              'opacity="0.4"/>' for (a, _), (low, high) in zip(pixels, line.intervals)]
    return parts


def plot(title: str, x_label: str, y_label: str, lines: list[Line], log_x: bool = False) -> str:
    points = [point for line in lines for point in line.points]
    bounds = [bound for line in lines for interval in line.intervals for bound in interval]
    x = Axis([a for a, _ in points], LEFT, RIGHT, log_x)
    y = Axis([b for _, b in points] + bounds, BOTTOM, TOP, False)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
             f'width="{WIDTH}" font-family="sans-serif" font-size="12">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(LEFT, 22, title, "start", ' font-size="14" font-weight="bold"'),
             text((LEFT + RIGHT) / 2, HEIGHT - 14, x_label),
             text(-(TOP + BOTTOM) / 2, 20, y_label, more=' transform="rotate(-90)"')]
    for tick in x.ticks:
        parts += [f'<path d="M{x.pixel(tick)} {TOP}V{BOTTOM}" stroke="#e4e4e4"/>',
                  text(x.pixel(tick), BOTTOM + 18, f"{tick:,.10g}")]
    for tick in y.ticks:
        parts += [f'<path d="M{LEFT} {y.pixel(tick)}H{RIGHT}" stroke="#e4e4e4"/>',
                  text(LEFT - 8, y.pixel(tick) + 4, f"{tick:,.10g}", "end")]
    for number, line in enumerate(lines):
        parts += draw_line(line, number, x, y)
    return "\n".join([*parts, "</svg>\n"])
