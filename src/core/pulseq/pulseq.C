// SPDX-License-Identifier: GPL-3.0-or-later

#include "GradientLimits.H"
#include "PulseqEvents.H"
#include "PulseqExtensions.H"
#include "mriConstants.H"
#include "pulseq.H"

#include <array>

namespace mri
{
namespace
{

using Row = PulseqFile::Row;
using Extras = PulseqExtensions::Extras;

Vec3 rotated(const std::array<double, 4>& quaternion, const Vec3& v)
{
    const Vec3 axis{quaternion[1], quaternion[2], quaternion[3]};
    const Vec3 twice = 2 * cross(axis, v);
    return v + quaternion[0] * twice + cross(axis, twice);
}

//- Turns the rows of [BLOCKS] into a sequence
class Player
{
    //- Of all distinct blocks together
    static constexpr double maxPoints = 2e7;

    const PulseqFile& file_;
    const PulseqSettings& settings_;
    std::set<std::string>& warnings_;
    PulseqEvents events_;
    double blockRaster_;
    PulseqExtensions extensions_;

    //- Where the last block left each axis
    std::array<double, 3> leftAt_{};

    //- A block with no readout is defined once for all that are like it
    std::map<std::vector<double>, std::pair<Index, std::array<double, 3>>>
        defined_;
    double nPoints_ = 0;

    void countPoints(std::size_t count, const Row& row);
    void addGradients(
        Block& block, const Row& row, const Extras& extras,
        std::array<double, 3>& ends, std::array<double, 3>& endValues);
    Index define(const Row& row, const Extras& extras);
    void waitForTrigger(double timeInBlock);

public:
    Sequence sequence;

    Player(
        const PulseqFile& file, const PulseqSettings& settings,
        std::set<std::string>& warnings)
        : file_(file),
          settings_(settings),
          warnings_(warnings),
          events_(file, settings),
          blockRaster_(events_.raster("BlockDurationRaster", 1e-5)),
          extensions_(file, settings, blockRaster_, warnings)
    {
    }

