// SPDX-License-Identifier: GPL-3.0-or-later

#include "report.H"
#include "reportRow.H"

#include <iomanip>

namespace mri
{
namespace
{

//- Three digits, in a unit given by its size
std::string figure(double value, double unit = 1)
{
    const double scaled = value / unit;
    return std::abs(scaled) >= 100 ? text(std::llround(scaled))
                                   : text(std::setprecision(3), scaled);
}

std::string percent(double share)
{
    return figure(share, 0.01) + " %";
}

std::string wallTime(double seconds)
{
    return seconds < 120    ? text(std::lround(seconds), " s")
           : seconds < 7200 ? text(std::lround(seconds / 60), " min")
                            : figure(seconds, 3600) + " h";
}

//- Upwinding's blur between excitation and echo [m]
double smear(const Simulation& simulation, const SequenceSummary& summary)
{
    const double time = summary.TE > 0   ? summary.TE
                        : summary.TR > 0 ? summary.TR
                                         : simulation.sequence().duration();
    return simulation.survey().peak.smear(time);
}

double cellsAcross(const MeshMeasures& mesh, const Vec3& length)
{
    return dot(length, length) / mesh.phaseAcrossCell(length);
}

//- Lines of a report, and the advice that follows them
struct Findings
{
    std::string rows;
    std::string advice;

