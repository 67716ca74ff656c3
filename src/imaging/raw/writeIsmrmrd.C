// SPDX-License-Identifier: GPL-3.0-or-later

#include "CalibrationLines.H"
#include "Error.H"
#include "Heartbeat.H"
#include "RawData.H"
#include "SignalFile.H"
#include "files.H"
#include "mriConstants.H"

#include <ismrmrd/dataset.h>
#include <ismrmrd/ismrmrd.h>
#include <ismrmrd/xml.h>

#include <dlfcn.h>

namespace mri
{
namespace
{

using Entry = ScanLayout::Entry;

//- Counts and counters have 16 bits, and the library would wrap them silently
constexpr int largest = 65535;

//- Gadgetron's unit of time stamps [s]
constexpr double tick = 2.5e-3;

struct CounterField
{
    int Counters::*ours;
    std::uint16_t ISMRMRD::ISMRMRD_EncodingCounters::*theirs;
    ISMRMRD::Optional<ISMRMRD::Limit> ISMRMRD::EncodingLimits::*limit;
};

using Idx = ISMRMRD::ISMRMRD_EncodingCounters;
using Limits = ISMRMRD::EncodingLimits;

const CounterField counterFields[] = {
    {&Counters::line, &Idx::kspace_encode_step_1,
     &Limits::kspace_encoding_step_1},
    {&Counters::partition, &Idx::kspace_encode_step_2,
     &Limits::kspace_encoding_step_2},
    {&Counters::slice, &Idx::slice, &Limits::slice},
    {&Counters::contrast, &Idx::contrast, &Limits::contrast},
    {&Counters::cardiacPhase, &Idx::phase, &Limits::phase},
    {&Counters::set, &Idx::set, &Limits::set},
    {&Counters::repetition, &Idx::repetition, &Limits::repetition},
    {&Counters::average, &Idx::average, &Limits::average},
    {&Counters::segment, &Idx::segment, &Limits::segment}};

ISMRMRD::EncodingSpace spaceOf(const ImageGrid& grid)
{
    const auto size = [&](int axis)
    { return static_cast<unsigned short>(grid.size[axis]); };
    const auto length = [&](int axis)
    { return static_cast<float>(1e3 * grid.size[axis] * grid.spacing[axis]); };
    return {{size(0), size(1), size(2)}, {length(0), length(1), length(2)}};
}

//- With none, Gadgetron sizes k-space by the lines that were acquired
ISMRMRD::ParallelImaging parallelImagingOf(const ScanLayout& layout)
{
    const auto [lineStep, partitionStep] = CalibrationLines(layout).steps;
    const auto any = [&](const auto& test) {
        return std::any_of(
            layout.readouts.begin(), layout.readouts.end(), test);
    };
    const bool separate =
        any([](const Entry& entry) { return entry.calibrates(); })
        && !any([](const Entry& entry)
                { return entry.calibrates() && entry.imaging(); });

    ISMRMRD::ParallelImaging parallel;
    parallel.accelerationFactor.kspace_encoding_step_1 = lineStep;
    parallel.accelerationFactor.kspace_encoding_step_2 = partitionStep;
    parallel.calibrationMode = std::string(separate ? "separate" : "embedded");
    return parallel;
}

ISMRMRD::Encoding encodingOf(const ScanLayout& layout)
{
    ISMRMRD::Encoding encoding;
    encoding.encodedSpace = spaceOf(layout.encoded);
    encoding.reconSpace = spaceOf(layout.image);
    encoding.trajectory = layout.kSpace.cartesian
                              ? ISMRMRD::TrajectoryType::CARTESIAN
                              : ISMRMRD::TrajectoryType::OTHER;
    for (const CounterField& field : counterFields)
    {
        int low = largest;
        int high = 0;
        for (const Entry& entry : layout.readouts)
        {
            low = entry.imaging() ? std::min(low, entry.counters.*field.ours)
                                  : low;
            high = entry.imaging() ? std::max(high, entry.counters.*field.ours)
                                   : high;
        }
        const int axis = field.ours == &Counters::line        ? 1
                         : field.ours == &Counters::partition ? 2
                                                              : 0;
        encoding.encodingLimits.*field.limit = ISMRMRD::Limit(
            std::min(low, high), high,
            axis && layout.kSpace.cartesian ? layout.kSpace.indexOf({}, axis)
                                            : 0);
    }
    if (layout.kSpace.cartesian)
    {
        encoding.parallelImaging = parallelImagingOf(layout);
    }
    return encoding;
}

std::string headerOf(
    const Sequence& sequence, const ScanLayout& layout, const ScanFacts& facts)
{
    ISMRMRD::IsmrmrdHeader header;
    header.experimentalConditions.H1resonanceFrequency_Hz =
        std::lround(gammaBar * facts.fieldStrength);
    header.encoding.push_back(encodingOf(layout));

    ISMRMRD::AcquisitionSystemInformation system;
    system.systemModel = std::string("blochFoam");
    system.systemFieldStrength_T = static_cast<float>(facts.fieldStrength);
    system.receiverChannels = static_cast<unsigned short>(facts.nCoils);
    header.acquisitionSystemInformation = system;

    ISMRMRD::MeasurementInformation measurement;
    measurement.measurementID = std::string("blochFoam");
    measurement.patientPosition = "HFS";
    header.measurementInformation = measurement;

    const SequenceSummary summary(sequence);
    ISMRMRD::SequenceParameters parameters;
    parameters.TR = std::vector{static_cast<float>(1e3 * summary.TR)};
    parameters.TE = std::vector{static_cast<float>(1e3 * summary.TE)};
    std::vector<float> angles(summary.flipAngles.size());
    std::transform(
        summary.flipAngles.begin(), summary.flipAngles.end(), angles.begin(),
        [](double angle) { return static_cast<float>(angle / degree); });
    parameters.flipAngle_deg = angles;
    header.sequenceParameters = parameters;

    ISMRMRD::UserParameters user;
    for (std::size_t set = 1; set < layout.momentSteps.size(); ++set)
    {
        if (!isZero(layout.momentSteps[set]))
        {
            user.userParameterDouble.push_back(
                {text("VENC_", set - 1), 50 / mag(layout.momentSteps[set])});
        }
    }
    if (!user.userParameterDouble.empty())
    {
        header.userParameters = user;
    }

    std::ostringstream out;
    ISMRMRD::serialize(header, out);
    return out.str();
}

//- Zero for a plain line of an image
int flagOfRole(const Entry& entry, const CalibrationLines& central)
{
    using namespace ISMRMRD;
    switch (entry.kind)
    {
    case Readout::Kind::noise:
        return ISMRMRD_ACQ_IS_NOISE_MEASUREMENT;
    case Readout::Kind::navigator:
        return ISMRMRD_ACQ_IS_NAVIGATION_DATA;
    case Readout::Kind::calibration:
        return ISMRMRD_ACQ_IS_PARALLEL_CALIBRATION;
    case Readout::Kind::off:
        return ISMRMRD_ACQ_IS_DUMMYSCAN_DATA;
    case Readout::Kind::imaging:
        break;
    }
    if (central.onlyCalibrates(entry.counters))
    {
        return ISMRMRD_ACQ_IS_PARALLEL_CALIBRATION;
    }
    return entry.calibrates() || central.calibrates(entry.counters)
               ? ISMRMRD_ACQ_IS_PARALLEL_CALIBRATION_AND_IMAGING
               : 0;
}

//- The flags that depend on the readouts around each
std::vector<std::vector<int>> flagsOf(const ScanLayout& layout)
{
    std::vector<std::vector<int>> flags(layout.readouts.size());
    const auto markEnds = [&](int firstFlag, int lastFlag, const auto& groupOf)
    {
        std::map<std::array<int, 2>, std::pair<std::size_t, std::size_t>> ends;
        for (std::size_t i = 0; i < flags.size(); ++i)
        {
            if (layout.readouts[i].imaging())
            {
                ends.try_emplace(groupOf(layout.readouts[i].counters), i, i)
                    .first->second.second = i;
            }
        }
        for (const auto& [group, range] : ends)
        {
            flags[range.first].push_back(firstFlag);
            flags[range.second].push_back(lastFlag);
        }
    };
    using namespace ISMRMRD;
    markEnds(
        ISMRMRD_ACQ_FIRST_IN_SLICE, ISMRMRD_ACQ_LAST_IN_SLICE,
        [](const Counters& c) {
            return std::array{c.repetition, c.slice};
        });
    markEnds(
        ISMRMRD_ACQ_FIRST_IN_REPETITION, ISMRMRD_ACQ_LAST_IN_REPETITION,
        [](const Counters& c) {
            return std::array{c.repetition, 0};
        });
    flags.back().push_back(ISMRMRD_ACQ_LAST_IN_MEASUREMENT);
    const CalibrationLines central(layout);
    for (std::size_t i = 0; i < flags.size(); ++i)
    {
        if (const int flag = flagOfRole(layout.readouts[i], central))
        {
            flags[i].push_back(flag);
        }
        if (layout.readouts[i].correctsPhase)
        {
            flags[i].push_back(ISMRMRD_ACQ_IS_PHASECORR_DATA);
        }
    }
    return flags;
}

void place(ISMRMRD::Acquisition& out, const ImageGrid& grid)
{
    for (int axis = 0; axis < 3; ++axis)
    {
        out.position()[axis] =
            static_cast<float>(1e3 * along(grid.centre, axis));
        out.read_dir()[axis] = static_cast<float>(along(grid.axes.x, axis));
        out.phase_dir()[axis] = static_cast<float>(along(grid.axes.y, axis));
        out.slice_dir()[axis] = static_cast<float>(along(grid.axes.z, axis));
    }
}

//- Reversed lines are stored with rising k, as plain reconstructions expect
ISMRMRD::Acquisition convert(
    const ScanLayout& layout, const Entry& entry,
    const std::vector<Complex>& values, const ScanFacts& facts)
{
    const Acquisition& readout = entry.acquisition;
    const Index nSamples = readout.window().nSamples;
    const int nDimensions = layout.kSpace.size[2] > 1 ? 3 : 2;
    ISMRMRD::Acquisition out(nSamples, facts.nCoils, nDimensions);
    for (Index sample = 0; sample < nSamples; ++sample)
    {
        const Index stored = entry.reversed ? nSamples - 1 - sample : sample;
        const Vec3 steps = layout.kSpace.inSteps(readout.k(sample));
        for (int axis = 0; axis < nDimensions; ++axis)
        {
            out.traj(axis, stored) = static_cast<float>(
                along(steps, axis) / layout.kSpace.size[axis]);
        }
        for (Index coil = 0; coil < facts.nCoils; ++coil)
        {
            out.data(stored, coil) = values[coil * nSamples + sample];
        }
    }

    const Index lowest =
        layout.kSpace.indexOf(readout.k(entry.reversed ? nSamples - 1 : 0), 0);
    out.center_sample() =
        layout.kSpace.cartesian
            ? std::max(layout.kSpace.indexOf({}, 0) - lowest, 0)
            : readout.centreSample;
    out.sample_time_us() = static_cast<float>(1e6 * readout.window().dwell);
    out.acquisition_time_stamp() =
        static_cast<std::uint32_t>(readout.time(readout.centreSample) / tick);
    if (facts.period > 0)
    {
        out.physiology_time_stamp()[0] = static_cast<std::uint32_t>(
            facts.beats.value_or(Heartbeat(facts.period))
                .sinceTrigger(readout.time(readout.centreSample))
            / tick);
    }
    out.available_channels() = facts.nCoils;
    for (const CounterField& field : counterFields)
    {
        out.idx().*field.theirs =
            entry.imaging() || entry.onGrid
                ? std::clamp(entry.counters.*field.ours, 0, largest)
                : 0;
    }
    for (int axis = 0; axis < 3; ++axis)
    {
        out.user_float()[axis] = static_cast<float>(
            along(layout.kSpace.axes * readout.firstMoment, axis));
    }
    place(out, facts.placement.inCase(layout.imageOf(entry.counters.slice)));
    return out;
}

//- ISMRMRD ignores a failure as it closes a file, which is when HDF5 writes
//  most of it, and HDF5 then crashes as the program ends
void writeDataset(
    const std::string& path, const std::function<void(ISMRMRD::Dataset&)>& fill)
{
    if (void* symbol = dlsym(RTLD_DEFAULT, "H5dont_atexit"))
    {
        reinterpret_cast<int (*)()>(symbol)();
    }
    const auto checkDisk = [&]
    {
        for (const int reason : {ENOSPC, EDQUOT, EFBIG, EIO, EACCES, EROFS})
        {
            if (errno == reason)
            {
                failToWrite(path);
            }
        }
    };
    replaceFile(
        path,
        [&](const std::string& temporary)
        {
            try
            {
                ISMRMRD::Dataset dataset(temporary.c_str(), "dataset", true);
                errno = 0;
                fill(dataset);
            }
            catch (const std::runtime_error&)
            {
                checkDisk();
                throw;
            }
            checkDisk();
        });
}

} // namespace

std::string writeIsmrmrd(
    const std::string& path, const std::string& signalPath,
    const Sequence& sequence, const ScanLayout& layout, const ScanFacts& facts)
{
    for (const Entry& entry : layout.readouts)
    {
        const auto outOfRange = [&](const CounterField& field)
        {
            return entry.counters.*field.ours < 0
                   || entry.counters.*field.ours > largest;
        };
        if (entry.acquisition.window().nSamples > largest
            || (entry.imaging()
                && std::any_of(
                    std::begin(counterFields), std::end(counterFields),
                    outOfRange)))
        {
            return text(
                "a readout has more than ", largest,
                " samples, or a counter outside 0 to ", largest);
        }
    }

    const std::vector<std::vector<int>> flags = flagsOf(layout);
    writeDataset(
        path,
        [&](ISMRMRD::Dataset& dataset)
        {
            dataset.writeHeader(headerOf(sequence, layout, facts));
            std::uint32_t number = 0;
            readSignal(
                signalPath, sequence, facts.nCoils,
                [&](const Acquisition& /*readout*/,
                    const std::vector<Complex>& values)
                {
                    ISMRMRD::Acquisition out =
                        convert(layout, layout.readouts[number], values, facts);
                    for (const int flag : flags[number])
                    {
                        out.setFlag(flag);
                    }
                    out.scan_counter() = number++;
                    dataset.appendAcquisition(out);
                });
        });
    return {};
}

} // namespace mri
