// SPDX-License-Identifier: GPL-3.0-or-later

#include "scanReport.H"

#include "runTime.H"

namespace mri
{
namespace
{

std::string describeRunTime(const Scan& scan, std::optional<double> measured)
{
    return text(
        scan.history().findsItsSteps() ? "more than " : "roughly ",
        wallTime(std::max(measured ? *measured : estimateCoreTime(scan), 1.0)),
        measured ? " on this machine, by a trial" : " on one core",
        scan.mayReuse() ? ", if the history settles in the usual time" : "");
}

//- Upwinding's blur between excitation and echo [m]
double smear(const Scan& scan, const SequenceSummary& summary)
{
    const double time = summary.TE > 0   ? summary.TE
                        : summary.TR > 0 ? summary.TR
                                         : scan.domain().sequence.duration();
    return scan.domain().survey.peak.smear(time);
}

double cellsAcross(const MeshMeasures& mesh, const Vec3& length)
{
    return dot(length, length) / mesh.phaseAcrossCell(length);
}

void judgeMesh(
    Findings& findings, const Scan& scan, const MeshMeasures& mesh,
    const SequenceSummary& summary)
{
    const double thickness = mag(summary.thinnestSlice);
    if (thickness > 0)
    {
        const double cells = cellsAcross(mesh, summary.thinnestSlice);
        findings.add(
            "cells across slice",
            text(figure(cells), " (", figure(thickness, 1e-3), " mm)"));
        if (cells < 3.9 && scan.history().isOnMesh())
        {
            findings.warn(
                "the mesh cannot carry the slice profile. Use cells below ",
                figure(thickness / 4, 1e-3),
                " mm across the slice, or a thicker slice.");
        }
        if (!scan.echo().estimatesError() && scan.domain().numerics.smears()
            && smear(scan, summary) > 0.25 * thickness)
        {
            findings.warn("upwind transport smears the slice by much of its "
                          "thickness. Use scheme linearUpwind.");
        }
    }

    const std::pair<const char*, Vec3> axes[] = {
        {"read", {1, 0, 0}}, {"phase", {0, 1, 0}}, {"slice", {0, 0, 1}}};
    std::string counts;
    std::string remark;
    for (const auto& [name, axis] : axes)
    {
        // The voxel that the samples resolve; next to none is no encoding
        const double kMax = dot(summary.kMax, axis);
        if (kMax * dot(scan.domain().measures.reach, axis) < 0.05)
        {
            continue;
        }
        const double voxel = 0.5 / kMax;
        const double cells = cellsAcross(mesh, voxel * axis);
        counts += text(counts.empty() ? "" : ", ", figure(cells), ' ', name);
        if (cells < 0.99 && scan.echo().estimatesError())
        {
            remark = remark.empty()
                         ? text(
                             " (larger than the voxel on the ", name,
                             " axis, which points allow)")
                         : " (larger than the voxel, which points allow)";
        }
        else if (cells < 0.99)
        {
            findings.warn(
                "cells are larger than the voxel on the ", name,
                " axis, so outer k-space is ",
                scan.history().state().frame.fateOfOuterKSpace(),
                ". Use cells below ", figure(voxel, 1e-3),
                " mm, or larger voxels.");
        }
    }
    if (!counts.empty())
    {
        findings.add("cells across voxel", counts + remark);
    }
}

//- The sources after the first. Those that share a name are parts of one thing,
//  for which the first stands.
std::vector<const SignalSource*> furtherSources(const Scan& scan)
{
    std::vector<const SignalSource*> further;
    for (std::size_t n = 1; n < scan.sources().size(); ++n)
    {
        if (scan.sources()[n]->name != scan.sources()[n - 1]->name)
        {
            further.push_back(scan.sources()[n].get());
        }
    }
    return further;
}

//- The rows and warnings on what acts beside relaxation and off-resonance
void describeEffects(Findings& plan, const Scan& scan)
{
    const Domain& domain = scan.domain();
    const DephasingScales& scales = scan.history().state().dephasing.scales;
    const FlowMeasures& flow = domain.survey.peak;
    std::vector<std::string> names;
    for (const auto& [acts, name] :
         {std::pair{scales.diffusivity > 0, "diffusion"},
          {scales.R2prime > 0, "T2'"},
          {flow.turbulent, "turbulence"},
          {domain.stray.sources.concomitant, "concomitant fields"},
          {!domain.stray.sources.eddyCurrents.empty(), "eddy currents"},
          {bool(domain.agent.inflow), "contrast agent"},
          {domain.upstream.changes(), "pulses upstream"}})
    {
        if (acts)
        {
            names.emplace_back(name);
        }
    }
    if (!names.empty())
    {
        plan.add("effects", joined(names));
    }
    if (flow.turbulent)
    {
        plan.add(
            "turbulence",
            text(
                "velocity varies by up to ", figure(std::sqrt(flow.variance)),
                " m/s; eddies last ", figure(flow.lifetimes.low, 1e-3), " to ",
                figure(flow.lifetimes.high, 1e-3), " ms"));
    }
    if (flow.turbulent && domain.numerics.hasModes())
    {
        plan.warn("with scheme dG, turbulence dephases the spins but does not "
                  "mix them.");
    }
    if (domain.agent.inflow && !domain.flowing())
    {
        plan.warn("nothing flows, so no contrast agent enters.");
    }
    if (domain.upstream.missesInversion() && domain.flowing())
    {
        plan.warn("the sequence inverts all spins, but blood enters the mesh "
                  "relaxed. Set scanner/pulsesReachUpstream to yes.");
    }
    if (flow.moves)
    {
        plan.add(
            "mesh", domain.flow.live()
                        ? "moves"
                        : "moves by up to "
                              + figure(mag(flow.displacement), 1e-3) + " mm");
    }
    for (const SignalSource* source : furtherSources(scan))
    {
        plan.add(source->name.c_str(), source->description());
    }
}

//- The rows on the heartbeat and the breathing
void describePatient(Findings& findings, const Scan& scan)
{
    const Sequence& sequence = scan.domain().sequence;
    if (const Heartbeat heart = scan.domain().flow.heartbeat();
        heart.isUneven())
    {
        findings.add(
            "beats", text(
                         "from ", figure(heart.lengths().low), " to ",
                         figure(heart.lengths().high), " s, and ",
                         figure(heart.period()), " s on average"));
    }
    if (scan.nSlabs() > 0)
    {
        findings.add(
            "slabs",
            text(
                scan.nSlabs(), ", each with a history of its own; M and the "
                               "stated error are those of the first"));
    }
    if (scan.breathing())
    {
        findings.add("breathing", scan.breathing()->description());
    }
    if (sequence.navigatorEfficiency)
    {
        findings.add(
            "navigator",
            text(
                "has an efficiency of ", percent(*sequence.navigatorEfficiency),
                "; the scan takes ", figure(sequence.duration()), " s"));
    }
}

//- The rows and warnings on transport through the cells
void describeTransport(
    Findings& plan, const Scan& scan, const SequenceSummary& summary)
{
    const Numerics& numerics = scan.domain().numerics;
    const FlowMeasures& flow = scan.domain().survey.peak;
    if (flow.worstRate > 0)
    {
        plan.add(
            "Courant rate",
            text(
                figure(flow.worstRate), " 1/s in the worst cell, ",
                figure(flow.meanRate), " 1/s in a typical one"));
        plan.add(
            "flux imbalance",
            percent(flow.imbalance)
                + " of the flux through a cell (0 is divergence-free)");
    }
    plan.add(
        "numerical diffusion",
        text(
            numerics.smears() ? "smears M by " : "far less than upwind's ",
            figure(smear(scan, summary), 1e-3), " mm by the echo"));
    if (flow.hasSlivers())
    {
        plan.warn(
            "the thinnest cell has ", figure(flow.worstRate / flow.bulkRate),
            " times the mean Courant rate, so a few slivers set the number of "
            "steps. Find them with checkMesh and mend the mesh",
            numerics.followsPaths()
                ? "."
                : ", or use scheme paths, which has no Courant limit.");
    }
    if (flow.imbalance > 0.05)
    {
        plan.warn("the flux is far from divergence-free. Check that the flow "
                  "has converged, and store phi if you can.");
    }
}

} // namespace

std::string describePlan(
    const Scan& scan, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid,
    const std::optional<MemoryBound>& memory,
    const std::function<double()>& timeRun)
{
    const Sequence& sequence = scan.domain().sequence;
    const int nRanks = scan.domain().ranks.size();
    const double bytes = scan.domain().ranks.sumOf(
        static_cast<double>(scan.domain().backend.bytesInUse));

    Findings plan;
    plan.add(
        "cells", text(
                     figure(scan.domain().measures.nCells),
                     nRanks > 1 ? text(" on ", nRanks, " ranks") : ""));
    plan.add(
        "sequence", text(
                        sequence.duration(), " s, ", sequence.nPulses(),
                        " pulses, ", figure(summary.nSamples), " samples"));
    plan.add(
        "steps",
        text(
            scan.domain().flow.live()        ? "at the present flow, "
            : scan.history().findsItsSteps() ? "perhaps far more than "
            : scan.domain().flow.constant() && !scan.mayReuse() ? ""
                                                                : "at most ",
            figure(scan.plannedSteps())));
    plan.add("method", scan.method());
    scan.history().describe(plan);
    plan.add("echo", scan.echo().description());
    plan.add("history", scan.historyPlan());
    describePatient(plan, scan);
    describeEffects(plan, scan);
    plan.add("back end", scan.domain().backend.description());
    const std::string firstRows = std::exchange(plan.rows, "");
    const auto atMost = [](double amount)
    { return std::llround(std::ceil(amount / 1e6)); };
    if (memory)
    {
        plan.add(
            "memory",
            text(
                atMost(memory->besideMesh), " MB beside the mesh, at most; ",
                atMost(memory->inAll), " MB in all"));
    }
    plan.add(
        memory ? "on the back end" : "memory",
        figure(bytes, 1e6) + (memory ? " MB" : " MB on the back end"));
    if (scan.history().isOnMesh())
    {
        describeTransport(plan, scan, summary);
    }
    judgeMesh(plan, scan, fluid.value_or(scan.domain().measures), summary);

    // A trial changes the scan, so it comes after all else has been described
    const std::optional<double> measured =
        timeRun ? std::optional(timeRun()) : std::nullopt;
    return "Plan\n" + firstRows
           + reportRow("run time", describeRunTime(scan, measured)) + plan.rows
           + plan.advice;
}

std::string describeAccuracy(
    const Scan& scan, const SequenceSummary& summary,
    const std::optional<MeshMeasures>& fluid)
{
    Findings accuracy;
    const Domain& domain = scan.domain();
    const History& history = scan.history();
    history.state().frame.judge(
        {domain.numerics, domain.sequence, domain.measures,
         history.state().coherences.record, history.maxStates(),
         domain.survey.peak.worstRate > 0, history.overshoot(),
         scan.echo().estimatesError()},
        accuracy);
    judgeMesh(accuracy, scan, fluid.value_or(scan.domain().measures), summary);
    describePatient(accuracy, scan);
    history.judge(accuracy);
    scan.echo().judge(accuracy);
    std::string report;
    for (const SignalSource* source : furtherSources(scan))
    {
        Findings findings;
        source->judge(findings);
        report += text(
            "Accuracy of the ", source->name, '\n', findings.rows,
            findings.advice, '\n');
    }
    return report + "Accuracy\n" + accuracy.rows + accuracy.advice;
}

} // namespace mri
