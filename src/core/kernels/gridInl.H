// SPDX-License-Identifier: GPL-3.0-or-later

// The history along paths: the flow on a staggered grid.

//- A place among the nodes of a grid
class GridStencil
{
    static constexpr Index row = GridView::blockNodes;
    static constexpr Index plane = row * row;

    //- The lowest node, and how far the place lies beyond it on each axis
    std::ptrdiff_t node_ = 0;
    double beyond_[3] = {};

    //- Some components of the nodes, interpolated. A flux has a spline of
    //  degree 2 along its own axis, and all else is linear. The divergence is
    //  then that of the cells, interpolated, and so zero.
    template<class Lanes>
    MRI_KERNEL RealIn<Lanes> interpolated(const float* node, Index first) const
    {
        // The weights of three nodes on each axis
        const double pick[] = {0, 0, 1, 0, 0, 0};
        RealIn<Lanes> weights[3][3];
        for (int axis = 0; axis < 3; ++axis)
        {
            const double f = beyond_[axis];
            const RealIn<Lanes> isAlong = Lanes::load(pick + 2 - axis + first);
            weights[axis][2] = isAlong * (0.5 * f * f);
            weights[axis][0] = (1 - f) - isAlong * (0.5 - 0.5 * f * f);
            weights[axis][1] = 1.0 - weights[axis][0] - weights[axis][2];
        }
        const RealIn<Lanes>* const x = weights[0];
        const RealIn<Lanes>* const y = weights[1];
        const RealIn<Lanes>* const z = weights[2];
        const auto at = [&](Index i, Index j, Index k)
        {
            const std::ptrdiff_t offset = i + row * j + plane * k;
            return Lanes::load(node + GridView::nodeWidth * offset + first);
        };

        // No component has a third node on two axes
        const auto ofTwo = [&](Index j, Index k)
        { return x[0] * at(0, j, k) + x[1] * at(1, j, k); };
        const auto ofThree = [&](Index j, Index k)
        { return ofTwo(j, k) + x[2] * at(2, j, k); };
        const auto ofPlane = [&](Index k) {
            return y[0] * ofThree(0, k) + y[1] * ofThree(1, k)
                   + y[2] * ofTwo(2, k);
        };
        return z[0] * ofPlane(0) + z[1] * ofPlane(1)
               + z[2] * (y[0] * ofTwo(0, 2) + y[1] * ofTwo(1, 2));
    }

public:
    //- Of the cell that holds the place
    GridMark mark;

    GridStencil() = default;

    MRI_KERNEL GridStencil(const GridView& grid, const Vec3& place)
    {
        const double at[3] = {place.x, place.y, place.z};
        Index block = 0;
        Index inBlock = 0;
        Index toNearest = 0;
        for (int axis = 2; axis >= 0; --axis)
        {
            if (at[axis] < 0
                || at[axis] >= GridView::blockCells * grid.nBlocks[axis])
            {
                return;
            }
            const auto cell = static_cast<Index>(at[axis]);
            beyond_[axis] = at[axis] - cell;
            block = block * grid.nBlocks[axis] + (cell >> GridView::blockBits);
            inBlock = inBlock * row + (cell & (GridView::blockCells - 1));
            toNearest = toNearest * row + (beyond_[axis] >= 0.5 ? 1 : 0);
        }
        if (grid.blocks[block] >= 0)
        {
            node_ = std::ptrdiff_t{grid.blocks[block]} * GridView::nodesInBlock
                    + inBlock;
            mark = grid.marks[node_ + toNearest];
        }
    }

    template<class L>
    MRI_KERNEL void prefetch(const GridView& grid) const
    {
        for (Index line = 0; line < 8; ++line)
        {
            const Index middle = 1 + row * (line % 3) + plane * (line / 3);
            L::prefetch(
                grid.nodes + (node_ + middle) * GridView::nodeWidth,
                sizeof(float));
        }
    }

    //- Away from the grid, a particle keeps the velocity that it had
    template<class L>
    MRI_KERNEL Vec3 velocity(const GridView& grid, const Vec3& before) const
    {
        if (mark.site() == Site::away)
        {
            return before;
        }
        using Lanes = typename L::Components;
        double values[GridView::nodeWidth];
        for (Index first = 0; first < GridView::nodeWidth; first += Lanes::size)
        {
            Lanes::store(
                interpolated<Lanes>(
                    grid.nodes + node_ * GridView::nodeWidth, first),
                values + first);
        }

        // The fluxes and the density both fade beyond a wall with slip
        constexpr double thinnest = 0.02;
        const Vec3 fluxes{values[0], values[1], values[2]};
        return grid.hasDensity ? (1 / Scalar::max(values[3], thinnest)) * fluxes
                               : fluxes;
    }
};

template<class L>
MRI_KERNEL void apply(const BlendGrid& step, Index i)
{
    const std::ptrdiff_t cell = step.cell[i];
    float* const node = step.nodes + std::ptrdiff_t{i} * GridView::nodeWidth;
    Vec3 sum = step.adds ? Vec3{node[0], node[1], node[2]} : Vec3{};
    for (int n = 0; n < maxFlowFields; ++n)
    {
        if (cell >= 0 && step.fields[n])
        {
            const float* const fluxes = step.fields[n] + 3 * cell;
            sum = sum + step.weights[n] * Vec3{fluxes[0], fluxes[1], fluxes[2]};
        }
    }
    L::store(sum.x, node);
    L::store(sum.y, node + 1);
    L::store(sum.z, node + 2);
    node[3] = cell >= 0 ? step.density[cell] : 1;
}
