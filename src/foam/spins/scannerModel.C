// SPDX-License-Identifier: GPL-3.0-or-later

#include "StillInMovingMesh.H"
#include "TissueSource.H"
#include "pstreamRanks.H"
#include "readAnatomy.H"
#include "readEffects.H"
#include "readSpins.H"
#include "scanDefaults.H"
#include "scannerModel.H"
#include "voxelMaps.H"

#include "polyMesh.H"

namespace Foam
{
namespace
{

//- With what the entry `tissue` says in place of the defaults
mri::TissueBox
readBox(const checkedDict& dict, mri::TissueBox box, bool hasCells)
{
    for (const auto& [key, value] :
         {std::pair{"size", &box.size}, {"cellSize", &box.cellSize}})
    {
        if (value == &box.cellSize && !hasCells)
        {
            continue;
        }
        *value = dict.found(key) || isZero(*value) ? dict.vec(key) : *value;
        if (min(value->x, min(value->y, value->z)) < 1e-9)
        {
            dict.fail(
                key, "must be three lengths above zero, on the read, phase and "
                     "slice axes");
        }
        dict.doubt(key, maxMag(*value), 2, "metres");
    }
    return box;
}

//- A box is cheaper as a map. Its cells stay for the schemes that have always
//  had them, and for what maps cannot do.
bool scansBoxAsMap(const mriSettings& settings, bool meshMoves)
{
    return settings.patient.breathing.moves()
           || (settings.numerics.followsPaths() && !meshMoves
               && !settings.properties().sub("tissue").found("cellSize")
               && obstacleToTissueMaps(settings.sequence).empty());
}

std::unique_ptr<mri::StillTissue> makeTissue(
    const checkedDict& dict, const mri::Mesh& around,
    const mri::TissueBox& usual)
{
    const mri::TissueBox box = readBox(dict, usual, true);
    return dict.blame(
        [&]
        {
            return std::make_unique<mri::StillTissue>(
                around, box.size, box.cellSize, Pstream::myProcNo(),
                Pstream::nProcs());
        });
}

} // namespace

void scannerModel::extend(
    const mriSettings& settings, const meshView& view, const mri::Flow& flow)
{
    // Cells must resolve a history on the mesh, but not a flow that goes
    // straight on
    const scalar growth = settings.numerics.followsPaths() ? 1.3 : 1;
    const pstreamRanks ranks;
    const mri::FlowSurvey survey(
        view, flow, settings.sequence.duration(), ranks);
    longer = settings.properties().sub("flow").blame(
        [&]
        {
            return std::make_unique<mri::ExtendedMesh>(
                view, survey, settings.flow.extension, growth, ranks);
        });
    longerFlow = std::make_unique<mri::ExtendedFlow>(*longer, flow);
    longer->extend(spins);
}

void scannerModel::addTissue(
    const mriSettings& settings, const meshView& view,
    const mri::ScanLayout& layout, const mri::Flow* flow, bool meshMoves)
{
    const checkedDict dict = settings.properties().sub("tissue");
    mri::Spins still = readTissueSpins(settings);
    still.stray = spins.stray;
    tissue = makeTissue(
        dict, meshMoves ? mri::StillTissue::noMesh() : fluid(view),
        flow ? mri::excitedTissueBoxFor(layout) : mri::tissueBoxFor(layout));

    // Blood leaves the slice after a few pulses, but tissue stays for all
    mri::Numerics numerics = settings.numerics;
    numerics.maxStates = dict.count(
        "maxStates", 1, mri::Numerics::mostStates,
        mri::defaultMaxStates(
            returnReduce(scalar(tissue->nCells()), sumOp<scalar>()), false));
    const bool onPaths = numerics.followsPaths();
    numerics.scheme = !meshMoves ? mri::Scheme::upwind
                      : onPaths  ? mri::Scheme::linearUpwind
                                 : numerics.scheme;
    numerics.checksHistory = false;
    numerics.statesEntry = "tissue/maxStates";
    const bool hasFewer = settings.numerics.maxStates > 0
                          && settings.numerics.maxStates < numerics.maxStates;
    const bool needsMore = flow && flow->nTerms() > 0 && (hasFewer || onPaths);
    if (!meshMoves && (!flow || !(needsMore || dict.found("maxStates"))))
    {
        tissue->extend(spins, still);
        spins.transmit = transmitIn(*tissue, view, spins.transmit);
        return;
    }

    // A box whose fluid gives no signal, or a whole box if the fluid moves
    mri::Spins box = still;
    box.M0.uniform = 0;
    tissue->extend(box, still);
    for (mri::Property* uniform : {&box.T1, &box.T2, &box.offResonance})
    {
        uniform->values = {};
    }
    box.transmit = transmitIn(*tissue, view, spins.transmit);
    addCoils(box, settings, view, tissue.get(), longer.get());
    parts.push_back(
        {tissue.get(), std::move(box), std::make_unique<mri::Flow>(),
         numerics});

    // The signal is linear in M0, so this takes out the tissue where the fluid
    // is at each time
    if (meshMoves)
    {
        for (mri::Index celli = 0; celli < view.nCells(); ++celli)
        {
            still.M0.values.push_back(
                tissue->holds(view.centre(celli)) ? -still.M0.uniform : 0);
        }
        still.transmit = spins.transmit;
        addCoils(still, settings, view, nullptr);
        parts.push_back(
            {&view, std::move(still),
             std::make_unique<mri::StillInMovingMesh>(view, *flow), numerics});
    }
}

scannerModel::scannerModel(
    const mriSettings& settings, const meshView& view,
    const mri::ScanLayout& layout, const mri::Flow* flow, bool meshMoves)
    : spins(readSpins(settings, view))
{
    spins.stray = readStraySources(settings);
    spins.agent = readContrastAgent(settings);
    spins.pulsesReachUpstream =
        settings.properties().optionalSub("scanner").flag(
            "pulsesReachUpstream", false);
    const bool hasTissue = settings.properties().found("tissue");
    if (hasTissueMaps(settings))
    {
        anatomy = readAnatomy(settings, view);
    }
    else if (hasTissue && scansBoxAsMap(settings, meshMoves))
    {
        const mri::Spins still = readTissueSpins(settings);
        anatomy = anatomyOfBox(
            readBox(
                settings.properties().sub("tissue"),
                mri::excitedTissueBoxFor(layout), false)
                .size,
            still);
    }
    if (anatomy)
    {
        shareFields(*anatomy, spins, view);
    }
    if (anatomy && meshMoves)
    {
        warnUser("the tissue does not give way to the moving walls: the mesh "
                 "at rest is cut out of it.");
    }
    if (flow && settings.flow.extension > 0)
    {
        extend(settings, view, *flow);
    }
    if (hasTissue && !anatomy)
    {
        addTissue(settings, view, layout, flow, meshMoves);
    }
    addCoils(
        spins, settings, view, parts.empty() ? tissue.get() : nullptr,
        longer.get());

    const mri::Noise read = readNoise(settings, layout);
    noise = read.sigma;
    seed = read.seed;
}

mri::Spins scannerModel::shiftedSpins(
    const mriSettings& settings, const meshView& view,
    const mri::Vec3& shift) const
{
    mri::Spins shifted = spins;
    shifted.stray.isocentre = spins.stray.isocentre - shift;
    if (!isZero(shift))
    {
        std::vector<mri::Vec3> places(cells(view).nCells());
        for (mri::Index celli = 0; celli < mri::sizeOf(places); ++celli)
        {
            places[celli] = cells(view).centre(celli) + shift;
        }
        shifted.coils = coilsAt(settings, view, places);
    }
    return shifted;
}

std::unique_ptr<mri::Scan> scannerModel::makeScan(
    const mriSettings& settings, const meshView& view, const mri::Flow& flow,
    mri::Backend& backend, const mri::Communicator& ranks) const
{
    const mri::Sequence& sequence = settings.sequence;
    const mri::Breathing& breathing = settings.patient.breathing;
    const mri::Experiment atRest{
        cells(view), spins, sequence, longerFlow ? *longerFlow : flow,
        settings.numerics};
    std::unique_ptr<mri::Scan> scan =
        !breathing.moves()
            ? mri::Scan::ofSlabs(atRest, backend, ranks, {noise, seed})
            : mri::Scan::ofBreathing(
                atRest,
                {breathing,
                 settings.numerics.history == mri::HistoryPlay::reuse
                     && !flow.live(),
                 spins.stray.any() || !spins.coils.empty(),
                 settings.patient.nDepths},
                [&](const mri::Vec3& shift)
                { return shiftedSpins(settings, view, shift); },
                backend, ranks, {noise, seed});
    if (!scan)
    {
        scan = std::make_unique<mri::Scan>(
            atRest, backend, ranks, mri::Noise{noise, seed});
    }
    for (const part& still : parts)
    {
        scan->add(
            {*still.mesh, still.spins, sequence, *still.flow, still.numerics});
    }
    if (anatomy)
    {
        const checkedDict dict = settings.properties().sub("tissue");
        mri::TissueSource::Setting setting{
            *anatomy,
            sequence,
            ranks,
            [&](const mri::TissueGrid& grid)
            { return fluidShares(grid, fluid(view), ranks); },
            [&](const std::vector<mri::Vec3>& places)
            { return coilsAt(settings, view, places); },
            settings.nCoils(),
            spins.stray,
            breathing};
        setting.maxStates = dict.count(
            "maxStates", 1, mri::Numerics::mostStates, setting.maxStates);
        scan->add(dict.blame(
            [&] { return std::make_shared<mri::TissueSource>(setting); }));
    }
    return scan;
}

mri::Noise readNoise(const mriSettings& settings, const mri::ScanLayout& layout)
{
    const checkedDict scanner = settings.properties().optionalSub("scanner");
    if (!scanner.found("noise"))
    {
        return {};
    }
    const checkedDict dict =
        scanner.sub("noise").allow({"snr", "sigma", "seed"});
    const unsigned seed = dict.count("seed", 0, labelMax, 1);
    if (dict.found("sigma"))
    {
        if (dict.found("snr"))
        {
            dict.fail("sigma", "and snr both set the noise; give one of them");
        }
        return {dict.number("sigma", zeroOrMore), seed};
    }
    const scalar snr = dict.number("snr", {1e-6, 1e12});
    if (!layout.kSpace.makesImage())
    {
        dict.fail(
            "snr", "needs a sequence that makes an image; give sigma instead");
    }
    return {mri::noiseForSnr(layout, snr), seed};
}

} // namespace Foam