    void play(const Row& row);
    void finish();
};

void Player::countPoints(std::size_t count, const Row& row)
{
    nPoints_ += static_cast<double>(count);
    if (nPoints_ > maxPoints)
    {
        file_.fail(
            row.line,
            "the gradients, and the readouts in blocks with a pulse, have more "
            "than the ",
            maxPoints, " points that are allowed");
    }
}

void Player::addGradients(
    Block& block, const Row& row, const Extras& extras,
    std::array<double, 3>& ends, std::array<double, 3>& endValues)
{
    std::array<Waveform<double>, 3> axes;
    std::vector<double> times;
    for (std::size_t axis = 0; axis < 3; ++axis)
    {
        if (row[3 + axis] == 0)
        {
            continue;
        }
        PulseqEvents::Gradient gradient =
            events_.gradient(row[3 + axis], row, leftAt_[axis]);
        block.corners.insert(
            block.corners.end(), gradient.corners.begin(),
            gradient.corners.end());
        axes[axis] = std::move(gradient.waveform);
        ends[axis] = axes[axis].end();
        endValues[axis] = axes[axis].points().back().value;
        for (const auto& point : axes[axis].points())
        {
            times.push_back(point.time);
        }
    }
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
    countPoints(times.size(), row);

    for (const double time : times)
    {
        const Vec3 before{
            axes[0].valueBefore(time), axes[1].valueBefore(time),
            axes[2].valueBefore(time)};
        const Vec3 after{
            axes[0].at(time).value, axes[1].at(time).value,
            axes[2].at(time).value};
        if (time > times.front())
        {
            block.gradient.append(time, rotated(extras.rotation, before));
        }
        if (time < times.back()
            && (time == times.front() || maxMag(after - before) > 1e-14))
        {
            block.gradient.append(time, rotated(extras.rotation, after));
        }
    }
}

Index Player::define(const Row& row, const Extras& extras)
{
    Block block;
    std::array<double, 3> ends{};
    std::array<double, 3> endValues{};
    addGradients(block, row, extras, ends, endValues);
    if (row[2] != 0)
    {
        block.pulse = events_.pulse(row[2], row);
    }
    if (row[6] != 0)
    {
        block.readout = events_.readout(row[6], row);
        extensions_.label(*block.readout);

        // Each sample in a pulse becomes a corner
        countPoints(block.pulse ? block.readout->nSamples : 0, row);
    }

    if (file_.version >= 14)
    {
        block.duration = extras.duration.value_or(blockRaster_ * row[1]);
    }
    else
    {
        const Row minimum = row[1] != 0 ? file_.find("DELAYS", row[1], row)
                                        : Row{0, {0, 0}, {}};
        file_.expectColumns(minimum, 2, "[DELAYS]");
        block.duration =
            std::max({1e-6 * minimum[1], extras.triggerEnd, block.eventsEnd()});
    }
    if (block.duration < 0 || block.duration > 1e5)
    {
        file_.fail(
            row.line, "a block must last from 0 to 1e5 s, not ",
            block.duration);
    }
    for (std::size_t axis = 0; axis < 3; ++axis)
    {
        leftAt_[axis] =
            file_.version < 15 && ends[axis] > block.duration - timeTolerance
                ? endValues[axis]
                : 0;
    }
    try
    {
        return sequence.define(std::move(block));
    }
    catch (const Error& error)
    {
        file_.fail(row.line, error.what());
    }
}

void Player::waitForTrigger(double timeInBlock)
{
    if (settings_.period == 0)
    {
        warnings_.insert(
            file_.name
            + ": triggers come at once, since the flow has no period.");
        return;
    }
    const double armed = sequence.duration() + timeInBlock;
    sequence.waitForTrigger(
        settings_.beats.value_or(Heartbeat(settings_.period))
            .nextTrigger(armed - 1e-9)
        - armed);
}

void Player::play(const Row& row)
{
    file_.expectColumns(row, file_.version >= 13 ? 8 : 7, "[BLOCKS]");
    const Extras extras = extensions_.read(row);
    if (extras.waitsAt)
    {
        waitForTrigger(*extras.waitsAt);
    }
    if (row[6] != 0)
    {
        sequence.play(define(row, extras));
        return;
    }

    std::vector<double> key(row.numbers.begin() + 1, row.numbers.begin() + 6);
    key.insert(key.end(), extras.rotation.begin(), extras.rotation.end());
    key.insert(key.end(), leftAt_.begin(), leftAt_.end());
    key.insert(key.end(), {extras.duration.value_or(-1), extras.triggerEnd});
    auto known = defined_.find(key);
    if (known == defined_.end())
    {
        const Index block = define(row, extras);
        known = defined_.emplace(key, std::pair(block, leftAt_)).first;
    }
    leftAt_ = known->second.second;
    sequence.play(known->second.first);
}

void Player::finish()
{
    extensions_.checkSoftDelays();
    if (sequence.size() == 0)
    {
        file_.fail(
            0, "no block lasts any time, so there is nothing to simulate");
    }

    sequence.period = settings_.period;
    sequence.countsLines = extensions_.countsLines();
    const auto size = file_.definitions.find("FOV");
    if (size != file_.definitions.end() && size->second.numbers.size() == 3)
    {
        // Files of format 1.2 from JEMRIS give millimetres
        const Vec3 given{size->second[0], size->second[1], size->second[2]};
        sequence.fieldOfView = (maxMag(given) > 2 ? 1e-3 : 1) * given;
    }
}

} // namespace

Sequence readPulseq(
    const std::string& contents, const std::string& name,
    const PulseqSettings& settings, std::set<std::string>& warnings)
{
    const PulseqFile file(contents, name);
    Player player(file, settings, warnings);
    for (const Row& row : file.blocks)
    {
        player.play(row);
    }
    player.finish();
    return std::move(player.sequence);
}

} // namespace mri
