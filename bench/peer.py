"""The WIPP example as a NumPy and SciPy script: the peer that Seepline's speed is measured against.

It shares no code with Seepline, and differs in method where a script would: fields are drawn at
cell corners, and a cell takes the mean of its four. Each command prints one JSON document.

    peer.py solve N...        milliseconds for one flow solve on N x N cells, by two solvers
    peer.py mlmc TOLERANCE    multilevel Monte Carlo with antithetic pairs
    peer.py spline TABLE      a dense thin-plate spline through a table, onto 200 x 200 places
"""

import functools
import json
import math
import sys
import time
from pathlib import Path

import numpy as np
import scipy.fft
import scipy.interpolate
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

PROJECT = json.loads((Path(__file__).parents[1] / "resources/examples/wipp.json").read_text())
ORIGIN = np.array([PROJECT["domain"][axis][0] for axis in "xy"], dtype=float)
SIZE = np.array([PROJECT["domain"][axis][1] for axis in "xy"]) - ORIGIN
SITE = np.array([np.min(PROJECT["site"], axis=0), np.max(PROJECT["site"], axis=0)]) - ORIGIN
RELEASE = np.array([PROJECT["releases"][0][axis] for axis in "xy"]) - ORIGIN
BOREHOLES = np.array([[b["x"], b["y"]] for b in PROJECT["boreholes"]]) - ORIGIN
MEASURED = np.array([b["log10T"] for b in PROJECT["boreholes"]])
PRIOR_MEAN = PROJECT["field"]["mean"]
SILL, LENGTH = (PROJECT["field"]["covariance"][key] for key in ("variance", "length"))
STORAGE = PROJECT["aquifer"]["thickness"] * PROJECT["aquifer"]["porosity"]
SECONDS_PER_YEAR = 365.25 * 86400

# A cut-off embedding: past the diagonal, a parabola takes the covariance down to a constant.
DIAGONAL = math.hypot(*SIZE)
REACH = 1.05 * DIAGONAL
CURVATURE = SILL * math.exp(-DIAGONAL / LENGTH) / (2 * LENGTH * (REACH - DIAGONAL))
CONSTANT = SILL * math.exp(-DIAGONAL / LENGTH) - CURVATURE * (REACH - DIAGONAL) ** 2

COARSEST = 32
# The peer stops here even if its bias test asks for more, which flatters its time.
FINEST = 256
LARGEST_BANDED = 128
BIAS_RATE = 1.3  # Park and Cliffe, section 4.3


def boundary_head(x, y):
    """Park and Cliffe's equation 33, in local coordinates."""
    squared = (x + ORIGIN[0] - 611011.89) ** 2 + (y + ORIGIN[1] - 3780891.5) ** 2
    return 1134.61 * np.exp(-squared / (2 * 73559.35**2))


def torus_covariance(point, spacing, shape):
    """Between a point and every node of the torus, indexed [x, y]."""
    total = np.full(shape, CONSTANT)
    lags = [(np.arange(m) * h - p) % (m * h) for p, h, m in zip(point, spacing, shape)]
    for dx in (lags[0], lags[0] - shape[0] * spacing[0]):
        for dy in (lags[1], lags[1] - shape[1] * spacing[1]):
            r = np.sqrt(dx[:, None] ** 2 + dy**2)
            tail = CURVATURE * np.clip(REACH - r, 0, None) ** 2
            total += np.where(r < DIAGONAL, SILL * np.exp(-r / LENGTH) - CONSTANT, tail)
    return total


