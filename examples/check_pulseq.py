# SPDX-License-Identifier: GPL-3.0-or-later
"""Read a file of `blochSequence -write` with PyPulseq, and check its timing.

usage: check_pulseq.py FILE.seq
"""

import sys

import pypulseq

if len(sys.argv) != 2:
    sys.exit(__doc__)

# The dead times of a typical scanner, in seconds
system = pypulseq.Opts(rf_dead_time=100e-6, rf_ringdown_time=30e-6, adc_dead_time=10e-6)
sequence = pypulseq.Sequence(system)
sequence.read(sys.argv[1])
is_playable, errors = sequence.check_timing()
print(f"{len(sequence.block_events)} blocks, {len(errors)} errors of timing")
sys.exit(0 if is_playable else 1)
