"""Two phase-contrast scans of a steady stenosis, in blochFoam and in CMRsim.

Both get the same closed-form velocity, at their cells or grid nodes, and the
same gradients. Each is compared with a far finer blochFoam run along paths.

usage: cmrsim_stenosis.py [PARTICLES_IN_A_CUBIC_MILLIMETRE]
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

# NumPy's own types are not at hand where this file is checked
Array = Any

GAMMA = 2.6752218744e8
T1, T2 = 1.5, 0.2

# Of the tutorial's mesh [m], and the speed on the axis before the throat [m/s]
RADIUS, INLET, OUTLET, HALF_LENGTH = 5e-3, -0.016, 0.024, 9e-3
SPEED = 0.4

# The sinc pulse has no window, and CMRsim plays it in so many pieces
PULSE_TIME, TIME_BANDWIDTH, PULSE_PIECES = 1e-3, 4, 50
LONGEST_STEP = 5e-5


def radius_at(z: Array) -> Array:
    return RADIUS * (0.85 - 0.15 * np.cos(np.pi * np.clip(z / HALF_LENGTH, -1, 1)))


def velocity_at(r: Array) -> Array:
    """Poiseuille's profile, with stream tubes that narrow as the wall does."""
    radius = radius_at(r[..., 2])
    slope = (radius_at(r[..., 2] + 1e-6) - radius_at(r[..., 2] - 1e-6)) / 2e-6
    profile = 1 - (r[..., 0] ** 2 + r[..., 1] ** 2) / radius**2
    along = SPEED * (RADIUS / radius) ** 2 * np.maximum(profile, 0)
    spreading = along * slope / radius
    return np.stack([spreading * r[..., 0], spreading * r[..., 1], along], axis=-1)


@dataclass(frozen=True)
class Block:
    """A constant gradient, given by its area [cycles/m]. Angles are in degrees."""

    duration: float
    area: Array
    flip: float = 0
    samples: int = 0
    phase: float = 0

    def gradient(self) -> Array:
        return 2 * np.pi * self.area / GAMMA / self.duration

    def entry(self) -> str:
        text = f"duration {self.duration}; gradient {vector(self.gradient())};"
        if self.flip:
            text += f" rf {{ shape sinc; timeBandwidth {TIME_BANDWIDTH};"
            text += f" flipAngle {self.flip}; phase {self.phase}; }}"
        if self.samples:
            text += f" adc {{ samples {self.samples}; phase {self.phase}; }}"
        return text


@dataclass(frozen=True)
class Scan:
    """RF-spoiled, with two encodings of the velocity along z and 1 mm voxels."""

    name: str
    read: int
    phase: int
    samples: int
    thickness: float
    lines: int = 12
    dummies: int = 24

    def repetitions(self) -> list[list[Block]]:
        return [self.repetition(n) for n in range(self.dummies + 2 * self.lines)]

    def repetition(self, number: int) -> list[Block]:
        axes = np.eye(3)
        read, normal = 500 * axes[self.read], axes[3 - self.read - self.phase]
        line = max(number - self.dummies, 0) // 2
        encode = 1000 * (line / self.lines - 0.5) * axes[self.phase]
        select = TIME_BANDWIDTH / self.thickness * normal
        bipolar = (-1) ** number * 450 * axes[2]
        phase = 117 * number * (number + 1) / 2 % 360
        samples = self.samples if number >= self.dummies else 0
        return [
            Block(PULSE_TIME, select, flip=15, phase=phase),
            Block(5e-4, -select / 2),
            Block(6e-4, bipolar),
            Block(6e-4, -bipolar),
            Block(4e-4, encode - read),
            Block(8e-4, 2 * read, samples=samples, phase=phase),
            Block(1.1e-3, read - encode + select),
        ]


def vector(values: Array) -> str:
    return "(" + " ".join(f"{value:.12g}" for value in values) + ")"


def write(path: Path, text: str, kind: str = "dictionary") -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    header = f"version 2.0; format ascii; class {kind}; object {path.name};"
    path.write_text(f"FoamFile {{ {header} }}\n{text}\n")


def read_vectors(path: Path) -> Array:
    body = path.read_text().split("\n(\n")[1].split("\n)\n")[0]
    return np.array(re.sub(r"[()]", " ", body).split(), float).reshape(-1, 3)


def listed(vectors: Array) -> str:
    return f"{len(vectors)}\n(\n" + "\n".join(map(vector, vectors)) + "\n)\n"


def run(case: Path, *command: str) -> None:
    subprocess.run([*command, "-case", case], check=True, stdout=subprocess.DEVNULL)


