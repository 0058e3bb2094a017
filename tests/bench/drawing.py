# SPDX-License-Identifier: MIT
"""The drawing workloads, and the tables made of them."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from contestant import Contestant, Sample
from race import (Entry, Spread, check_picture, figure, median_time, print_table, race,
                  speed_ratio)

IDLE_SECONDS = 3


@dataclass(frozen=True)
class Workload:
    name: str
    title: str
    unit: str
    target: float  # for the native library in the guest over llvmpipe on the host
    gallium_target: float | None = None  # without one, the Gallium driver sits out
    # Against a mesh that stays with the renderer, Mesa may draw by the fastest of these.
    resident: tuple[str, ...] = ()
    in_guest: bool = False  # the target is over llvmpipe in the guest instead

    def ways(self, contestant: Contestant) -> tuple[str, ...]:
        if contestant.library == "gallium" and self.gallium_target is None:
            return ()
        return self.resident if self.resident and contestant.library != "vgx" else (self.name,)

    def target_of(self, contestant: Contestant) -> float:
        return self.target if contestant.library == "vgx" else self.gallium_target or 0


RESIDENT = ("buffers", "list", "elements")
WORKLOADS = {workload.name: workload for workload in (
    Workload("walls", "Three textured walls, large triangles", "pixels", 1.3, 1),
    Workload("walls-400", "The same, 400-pixel triangles", "pixels", 1.3, 1),
    Workload("walls-25", "The same, 25-pixel triangles", "pixels", 2.5, 1),
    Workload("untextured", "Untextured, 25-pixel triangles", "pixels", 3.5, 1),
    Workload("changes", "New state every 96 vertices", "draws", 1.3, 0.7),
    Workload("lines", "Short lines", "lines", 1.5, 1),
    Workload("points", "Points", "points", 1.3, 1),
    Workload("uploads", "Eight uploads, each with a draw", "uploads", 1, 0.7),
    Workload("readback", "ReadPixels of the frame", "pixels", 2.5, 1),
    Workload("queries", "Objects that read the matrix", "objects", 0.3, 0.1),
    Workload("mesh", "The mesh, from a list or buffers", "triangles", 6, 3,
             resident=("mesh-buffers", "mesh", "mesh-elements")),
    Workload("list", "Display list", "triangles", 4, resident=RESIDENT),
    Workload("pool", "Datapipe pool, interleaved", "triangles", 4, resident=RESIDENT),
    Workload("parallel", "Datapipe pool, parallel", "triangles", 4, resident=RESIDENT),
    Workload("elements", "DrawElements, client memory", "triangles", 2),
    Workload("arrays", "DrawArrays, client memory", "triangles", 1.5),
    Workload("fill", "Textured, blended quads", "pixels", 1),
    Workload("small", "5,000 draws of 36 vertices", "draws", 0.3),
    Workload("immediate", "Immediate mode", "triangles", 0.15),
    Workload("textures", "Making and deleting textures", "textures", 1, in_guest=True),
)}


@dataclass(frozen=True)
class Result:
    workload: Workload
    ways: dict[Contestant, str]
    samples: dict[Contestant, list[Sample]]

    def ratio(self, contestant: Contestant, peer: Contestant) -> Spread:
        return speed_ratio(self.samples[contestant], self.samples[peer])

    def rate(self, contestant: Contestant) -> str:
        if contestant not in self.samples:
            return ""
        samples = self.samples[contestant]
        rate = samples[0].units / median_time(samples)
        words = f"{figure(rate / 1e6)} M" if rate >= 1e6 else f"{figure(rate / 1e3)} k"
        way = self.ways[contestant]
        return words if way == self.workload.name else f"{words} ({way})"


def measure_group(group: Sequence[Workload], ours: Sequence[Contestant],
                  peers: Sequence[Contestant], rounds: int, seconds: float) -> list[Result]:
    """The workloads of a group draw the same picture, which PEERS[0] is the judge of."""
    entries: list[Entry] = list(dict.fromkeys(
        (contestant, way) for contestant in (*ours, *peers) for workload in group
        for way in workload.ways(contestant)))
    samples = race(entries, rounds, seconds)
    for entry in entries:
        check_picture(entry, (peers[0], group[0].ways(peers[0])[0]))

    results = []
    for workload in group:
        chosen = {}
        for contestant in (*ours, *peers):
            times = {way: median_time(samples[contestant, way])
                     for way in workload.ways(contestant)}
            if times:
                chosen[contestant] = min(times, key=times.__getitem__)
        results.append(Result(workload, chosen, {contestant: samples[contestant, way]
                                                 for contestant, way in chosen.items()}))
    return results


def measure(workloads: Sequence[Workload], ours: Sequence[Contestant],
            peers: Sequence[Contestant], rounds: int, seconds: float) -> list[Result]:
    shared = [workload for workload in workloads
              if workload.resident == RESIDENT or workload.name == "elements"]
    groups = [shared, *([workload] for workload in workloads if workload not in shared)]
    results = [result for group in groups if group
               for result in measure_group(group, ours, peers, rounds, seconds)]
    return sorted(results, key=lambda result: workloads.index(result.workload))


def print_results(results: Sequence[Result], ours: Sequence[Contestant],
                  peers: Sequence[Contestant]) -> None:
    everyone = [*ours, *peers]
    print_table([["Per second", "", *(contestant.name for contestant in everyone)],
                 *([result.workload.title, result.workload.unit, *map(result.rate, everyone)]
                   for result in results)])

    def judged(result: Result, contestant: Contestant, peer: Contestant) -> str:
        if contestant not in result.samples:
            return ""
        ratio, target = result.ratio(contestant, peer), result.workload.target_of(contestant)
        if result.workload.in_guest == (peer is peers[0]):
            return str(ratio)
        return f"{ratio} {'meets' if ratio.median >= target else 'MISSES'} {target:g}x"

    for peer in peers:
        print_table([[f"Over {peer.name}", *(contestant.name for contestant in ours)],
                     *([result.workload.title,
                        *(judged(result, contestant, peer) for contestant in ours)]
                       for result in results)])


def print_iommu_cost(results: Sequence[Result], plain: Contestant, iommu: Contestant) -> None:
    print_table([["With the IOMMU", "Time, over that without"],
                 *([result.workload.title, str(result.ratio(plain, iommu))]
                   for result in results)])


def print_cpu_time(vgx: Contestant, host: Contestant, rounds: int, seconds: float) -> None:
    """A draw from a pool should cost the guest the same whatever its size."""
    samples = race([(vgx, "thousand"), (vgx, "million")], rounds, seconds)
    race([(host, "elements")], 0, 0)
    check_picture((vgx, "million"), (host, "elements"))
    few, many = samples.values()

    def row(title: str, field: str) -> list[str]:
        times = [[getattr(sample, field) * 1e6 for sample in side] for side in (few, many)]
        return [title, *(f"{figure(Spread.of(side).median)} us" for side in times),
                str(Spread.of(large / small for small, large in zip(*times)))]

    print("Each draw follows a large frame, so that both sizes find the host's caches alike.")
    print_table([["One draw from a pool", "1,000 vertices", "1,000,000 vertices", "Ratio"],
                 row("Guest CPU time, to glFlush", "issue"),
                 row("Guest CPU time, with glFinish", "cpu"),
                 row("Elapsed time", "time")])


def print_scaling(workloads: Sequence[Workload], vgx: Contestant, large: Contestant,
                  rounds: int, seconds: float) -> None:
    rows = [["Ten times the mesh", "Time", "QEMU's own memory at 1x", "at 10x"]]
    for workload in workloads:
        if workload.unit != "triangles":
            continue
        entries = [(vgx, workload.name), (large, workload.name)]
        samples = race(entries, rounds, seconds)
        check_picture(entries[1], entries[0])
        rows.append([workload.title, str(speed_ratio(*samples.values())),
                     *(f"{contestant.qemu_memory() >> 10} MiB" for contestant in (vgx, large))])
    print_table(rows)


def print_idle_cost(vgx: Contestant) -> None:
    before = vgx.qemu_cpu()
    time.sleep(IDLE_SECONDS)
    share = (vgx.qemu_cpu() - before) / IDLE_SECONDS
    print(f"With an idle context, all of QEMU uses {share:.1%} of a core.\n", flush=True)
