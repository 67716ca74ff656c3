// SPDX-License-Identifier: GPL-3.0-or-later

// The echo on points: paths through the cells.

//- How far a place lies beyond a cell's faces [m]; negative within the cell
struct Excess
{
    double distance = -unlimited;

    //- The face that it lies furthest beyond
    Index face = 0;

    MRI_KERNEL Excess(const CellsView& cells, Index cell, const Vec3& place)
    {
        for (Index n = cells.faceStart[cell]; n < cells.faceStart[cell + 1];
             ++n)
        {
            const double beyond =
                dot(cells.faces[n].normal, place) - cells.faces[n].distance;
            face = beyond > distance ? n : face;
            distance = beyond > distance ? beyond : distance;
        }
    }
};

//- A straight move from a place in a cell, from face to face
struct Walk
{
    Vec3 place;
    Index cell;

    //- The sum of the jumps across cyclics [m]
    Vec3 shift;

    //- The share of the move that lay in the mesh, and the open face that ended
    //  it
    double share = 1;
    Index exit = -1;

    //- The first wall that it met, along which it went on, or -1
    Index wall = -1;

    MRI_KERNEL
    Walk(const CellsView& cells, const Vec3& from, Index inCell, Vec3 move)
        : place(from), cell(inCell)
    {
        // Warped faces can pass a spin round an edge without moving it
        constexpr int mostCrossings = 200;
        double left = 1;
        Index behind = cell;
        for (int crossing = 0; crossing < mostCrossings; ++crossing)
        {
            double along = 1;
            const Index met = firstFace(cells, move, behind, along);
            if (met < 0)
            {
                break;
            }
            const PathFace& face = cells.faces[met];
            place = place + along * move;
            move = (1 - along) * move;
            left *= 1 - along;
            if (face.across == PathFace::open)
            {
                share = 1 - left;
                exit = met;
                return;
            }
            if (face.across == PathFace::wall)
            {
                wall = wall < 0 ? met : wall;
                behind = cell;
                move =
                    move - ((1 + 1e-6) * dot(move, face.normal)) * face.normal;
                continue;
            }
            behind = face.detail < 0 ? cell : face.across;
            cell = face.across;
            if (face.detail >= 0)
            {
                place = place + cells.details[face.detail];
                shift = shift + cells.details[face.detail];
            }
        }
        place = place + move;
        if (cell != inCell)
        {
            findBestCell(cells);
        }
    }

private:
    //- The first face that a move meets, or -1. `along` becomes its share. It
    //  does not return to the cell that it has come from: two cells that share
    //  a bent pair of faces would pass it to and fro, and never to a wall.
    MRI_KERNEL Index firstFace(
        const CellsView& cells, const Vec3& move, Index behind,
        double& along) const
    {
        Index met = -1;
        for (Index n = cells.faceStart[cell]; n < cells.faceStart[cell + 1];
             ++n)
        {
            const PathFace& face = cells.faces[n];
            const double approach = dot(face.normal, move);
            const double gap =
                Scalar::max(face.distance - dot(face.normal, place), 0);
            if (gap < along * approach
                && (face.across != behind || face.detail >= 0))
            {
                along = gap / approach;
                met = n;
            }
        }
        return met;
    }

    //- Faces in one plane, as at a refined cell, may have led to the wrong one
    MRI_KERNEL void findBestCell(const CellsView& cells)
    {
        Excess excess(cells, cell, place);
        for (int hop = 0; hop < 4 && excess.distance > 0; ++hop)
        {
            const PathFace& face = cells.faces[excess.face];
            if (face.across < 0 || face.detail >= 0)
            {
                return;
            }
            const Excess there(cells, face.across, place);
            if (there.distance >= excess.distance)
            {
                return;
            }
            cell = face.across;
            excess = there;
        }
    }
};

MRI_KERNEL void storeVector(const Vec3& value, const VectorsView& to, Index i)
{
    to.data[i] = value.x;
    to.data[to.stride + i] = value.y;
    to.data[2 * to.stride + i] = value.z;
}

//- How fast a spin's position and its place change [m/s]
template<class L>
struct Velocities
{
    Vec3 inSpace;
    Vec3 inMesh;

    MRI_KERNEL Velocities(const Trace& step, Index cell, const Vec3& place)
    {
        const FitBasis basis(step.cells.frames[cell], place);
        inSpace = fittedVector<L>(step.flow.velocity, cell, basis);
        inMesh = step.flow.meshMoves
                     ? fittedVector<L>(step.flow.drift, cell, basis)
                     : inSpace;
    }
};

