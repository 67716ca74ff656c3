// SPDX-License-Identifier: GPL-3.0-or-later

#include "unwrap.H"

#include "mriConstants.H"

#include <algorithm>
#include <numeric>

namespace mri
{
namespace
{

//- Voxels of all frames, joined into regions within which the turns between any
//  two are known
class Regions
{
    std::vector<std::size_t> parent_;
    std::vector<std::size_t> size_;

    //- Whole turns, less those of the parent
    std::vector<int> turns_;

public:
    explicit Regions(std::size_t count)
        : parent_(count), size_(count, 1), turns_(count)
    {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    //- The voxel that names the region, and the turns less that one's
    std::pair<std::size_t, int> find(std::size_t voxel) const
    {
        int turns = 0;
        for (; parent_[voxel] != voxel; voxel = parent_[voxel])
        {
            turns += turns_[voxel];
        }
        return {voxel, turns};
    }

    //- So that b has `turns` more than a, unless they are joined already
    void join(std::size_t a, std::size_t b, int turns)
    {
        auto [large, ofA] = find(a);
        auto [small, ofB] = find(b);
        int between = turns + ofA - ofB;
        if (size_[large] < size_[small])
        {
            std::swap(large, small);
            between = -between;
        }
        if (large != small)
        {
            parent_[small] = large;
            turns_[small] = between;
            size_[large] += size_[small];
        }
    }
};

//- The voxels that have signal, and which of them touch
struct Neighbourhood
{
    std::vector<bool> bright;
    std::vector<std::pair<std::size_t, std::size_t>> links;

    //- Whether a voxel has a neighbour in space that is dark
    std::vector<bool> onEdge;

    Neighbourhood(const std::vector<Image>& images, const ImageGrid& grid)
    {
        for (const Image& image : images)
        {
            const double least =
                0.1
                * *std::max_element(
                    image.magnitude.begin(), image.magnitude.end());
            std::transform(
                image.magnitude.begin(), image.magnitude.end(),
                std::back_inserter(bright),
                [least](double value) { return value > least; });
        }
        onEdge.resize(bright.size());
        std::size_t stride = 1;
        for (const std::size_t size :
             {std::size_t(grid.size[0]), std::size_t(grid.size[1]),
              std::size_t(grid.size[2]), images.size()})
        {
            for (std::size_t a = 0; a < bright.size(); ++a)
            {
                if (a / stride % size + 1 < size)
                {
                    link(a, a + stride, stride < grid.nVoxels());
                }
            }
            stride *= size;
        }
    }

    void link(std::size_t a, std::size_t b, bool inSpace)
    {
        if (bright[a] && bright[b])
        {
            links.emplace_back(a, b);
        }
        else if (inSpace)
        {
            onEdge[a] = onEdge[b] = true;
        }
    }
};

void unwrap(std::vector<double>& phases, const Neighbourhood& near)
{
    std::vector<std::pair<float, std::size_t>> order;
    order.reserve(near.links.size());
    for (const auto& [a, b] : near.links)
    {
        order.emplace_back(
            std::abs(std::remainder(phases[b] - phases[a], twoPi)),
            order.size());
    }
    std::sort(order.begin(), order.end());
    Regions regions(phases.size());
    for (const auto& [difference, n] : order)
    {
        const auto [a, b] = near.links[n];
        regions.join(
            a, b,
            static_cast<int>(std::lround((phases[a] - phases[b]) / twoPi)));
    }

    // Blood at a wall is slow. The inside counts a little, for a region with no
    // edge.
    std::map<std::size_t, std::map<int, double>> votes;
    for (std::size_t voxel = 0; voxel < phases.size(); ++voxel)
    {
        if (near.bright[voxel])
        {
            const auto [region, turns] = regions.find(voxel);
            votes[region][turns] += near.onEdge[voxel] ? 1 : 1e-3;
        }
    }
    for (std::size_t voxel = 0; voxel < phases.size(); ++voxel)
    {
        if (near.bright[voxel])
        {
            const auto [region, turns] = regions.find(voxel);
            const std::map<int, double>& cast = votes[region];
            phases[voxel] += twoPi
                             * (turns
                                - std::max_element(
                                      cast.begin(), cast.end(),
                                      [](const auto& a, const auto& b)
                                      { return a.second < b.second; })
                                      ->first);
        }
    }
}

} // namespace

void unwrapVelocity(
    std::vector<Image>& images, const ImageGrid& grid,
    const VelocityEncoding& encoding)
{
    const Neighbourhood near(images, grid);
    for (std::size_t pair = 0; pair < images.front().phases.size(); ++pair)
    {
        if (!encoding.pairs[pair].basic)
        {
            continue;
        }
        std::vector<double> phases;
        for (const Image& image : images)
        {
            phases.insert(
                phases.end(), image.phases[pair].begin(),
                image.phases[pair].end());
        }
        unwrap(phases, near);
        for (std::size_t n = 0; n < images.size(); ++n)
        {
            std::copy_n(
                &phases[n * grid.nVoxels()], grid.nVoxels(),
                images[n].phases[pair].begin());
        }
    }
    for (Image& image : images)
    {
        findVelocity(image, encoding);
    }
}

} // namespace mri