    template<class... Parts>
    void warn(const Parts&... parts)
    {
        advice += text("    Warning: ", parts..., '\n');
    }
};

void judgeMesh(
    Findings& findings, const Simulation& simulation, const MeshMeasures& mesh,
    const SequenceSummary& summary)
{
    const double thickness = mag(summary.thinnestSlice);
    if (thickness > 0)
    {
        const double cells = cellsAcross(mesh, summary.thinnestSlice);
        findings.rows += reportRow(
            "cells across slice",
            text(figure(cells), " (", figure(thickness, 1e-3), " mm)"));
        if (cells < 3.9)
        {
            findings.warn(
                "the mesh cannot carry the slice profile. Use cells below ",
                figure(thickness / 4, 1e-3),
                " mm across the slice, or a thicker slice.");
        }
        if (simulation.numerics().scheme == Scheme::upwind
            && smear(simulation, summary) > 0.25 * thickness)
        {
            findings.warn("upwind transport smears the slice by much of its "
                          "thickness. Use scheme linearUpwind.");
        }
    }

    const std::pair<const char*, Vec3> axes[] = {
        {"read", {1, 0, 0}}, {"phase", {0, 1, 0}}, {"slice", {0, 0, 1}}};
    std::string counts;
    for (const auto& [name, axis] : axes)
    {
        // The voxel that the samples resolve; next to none is no encoding
        const double kMax = dot(summary.kMax, axis);
        if (kMax * dot(simulation.measures().reach, axis) < 0.05)
        {
            continue;
        }
        const double voxel = 0.5 / kMax;
        const double cells = cellsAcross(mesh, voxel * axis);
        counts += text(counts.empty() ? "" : ", ", figure(cells), ' ', name);
        if (cells < 0.99)
        {
            findings.warn(
                "cells are larger than the voxel on the ", name,
                " axis, so outer k-space is ",
                simulation.numerics().frame == Frame::moving ? "lost"
                                                             : "aliased",
                ". Use cells below ", figure(voxel, 1e-3),
                " mm, or larger voxels.");
        }
    }
    if (!counts.empty())
    {
        findings.rows += reportRow("cells across voxel", counts);
    }
}

//- The laboratory frame has no carriers: the mesh must resolve each winding
void judgeWinding(Findings& findings, const Simulation& simulation)
{
    const Sequence& sequence = simulation.sequence();
    double phase = 0;
    Vec3 k;
    for (Index i = 0; i < sequence.size(); ++i)
    {
        k = sequence[i].k(k, sequence[i].duration);
        phase =
            std::max(phase, simulation.measures().phaseAcrossCell(twoPi * k));
    }
    findings.rows += reportRow(
        "phase across a cell",
        text("up to ", figure(phase), " rad after one excitation"));
    if (phase > (simulation.survey().peak.worstRate > 0 ? 0.5 : pi))
    {
        findings.warn(
            "the gradients wind the phase faster than the mesh resolves. Use "
            "frame moving, unless each cell is meant to be one point spin.");
    }
}

} // namespace

std::string describePlan(
    const Simulation& simulation, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid)
{
    const Sequence& sequence = simulation.sequence();
    const Numerics& numerics = simulation.numerics();
    const FlowMeasures& flow = simulation.survey().peak;
    const int nRanks = simulation.ranks().size();
    const double bytes = simulation.ranks().sumOf(
        static_cast<double>(simulation.backend().bytesInUse));

    Findings plan;
    plan.rows += reportRow(
        "cells", text(
                     figure(simulation.measures().nCells),
                     nRanks > 1 ? text(" on ", nRanks, " ranks") : ""));
    plan.rows += reportRow(
        "sequence", text(
                        sequence.duration(), " s, ", sequence.nPulses(),
                        " pulses, ", figure(summary.nSamples), " samples"));
    plan.rows += reportRow(
        "steps", text(
                     simulation.flow().live()       ? "at the present flow, "
                     : numerics.coupled()           ? "perhaps far more than "
                     : simulation.flow().constant() ? ""
                                                    : "at most ",
                     figure(simulation.plannedSteps())));
    plan.rows += reportRow(
        "method",
        text(
            nameOf(numerics.scheme),
            numerics.scheme == Scheme::dG ? text(" of degree ", numerics.degree)
                                          : "",
            ", ",
            numerics.timeScheme == TimeScheme::Strang
                ? ""
                : text(nameOf(numerics.timeScheme), ", "),
            numerics.frame == Frame::moving ? text(
                "moving frame, at most ", simulation.maxStates(),
                " coherence states")
                                            : "laboratory frame"));
    plan.rows += reportRow("back end", simulation.backend().description());
    plan.rows += reportRow(
        "memory", figure(bytes, 1e6) + " MB beside the mesh, at most");
    if (flow.worstRate > 0)
    {
        plan.rows += reportRow(
            "Courant rate",
            text(
                figure(flow.worstRate), " 1/s in the worst cell, ",
                figure(flow.meanRate), " 1/s in a typical one"));
        plan.rows += reportRow(
            "flux imbalance",
            percent(flow.imbalance)
                + " of the flux through a cell (0 is divergence-free)");
    }
    plan.rows += reportRow(
        "numerical diffusion",
        text(
            numerics.scheme == Scheme::upwind ? "smears M by "
                                              : "far less than upwind's ",
            figure(smear(simulation, summary), 1e-3), " mm by the echo"));
    if (flow.imbalance > 0.05)
    {
        plan.warn("the flux is far from divergence-free. Check that the flow "
                  "has converged, and store phi if you can.");
    }
    judgeMesh(plan, simulation, fluid.value_or(simulation.measures()), summary);
    return "Plan\n" + plan.rows + plan.advice;
}

std::string describeAccuracy(
    const Simulation& simulation, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid)
{
    Findings accuracy;
    if (simulation.numerics().frame == Frame::moving)
    {
        const StateRecord& record = simulation.stateRecord();
        const auto share = [&](double power) {
            return record.totalPower > 0 ? std::sqrt(power / record.totalPower)
                                         : 0;
        };
        accuracy.rows += reportRow(
            "coherence states",
            text(record.mostStates, " used of ", simulation.maxStates()));
        accuracy.rows += reportRow(
            "folded", percent(share(record.foldedPower))
                          + " of the coherent magnetization at a pulse (rms)");
        accuracy.rows +=
            reportRow("dropped", percent(share(record.droppedPower)));
        if (simulation.overshoot() > 1e-9)
        {
            accuracy.rows += reportRow(
                "M cut back to M0", "by up to " + figure(simulation.overshoot())
                                        + " as it was written");
        }
        if (share(record.foldedPower) > simulation.numerics().foldWarning)
        {
            accuracy.warn(
                "much was folded into other carriers. Raise numerics/maxStates "
                "until the signal stops changing.");
        }
        if (share(record.droppedPower) > 0.01)
        {
            accuracy.warn("much was dropped. Lower numerics/stateTolerance.");
        }
    }
    else
    {
        judgeWinding(accuracy, simulation);
    }
    judgeMesh(
        accuracy, simulation, fluid.value_or(simulation.measures()), summary);
    return "Accuracy\n" + accuracy.rows + accuracy.advice;
}

std::string ProgressMeter::line(const Simulation& simulation)
{
    const double now = elapsed();
    nextReport_ = now + std::clamp(now / 10, 2.0, 60.0);
    const double done =
        std::max((simulation.time() - from_) / (to_ - from_), 1e-9);
    return text(
        "Time = ", simulation.time(), " s  ", std::lround(100 * done),
        " %  step ", figure(simulation.progress().nSteps), "  states ",
        simulation.nStates(), "  ", wallTime(now), " so far, ",
        wallTime(now * std::max(1 - done, 0.0) / done), " left");
}

} // namespace mri
