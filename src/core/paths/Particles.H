// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Particles_H
#define mri_Particles_H

#include "Census.H"
#include "GridFlow.H"
#include "Walkers.H"

namespace mri
{

//- Where some particles are, in the back end's memory; see ParticlesView
class ParticleArrays
{
    //- What a particle takes along when they are sorted
    struct Own
    {
        //- The places, and if the mesh moves the displacements
        Buffer<double> vectors;
        Buffer<GridMark> marks;
        Buffer<Index> numbers;
    };

    Backend& backend_;
    Index size_;
    Own own_;
    Own spare_;
    Buffer<double> phases_;
    Buffer<Index> order_;

    ParticlesView viewOf(const Own& own) const;

public:
    Segment path;

    //- The first are in the fluid, at these places of the grid, and the rest
    //  are away
    ParticleArrays(
        const Domain& domain, const std::vector<Vec3>& places, Index size);

    ParticlesView view() const { return viewOf(own_); }

    //- Bring those of each block of the grid together, so that they find its
    //  nodes in the cache. The step must name the fields that go with them.
    void sort(const GridView& grid, ReorderParticles step);

    void transfer(Record& record, Index nBoxes);
};

//- These particles fill the fluid evenly and flow with it. Those that leave
//  wait, and enter again in proportion to the inflow. On a moving mesh they
//  move through the mesh at rest, and are as dense there as each box has
//  swollen.
//
//  Each rank has its share of the particles, wherever they are, and holds the
//  whole grid. Random choices depend only on a particle's number, so the number
//  of ranks hardly changes the signal. Every call that is not const is
//  collective.
class Particles
{
    //- All ranks' particles at the start
    struct Start
    {
        //- In a cell of the grid that is full
        double inCell = 0;

        //- This rank's, and how many it has with those that are away
        std::vector<Vec3> places;
        Index count = 0;
    };

    const Domain& domain_;

public:
    GridFlow flow;

private:
    const Census census_;
    const double inCell_;
    const Index count_;
    ParticleArrays arrays_;
    Buffer<GradientMoments> moments_;

    //- See ScatterParticles
    VectorBuffer back_;

    //- Picks the luck of each move
    double nMoves_ = 0;

    static Start fill(
        const PathLayout& layout, const GridCells& cells, const PathGrid& grid,
        double nParticles);

    Particles(
        const PathLayout& layout, const PathResolution& resolution,
        const GridCells& cells, std::optional<Start> start = {});

    ParticlesView view() const { return arrays_.view(); }

    PathRule ruleFor(double dt) const;
    void putMoments(const Clock& from, const Clock& to, MoveParticles& move);

public:
    const PathResolution resolution;

    //- What each stands for [m^3]
    const double volume;

    //- Of all ranks, with those that are away
    const double nInAll;

    Particles(const PathLayout& layout, const PathResolution& ofPaths);

    //- This rank's, with those that are away
    Index count() const { return count_; }

    //- The latest move; see ParticlesView
    const Segment& path() const { return arrays_.path; }

    const double* phases() const { return view().phase; }

    //- The time of their places [s]
    double time() const { return flow.startOfMean(); }

    //- Follow the flow from then to a later time, which it must know, and find
    //  the phases that the gradients give from `phasesFrom` on. `admit` must
    //  say what particles enter with.
    void move(const Clock& phasesFrom, const Clock& to, AdmitParticles admit);

    //- Whether they have a velocity to coast with, and see CoastParticles
    bool mayCoast() const { return nMoves_ > 0 && !domain_.meshMoves(); }

    void coast(double dt) const
    {
        domain_.backend.run(
            CoastParticles{flow.grid.view(), view(), dt}, count_);
    }

    //- Whether the flow has mixed their rows for long enough
    bool needSorting() const;

    //- See ParticleArrays::sort. A move must follow.
    void sort(const ReorderParticles& step)
    {
        arrays_.sort(flow.grid.view(), step);
    }

    //- Let eddies mix them for a time, and return ScatterParticles::back. No
    //  box has more than this viscosity [m^2/s].
    VectorsView scatter(const Turbulence& eddies, double viscosity, double dt);

    //- Of this rank's; see LocateParticles
    void locate(const VectorsView& places, const VectorsView& positions) const;

    //- Collective
    Census::Result census() const;

    //- Move some places of the mesh at rest [m] forwards or back through the
    //  flow that the grid holds; see CarryPlaces
    void carry(
        const VectorsView& from, Index count, double dt, const VectorsView& to,
        GridMark* marks = nullptr) const;

    void transfer(Record& record);
};

} // namespace mri

#endif
