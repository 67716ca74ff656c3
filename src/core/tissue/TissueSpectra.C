// SPDX-License-Identifier: GPL-3.0-or-later

#include "TissueSpectra.H"

#include "LayerTransform.H"
#include "ProgressLog.H"

#include <numeric>

namespace mri
{

//- So many layers are transformed before they are added to the lines
static constexpr Index layersAtOnce = 12;

void TissueSpectra::addPaths(Index stray, const Communicator& ranks)
{
    std::vector<const TissueEchoes::Path*> paths;
    std::vector<TissueEchoes::Point> points;
    for (const TissueEchoes::Path& path : echoes_.paths)
    {
        if (path.stray == stray)
        {
            paths.push_back(&path);
            points.insert(
                points.end(), &echoes_.points[path.firstPoint],
                &echoes_.points[path.firstPoint] + path.nPoints);
        }
    }
    if (paths.empty())
    {
        return;
    }
    std::array<std::vector<double>, 2> waves;
    Eigen::ArrayXXcf decays(points.size(), layers_.kinds.size());
    for (Index n = 0; n < sizeOf(points); ++n)
    {
        const TissueEchoes::Point& point = points[n];
        waves[0].push_back(point.wave[0]);
        waves[1].push_back(point.wave[1]);
        for (Index kind = 0; kind < decays.cols(); ++kind)
        {
            const TissueValues& values = layers_.kinds[kind];
            decays(n, kind) = std::polar(
                std::exp(-std::min(
                    values.R2 * point.sincePulse
                        + values.R2prime * std::abs(point.dephasingTime),
                    20.0)),
                -twoPi * values.offResonance * point.sincePulse);
        }
    }
    LayerTransform transform(grid_, waves);

    const Phase phase("Transforming the tissue");
    const std::vector<TissueLayers::Sheet>& sheets = layers_.sheets;
    const Eigen::Index nProfiles = echoes_.profiles.cols();
    Eigen::MatrixXcf ofSheets;
    std::vector<Eigen::MatrixXcf> ofLayers(paths.size());
    for (Index channel = ranks.rank(); channel < coils_.nChannels();
         channel += ranks.size())
    {
        std::vector<Index> held;
        for (Index first = 0, end = 0; first < sizeOf(sheets); first = end)
        {
            phase.reach(
                (channel + 1.0 * first / sizeOf(sheets)) / coils_.nChannels());
            held.push_back(sheets[first].layer);
            const Eigen::VectorXcf seen = coils_.inLayer(
                channel, held.back(), echoes_.strayPhases[stray]);
            while (end < sizeOf(sheets) && sheets[end].layer == held.back())
            {
                ++end;
            }
            ofSheets.resize(sizeOf(points), end - first);
            for (Index sheet = first; sheet < end; ++sheet)
            {
                transform(
                    sheets[sheet].voxels, seen.data(),
                    ofSheets.col(sheet - first).data());
                ofSheets.col(sheet - first).array() *=
                    decays.col(sheets[sheet].kind);
            }
            for (Index n = 0, row = 0; n < sizeOf(paths);
                 row += paths[n++]->nPoints)
            {
                ofLayers[n].resize(paths[n]->nPoints * nProfiles, layersAtOnce);
                Eigen::Map<Eigen::MatrixXcf>(
                    ofLayers[n].col(sizeOf(held) - 1).data(), paths[n]->nPoints,
                    nProfiles)
                    .noalias() =
                    ofSheets.middleRows(row, paths[n]->nPoints)
                    * echoes_.profiles.middleRows(first, end - first);
            }
            if (sizeOf(held) == layersAtOnce || end == sizeOf(sheets))
            {
                for (std::size_t n = 0; n < paths.size(); ++n)
                {
                    addLayers(*paths[n], channel, held, ofLayers[n]);
                }
                held.clear();
            }
        }
    }
}

void TissueSpectra::addLayers(
    const TissueEchoes::Path& path, Index channel,
    const std::vector<Index>& layers, const Eigen::MatrixXcf& values)
{
    const TissueGrid::Axis& normal = grid_.axes[2];
    Eigen::MatrixXcf turns(layers.size(), path.lines.size());
    for (Index line = 0; line < turns.cols(); ++line)
    {
        const double wave = path.lines[line].first;
        for (Index n = 0; n < turns.rows(); ++n)
        {
            turns(n, line) = std::polar(
                factorOfVoxel(normal, wave),
                -wave * normal.centreOf(layers[n]));
        }
    }
    const Eigen::MatrixXcf sums = values.leftCols(turns.rows()) * turns;
    for (Index line = 0; line < turns.cols(); ++line)
    {
        ofLines[path.lines[line].second].middleRows(
            Eigen::Index{channel} * path.nPoints, path.nPoints) +=
            sums.col(line).reshaped(path.nPoints, echoes_.profiles.cols());
    }
}

void TissueSpectra::build(const Communicator& ranks)
{
    for (const Index nPoints : echoes_.lineLengths)
    {
        ofLines.emplace_back(Eigen::MatrixXcf::Zero(
            Eigen::Index{nPoints} * coils_.nChannels(),
            echoes_.profiles.cols()));
    }
    for (Index stray = 0; stray < sizeOf(echoes_.strayPhases); ++stray)
    {
        addPaths(stray, ranks);
    }
    for (auto line = ofLines.begin(); ranks.size() > 1 && line != ofLines.end();
         ++line)
    {
        Eigen::MatrixXcd sums = line->cast<Complex>();

        // NOLINTNEXTLINE(*-reinterpret-cast): the standard allows it for
        // complex
        ranks.sum(
            reinterpret_cast<double*>(sums.data()),
            2 * static_cast<Index>(sums.size()));
        *line = sums.cast<std::complex<float>>();
    }
}

double TissueSpectra::keptBytes() const
{
    return sizeof(LayerTransform::Value)
           * std::accumulate(
               echoes_.lineLengths.begin(), echoes_.lineLengths.end(), 0.0)
           * coils_.nChannels() * static_cast<double>(echoes_.profiles.cols());
}

double TissueSpectra::passingBytes() const
{
    return sizeof(LayerTransform::Value)
           * (sizeOf(echoes_.points)
                  * (2.0 * sizeOf(layers_.kinds) + 24
                     + static_cast<double>(echoes_.profiles.cols())
                           * layersAtOnce)
              + 12.0 * grid_.nInLayer());
}

double TissueSpectra::coreTime() const
{
    // Of a voxel in a transform, and of a complex product in a matrix's [s]
    constexpr double ofVoxel = 2.5e-8;
    constexpr double ofProduct = 1e-9;
    const double nSheets = 1.0 * sizeOf(layers_.sheets) * coils_.nChannels();
    return nSheets
               * (ofVoxel * grid_.nInLayer() * sizeOf(echoes_.strayPhases)
                  + ofProduct * sizeOf(echoes_.points)
                        * static_cast<double>(echoes_.profiles.cols()))
           + ofProduct * keptBytes() / sizeof(LayerTransform::Value)
                 * grid_.axes[2].count;
}

} // namespace mri
