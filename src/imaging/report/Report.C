// SPDX-License-Identifier: GPL-3.0-or-later

#include "Report.H"

#include "Findings.H"
#include "files.H"
#include "html.H"

#include <filesystem>

namespace mri
{
namespace
{

std::string section(const char* title, const std::string& body)
{
    return body.empty() ? "" : text("<h2>", title, "</h2>\n", body);
}

//- "wallShearStress" becomes "Wall shear stress"
std::string inWords(const std::string& name)
{
    std::string words(1, static_cast<char>(std::toupper(name.front())));
    for (const char letter : name.substr(1))
    {
        words +=
            std::isupper(letter) ? text(
                ' ', letter == 'B' ? letter
                                   : static_cast<char>(std::tolower(letter)))
                                 : text(letter);
    }
    return words;
}

std::string protocolOf(
    const ScanDescription& scan, const ImageSeries& series, double period)
{
    const ImageGrid& grid = series.grid;
    std::vector<std::string> vencs;
    for (const VelocityEncoding::Component& component :
         series.encoding.components)
    {
        vencs.push_back(
            text(figure(component.venc), " m/s (", component.name, ')'));
    }
    std::string rows;
    for (const auto& [name, value] :
         std::initializer_list<std::pair<const char*, std::string>>{
             {"Field strength", text(scan.fieldStrength, " T")},
             {"Matrix",
              text(
                  grid.size[0], " &times; ", grid.size[1], " &times; ",
                  grid.size[2],
                  series.layout.kSpace.cartesian ? ", Cartesian"
                                                 : ", not Cartesian")},
             {"Voxel", text(
                           figure(grid.spacing[0], 1e-3), " &times; ",
                           figure(grid.spacing[1], 1e-3), " &times; ",
                           figure(grid.spacing[2], 1e-3), " mm")},
             {"TE; TR", text(
                            figure(scan.TE, 1e-3), " ms; ",
                            figure(scan.TR, 1e-3), " ms")},
             {"Flip angle", figure(scan.flipAngle) + "&deg;"},
             {"Venc", joined(vencs)},
             {"Frames", text(
                            series.frames.size(),
                            period > 0 ? text(
                                "; the heartbeat lasts ", figure(period), " s")
                                       : "")},
             {"Coils", text(series.frames.front()->sets.front().coils.size())},
             {"Length of the stored scan", figure(scan.duration) + " s"},
             {"Reconstruction", series.parallel ? (
                                    series.parallel->options().method
                                            == ReconOptions::Method::compressed
                                        ? "Compressed sensing"
                                        : "SENSE")
                                                : "Fourier transform"}})
    {
        rows += tableRow({name, value});
    }
    std::string html = "<table>\n" + rows + "</table>\n";
    for (const std::string& note : scan.notes)
    {
        html += "<p>" + escaped(note) + "</p>\n";
    }
    return html;
}

std::string warningsIn(const std::string& log)
{
    const std::string mark = "Warning: ";
    std::set<std::string> seen;
    std::string items;
    std::istringstream in(log);
    for (std::string line; std::getline(in, line);)
    {
        if (const std::size_t at = line.find(mark);
            at != std::string::npos && seen.insert(line.substr(at)).second)
        {
            items +=
                "<li>" + escaped(line.substr(at + mark.size())) + "</li>\n";
        }
    }
    return items.empty() ? "<p>None.</p>\n"
                         : "<ul class=\"warnings\">\n" + items + "</ul>\n";
}

std::string statedErrorOf(const std::string& accuracy)
{
    if (accuracy.empty())
    {
        return "<p>Unknown: the scan is unfinished, or is of an earlier "
               "release. See the log of blochFoam.</p>\n";
    }
    std::string rows;
    std::istringstream in(accuracy);
    for (std::string line; std::getline(in, line);)
    {
        rows += line.find("Warning: ") == std::string::npos ? line + '\n' : "";
    }
    return "<p>This is the simulation's own error, as a share of the signal. "
           "An error of 1 % moves a velocity by about 0.5 % of the "
           "venc.</p>\n<pre>"
           + escaped(rows) + "</pre>\n";
}

std::string tableOf(const MarkerTables& markers)
{
    if (markers.rows.empty())
    {
        return "";
    }
    const std::size_t nSeeds = markers.rows.front().scans.size();
    std::string html =
        "<table class=\"numbers\">\n"
        + tableRow(
            {"Vessel", "Marker",
             nSeeds > 1
                 ? text("MRI: mean &plusmn; deviation of ", nSeeds, " seeds")
                 : "MRI",
             "CFD", "Unit", "Difference"},
            "th");
    for (const MarkerTables::Row& row : markers.rows)
    {
        const auto [unit, size] = row.usualUnit();

        // A share of next to nothing would say nothing
        const double difference = row.mean() - row.cfd.value;
        const bool hasShare =
            !std::isnan(difference)
            && std::abs(difference) < 10 * std::abs(row.cfd.value);
        html += tableRow(
            {row.site(escaped), inWords(row.cfd.name),
             figureOrDash(row.mean(), size)
                 + (nSeeds > 1 ? " &plusmn; " + figureOrDash(row.spread(), size)
                               : ""),
             figureOrDash(row.cfd.value, size), unit,
             hasShare ? text(
                 std::showpos, std::fixed, std::setprecision(1),
                 100 * difference / std::abs(row.cfd.value), " %")
                      : ""});
    }
    return html + "</table>\n";
}

} // namespace

std::string Report::pathOf(const std::string& name) const
{
    std::filesystem::create_directories(folder_ + "figures");
    return folder_ + "figures/" + name + ".png";
}

void Report::addSeries(
    const ImageSeries& series, const std::vector<Gauge>& gauges,
    const Placement& placement, double period)
{
    protocol_ =
        protocol_.empty() ? protocolOf(scan_, series, period) : protocol_;
    const auto shown = [](const Vec3& v, int nDecimals)
    {
        const auto tidy = [scale = std::pow(10, nDecimals)](double value)
        { return std::round(scale * value) / scale + 0.0; };
        return text(tidy(v.x), ", ", tidy(v.y), ", ", tidy(v.z));
    };
    for (const Gauge& gauge : gauges)
    {
        planes_ += tableRow(
            {escaped(gauge.name),
             shown(1e3 * placement.inCase(gauge.centre), 1),
             shown(transposeTimes(placement.axes, gauge.normal), 2),
             figure(gauge.area(), 1e-6)});
    }
}

void Report::addPlanes(const std::string& name, Sheet sheet)
{
    sheet.hasAxes = true;
    writePicture(pathOf(name), sheet);
    planeFigures_ += embeddedFigure(
        pathOf(name),
        "Where each vessel is measured, on the magnitude in units of M0.");
}

void Report::addMap(
    const std::string& name, const std::string& caption, Sheet sheet)
{
    sheet.hasAxes = true;
    writePicture(pathOf(name), sheet);
    maps_ += embeddedFigure(pathOf(name), caption);
}

void Report::addCurves(const MarkerTables& markers)
{
    for (const char* name :
         {"flowRate", "wallShearStress", "pressureDrop", "kineticEnergy",
          "vorticity"})
    {
        if (markers.plot(pathOf(name), name, inWords(name)))
        {
            curves_ +=
                embeddedFigure(pathOf(name), inWords(name) + " over time.");
        }
    }
}

void Report::write(const MarkerTables& markers, const std::string& log) const
{
    const std::string planes =
        planes_.empty()
            ? ""
            : "<table>\n"
                  + tableRow(
                      {"Vessel", "Centre (mm)", "Normal", "Area (mm&sup2;)"},
                      "th")
                  + planes_ + "</table>\n";
    const std::string body =
        "<p>Simulated by blochFoam. For research, not for diagnosis.</p>\n"
        + section("Warnings", warningsIn(scan_.accuracy + scan_.warnings + log))
        + section("Protocol", protocol_)
        + section("Stated error", statedErrorOf(scan_.accuracy))
        + section("Planes", planes + planeFigures_)
        + section("Markers", tableOf(markers)) + section("Curves", curves_)
        + section("Maps", maps_)
        + section(
            "Log", "<details><summary>What blochRecon printed</summary><pre>"
                       + escaped(log) + "</pre></details>\n");
    writeAtomically(
        folder_ + "report.html", [&](std::ostream& out)
        { out << page("Simulated scan: " + scan_.name, body); });
}

} // namespace mri