def write_flow(case: Path, fineness: int) -> None:
    """The tutorial's mesh with a smooth throat, and the velocity in its cells."""
    tutorial = Path(os.environ["BLOCH_DIR"]) / "tutorials/stenosis/flow"
    shutil.copytree(tutorial / "system", case / "system")
    path = case / "system/blockMeshDict"
    text = re.sub(
        r"(^nCore |^nRing |nCore )(\d+)",
        lambda match: f"{match[1]}{fineness * int(match[2])}",
        path.read_text(),
        flags=re.M,
    )
    path.write_text(text)
    run(case, "blockMesh")

    path = case / "constant/polyMesh/points"
    points = read_vectors(path)
    cones = RADIUS * np.interp(abs(points[:, 2]), [0, HALF_LENGTH], [0.7, 1])
    points[:, :2] *= (radius_at(points[:, 2]) / cones)[:, None]
    write(path, listed(points), "vectorField")
    (case / "0").mkdir()
    run(case, "postProcess", "-func", "writeCellCentres")
    values = listed(velocity_at(read_vectors(case / "0/C")))
    write(
        case / "0/U",
        f"dimensions [0 1 -1 0 0 0 0]; internalField nonuniform List<vector> {values};"
        'boundaryField { ".*let" { type zeroGradient; } wall { type noSlip; } }',
        "volVectorField",
    )


def in_bloch_foam(scan: Scan, flow: Path, numerics: str) -> tuple[Array, float]:
    """The signal, and the seconds that the whole program took."""
    case = flow.with_name(f"{flow.name}-{scan.name}")
    shutil.copytree(flow / "system", case / "system")
    write(
        case / "system/controlDict",
        "startFrom startTime; startTime 0; endTime 1; deltaT 1;"
        " writeControl runTime; writeInterval 1; writeFormat binary;",
    )
    blocks = [block for blocks in scan.repetitions() for block in blocks]
    entries = "\n".join(f"b{n} {{ {block.entry()} }}" for n, block in enumerate(blocks))
    write(case / "constant/sequenceDict", f"type blocks; blocks {{\n{entries}\n}}")
    write(
        case / "constant/mriProperties",
        f'spins {{ T1 {T1}; T2 {T2}; }} flow {{ type steady; case "../{flow.name}"; }}'
        f" numerics {{ scheme paths; backend cpu; {numerics} }}",
    )
    start = time.perf_counter()
    run(case, "blochFoam")
    seconds = time.perf_counter() - start
    table = np.loadtxt(
        case / "postProcessing/mri/signal.csv", delimiter=",", skiprows=1
    )
    return table[:, 7] + 1j * table[:, 8], seconds


def raster(blocks: list[Block], samples: int) -> Array:
    """Rows of the time [ms], the gradient [mT/m], RF [mT], and the ADC's two numbers.

    CMRsim turns spins the other way, so all phases change sign.
    """
    rows, start = [], 0.0
    for block in blocks:
        count = int(np.ceil(block.duration / LONGEST_STEP - 1e-9))
        shares = np.linspace(0, 1, (PULSE_PIECES if block.flip else count) + 1)
        if block is blocks[-2]:
            shares = np.array([0, *(np.arange(samples) + 0.5) / samples, 1])
        part = np.zeros((len(shares), 7), complex)
        part[:, 0] = 1e3 * (start + shares * block.duration)
        part[:, 1:4] = 1e3 * block.gradient()
        if block.flip:
            shape = np.sinc(TIME_BANDWIDTH * (shares - 0.5))
            area = GAMMA * np.trapz(shape, shares) * block.duration
            turn = np.radians(block.flip) * np.exp(-1j * np.radians(block.phase))
            part[:, 4] = 1e3 * turn * shape / area
        if block is blocks[1]:
            # CMRsim's steps tip before they precess, half a piece too early
            part[:, 1:4] *= 1 + 1 / PULSE_PIECES
        part[1:-1, 5] = bool(block.samples)
        part[:, 6] = -np.radians(block.phase)
        rows.append(part)
        start += block.duration
    return np.vstack(rows)


