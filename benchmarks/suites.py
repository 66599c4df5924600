"""The questions of each suite, with their known answers."""

from typing import Callable, Union

# A model, its check, the constants at each size, and the answer, which may depend on the first constant.
Protocol = tuple[str, str, list[str], Union[str, Callable[[int], str]]]

ROUNDS = ["R=3", "R=10", "R=40"]
HOPS = ["H=2 T=2", "H=8 T=2", "H=30 T=3"]
MOLECULES = ["M=2 D=2", "M=100 D=5", "M=1000000 D=5"]
VERSIONS = ["V=3 I=2 K=1", "V=16 I=4 K=2", "V=48 I=8 K=3"]
PROTOCOLS: dict[str, list[Protocol]] = {
    "smoke": [("ladder", "top", ["N=4"], "holds, 4 agents")],
    "cubes": [],
    "full": [
        ("spinlock", "exclusive", ["ATOMIC=1"], "holds"),
        ("mesi", "coherent", ["SNOOP=1"], "holds"),
        ("aspnes", "agreement", ROUNDS, "holds"),
        ("aspnes", "agreement", [f"{rounds} LAG=0" for rounds in ROUNDS], "fails, 2 agents"),
        ("aspnes", "overrun", ROUNDS, "holds, 2 agents"),
        ("aspnes", "ends", ROUNDS, "holds"),
        ("splitter", "unique", ["K=2", "K=3", "K=6"], "holds"),
        ("splitter", "falls_off", ["K=2", "K=4", "K=8"], "holds, 3 agents"),
        ("aodv", "no_ghost_route", HOPS, "holds"),
        ("aodv", "longest", HOPS, lambda hops: f"holds, {hops + 2} agents"),
        ("aodv", "surely_found", HOPS, "fails, 2 agents"),
        ("aodv", "ends", HOPS, "holds"),
        ("clock", "scattered", ["K=4", "K=12", "K=40"], lambda phases: f"holds, {phases + 1} agents"),
        ("clock", "ticks", ["K=4", "K=40"], "fails, 3 agents"),
        ("ranking", "stabilises", ["N=4", "N=60", "N=200"], "holds"),
        ("trickle", "converges", VERSIONS, "holds"),
        ("trickle", "quiet", VERSIONS, "holds"),
        ("timeout-election", "recovers", ["T=3", "T=60", "T=200"], "holds"),
        ("timeout-election", "for_ever", ["T=3", "T=60", "T=200"], "fails, 3 agents"),
        ("cascade", "response", MOLECULES, "holds"),
        ("cascade", "conserved", MOLECULES, "holds"),
        ("cascade", "reversible", MOLECULES, "holds"),
        ("semaphore", "alone", ["P=2", "P=30", "P=1000"], "holds"),
        ("barrier", "in_step", ["S=3", "S=20", "S=100"], "holds"),
        ("futex", "no_lost_wakeup", ["BUG=0"], "holds"),
        ("futex", "no_lost_wakeup", ["BUG=1"], "fails, 3 agents"),
        ("futex", "tagged", ["BUG=0"], "holds"),
        ("readers-writers", "exclusive", [""], "holds"),
        ("readers-writers", "tagged_writer", [""], "holds"),
        ("german", "coherent", [""], "holds"),
        ("token-barrier", "apart", [""], "holds"),
        ("buffer", "consumed", [""], "holds"),
        ("exact-majority", "majority", ["TIE=1"], "holds"),
        ("flock", "threshold", ["C=4", "C=20"], "holds"),
        ("remainder", "multiple", ["M=3", "M=20"], "holds"),
        ("bracha", "agreement", ["SLACK=0"], "holds"),
        ("bracha", "validity", ["SLACK=0"], "holds"),
        ("bracha", "totality", ["SLACK=0"], "holds"),
        ("bracha", "totality", ["SLACK=1"], "fails, 2 agents"),
        ("ben-or", "locks_in", ["HASTY=0"], "holds"),
        ("ben-or", "locks_in", ["HASTY=1"], "fails, 3 agents"),
        ("echo-broadcast", "unforgeable", ["SLACK=0"], "holds"),
        ("echo-broadcast", "relay", ["SLACK=0"], "holds"),
        ("echo-broadcast", "relay", ["SLACK=1"], "fails, 2 agents"),
        ("refcount", "no_double_free", ["ATOMIC=1"], "holds"),
        ("refcount", "no_double_free", ["ATOMIC=0"], "fails, 1 agent"),
        ("work-pool", "sound", ["LATE=0"], "holds"),
        ("work-pool", "sound", ["LATE=1"], "fails, 2 agents"),
        ("maximum", "bound", [""], "holds"),
        ("maximum", "right", [""], "holds"),
        ("counter-barrier", "apart", ["EARLY=0"], "holds"),
        ("counter-barrier", "apart", ["EARLY=1"], "fails, 2 agents"),
    ],
}

# A family, its check, and the sizes. The largest ladder has a million rules.
FAMILIES: dict[str, list[tuple[str, str, list[int]]]] = {
    "smoke": [("ladder", "short", [5]), ("filter", "sure", [3])],
    "cubes": [],
    "full": [
        ("ladder", "short", [10, 20, 40, 100]),
        ("ladder", "top", [10, 20, 100, 500_001]),
        ("ladder", "sure", [40, 100, 300]),
        ("tower", "right", [100, 300]),
        ("filter", "sure", [8, 14, 25]),
        ("counter", "short", [4, 8, 12, 16]),
        ("counter", "enough", [4, 12]),
        ("late-failure", "sure", [3, 4]),
        ("hardness-positive", "sure", [5]),
        ("hardness-negative", "sure", [5]),
    ],
}

# A family, its check, the size, and the number of seeds.
RANDOM = {
    "smoke": ("random", "sure", 40, 1),
    "cubes": ("random-cubes", "cubes", 5, 200),
    "full": ("random", "sure", 40, 5),
}

# The side of the diffusion grid, and its tokens.
GRIDS: dict[str, list[tuple[int, int]]] = {
    "smoke": [(3, 4)], "cubes": [], "full": [(10, 150), (40, 150), (50, 150)],
}

# Nets of the Model Checking Contest 2021, with its consensus on their configurations and on whether one is dead.
CONTEST: list[list[tuple[str, int, bool]]] = [
    [("TokenRing-PT-005", 166, False), ("TokenRing-PT-010", 58905, False), ("TokenRing-PT-015", 35357924, False)],
    [("Diffusion2D-PT-D05N010", 131128140, False),
     ("Diffusion2D-PT-D05N350", 42538836580623522046533599172737556876, False)],
    [("NeighborGrid-PT-d3n3m1t11", 973469712824056, False)],
    [("Peterson-PT-2", 20754, False)],
    [("CircularTrains-PT-024", 86515, False)],
    [("EGFr-PT-02010", 4200, True)],
    [("SquareGrid-PT-020102", 2085423232578, True)],
]
