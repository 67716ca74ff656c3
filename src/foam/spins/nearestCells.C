// SPDX-License-Identifier: GPL-3.0-or-later

#include "nearestCells.H"

#include "pstreamRanks.H"

#include "indexedOctree.H"
#include "treeDataPoint.H"

namespace Foam
{

std::vector<mri::Vec3> valuesNearest(
    const meshView& view, const std::vector<mri::Vec3>& inCells,
    const std::vector<mri::Vec3>& places)
{
    pointField centres(view.nCells());
    forAll(centres, celli)
    {
        centres[celli] = toVector(view.centre(celli));
    }
    treeBoundBox box(centres);
    box.min() -= vector(1.1e-4, 1.3e-4, 1.7e-4);
    box.max() += vector::uniform(1e-4);
    const indexedOctree<treeDataPoint> tree(
        treeDataPoint(centres), box, 10, 10, 3);

    // Every rank answers every rank, with a distance and a value for each
    // place. A slight shift decides between cells that are equally near.
    using message = mri::Communicator::Message;
    const pstreamRanks ranks;
    message asked;
    for (const mri::Vec3& place : places)
    {
        asked.insert(
            asked.end(),
            {place.x + 1.1e-8, place.y + 2.3e-8, place.z + 4.7e-8});
    }
    std::vector<message> answers;
    for (const message& question :
         ranks.allToAll(std::vector<message>(ranks.size(), asked)))
    {
        message& answer = answers.emplace_back();
        for (std::size_t n = 0; n < question.size(); n += 3)
        {
            const point place(question[n], question[n + 1], question[n + 2]);
            const label celli = tree.findNearest(place, 1e12).index();
            const mri::Vec3& value = inCells[celli];
            answer.insert(
                answer.end(),
                {magSqr(centres[celli] - place), value.x, value.y, value.z});
        }
    }
    answers = ranks.allToAll(answers);

    std::vector<mri::Vec3> values;
    for (std::size_t n = 0; n < 4 * places.size(); n += 4)
    {
        const message& nearest = *std::min_element(
            answers.begin(), answers.end(),
            [n](const message& a, const message& b) { return a[n] < b[n]; });
        values.push_back({nearest[n + 1], nearest[n + 2], nearest[n + 3]});
    }
    return values;
}

std::vector<double> valuesNearest(
    const meshView& view, const std::vector<double>& inCells,
    const std::vector<mri::Vec3>& places)
{
    std::vector<mri::Vec3> asVectors(inCells.size());
    std::transform(
        inCells.begin(), inCells.end(), asVectors.begin(),
        [](double value) {
            return mri::Vec3{value, 0, 0};
        });
    std::vector<double> values;
    for (const mri::Vec3& value : valuesNearest(view, asVectors, places))
    {
        values.push_back(value.x);
    }
    return values;
}

} // namespace Foam
