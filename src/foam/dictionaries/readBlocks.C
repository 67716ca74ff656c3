// SPDX-License-Identifier: GPL-3.0-or-later

#include "mriConstants.H"
#include "readSequence.H"
#include "tableFiles.H"

#include <map>

namespace Foam
{
namespace
{

using mri::degree;

//- Rows whose first number is a time within the block
std::vector<std::vector<scalar>> readTimeTable(
    const checkedDict& dict, const word& key, std::size_t least,
    std::size_t most, const std::string& form, scalar duration)
{
    auto rows = namesFile(dict, key)
                    ? readTableFile(dict, key, least, most, form)
                    : dict.table(key, least, most, form);
    scalar last = 0;
    for (std::vector<scalar>& row : rows)
    {
        if (row[0] < last || row[0] > duration * (1 + 1e-9))
        {
            dict.fail(
                key, mri::text(
                         "has the time ", row[0],
                         "; times must rise from 0 to at most the block's "
                         "duration, ",
                         duration, " s"));
        }
        row[0] = std::min(row[0], duration);
        last = row[0];
    }
    return rows;
}

void readGradient(const checkedDict& dict, mri::Block& block)
{
    if (dict.dict().isDict("gradient") || namesFile(dict, "gradient")
        || dict.dict().lookup("gradient").size() > 6)
    {
        const auto rows = readTimeTable(
            dict, "gradient", 4, 4, "(time (read phase slice))",
            block.duration);
        for (const std::vector<scalar>& row : rows)
        {
            block.addVertex(row[0], {row[1], row[2], row[3]});
        }
    }
    else
    {
        block.addVertex(0, dict.vec("gradient"));
        block.addVertex(block.duration, dict.vec("gradient"));
    }
    dict.doubt(
        "gradient", maxMag(block.peakGradient(0, block.duration)), 2, "T/m");
}

class blockReader
{
    //- Equal pulses share their shape
    std::map<std::tuple<scalar, scalar, mri::Window>, mri::PulseShape::Pointer>
        sincs_;

    mri::PulseShape::Pointer readShape(const checkedDict& rf, scalar duration);
    mri::Pulse readPulse(const checkedDict& rf, scalar duration);
    mri::Block readBlock(const checkedDict& dict);

public:
    mri::Sequence sequence;

