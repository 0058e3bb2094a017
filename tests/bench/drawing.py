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
    target: float  # for vgx in the guest over llvmpipe on the host
    resident: bool = False

    def peer_ways(self) -> tuple[str, ...]:
        """Against a mesh that stays with the renderer, llvmpipe may draw its fastest way."""
        return ("buffers", "list", "elements") if self.resident else (self.name,)


WORKLOADS = {workload.name: workload for workload in (
    Workload("list", "Display list", "triangles", 4, resident=True),
    Workload("pool", "Datapipe pool, interleaved", "triangles", 4, resident=True),
    Workload("parallel", "Datapipe pool, parallel", "triangles", 4, resident=True),
    Workload("elements", "DrawElements, client memory", "triangles", 2),
    Workload("arrays", "DrawArrays, client memory", "triangles", 1.5),
    Workload("fill", "Textured, blended quads", "pixels", 1),
    Workload("small", "5,000 draws of 36 vertices", "draws", 0.3),
    Workload("immediate", "Immediate mode", "triangles", 0.15),
)}


@dataclass(frozen=True)
class Result:
    workload: Workload
    ways: dict[Contestant, str]
    samples: dict[Contestant, list[Sample]]

    def ratio(self, contestant: Contestant, peer: Contestant) -> Spread:
        return speed_ratio(self.samples[contestant], self.samples[peer])

    def rate(self, contestant: Contestant) -> str:
        samples = self.samples[contestant]
        rate = samples[0].units / median_time(samples)
        words = f"{figure(rate / 1e6)} M" if rate >= 1e6 else f"{figure(rate / 1e3)} k"
        way = self.ways[contestant]
        return words if way == self.workload.name else f"{words} ({way})"


def measure_group(group: Sequence[Workload], ours: Sequence[Contestant],
                  peers: Sequence[Contestant], rounds: int, seconds: float) -> list[Result]:
    """The workloads of a group draw the same picture, which PEERS[0] is the judge of."""
    ways = dict.fromkeys(way for workload in group for way in workload.peer_ways())
    entries: list[Entry] = [(contestant, workload.name) for workload in group
                            for contestant in ours]
    entries += [(peer, way) for peer in peers for way in ways]
    samples = race(entries, rounds, seconds)
    for entry in entries:
        check_picture(entry, (peers[0], next(iter(ways))))

    results = []
    for workload in group:
        chosen = dict.fromkeys(ours, workload.name)
        for peer in peers:
            times = {way: median_time(samples[peer, way]) for way in workload.peer_ways()}
            chosen[peer] = min(times, key=times.__getitem__)
        results.append(Result(workload, chosen, {contestant: samples[contestant, way]
                                                 for contestant, way in chosen.items()}))
    return results


def measure(workloads: Sequence[Workload], ours: Sequence[Contestant],
            peers: Sequence[Contestant], rounds: int, seconds: float) -> list[Result]:
    shared = [workload for workload in workloads
              if workload.resident or workload.name == "elements"]
    groups = [shared, *([workload] for workload in workloads if workload not in shared)]
    return [result for group in groups if group
            for result in measure_group(group, ours, peers, rounds, seconds)]


def print_results(results: Sequence[Result], ours: Sequence[Contestant],
                  peers: Sequence[Contestant]) -> None:
    everyone = [*ours, *peers]
    print_table([["Per second", "", *(contestant.name for contestant in everyone)],
                 *([result.workload.title, result.workload.unit, *map(result.rate, everyone)]
                   for result in results)])

    def verdict(result: Result) -> str:
        worst = min(result.ratio(contestant, peers[0]).median for contestant in ours)
        target = result.workload.target
        return f"{target:g}x {'met' if worst >= target else 'MISSED'}"

    for peer in peers:
        print_table([[f"Over {peer.name}", *(contestant.name for contestant in ours),
                      "Target" if peer is peers[0] else ""],
                     *([result.workload.title,
                        *(str(result.ratio(contestant, peer)) for contestant in ours),
                        verdict(result) if peer is peers[0] else ""] for result in results)])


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