def in_cmrsim(scan: Scan, density: float) -> tuple[Array, float]:
    """The signal for so many particles to a cubic metre, and the seconds it took."""
    import cmrsim
    import tensorflow as tf

    random = np.random.default_rng(1)

    def fill(low: float, high: float) -> Array:
        count = random.poisson(density * (2 * RADIUS) ** 2 * (high - low))
        r = random.uniform((-RADIUS, -RADIUS, low), (RADIUS, RADIUS, high), (count, 3))
        return r[np.hypot(r[:, 0], r[:, 1]) < radius_at(r[:, 2])]

    repetitions = scan.repetitions()
    played = np.array([raster(blocks, scan.samples) for blocks in repetitions])
    reach = SPEED * sum(block.duration for block in repetitions[0])
    bounds = np.array([[-RADIUS, RADIUS]] * 2 + [[INLET - reach, OUTLET + reach]])
    nodes = [np.linspace(*ends, count) for ends, count in zip(bounds, (65, 65, 111))]
    field = 1e-3 * velocity_at(np.stack(np.meshgrid(*nodes, indexing="ij"), axis=-1))
    flow = cmrsim.trajectory.FlowTrajectory(np.float32(field), np.float32(bounds))
    operator = cmrsim.bloch.GeneralBlochOperator(
        "scan",
        gamma=1e-6 * GAMMA,
        time_grid=np.float32(played[0, :, 0].real),
        gradient_waveforms=np.float32(played[..., 1:4].real),
        rf_waveforms=np.complex64(played[..., 4]),
        adc_events=np.float32(played[..., 5:].real),
        device="CPU:0",
    )

    # Every array has one size, since another would be compiled anew. Spare
    # particles wait outside the vessel.
    r = fill(INLET, OUTLET)
    m = np.tile(np.complex64([0, 0, 1]), (len(r), 1))
    size = int(1.12 * len(r))
    seconds = 0.0
    for number in range(len(repetitions)):
        r = np.vstack([r, fill(INLET - reach, INLET)])
        count = len(r)
        r = np.vstack([r, np.tile(bounds[:, 0], (size - count, 1))])
        m = np.vstack([m, np.tile(np.complex64([0, 0, 1]), (size - len(m), 1))])

        # As in blochFoam, spins count if they are in the mesh from pulse to echo
        along = velocity_at(r)[:, 2]
        fresh = r[:, 2] + PULSE_TIME / 2 * along < INLET
        counts = ~fresh & (r[:, 2] + 3.5e-3 * along < OUTLET)
        start = time.perf_counter()
        m, r = operator(
            initial_position=tf.constant(r, tf.float32),
            magnetization=tf.constant(m),
            T1=tf.fill([size], 1e3 * T1),
            T2=tf.fill([size], 1e3 * T2),
            M0=tf.constant(counts, tf.float32),
            trajectory_module=flow,
            repetition_index=number,
        )
        m, r = m.numpy(), r.numpy()

        # The first repetition of each kind is compiled, which is not counted
        if number not in (0, scan.dummies):
            seconds += time.perf_counter() - start

        # Ideal spoiling spares CMRsim the particles that a spoiler would need
        m[:, :2] = 0
        m[fresh, 2] = 1
        stays = (r[:, 2] >= INLET) & (r[:, 2] < OUTLET)
        m, r = m[stays], r[stays]

    signal = np.concatenate([part.numpy() for part in operator.time_signal_acc])
    seconds *= len(repetitions) / (len(repetitions) - 2)
    return 1j * np.conj(signal) / density, seconds


def main() -> None:
    density = 1e9 * float(sys.argv[1]) if len(sys.argv) > 1 else 1e10
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    os.environ.update(OMP_NUM_THREADS="1", TF_CPP_MIN_LOG_LEVEL="3")
    finer = "pointsPerVoxel 768; particlesPerVoxel 384; maxStates 41; checkHistory no;"
    with tempfile.TemporaryDirectory() as folder:
        write_flow(Path(folder, "usual"), 2)
        write_flow(Path(folder, "fine"), 3)
        for scan in Scan("across", 0, 1, 12, 5e-3), Scan("along", 2, 0, 44, 4e-3):
            reference, _ = in_bloch_foam(scan, Path(folder, "fine"), finer)
            ours, our_time = in_bloch_foam(scan, Path(folder, "usual"), "maxStates 9;")
            theirs, their_time = in_cmrsim(scan, density)
            our_error, their_error = (
                np.linalg.norm(signal - reference) / np.linalg.norm(reference)
                for signal in (ours, theirs)
            )

            # The noise of random particles falls with the root of their number
            at_equal_error = their_time * (their_error / our_error) ** 2
            print(
                f"| Stenosis, slice {scan.name} | CMRsim"
                f" | {our_time / their_time:.2g}, and by extrapolation"
                f" {our_time / at_equal_error:.2g} at equal error"
                f" | {our_time:.3g} s against {their_time:.3g} s |"
                f" | {100 * our_error:.2g} % against {100 * their_error:.2g} % |",
                flush=True,
            )


if __name__ == "__main__":
    main()
