// SPDX-License-Identifier: GPL-3.0-or-later

// The history along paths: the flow on a staggered grid.

//- N places among the nodes of a grid. Lanes run across them, but each reads
//  its own nodes.
template<class L, int N>
class GridStencils
{
public:
    using Lanes =
        std::conditional_t<N == 1, PlainSingles<1>, typename L::SinglesAcross>;

private:
    //- The numbers of a node
    using Quad = typename L::SingleComponents;
    static_assert(Quad::size == GridView::nodeWidth);

    static constexpr Index row = GridView::blockNodes;
    static constexpr Index plane = row * row;

    //- Each one's plane of blocks, or -1 outside them all, and its block there
    Index planeOfBlocks_[N];
    Index block_[N];

    //- In the block: its lowest node, and that of the cell that holds it
    Index lowest_[N];
    Index nearest_[N];

    //- The lowest node among all, and how far the place lies beyond it
    Index node_[N];
    float beyond_[3][N];

    //- Of three nodes on an axis. A flux has a spline of degree 2 along its own
    //  axis, and all else is linear. The divergence is then that of the cells,
    //  interpolated, and so zero.
    struct Weights
    {
        Quad low;
        Quad middle;
        Quad high;
    };

    MRI_KERNEL Weights weightsOn(int axis, Index n) const
    {
        const float halves[3][4] = {{0.5}, {0, 0.5}, {0, 0, 0.5}};
        const Quad half = Quad::load(halves[axis]);
        const Quad f = beyond_[axis][n];
        const Quad high = half * (f * f);
        const Quad linear = f + half;
        return {Quad(1) - linear + high, linear.plus(-2, high), high};
    }

    MRI_KERNEL const float*
    nodeAt(const GridView& grid, Index n, Index i, Index j, Index k) const
    {
        const std::ptrdiff_t offset = i + row * j + plane * k;
        return grid.nodes + GridView::nodeWidth * (node_[n] + offset);
    }

    MRI_KERNEL Quad interpolated(const GridView& grid, Index n) const
    {
        const Weights x = weightsOn(0, n);
        const Weights y = weightsOn(1, n);
        const Weights z = weightsOn(2, n);
        const auto at = [&](Index i, Index j, Index k)
        { return Quad::load(nodeAt(grid, n, i, j, k)); };

        // No component has a third node on two axes
        const auto ofTwo = [&](Index j, Index k)
        { return (x.low * at(0, j, k)).plus(x.middle, at(1, j, k)); };
        const auto ofThree = [&](Index j, Index k)
        { return ofTwo(j, k).plus(x.high, at(2, j, k)); };
        const auto ofPlane = [&](Index k)
        {
            return (y.high * ofTwo(2, k))
                .plus(y.low, ofThree(0, k))
                .plus(y.middle, ofThree(1, k));
        };
        return (z.high * (y.low * ofTwo(0, 2)).plus(y.middle, ofTwo(1, 2)))
            .plus(z.low, ofPlane(0))
            .plus(z.middle, ofPlane(1));
    }

public:
    //- Of the cells that hold the places; see findNodes
    GridMark marks[N];

    GridStencils() = default;

    //- A single place, with its nodes
    MRI_KERNEL GridStencils(const GridView& grid, const Vec3& at)
    {
        const Lanes place[] = {
            static_cast<float>(at.x), static_cast<float>(at.y),
            static_cast<float>(at.z)};
        put(grid, 0, place);
        findNodes(grid, 0);
    }

    //- Set the places from one on
    MRI_KERNEL void
    put(const GridView& grid, Index first, const Lanes (&place)[3])
    {
        constexpr float edge = GridView::blockCells;
        Lanes blocks[3];
        Lanes margin = 0;
        Lanes lowest = 0;
        Lanes nearest = 0;
        for (int axis = 2; axis >= 0; --axis)
        {
            const auto nBlocks = static_cast<float>(grid.nBlocks[axis]);
            const Lanes at = place[axis].max(-1).min(edge * nBlocks);
            const Lanes cell = at.floor();
            const Lanes beyond = at - cell;
            beyond.store(beyond_[axis] + first);
            blocks[axis] = (cell * (1 / edge)).floor();
            margin =
                margin.min(blocks[axis]).min(Lanes(nBlocks - 1) - blocks[axis]);
            const Lanes inBlock = cell.plus(-edge, blocks[axis]);
            lowest = inBlock.plus(row, lowest);
            nearest = (inBlock + (beyond + beyond).floor()).plus(row, nearest);
        }
        margin.ifBelow(0, -1, blocks[2]).store(planeOfBlocks_ + first);
        blocks[0]
            .plus(static_cast<float>(grid.nBlocks[0]), blocks[1])
            .store(block_ + first);
        lowest.store(lowest_ + first);
        nearest.store(nearest_ + first);
    }

    MRI_KERNEL void findNodes(const GridView& grid, Index n)
    {
        const Index block =
            planeOfBlocks_[n] < 0
                ? -1
                : grid.blocks
                      [block_[n]
                       + grid.nBlocks[0] * grid.nBlocks[1] * planeOfBlocks_[n]];
        const Index first = block < 0 ? 0 : block * GridView::nodesInBlock;
        node_[n] = first + lowest_[n];
        marks[n] = block < 0 ? GridMark{} : grid.marks[first + nearest_[n]];
    }

    MRI_KERNEL void prefetch(const GridView& grid, Index n) const
    {
        for (Index k = 0; k < 3; ++k)
        {
            L::prefetch(nodeAt(grid, n, 1, 0, k), sizeof(float));
            L::prefetch(nodeAt(grid, n, 1, 1, k), sizeof(float));
        }
    }

    //- In cells per move of a rule. The place must not be away.
    MRI_KERNEL void velocity(
        const PathRule& rule, Index n, float (&to)[GridView::nodeWidth]) const
    {
        // The fluxes and the density both fade beyond a wall with slip
        constexpr float thinnest = 0.02;
        const Quad values = interpolated(rule.grid, n);
        values.store(to);
        const float density = to[3] < thinnest ? thinnest : to[3];
        (values
         * (rule.grid.hasDensity ? rule.singleDt / density : rule.singleDt))
            .store(to);
    }
};

template<class L>
MRI_KERNEL void apply(const BlendGrid& step, Index i)
{
    using Quad = typename L::SingleComponents;
    const std::ptrdiff_t cell = step.cell[i];
    float* const node =
        step.nodes + std::ptrdiff_t{step.node[i]} * GridView::nodeWidth;
    Quad sum = step.adds ? Quad::load(node) : 0;
    for (int n = 0; n < maxFlowFields; ++n)
    {
        if (step.fields[n])
        {
            sum = sum.plus(
                step.weights[n], Quad::load(step.fields[n] + 3 * cell));
        }
    }
    sum.store(node);
    node[3] = step.density[cell];
}