template<class L>
MRI_KERNEL void traceOne(const Trace& step, Index i)
{
    Vec3 position = step.from.position[i];
    Vec3 place = step.from.place[i];
    Index cell = step.from.cell[i];
    double inflow = step.from.inflow[i];

    Vec3 middle = position;
    Vec3 u;
    double share = 0;
    step.segment.cell[i] = cell < 0 ? ~cell : cell;
    if (cell >= 0 && step.dt == 0)
    {
        u = Velocities<L>(step, cell, place).inSpace;
        share = 1;
        inflow = 0;
    }
    else if (cell >= 0)
    {
        const auto [first, firstDrift] = Velocities<L>(step, cell, place);
        const Walk half(step.cells, place, cell, (step.dt / 2) * firstDrift);
        const Velocities<L> halfWay(step, half.cell, half.place);
        u = halfWay.inSpace;
        const Walk whole(step.cells, place, cell, step.dt * halfWay.inMesh);

        // The mean position on a parabola, which is what a gradient sees
        middle = position + half.shift + (step.dt / 6) * (first + 2 * u);
        step.segment.cell[i] = half.cell;
        share = whole.share;

        position = position + whole.shift + step.dt * u;
        place = whole.place;
        cell = whole.exit < 0 ? whole.cell : ~whole.cell;
        inflow =
            whole.exit < 0
                ? 0
                : step.cells.details[step.cells.faces[whole.exit].detail].z;
    }

    // A spin that leaves fades over the segment. Since spins leave at all times
    // alike, that is right on average.
    const bool leaves = step.from.cell[i] >= 0 && cell < 0;
    step.segment.volume[i] =
        step.volume ? step.volume[i] * (leaves ? 0.5 : share) : share;
    step.segment.exitRate[i] = step.volume && leaves ? 2 / step.dt : 0;
    storeVector(middle, step.segment.position, i);
    storeVector(u, step.segment.velocity, i);

    storeVector(position, step.to.position, i);
    storeVector(place, step.to.place, i);
    step.to.cell[i] = cell;
    step.to.inflow[i] = inflow;
}

//- Ask for what the paths in a cell will read
template<class L>
MRI_KERNEL void prefetchCell(const Trace& step, Index cell)
{
    const CellsView& cells = step.cells;
    L::prefetch(cells.frames + cell, sizeof(CellFrame));
    L::prefetch(
        cells.faces + cells.faceStart[cell],
        sizeof(PathFace) * (cells.faceStart[cell + 1] - cells.faceStart[cell]));
    for (int n = 0; n < maxFlowFields; ++n)
    {
        if (step.flow.velocity.weights[n] != 0)
        {
            L::prefetch(
                vectorFitOf(step.flow.velocity.arrays[n], cell),
                sizeof(StateNumber) * nFitModes * vectorWidth);
        }
    }
}

template<class L, int N>
MRI_KERNEL void applyToBatch(const Trace& step, Index first, Index count)
{
    constexpr Index ahead = 2;
    const Index* const cells = step.from.cell;
    for (Index i = first; i < first + count; ++i)
    {
        if (N > ahead && i + ahead < first + count && cells[i + ahead] >= 0
            && cells[i + ahead] != cells[i + ahead - 1])
        {
            prefetchCell<L>(step, cells[i + ahead]);
        }
        traceOne<L>(step, i);
    }
}

template<class L>
MRI_KERNEL void apply(const FindCells& step, Index i)
{
    const Index box = step.walkers.cell[i];
    Index cell = box < 0 ? box : step.anchors[box];
    if (box >= 0 && cell < 0)
    {
        const Vec3 centre = step.cells.frames[~cell].centre;
        const Walk walk(
            step.cells, centre, ~cell, step.walkers.place[i] - centre);
        cell = isZero(walk.shift) ? walk.cell : ~cell;
    }
    step.cell[i] = cell;
}

template<class L>
MRI_KERNEL void apply(const PlaceSeeds& step, Index i)
{
    const Index cell = step.seeds.cell[i];
    if (cell >= 0)
    {
        const Vec3 place = step.seeds.place[i];
        const FitBasis basis(step.frames[cell], place);
        storeVector(
            place + fittedVector<L>({{step.displacement}, {1}}, cell, basis),
            step.seeds.position, i);
        step.volume[i] =
            step.restVolume[i]
            * fitted<L>(
                vectorFitOf(step.displacement, cell) + 3, vectorWidth, basis);
    }
}
