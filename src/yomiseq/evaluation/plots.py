"""Line plots as SVG, so that a report needs no plotting library."""

from collections.abc import Mapping, Sequence
from html import escape

_COLOURS = ("#1b6ca8", "#d1495b", "#2e8b57", "#8a6d00", "#6a4c93")
_LEFT, _TOP, _WIDTH, _HEIGHT = 56, 14, 320, 240


def line_plot(
    lines: Mapping[str, Sequence[tuple[float, float]]],
    x_label: str,
    y_label: str,
    *,
    y_from: float = 0.0,
    diagonal: bool = False,
) -> str:
    """Both axes are shares, drawn as percentages. Several lines get a legend."""

    def x(value: float) -> float:
        return round(_LEFT + value * _WIDTH, 1)

    def y(value: float) -> float:
        return round(_TOP + (1 - value) / (1 - y_from) * _HEIGHT, 1)

    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for tick in (step / 5 for step in range(6)):
        level = y_from + tick * (1 - y_from)
        parts += [
            f'<path d="M{x(0)} {y(level)}H{x(1)}" stroke="#ddd"/>',
            f'<text x="{x(0) - 6}" y="{y(level) + 4}" text-anchor="end">{level:.0%}</text>',
            f'<text x="{x(tick)}" y="{y(y_from) + 17}" text-anchor="middle">{tick:.0%}</text>',
        ]
    if diagonal:
        parts.append(f'<path d="M{x(0)} {y(0)}L{x(1)} {y(1)}" stroke="#999" stroke-dasharray="4"/>')
    for number, (name, points) in enumerate(lines.items()):
        colour = _COLOURS[number % len(_COLOURS)]
        path = " ".join(f"{x(across)},{y(up)}" for across, up in points)
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        if len(points) <= _HEIGHT // 10:
            parts += [f'<circle cx="{x(across)}" cy="{y(up)}" r="2.5" fill="{colour}"/>' for across, up in points]
        if len(lines) > 1:
            parts.append(f'<text x="{x(1) + 8}" y="{_TOP + 12 + 18 * number}" fill="{colour}">{escape(name)}</text>')
    parts += [
        f'<text x="{x(0.5)}" y="{y(y_from) + 36}" text-anchor="middle">{escape(x_label)}</text>',
        f'<text transform="translate(13 {_TOP + _HEIGHT / 2}) rotate(-90)" text-anchor="middle">',
        f"{escape(y_label)}</text>",
    ]
    size = f'width="{x(1) + (100 if len(lines) > 1 else 24)}" height="{_TOP + _HEIGHT + 46}"'
    label = f'role="img" aria-label="{escape(y_label)} against {escape(x_label)}"'
    font = 'font-family="sans-serif" font-size="12"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {label} {font}>{"".join(parts)}</svg>'
