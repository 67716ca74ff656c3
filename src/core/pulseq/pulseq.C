// SPDX-License-Identifier: GPL-3.0-or-later

#include "GradientLimits.H"
#include "PulseqEvents.H"
#include "mriConstants.H"
#include "pulseq.H"

#include <array>

namespace mri
{
namespace
{

using Row = PulseqFile::Row;

//- What a block's extensions ask for
struct Extras
{
    //- Scalar part first
    std::array<double, 4> rotation{1, 0, 0, 0};

    std::optional<double> duration;
    double triggerEnd = 0;

    //- When, in the block, it waits for a trigger
    std::optional<double> waitsAt;
};

Vec3 rotated(const std::array<double, 4>& quaternion, const Vec3& v)
{
    const Vec3 axis{quaternion[1], quaternion[2], quaternion[3]};
    const Vec3 twice = 2 * cross(axis, v);
    return v + quaternion[0] * twice + cross(axis, twice);
}

class Player
{
    //- Points of gradients in all distinct blocks together
    static constexpr double maxPoints = 2e7;

    const PulseqFile& file_;
    const PulseqSettings& settings_;
    std::set<std::string>& warnings_;
    PulseqEvents events_;
    double blockRaster_;

    std::map<std::string, int> labels_;
    std::set<std::string> hints_;

    //- Where the last block left each axis
    std::array<double, 3> leftAt_{};

    //- A block with no readout is defined once for all that are like it
    std::map<std::vector<double>, std::pair<Index, std::array<double, 3>>>
        defined_;
    double nPoints_ = 0;

    void readExtension(
        const std::string& name, const Row& link, Extras& extras,
        std::vector<const Row*>& increments);
    Extras readExtensions(const Row& row);
    void label(Readout& readout);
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
          blockRaster_(events_.raster("BlockDurationRaster", 1e-5))
    {
    }

    void play(const Row& row);
    void finish();
};

void Player::readExtension(
    const std::string& name, const Row& link, Extras& extras,
    std::vector<const Row*>& increments)
{
    const auto find = [&](std::size_t nColumns) -> const Row&
    {
        const Row& row = file_.find("extension " + name, link[2], link);
        file_.expectColumns(row, nColumns, name);
        return row;
    };
    if (name == "LABELSET")
    {
        labels_[find(2).word] = file_.whole(find(2), 1, -1e9, 1e9, "a label");
    }
    else if (name == "LABELINC")
    {
        increments.push_back(&find(2));
    }
    else if (name == "TRIGGERS")
    {
        const Row& row = find(5);
        extras.triggerEnd =
            std::max(extras.triggerEnd, 1e-6 * (row[3] + row[4]));
        extras.waitsAt = row[1] == 2 ? 1e-6 * row[3] : extras.waitsAt;
    }
    else if (name == "DELAYS")
    {
        const Row& row = find(4);
        hints_.insert(row.word);
        if (settings_.softDelays.count(row.word))
        {
            extras.duration =
                std::abs(row[3]) < 1e-9
                    ? -1
                    : blockRaster_
                          * std::round(
                              (settings_.softDelays.at(row.word) / row[3]
                               + 1e-6 * row[2])
                              / blockRaster_);
            if (*extras.duration < 0)
            {
                file_.fail(
                    row.line, "the soft delay ", row.word,
                    " would make its block last ", *extras.duration,
                    " s; its limit is ", -1e-6 * row[2] * row[3], " s");
            }
        }
    }
    else if (name == "ROTATIONS")
    {
        const Row& row = find(5);
        const double size =
            std::hypot(std::hypot(row[1], row[2]), row[3], row[4]);
        if (size < 1e-6)
        {
            file_.fail(
                row.line, "a rotation must be a quaternion that is not zero");
        }
        extras.rotation = {
            row[1] / size, row[2] / size, row[3] / size, row[4] / size};
    }
    else if (name == "RF_SHIMS")
    {
        file_.fail(
            file_.find("extension " + name, link[2], link).line,
            "RF_SHIMS belongs to parallel transmit (pTx), which is not "
            "supported");
    }
    else
    {
        const auto required = file_.definitions.find("RequiredExtensions");
        if (required != file_.definitions.end()
            && (' ' + required->second.word + ' ').find(' ' + name + ' ')
                   != std::string::npos)
        {
            file_.fail(
                required->second.line, "the required extension ", name,
                " is not supported");
        }
        warnings_.insert(text(
            file_.name, ": the extension ", name,
            " is not known, and is skipped."));
    }
}

Extras Player::readExtensions(const Row& row)
{
    Extras extras;
    std::vector<const Row*> increments;
    std::set<double> visited;
    for (const Row* from = &row;
         file_.version >= 13 && from->numbers.back() != 0;)
    {
        const Row& link = file_.find("EXTENSIONS", from->numbers.back(), *from);
        file_.expectColumns(link, 4, "[EXTENSIONS]");
        if (!visited.insert(link[0]).second || visited.size() > 1000)
        {
            file_.fail(
                link.line, "the list of extensions runs in a circle, or has "
                           "more than 1000 items");
        }
        if (!file_.extensionNames.count(link[1]))
        {
            file_.fail(
                link.line, "there is no extension with the number ", link[1]);
        }
        readExtension(
            file_.extensionNames.at(link[1]), link, extras, increments);
        from = &link;
    }
    for (const Row* increment : increments)
    {
        int& value = labels_[increment->word];
        value += file_.whole(
            *increment, 1, -1e9 - value, 1e9 - value, "a label's increment");
    }
    return extras;
}

void Player::label(Readout& readout)
{
    const auto value = [this](const char* name)
    { return labels_.count(name) ? labels_.at(name) : 0; };
    readout.counters = {value("LIN"), value("PAR"), value("SLC"),
                        value("ECO"), value("PHS"), value("SET"),
                        value("REP"), value("AVG"), value("SEG")};
    readout.kind = value("NOISE") ? Readout::Kind::noise
                   : value("NAV") ? Readout::Kind::navigator
                                  : Readout::Kind::imaging;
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
    nPoints_ += static_cast<double>(times.size());
    if (nPoints_ > maxPoints)
    {
        file_.fail(
            row.line, "the gradients have more than the ", maxPoints,
            " points that are allowed");
    }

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
        label(*block.readout);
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
    sequence.append(delay(
        settings_.period * std::ceil((armed - 1e-9) / settings_.period)
        - armed));
}

void Player::play(const Row& row)
{
    file_.expectColumns(row, file_.version >= 13 ? 8 : 7, "[BLOCKS]");
    const Extras extras = readExtensions(row);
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
    for (const auto& [hint, value] : settings_.softDelays)
    {
        if (!hints_.count(hint))
        {
            file_.fail(
                0, "there is no soft delay ", hint,
                "; the file has: ", joined(hints_));
        }
    }
    if (sequence.size() == 0)
    {
        file_.fail(
            0, "no block lasts any time, so there is nothing to simulate");
    }

    sequence.countsLines = labels_.count("LIN");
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
