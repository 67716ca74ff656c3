// SPDX-License-Identifier: GPL-3.0-or-later

#include "TissueSpectra.H"

#include "LayerTransform.H"
#include "ProgressLog.H"

#include <numeric>

namespace mri
{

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
    const TissueGrid::Axis& normal = grid_.axes[2];
    const Eigen::Index nProfiles = echoes_.profiles.cols();
    Eigen::MatrixXcf ofSheets;

    // For each path: a column for each layer, and a row for each profile and in
    // it each point
    std::vector<Eigen::MatrixXcf> ofLayers(paths.size());
    for (Index channel = ranks.rank(); channel < coils_.nChannels();
         channel += ranks.size())
    {
        for (std::size_t n = 0; n < paths.size(); ++n)
        {
            ofLayers[n].setZero(paths[n]->nPoints * nProfiles, normal.count);
        }
        for (Index first = 0, end = 0; first < sizeOf(layers_.sheets);
             first = end)
        {
            phase.reach(
                (channel + 1.0 * first / sizeOf(layers_.sheets))
                / coils_.nChannels());
            const Index layer = layers_.sheets[first].layer;
            const Eigen::VectorXcf seen =
                coils_.inLayer(channel, layer, echoes_.strayPhases[stray]);
            while (end < sizeOf(layers_.sheets)
                   && layers_.sheets[end].layer == layer)
            {
                ++end;
            }
            ofSheets.resize(sizeOf(points), end - first);
            for (Index sheet = first; sheet < end; ++sheet)
            {
                transform(
                    layers_.sheets[sheet].voxels, seen.data(),
                    ofSheets.col(sheet - first).data());
                ofSheets.col(sheet - first).array() *=
                    decays.col(layers_.sheets[sheet].kind);
            }
            for (Index n = 0, row = 0; n < sizeOf(paths);
                 row += paths[n++]->nPoints)
            {
                Eigen::Map<Eigen::MatrixXcf>(
                    ofLayers[n].col(layer).data(), paths[n]->nPoints, nProfiles)
                    .noalias() =
                    ofSheets.middleRows(row, paths[n]->nPoints)
                    * echoes_.profiles.middleRows(first, end - first);
            }
        }

        for (std::size_t n = 0; n < paths.size(); ++n)
        {
            const auto& [firstPoint, nPoints, ownStray, lines] = *paths[n];
            Eigen::MatrixXcf turns(normal.count, lines.size());
            for (Index line = 0; line < turns.cols(); ++line)
            {
                for (Index layer = 0; layer < normal.count; ++layer)
                {
                    turns(layer, line) = std::polar(
                        factorOfVoxel(normal, lines[line].first),
                        -lines[line].first * normal.centreOf(layer));
                }
            }
            const Eigen::MatrixXcf sums = ofLayers[n] * turns;
            for (Index line = 0; line < turns.cols(); ++line)
            {
                ofLines[lines[line].second].middleRows(
                    Eigen::Index{channel} * nPoints, nPoints) =
                    sums.col(line).reshaped(nPoints, nProfiles);
            }
        }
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
                           * grid_.axes[2].count)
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