    //- Defines the blocks, and returns the order in which to play them
    std::vector<mri::Index> readList(const checkedDict& list);
};

mri::PulseShape::Pointer
blockReader::readShape(const checkedDict& rf, scalar duration)
{
    const auto allow = [&rf](checkedDict::keyList keys)
    {
        keys.insert(
            keys.end(), {"shape", "flipAngle", "amplitude", "phase",
                         "frequency", "centre", "use"});
        rf.allow(keys);
    };
    enum class kind
    {
        block,
        sinc,
        table
    };
    if (!rf.found("shape"))
    {
        allow({"timeBandwidth", "window", "values"});
    }
    const kind shape = rf.choice<kind>(
        "shape",
        {{"block", kind::block}, {"sinc", kind::sinc}, {"table", kind::table}});
    if (shape == kind::block)
    {
        allow({});
        return mri::PulseShape::block(duration);
    }
    if (shape == kind::sinc)
    {
        allow({"timeBandwidth", "window"});
        const scalar timeBandwidth =
            rf.number("timeBandwidth", timeBandwidthRange);
        auto& sinc = sincs_[{duration, timeBandwidth, readWindow(rf)}];
        if (!sinc)
        {
            sinc =
                mri::PulseShape::sinc(duration, timeBandwidth, readWindow(rf));
        }
        return sinc;
    }

    allow({"values"});
    mri::Waveform<mri::Complex> envelope;
    for (const std::vector<scalar>& row : readTimeTable(
             rf, "values", 2, 3, "(time amplitude) or (time amplitude phase)",
             duration))
    {
        envelope.append(
            row[0],
            row[1] * std::polar(1.0, row.size() == 3 ? degree * row[2] : 0));
    }
    return rf.blame(
        [&] {
            return std::make_shared<const mri::PulseShape>(std::move(envelope));
        });
}

mri::Pulse blockReader::readPulse(const checkedDict& rf, scalar duration)
{
    mri::Pulse pulse;
    pulse.shape = readShape(rf, duration);
    if (rf.found("amplitude"))
    {
        if (rf.found("flipAngle"))
        {
            rf.fail(
                "amplitude", "and flipAngle both set the strength of the "
                             "pulse; give one of them");
        }
        pulse.amplitude =
            pulse.shape->peak() > 0
                ? rf.number("amplitude", {0, 0.1}) / pulse.shape->peak()
                : 0;
    }
    else
    {
        const scalar flipAngle = degree * rf.number("flipAngle", {-1e7, 1e7});
        pulse.amplitude =
            rf.blame([&] { return pulse.shape->amplitudeFor(flipAngle); });
    }
    pulse.phase = degree * rf.number("phase", anyNumber, 0);
    pulse.frequency = rf.number("frequency", {-1e7, 1e7}, 0);
    pulse.centre = rf.number(
        "centre", {0, pulse.shape->duration()}, pulse.shape->peakTime());

    using mri::PulseUse;
    pulse.use = rf.found("use") ? rf.choice<PulseUse>("use", pulseUses())
                                : pulse.useByFlipAngle();
    return pulse;
}

mri::Block blockReader::readBlock(const checkedDict& dict)
{
    dict.allow({"duration", "gradient", "rf", "adc", "repeat", "blocks"});
    mri::Block block;
    block.duration = dict.number("duration", durationRange);
    if (dict.found("gradient"))
    {
        readGradient(dict, block);
    }
    if (dict.found("rf"))
    {
        block.pulse = readPulse(dict.sub("rf"), block.duration);
    }
    dict.doubt("duration", block.duration, block.pulse ? 0.5 : 60, "seconds");
    if (dict.found("adc"))
    {
        const checkedDict adc =
            dict.sub("adc").allow({"samples", "phase", "frequency"});
        mri::Readout& readout = block.readout.emplace();
        readout.nSamples = adc.count("samples", 1, maxSamples);
        readout.dwell = block.duration / readout.nSamples;
        readout.phase = degree * adc.number("phase", anyNumber, 0);
        readout.frequency = adc.number("frequency", {-1e7, 1e7}, 0);
    }
    return block;
}

// NOLINTNEXTLINE(misc-no-recursion): readDictionaryFile bounds the nesting
std::vector<mri::Index> blockReader::readList(const checkedDict& list)
{
    std::vector<mri::Index> order;
    for (const entry& item : list.dict())
    {
        if (!item.isDict())
        {
            list.fail(
                item.keyword(), "must be a block in braces. To repeat blocks, "
                                "write: name { repeat 10; blocks { ... } }");
        }
        const checkedDict dict(item.dict());
        const std::vector<mri::Index> once =
            dict.found("blocks")
                ? readList(dict.allow({"repeat", "blocks"}).sub("blocks"))
                : std::vector{sequence.define(readBlock(dict))};

        const std::size_t nRepeats =
            dict.count("repeat", 0, mri::Sequence::maxBlocks, 1);
        if (order.size() + nRepeats * once.size() > mri::Sequence::maxBlocks)
        {
            dict.fail(
                "repeat", mri::text(
                              "makes more than the ", mri::Sequence::maxBlocks,
                              " blocks that are allowed"));
        }
        for (std::size_t i = 0; i < nRepeats && !once.empty(); ++i)
        {
            order.insert(order.end(), once.begin(), once.end());
        }
    }
    return order;
}

} // namespace

checkedDict::choices<mri::PulseUse> pulseUses()
{
    using mri::PulseUse;
    return {
        {"excitation", PulseUse::excitation},
        {"refocusing", PulseUse::refocusing},
        {"other", PulseUse::other}};
}

mri::Sequence readBlocks(const checkedDict& dict)
{
    blockReader reader;
    for (const mri::Index block : reader.readList(
             dict.allow({"type", "geometry", "blocks"}).sub("blocks")))
    {
        reader.sequence.play(block);
    }
    if (reader.sequence.size() == 0)
    {
        dict.fail("blocks", "must play at least one block");
    }
    return std::move(reader.sequence);
}

} // namespace Foam
