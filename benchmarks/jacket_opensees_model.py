"""A jacket as a three-dimensional OpenSees model: fibre sections, large displacements and braces that buckle.

It shares only the coordinates and the load pattern with Level 2. Joints are rigid, and the legs are pinned at
the mudline, so what is compared is the framing.
"""

import time
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

from reliability.jacket.geometry import AXIS, Geometry

BRACE_ELEMENTS = 8
CROSS_FRAME_BRACE_ELEMENTS = 4
OUT_OF_STRAIGHTNESS = 1 / 1000
HARDENING = 0.003
STEP_TO_HEIGHT = 1 / 10_000
BOW_STEP_M = 0.01
MAX_STEPS = 200
MAX_SWAY_TO_HEIGHT = 0.006
STOP_AT_SHARE_OF_PEAK = 0.9
# The share of a step, the algorithm and its iterations.
ATTEMPTS = ((1, "Newton", 10), (0.2, "Newton", 10), (0.2, "KrylovNewton", 30), (0.04, "NewtonLineSearch", 20))


class Push(NamedTuple):
    peak: float
    """The factor on the load pattern."""
    bay: int
    end_share: float
    """Of the peak, where the push ended."""
    brace_shear: float
    """In that bay's braces, at the peak."""
    seconds: float
    """To build the model and reach the peak."""


