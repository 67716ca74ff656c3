// SPDX-License-Identifier: GPL-3.0-or-later

// Phase-contrast files drawn at random give the true velocity in the true
// place.

#include "PulseqScan.H"

#include <random>

using namespace oracle;
using namespace support;

namespace
{

class AnyFlowScan : public PulseqScan, public testing::WithParamInterface<int>
{
protected:
    std::mt19937 random{static_cast<unsigned>(GetParam())};

    int below(int count) { return static_cast<int>(random() % count); }

    double within(double most)
    {
        return most * (std::ldexp(static_cast<double>(random()), -31) - 1);
    }

    Triple rotated(const Triple& v) const
    {
        const auto [w, x, y, z] = file.rotation;
        const Triple axis{x, y, z};
        const Triple across{
            y * v[2] - z * v[1], z * v[0] - x * v[2], x * v[1] - y * v[0]};
        return (2 * w * w - 1) * v + 2 * dot(axis, v) * axis + 2 * w * across;
    }

    void tilt()
    {
        const Triple axis{within(1), within(1), within(1)};
        const double angle = within(0.4);
        const Triple part = std::sin(angle) / std::sqrt(dot(axis, axis)) * axis;
        file.rotation = {std::cos(angle), part[0], part[1], part[2]};
    }

    std::vector<Shot> lines(int stride)
    {
        const int sign = below(2) ? 1 : -1;
        const int end = below(3) ? half : 8;
        std::vector<Shot> list;
        for (int line = -half; line < end; line += stride)
        {
            list.push_back({sign * line});
        }
        return list;
    }

    //- Every path in every set, in one of four orders and with one of four
    //  kinds of label
    std::vector<Shot> encode(
        const std::vector<Shot>& paths, const std::vector<Triple>& moments,
        bool ownSpokes)
    {
        const std::string label = std::array{"", "SET", "ECO", "REP"}[below(4)];
        const int firstLabel = below(5) - 2;
        const int order = below(4);
        const auto nSets = static_cast<int>(moments.size());
        const auto nPaths = static_cast<int>(paths.size());
        std::vector<Shot> shots;
        for (int n = 0; n < nSets * nPaths; ++n)
        {
            const int path = order == 0 ? n % nPaths : n / nSets;
            const int set = order == 0               ? n / nPaths
                            : order == 1 && path % 2 ? nSets - 1 - n % nSets
                                                     : n % nSets;
            Shot& shot = shots.emplace_back(paths[path]);
            shot.moment = moments[set];
            shot.angle += ownSpokes ? 2 * pi * set / nSets / nPaths : 0;
            shot.labels = label.empty()
                              ? PulseqWriter::Labels()
                              : PulseqWriter::Labels{{label, firstLabel + set}};
        }
        for (int n = nSets * nPaths - 1; order == 2 && n > 0; --n)
        {
            std::swap(shots[n], shots[below(n + 1)]);
        }
        return shots;
    }
};

TEST_P(AnyFlowScan, GivesTheTrueVelocityInTheTruePlace)
{
    const bool radial = below(3) == 0;
    const int stride = radial ? 1 : 1 + below(2);
    file.centre =
        below(4)
            ? Triple{within(0.06), within(radial ? 0.06 : 0.022 / stride), within(0.02)}
            : Triple{};
    if (below(2))
    {
        tilt();
    }

    const bool allAxes = below(2);
    std::vector<Triple> moments{{0, 0, 0}, {0, 0, below(2) ? 1.0 : -1.0}};
    if (allAxes)
    {
        moments.insert(moments.begin() + below(3), {{1, 0, 0}, {0, -1, 0}});
    }
    std::vector<Shot> paths = radial ? std::vector<Shot>(39) : lines(stride);
    for (int spoke = 0; radial && spoke < 39; ++spoke)
    {
        paths[spoke].angle = 2 * pi * spoke / 39;
    }

    if (below(2))
    {
        file.readout({}, {}, 0);
    }
    const bool prescan = !radial && below(2);
    for (int line = -3; prescan && line < 3; ++line)
    {
        file.shot({line, 0, {}, {{"REF", 1}}, 2});
    }
    file.block(1000, {}, 0, 0, {{"REF", 0}});
    for (const Shot& shot : encode(paths, moments, radial && below(2)))
    {
        file.shot(shot);
    }

    const Triple place =
        rotated(file.centre + Triple{within(6e-3), within(6e-3), 0});
    const Triple velocity{within(0.15), within(0.15), within(0.15)};
    const Outcome outcome = scan(place, rotated(velocity));
    ASSERT_EQ(outcome.status, 0) << outcome.log;
    EXPECT_FALSE(outcome.says("receiver's phase")) << outcome.log;
    EXPECT_EQ(
        readNifti(mri, images + "magnitude.nii").size, (std::array{24, 24, 1}));
    expectCube(
        place, rotated(allAxes ? velocity : Triple{0, 0, velocity[2]}),
        stride > 1);
}

//- BLOCH_SEEDS draws more files
int nSeeds()
{
    const char* const given = std::getenv("BLOCH_SEEDS");
    return given ? std::stoi(given) : 16;
}

INSTANTIATE_TEST_SUITE_P(Seeds, AnyFlowScan, testing::Range(0, nSeeds()));

} // namespace
