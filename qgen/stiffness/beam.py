"""A straight or circular beam element, from the differential equations of a curved bar.

The state along it is z = (u, w, φ, N, V, M, ∫N ds), with u along the tangent and w towards the
top. With curvature k, it obeys z' = Az + g:

    u' = kw + N/EA + ε₀      w' = φ - ku - V/GAv      φ' = M/EI + κ₀
    N' = -kV - pₜ            V' = kN + pₙ             M' = V

In a grid, u is the twist, w is upwards, and N is the torque:

    u' = -kφ + N/GJ          w' = φ - V/GAv           φ' = ku + M/EI + κ₀
    N' = -kM                 V' = p                   M' = V + kN
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qgen.structure import model
from qgen.structure.geometry import Arc

Array = NDArray[np.float64]
U, W, PHI, N, V, M, PULL = range(7)

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(20)
_ARC_TERMS, _STRAIGHT_TERMS = 56, 4
_IDENTITY, _FROM_NODE = np.eye(7), np.diag([-1.0, 1.0, -1.0])
INSIDE = 1e-13
"""The share of its length by which to step off an end or a point load."""
_OPENED = {"N": U, "T": U, "V": W, "M": PHI}


class Dislocation(NamedTuple):
    """A unit break in a beam, on which one internal force does positive work."""

    member: model.Member
    at: float
    action: str


class Beam:
    """Its end forces are `stiffness @ movements + fixed_end`, in the freedoms of each end."""

    def __init__(self, member: model.Member, loads: Sequence[model.Load | Dislocation]) -> None:
        shape, self.grid = member.shape, member.in_grid
        self.member, self.length = member, float(member.length)
        self.curvature = shape.turn / float(shape.radius) if isinstance(shape, Arc) else 0.0
        chord = math.atan2(float(shape.chord[1]), float(shape.chord[0]))
        self._heading = chord - self.curvature * self.length / 2
        self.inextensible = member.EA is None and not (self.curvature or self.grid)
        self._series = self._exponential_series()
        self._steps: list[tuple[float, Array]] = []
        self._spreads: list[tuple[float, float, Callable[[Array], Array]]] = []
        for load in loads:
            self._add(load)
        self._assemble()

    def movement(self, state: Array, s: float) -> Array:
        """In the freedoms of a node."""
        return self._to_local(s).T @ state[:3]

    def breaks(self) -> list[float]:
        return sorted({0.0, self.length, *(at for at, _ in self._steps)})

    def smooth_between(self) -> set[float]:
        """The breaks, and wherever a distributed load starts, ends or has a corner."""
        return {*self.breaks(), *(end for low, high, _ in self._spreads for end in (low, high))}

    def start_state(self, movements: Array, extra_tension: float) -> Array:
        state = self._start_map @ movements + self._start_offset
        state[N] += extra_tension
        return state

    def states(self, start: Array, s: Array) -> Array:
        """z at each s, just beyond any point load there."""
        z = self._transfer(s) @ start
        for at, step in self._steps:
            z += (s >= at)[:, None] * (self._transfer(s - at) @ step)
        for low, high, source in self._spreads:
            half = (np.clip(s, low, high) - low)[:, None] / 2
            x = low + half * (1 + _POINTS)
            carried = self._transfer(s[:, None] - x) @ source(x)[..., None]
            z += ((half * _WEIGHTS)[..., None] * carried[..., 0]).sum(axis=1)
        return z

    def _exponential_series(self) -> Array:
        """The matrices Aⁿ/n!."""
        member, k, A = self.member, self.curvature, np.zeros((7, 7))
        if self.grid:
            A[PHI, U], A[U, PHI], A[M, N], A[N, M] = k, -k, k, -k
        else:
            A[U, W], A[W, U], A[V, N], A[N, V] = k, -k, k, -k
        A[W, PHI] = A[M, V] = A[PULL, N] = 1
        # A beam may lack GJ only if no answer depends on it.
        lengthwise = (member.GJ or member.EI) if self.grid else member.EA
        A[PHI, M], A[U, N], A[W, V] = (
            side / float(stiffness) if stiffness else 0
            for side, stiffness in ((1, member.EI), (1, lengthwise), (-1, member.GAv))
        )
        terms = [_IDENTITY]
        for n in range(1, _ARC_TERMS if k else _STRAIGHT_TERMS):
            terms.append(terms[-1].dot(A) / n)
        return np.array(terms).reshape(len(terms), 49)

    def _transfer(self, s: Array) -> Array:
        powers = np.vander(s.ravel(), len(self._series), increasing=True)
        return (powers @ self._series).reshape(*s.shape, 7, 7)

    def _add(self, load: model.Load | Dislocation) -> None:
        z = np.zeros(7)
        match load:
            case model.PointLoad(_, at, components):
                local = self._to_local(float(at)) @ [float(each) for each in components]
                z[[N, V, M]] = local * [-1, 1, -1]
                self._steps.append((float(at), z))
            case model.Kink(_, at, angle):
                z[PHI] = float(angle)
                self._steps.append((float(at), z))
            case Dislocation(_, at, action):
                z[_OPENED[action]] = -1 if action == "V" else 1
                self._steps.append((at, z))
            case model.DistributedLoad():
                for low, high in pairwise(self._smooth_limits(load)):
                    self._spreads.append((low, high, partial(self._source, load)))
            case model.LackOfFit(_, excess):
                z[U] = float(excess) / self.length
                self._spreads.append((0, self.length, lambda _: z))
            case model.Temperature(member, top, bottom):
                alpha = float(member.expansion or 0)
                z[U] = 0 if self.grid else alpha * (float(top) + float(bottom)) / 2
                z[PHI] = alpha * (float(bottom) - float(top)) / float(member.depth or 1)
                self._spreads.append((0, self.length, lambda _: z))

    def _smooth_limits(self, load: model.DistributedLoad) -> list[float]:
        """A projected load has a corner wherever the tangent lies along an axis."""
        low, high = float(load.start), float(load.end)
        if not (load.projected and self.curvature):
            return [low, high]
        corners = ((n * math.pi / 2 - self._heading) / self.curvature for n in range(-9, 10))
        return [low, *sorted(s for s in corners if low < s < high), high]

    def _source(self, load: model.DistributedLoad, s: Array) -> Array:
        w = np.interp(s, [float(load.start), float(load.end)], [float(x) for x in load.intensity])
        heading = self._heading + self.curvature * s
        cos, sin = np.cos(heading), np.sin(heading)
        normal = 0 * s, 0 * s + 1
        along, across = {"x": (cos, -sin), "y": (sin, cos)}.get(load.direction, normal)
        if load.projected:
            w = w * np.abs(across)
        g = np.zeros((*s.shape, 7))
        g[..., N], g[..., V] = -w * along, w * across
        return g

    def _to_local(self, s: float) -> Array:
        angle = self._heading + self.curvature * s
        cos, sin = math.cos(angle), math.sin(angle)
        if self.grid:
            return np.array([[0, cos, sin], [1, 0, 0], [0, sin, -cos]])
        return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])

    def _assemble(self) -> None:
        end = np.array([self.length])
        T, loaded = self._transfer(end)[0], np.zeros(7)
        if self._steps or self._spreads:
            loaded = self.states(loaded, end)[0]
        first, second = self._to_local(0), self._to_local(self.length)
        gap = np.concatenate([-T[:3, :3] @ first, second], axis=1)
        self.stretching, self.free_stretch = gap[U], float(loaded[U])
        solved = slice(1 if self.inextensible else 0, 3)
        inverse = np.zeros((3, 3))
        inverse[solved, solved] = np.linalg.inv(T[:3, 3:6][solved, solved])
        self._start_map, self._start_offset = np.zeros((7, 6)), np.zeros(7)
        self._start_map[:3, :3], self._start_map[3:6] = first, inverse @ gap
        self._start_offset[3:6] = -inverse @ loaded[:3]
        if self.inextensible:
            # Held ends share an axial load in the same way whatever EA is.
            self._start_offset[N] = -loaded[PULL] / self.length
        near, far = first.T @ _FROM_NODE, -second.T @ _FROM_NODE
        forces = np.concatenate([near @ _IDENTITY[3:6], far @ T[3:6]])
        self.stiffness, self.fixed_end = forces @ self._start_map, forces @ self._start_offset
        self.fixed_end[3:] += far @ loaded[3:6]
