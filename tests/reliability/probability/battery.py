"""Awkward limit states whose probability is known in closed form, or by one-dimensional quadrature."""

import math

from scipy import integrate, stats

tail = stats.norm.sf


def variable(distribution, mean, sd):
    return {"distribution": distribution, "mean": mean, "sd": sd}


def uniform(lower, upper):
    return {"distribution": "uniform", "lower": lower, "upper": upper}


def normals(count):
    return {f"x{i}": variable("normal", 0, 1) for i in range(1, count + 1)}


def joined(pattern, count, by=" + ", start=1):
    return by.join(pattern.format(f"x{i}") for i in range(start, count + 1))


def over_normal(chance):
    return integrate.quad(lambda x: stats.norm.pdf(x) * chance(x), -9, 9, points=[-3, 0, 3], limit=200)[0]


def either(*chances):
    return 1 - math.prod(1 - chance for chance in chances)


def disc(distance, radius):
    return stats.ncx2.cdf(radius**2, 2, distance**2)


def in_units(unit):
    return {"R": variable("normal", 20 * unit, 3 * unit), "S": variable("normal", 5 * unit, 4 * unit)}


def job(limit_state, variables, **settings):
    return {"kind": "limit_state", "limit_state": limit_state, "variables": variables, **settings}


ONE, TWO = normals(1), normals(2)
UNIT = {"a": uniform(0, 1), "b": uniform(0, 1)}
WAVE = {"H": variable("gumbel", 10, 2)}
GUMBEL = stats.gumbel_r(10 - 0.5772156649 * 2 * 6**0.5 / math.pi, 2 * 6**0.5 / math.pi)
RAYLEIGH = {"x": variable("weibull", math.sqrt(math.pi) / 2, math.sqrt(1 - math.pi / 4))}
LOGNORMALS = {"R": variable("lognormal", 10, 5), "S": variable("lognormal", 1, 0.5)}
LOG_VARIANCE = math.log(1.25)

# name: (limit state, variables, Pf)
BATTERY = {
    "tiny units": ("R - S", in_units(1e-200), tail(3)),
    "huge units": ("R - S", in_units(1e200), tail(3)),
    "large offset": ("1e9 + 3 - x", {"x": variable("normal", 1e9, 1)}, tail(3)),
    "steep": ("exp(20*(4 - x1)) - 1", ONE, tail(4)),
    "flat at the surface": ("(3 - x1)**3", ONE, tail(3)),
    "origin on the surface": ("x1 - x2", TWO, 0.5),
    "origin fails": ("x1 + x2 - 5", TWO, 1 - tail(5 / 2**0.5)),
    "origin in a small failed disc": ("x1**2 + x2**2 - 0.001", TWO, stats.chi2.cdf(0.001, 2)),
    "origin in a small safe disc": ("0.01 - x1**2 - x2**2", TWO, stats.chi2.sf(0.01, 2)),
    "far tail": ("30 - x1", ONE, tail(30)),
    "far Weibull tail": ("x - 1e-10", RAYLEIGH, 1e-20),
    "far exponential tail": ("60 - x", {"x": variable("exponential", 3, 2)}, math.exp(-29.5)),
    "corner of two uniforms": ("1.999 - a - b", UNIT, 0.001**2 / 2),
    "product of uniforms": ("a*b - 1e-6", UNIT, 1e-6 * (1 - math.log(1e-6))),
    "both sides": ("4 - abs(x1)", ONE, 2 * tail(4)),
    "both sides, smooth": ("16 - x1**2", ONE, 2 * tail(4)),
    "ring": ("25 - x1**2 - x2**2", TWO, stats.chi2.sf(25, 2)),
    "sphere in 10": (f"45 - ({joined('{}**2', 10)})", normals(10), stats.chi2.sf(45, 10)),
    "sphere in 40": (f"90 - ({joined('{}**2', 40)})", normals(40), stats.chi2.sf(90, 40)),
    "four corners": ("12.5 - abs(x1*x2)", TWO, over_normal(lambda x: 2 * tail(12.5 / max(abs(x), 1e-9)))),
    "series of 30": (f"4.5 - max({joined('{}', 30, ', ')})", normals(30), either(*[tail(4.5)] * 30)),
    "parallel of 5": (f"1.5 - min({joined('{}', 5, ', ')})", normals(5), tail(1.5) ** 5),
    "far parallel corner": ("max(4 - x1, 4 - x2)", TWO, tail(4) ** 2),
    "mode hidden by its units": ("min(5 - x1, 1e6*(4 + x2))", TWO, either(tail(5), tail(4))),
    "hidden diagonal mode": (
        f"min(4.5 - x1, 1000*(4 + ({joined('{}', 26, start=2)})/5))",
        normals(26),
        either(tail(4.5), tail(4)),
    ),
    "hidden corner": (
        "min(5 - x1, 100*max(2 + x2, 2 - x3, 2 + x4))",
        normals(4),
        either(tail(5), tail(2) ** 3),
    ),
    "island": ("(x1 - 3)**2 + (x2 - 3)**2 - 0.25", TWO, disc(18**0.5, 0.5)),
    "hidden island": (
        "min(5 - x1, 100*((x1 + 2)**2 + (x2 - 2)**2 - 0.04))",
        TWO,
        tail(5) + disc(8**0.5, 0.2),
    ),
    "island in a product": ("(5 - x1)*((x1 + 2)**2 + (x2 - 2)**2 - 0.04)", TWO, tail(5) + disc(8**0.5, 0.2)),
    "thin band": ("abs(x1 - 3) - 0.001", ONE, tail(2.999) - tail(3.001)),
    "band before a tail": ("(x1 - 2)*(x1 - 2.01)*(5 - x1)", ONE, tail(2) - tail(2.01) + tail(5)),
    "stripes": ("sin(20*x1) + 0.999", ONE, math.acos(0.999) / math.pi),
    "step": ("1 if x1 + x2 < 7 else -1", TWO, tail(7 / 2**0.5)),
    "far step": ("1 - 2*(x1 > 7)", ONE, tail(7)),
    "jump": ("30 - H - (20 if H > 22 else 0)", WAVE, GUMBEL.sf(22)),
    "jump against the slope": ("5 + x1 if x1 < 4 else -1", ONE, tail(4) + tail(5)),
    "plateau at zero": ("min(0, 3 - x1)", ONE, tail(3)),
    "concave": ("5 - x1 - 0.5*x2**2", TWO, over_normal(lambda x: tail(5 - 0.5 * x * x))),
    "sharply convex": ("3 - x1 + 10*x2**2", TWO, over_normal(lambda x: tail(3 + 10 * x * x))),
    "quartic": ("3 - x1 + (4*x2)**4", TWO, over_normal(lambda x: tail(3 + (4 * x) ** 4))),
    "pole": ("1/(x1 + 3.5) + 0.01", ONE, tail(3.5)),
    "undefined only": ("sqrt(x1 + 3.5) + 1", ONE, tail(3.5)),
    "undefined behind": ("4 - x1 + 0*log(x2 + 3.5)", TWO, either(tail(4), tail(3.5))),
    "sum of 200": (f"5*sqrt(200) - ({joined('{}', 200)})", normals(200), tail(5)),
    "sum of 50 exponentials": (
        f"90 - ({joined('{}', 50)})",
        dict.fromkeys(normals(50), variable("exponential", 1, 1)),
        stats.gamma.sf(90, 50),
    ),
    "lognormals": ("R/S - 1", LOGNORMALS, tail(math.log(10) / math.sqrt(2 * LOG_VARIANCE))),
}
