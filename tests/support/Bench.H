// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_Bench_H
#define blochFoam_Bench_H

#include "BoxMesh.H"
#include "Simulation.H"
#include "flows.H"
#include "spinPaths.H"

namespace support
{

inline mri::Sequence toSequence(const oracle::Scan& scan)
{
    mri::Sequence sequence;
    for (const oracle::Piece& piece : scan)
    {
        mri::Block block;
        block.duration = piece.duration;
        for (const double time : {0.0, piece.duration})
        {
            block.addVertex(
                time,
                {piece.gradient[0], piece.gradient[1], piece.gradient[2]});
        }
        if (piece.flipAngle != 0)
        {
            mri::Pulse& pulse = block.pulse.emplace();
            pulse.shape =
                piece.timeBandwidth > 0
                    ? mri::PulseShape::sinc(
                        piece.duration, piece.timeBandwidth, mri::Window::hann)
                    : mri::PulseShape::block(piece.duration);
            pulse.amplitude =
                pulse.shape->amplitudeFor(piece.flipAngle * mri::degree);
            pulse.centre = piece.duration / 2;
            pulse.phase = piece.phase * mri::degree;
        }
        if (piece.samples > 0)
        {
            mri::Readout& readout = block.readout.emplace();
            readout.nSamples = piece.samples;
            readout.dwell = piece.duration / piece.samples;
            readout.phase = piece.phase * mri::degree;
        }
        sequence.append(block);
    }
    return sequence;
}

//- Everything that a run of the core needs, and its results
struct Bench : mri::SampleSink
{
    BoxMesh mesh;
    mri::Sequence sequence;
    mri::Spins spins;
    mri::Numerics numerics;
    mri::Communicator ranks;
    std::unique_ptr<mri::Flow> flow = std::make_unique<mri::Flow>();
    std::unique_ptr<mri::Backend> backend = mri::makeCpuBackend();

    oracle::Signal signal;
    std::vector<oracle::Triple> M;

    Bench(BoxMesh box, const oracle::Scan& scan, const oracle::Tissue& tissue)
        : mesh(std::move(box)), sequence(toSequence(scan))
    {
        spins.T1.uniform = tissue.T1;
        spins.T2.uniform = tissue.T2;
        spins.offResonance.uniform = tissue.offResonance;
    }

    void take(const mri::Sample& sample) override
    {
        signal.insert(
            signal.end(), sample.values, sample.values + sample.nCoils);
    }

    //- The flux is that of the velocity at the face centres
    void setFlow(const std::function<mri::Vec3(const mri::Vec3&)>& velocity)
    {
        flow = std::make_unique<mri::SteadyFlow>(
            [this, velocity]
            {
                mri::FlowField field;
                for (mri::Index face = 0; face < mesh.nFaces(); ++face)
                {
                    field.flux.push_back(
                        dot(velocity(mesh.face(face).centre),
                            mesh.face(face).area));
                }
                for (mri::Index cell = 0; cell < mesh.nCells(); ++cell)
                {
                    field.velocity.push_back(velocity(mesh.centre(cell)));
                }
                return field;
            });
    }

    void setPlugFlow(double speed)
    {
        setFlow([speed](const mri::Vec3&) { return mri::Vec3{0, 0, speed}; });
    }

    std::unique_ptr<mri::Simulation> start()
    {
        return std::make_unique<mri::Simulation>(
            mri::Experiment{mesh, spins, sequence, *flow, numerics}, *backend,
            ranks);
    }

    void finish(mri::Simulation& simulation, double until = mri::unlimited)
    {
        simulation.advanceTo(until, *this);
        M.clear();
        for (const mri::Vec3& value : simulation.magnetization())
        {
            M.push_back({value.x, value.y, value.z});
        }
    }

    Bench& run()
    {
        signal.clear();
        finish(*start());
        return *this;
    }
};

inline BoxMesh column(double length, int nCells)
{
    return {{1e-3, 1e-3, length}, 1, 1, nCells};
}

} // namespace support

#endif