class Model:
    def __init__(self, jacket, damage, direction):
        self.jacket, self.geometry, self.direction = jacket, Geometry(jacket), direction
        self.control = None
        self.damage = {(row.bay, row.direction, row.member): row for row in damage}
        self.tags, self.nodes, self.sections = count(1), {}, {}
        self.brace_paths, self.brace_spans, self.brace_feet = [], [], []
        self.began = time.process_time()
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for member in self.geometry.members:
            if member.part == "brace":
                self.brace(member)
            else:
                fy = jacket.steel.brace_fy_mpa if member.part == "horizontal" else jacket.steel.leg_fy_mpa
                self.tube(np.linspace(member.foot, member.head, 3), member, fy)
        self.floors()
        for foot in self.geometry.nodes[-1]:
            ops.fix(self.node(foot), 1, 1, 1, 0, 0, 0)

    def node(self, point):
        key = tuple(np.round(point, 5) + 0.0)
        if key not in self.nodes:
            self.nodes[key] = next(self.tags)
            ops.node(self.nodes[key], *map(float, point))
        return self.nodes[key]

    def section(self, member, fy_mpa):
        key = (member.diameter, member.wall, fy_mpa)
        if key not in self.sections:
            tag, e, radius = next(self.tags), self.jacket.steel.e_gpa * 1e9, member.diameter / 2
            ops.uniaxialMaterial("Steel02", tag, fy_mpa * 1e6, e, HARDENING, 20.0, 0.925, 0.15)
            ops.section("Fiber", tag, "-GJ", e / 2.6 * np.pi / 2 * (radius**4 - (radius - member.wall) ** 4))
            ops.patch("circ", tag, 16, 1, 0.0, 0.0, radius - member.wall, radius, 0.0, 360.0)
            ops.beamIntegration("Lobatto", tag, tag, 3)
            self.sections[key] = tag
        return self.sections[key]

    def transform(self):
        tag = next(self.tags)
        ops.geomTransf("Corotational", tag, 0.37, 0.59, 0.11)
        return tag

    def tube(self, points, member, fy_mpa):
        section, transform = self.section(member, fy_mpa), self.transform()
        tags = [next(self.tags) for _ in points[1:]]
        for tag, (start, end) in zip(tags, pairwise(points), strict=True):
            ops.element("forceBeamColumn", tag, self.node(start), self.node(end), transform, section)
        return tags

    def brace(self, member):
        damage = self.damage.get((member.bay, member.direction, member.number))
        if damage and damage.kind == "severed":
            return
        spans = [member.foot, member.head]
        if self.jacket.bays[member.bay - 1].pattern(member.direction) == "x":
            partner = self.geometry.braces[member.bay, member.direction][(member.number - 1) ^ 1]
            lines = np.column_stack([member.head - member.foot, partner.foot - partner.head])
            along = np.linalg.lstsq(lines, partner.foot - member.foot)[0][0]
            spans.insert(1, member.foot + along * (member.head - member.foot))
        outward = np.cross(member.head - member.foot, np.eye(3)[AXIS[member.direction]])
        outward /= np.linalg.norm(outward)
        bow = OUT_OF_STRAIGHTNESS + (damage.share if damage else 0)
        pieces = BRACE_ELEMENTS if member.direction == self.direction else CROSS_FRAME_BRACE_ELEMENTS
        shares = np.linspace(0, 1, pieces + 1)[:, None]
        for turn, (start, end) in enumerate(pairwise(spans)):
            offset = (-1) ** turn * bow * np.linalg.norm(end - start) * np.sin(np.pi * shares) * outward
            points = start + shares * (end - start) + offset
            elements = self.tube(points, member, self.jacket.steel.brace_fy_mpa)
            self.brace_spans.append([self.node(point) for point in points[:: pieces // 2]])
            if turn == 0:
                self.brace_feet.append((member.bay, member.direction, elements[0]))
            self.brace_paths.append((member.bay, self.node(start), self.node(end), end - start))

    def floors(self):
        """Elastic plan bracing keeps each level square, and stiff beams stand in for the deck."""
        e, half = self.jacket.steel.e_gpa * 1e9, self.geometry.leg_count // 2
        material = next(self.tags)
        ops.uniaxialMaterial("Elastic", material, e)
        for level in self.geometry.nodes[:-1]:
            for leg in range(half - 1):
                ops.element(
                    "Truss",
                    next(self.tags),
                    self.node(level[leg]),
                    self.node(level[half + leg + 1]),
                    0.02,
                    material,
                )
        for direction in AXIS:
            for panel in self.geometry.panels(direction):
                ends = (self.node(self.geometry.nodes[0, leg]) for leg in (panel.left, panel.right))
                ops.element(
                    "elasticBeamColumn",
                    next(self.tags),
                    *ends,
                    0.3,
                    e,
                    e / 2.6,
                    0.2,
                    0.3,
                    0.3,
                    self.transform(),
                )

    def load(self, forces_by_node):
        tag = next(self.tags)
        ops.timeSeries("Linear", tag)
        ops.pattern("Plain", tag, tag)
        for point, force in forces_by_node:
            ops.load(self.node(point), *map(float, force), 0.0, 0.0, 0.0)

    def stand(self):
        deck = self.geometry.nodes[0]
        self.load((point, [0, 0, -self.jacket.deck.weight_kn * 1e3 / len(deck)]) for point in deck)
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("SparseSYM")
        ops.test("NormDispIncr", 1e-6, 25)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.5)
        ops.analysis("Static")
        if ops.analyze(2):
            raise RuntimeError("OpenSees did not converge under gravity")
        ops.loadConst("-time", 0.0)

    def load_sideways(self, heading, level_forces, deck_moment):
        """`level_forces` act at the deck's underside and each level below; `deck_moment` at the underside."""
        geometry = self.geometry
        along = heading * np.eye(3)[AXIS[self.direction]] / geometry.leg_count
        thrusts = heading * deck_moment * geometry.leg_forces(self.direction, self.jacket.top_m)
        for level, force in zip(geometry.nodes, level_forces, strict=False):
            self.load((point, along * force) for point in level)
        self.load((point, [0, 0, -n]) for point, n in zip(geometry.nodes[0], thrusts, strict=True))

    def push(self, heading, level_forces, deck_moment, enough=np.inf):
        """Until the load falls away, the jacket sways too far, or it carries `enough`."""
        self.stand()
        self.load_sideways(heading, level_forces, deck_moment)
        axis, height = AXIS[self.direction], np.ptp(self.geometry.levels)
        top = self.node(self.geometry.nodes[1, 0])
        sway = control = (top, axis + 1, heading * height * STEP_TO_HEIGHT)
        peak = 0.0
        for _ in range(MAX_STEPS):
            before = heading * ops.nodeDisp(top, axis + 1)
            if not self.advance(*control):
                # The jacket springs back as a brace buckles, so only that brace's bow keeps growing.
                control = self.bowing_brace(1 - axis)
                if not self.advance(*control):
                    break
            factor, swayed = ops.getTime(), heading * ops.nodeDisp(top, axis + 1)
            if factor > peak:
                peak, shears, seconds = factor, self.brace_shears(), time.process_time() - self.began
            elif swayed - before > abs(sway[2]) / 2:
                control = sway
            if not STOP_AT_SHARE_OF_PEAK * peak < factor < enough or swayed > MAX_SWAY_TO_HEIGHT * height:
                break
        bay = self.most_strained_bay()
        return Push(peak, bay, factor / peak, abs(shears[bay]), seconds)

    def advance(self, node, freedom, step):
        for share, algorithm, iterations in ATTEMPTS:
            ops.algorithm(algorithm)
            ops.test("NormDispIncr", 1e-6, iterations)
            # A new integrator renumbers the whole model, which costs more than a step.
            if (control := (node, freedom, step * share)) != self.control:
                ops.integrator("DisplacementControl", *control)
                self.control = control
            if ops.analyze(1) == 0:
                return True
        return False

    def bowing_brace(self, across):
        def bow(nodes):
            start, middle, end = (ops.nodeDisp(node, across + 1) for node in nodes)
            return middle - (start + end) / 2

        nodes = max(self.brace_spans, key=lambda nodes: abs(bow(nodes)))
        return nodes[1], across + 1, np.sign(bow(nodes)) * BOW_STEP_M

    def brace_shears(self):
        shears = np.zeros(len(self.geometry.levels))
        for bay, resists, element in self.brace_feet:
            shears[bay] += (resists == self.direction) * ops.eleForce(element, AXIS[resists] + 1)
        return shears

    def most_strained_bay(self):
        def strain(path):
            _, start, end, chord = path
            moved = np.array(ops.nodeDisp(end)[:3]) - ops.nodeDisp(start)[:3]
            return abs(np.linalg.norm(chord + moved) / np.linalg.norm(chord) - 1)

        return max(self.brace_paths, key=strain)[0]
