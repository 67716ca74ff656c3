// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "flash.H"
#include "mriConstants.H"

namespace mri
{

Sequence flash(const FlashSettings& settings)
{
    const bool radial = settings.trajectory == Trajectory::radial;
    const Index nLines = radial ? settings.spokes : settings.matrix[1];
    const Index nSets = sizeOf(settings.sets);
    checkRepetitions(1.0 * nLines * nSets * settings.frames + settings.dummies);
    const Index inFrame = nLines * nSets;

    std::vector<Shot> shots;
    for (Index frame = 0; frame < settings.frames; ++frame)
    {
        for (Index n = 0; n < inFrame; ++n)
        {
            const Index line = n / nSets;
            Shot& shot = shots.emplace_back();
            shot.firstMoment = settings.sets[n % nSets];
            shot.counters.set = n % nSets;
            shot.counters.line = line;
            shot.counters.repetition = frame;
            if (radial)
            {
                shot.angle =
                    twoPi
                    * (line + 1.0 * (frame % settings.turns) / settings.turns)
                    / nLines;
            }
            else
            {
                shot.offset.y =
                    phaseEncoding(line, nLines, settings.fieldOfView[1]);
            }
        }
    }

    GradientEcho echo(settings, shots);
    Sequence sequence = echo.newSequence();
    for (Index dummy = settings.dummies; dummy > 0; --dummy)
    {
        // The lines that would have come before the first
        echo.play(
            sequence, shots[(inFrame - dummy % inFrame) % inFrame], false);
    }
    for (const Shot& shot : shots)
    {
        echo.play(sequence, shot, true);
    }
    return sequence;
}

} // namespace mri