class ConditionalFields:
    """Dietrich and Newsam's method, on the corners of n x n cells."""

    def __init__(self, n):
        spacing = SIZE / n
        shape = tuple(scipy.fft.next_fast_len(math.ceil(m)) for m in (SIZE + REACH) / spacing)
        spectrum = scipy.fft.fft2(torus_covariance((0, 0), spacing, shape)).real
        if spectrum.min() <= 0:
            raise ValueError("the embedding is not positive definite")
        self.corners = n + 1
        self.amplitudes = np.sqrt(spectrum / spectrum.size).astype(np.float32)

        columns = np.stack([torus_covariance(point, spacing, shape) for point in BOREHOLES])
        half_spectrum = spectrum[:, : shape[1] // 2 + 1]
        weights = scipy.fft.irfft2(scipy.fft.rfft2(columns) / half_spectrum, shape)
        weights = weights.reshape(len(BOREHOLES), -1)
        distances = np.linalg.norm(BOREHOLES[:, None] - BOREHOLES, axis=2)
        between = SILL * np.exp(-distances / LENGTH)
        self.remainder = np.linalg.cholesky(between - weights @ columns.reshape(weights.shape).T)
        self.weights = weights.astype(np.float32)

        on_grid = columns[:, : n + 1, : n + 1].reshape(len(BOREHOLES), -1)
        self.kriging = np.linalg.solve(between, on_grid)
        self.mean = PRIOR_MEAN + ((MEASURED - PRIOR_MEAN) @ self.kriging).reshape(n + 1, n + 1)

    def two_errors(self, random):
        width, height = self.amplitudes.shape
        noise = random.standard_normal((width, 2 * height), np.float32).view(np.complex64)
        torus = scipy.fft.fft2(self.amplitudes * noise, overwrite_x=True)
        for part in (torus.real, torus.imag):
            drawn = self.weights @ part.ravel()
            drawn = drawn + self.remainder @ random.standard_normal(len(BOREHOLES))
            kriged = (drawn @ self.kriging).reshape(self.mean.shape)
            yield part[: self.corners, : self.corners] - kriged


def cell_values(corners):
    along_x = corners[1:] + corners[:-1]
    return (along_x[:, 1:] + along_x[:, :-1]) / 4


@functools.cache
def band_storage(n):
    return np.empty((n + 1, n * n), order="F")


def solve_banded(diagonal, next_in_y, next_in_x, sources):
    n = len(diagonal)
    band = band_storage(n)
    band.fill(0)
    band[0], band[1], band[n] = diagonal.ravel(), -next_in_y.ravel(), -next_in_x.ravel()
    return scipy.linalg.solveh_banded(
        band, sources.ravel(), lower=True, overwrite_ab=True, check_finite=False
    )


def solve_superlu(diagonal, next_in_y, next_in_x, sources):
    n = len(diagonal)
    near, far = -next_in_y.ravel()[:-1], -next_in_x.ravel()[:-n]
    matrix = scipy.sparse.diags(
        [far, near, diagonal.ravel(), near, far], [-n, -1, 0, 1, n], format="csc"
    )
    factor = scipy.sparse.linalg.splu(
        matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    return factor.solve(sources.ravel())


class Flow:
    """Cell-centred finite volumes on n x n cells, indexed [x, y]."""

    def __init__(self, n):
        self.spacing = SIZE / n
        xs, ys = ((np.arange(n) + 0.5) * h for h in self.spacing)
        self.frame = np.zeros((n + 2, n + 2))
        self.frame[0, 1:-1], self.frame[-1, 1:-1] = (boundary_head(x, ys) for x in (0, SIZE[0]))
        self.frame[1:-1, 0], self.frame[1:-1, -1] = (boundary_head(xs, y) for y in (0, SIZE[1]))
        self.resistivity = np.zeros_like(self.frame)
        self.solver = solve_banded if n <= LARGEST_BANDED else solve_superlu

    def velocities(self, log10_t):
        dx, dy = self.spacing
        r, frame = self.resistivity, self.frame
        r[1:-1, 1:-1] = np.exp(-math.log(10) * log10_t)
        across_x = (2 * dy / dx) / (r[1:, 1:-1] + r[:-1, 1:-1])
        across_y = (2 * dx / dy) / (r[1:-1, 1:] + r[1:-1, :-1])
        diagonal = across_x[1:] + across_x[:-1] + across_y[:, 1:] + across_y[:, :-1]
        sources = np.zeros_like(diagonal)
        for side in (0, -1):
            sources[side] += across_x[side] * frame[side, 1:-1]
            sources[:, side] += across_y[:, side] * frame[1:-1, side]
        next_in_y = across_y[:, 1:].copy()
        next_in_y[:, -1] = 0

        heads = self.solver(diagonal, next_in_y, across_x[1:], sources)
        frame[1:-1, 1:-1] = heads.reshape(diagonal.shape)
        return (
            across_x * (frame[:-1, 1:-1] - frame[1:, 1:-1]) / (dy * STORAGE),
            across_y * (frame[1:-1, :-1] - frame[1:-1, 1:]) / (dx * STORAGE),
        )

    def log10_years(self, corners):
        """Pollock's method, to the edge of the square site. It visits too few cells to matter."""
        vx, vy = self.velocities(cell_values(corners))
        spacing, (site_low, site_high) = self.spacing.tolist(), SITE.tolist()
        position = RELEASE.tolist()
        cell = [int(p / h + 1e-9) for p, h in zip(position, spacing)]
        seconds = 0.0
        while True:
            i, j = cell
            faces = ((vx.item(i, j), vx.item(i + 1, j)), (vy.item(i, j), vy.item(i, j + 1)))
            legs = []
            for axis, (low, high) in enumerate(faces):
                start, h = cell[axis] * spacing[axis], spacing[axis]
                slope = (high - low) / h
                speed = low + slope * (position[axis] - start)
                goal = min(start + h, site_high[axis]) if speed > 0 else max(start, site_low[axis])
                growth = slope * (goal - position[axis]) / speed
                wait = math.log1p(growth) / slope if growth > -1 else math.inf
                legs.append((wait, axis, goal, speed, slope))
            (wait, axis, goal, speed, _), (_, other, _, drift, slope) = sorted(legs)
            seconds += wait
            if goal in (site_low[axis], site_high[axis]):
                return math.log10(seconds / SECONDS_PER_YEAR)
            position[axis] = goal
            position[other] += drift * math.expm1(slope * wait) / slope
            cell[axis] += 1 if speed > 0 else -1


class Level:
    def __init__(self, n):
        self.n = n
        self.fields = ConditionalFields(n)
        self.fine = Flow(n)
        self.coarse = Flow(n // 2) if n > COARSEST else None
        self.samples = []

    def correction(self, corners):
        coarse = self.coarse.log10_years(corners[::2, ::2]) if self.coarse else 0
        return self.fine.log10_years(corners) - coarse

    def grow_to(self, count, random):
        while len(self.samples) < count:
            for error in self.fields.two_errors(random):
                twins = (self.fields.mean + error, self.fields.mean - error)
                self.samples.append(sum(map(self.correction, twins)) / 2)


def multilevel(tolerance):
    """Giles's algorithm, with the error split evenly between bias and variance."""
    began = time.perf_counter()
    random = np.random.default_rng(1)
    levels = [Level(COARSEST << k) for k in range(3)]
    counts = [40] * len(levels)
    while True:
        for level, count in zip(levels, counts):
            level.grow_to(count, random)
        deviations = np.array([np.std(level.samples) for level in levels])
        root_costs = np.array([level.n**1.3 for level in levels])
        counts = 2 * deviations / root_costs * (deviations @ root_costs) / tolerance**2
        if any(len(level.samples) < 0.99 * count for level, count in zip(levels, counts)):
            continue
        bias = abs(np.mean(levels[-1].samples)) / (2**BIAS_RATE - 1)
        if bias <= tolerance / math.sqrt(2) or levels[-1].n >= FINEST:
            break
        levels.append(Level(2 * levels[-1].n))
        counts = [*counts, 20]
    return {
        "mean": sum(np.mean(level.samples) for level in levels),
        "samples": [len(level.samples) for level in levels],
        "seconds": time.perf_counter() - began,
    }


def solve_milliseconds(n):
    """The best of a second's solves, by each solver."""
    log10_t = np.random.default_rng(1).normal(PRIOR_MEAN, 1, (n, n))
    flow = Flow(n)
    # Once a large block has been freed, the allocator keeps its pages, as it would in a long run.
    np.ones(4_000_000)
    best = {}
    for name, flow.solver in (("banded", solve_banded), ("superlu", solve_superlu)):
        times = []
        while len(times) < 2 or sum(times) < 1:
            began = time.perf_counter()
            flow.velocities(log10_t)
            times.append(time.perf_counter() - began)
        best[name] = 1000 * min(times)
    return best


def spline_seconds(table):
    x, y, values = np.loadtxt(table, delimiter=",", skiprows=1).T
    began = time.perf_counter()
    spline = scipy.interpolate.RBFInterpolator(np.column_stack([x, y]), values)
    east, north = np.meshgrid(np.linspace(x.min(), x.max(), 200), np.linspace(y.min(), y.max(), 200))
    spline(np.column_stack([east.ravel(), north.ravel()]))
    return time.perf_counter() - began


if __name__ == "__main__":
    command, *values = sys.argv[1:]
    if command == "solve":
        print(json.dumps([solve_milliseconds(int(n)) for n in values]))
    elif command == "spline":
        print(json.dumps({"seconds": spline_seconds(values[0])}))
    else:
        print(json.dumps(multilevel(float(values[0]))))
