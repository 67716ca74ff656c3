// SPDX-License-Identifier: GPL-3.0-or-later

#include "MarkerTables.H"

#include "Findings.H"
#include "files.H"
#include "pictures.H"
#include "runTool.H"

namespace mri
{
namespace
{

//- A NaN may have a sign, which no reader expects
std::string inTable(double value)
{
    return std::isnan(value) ? "nan" : text(std::setprecision(8), value);
}

} // namespace

double MarkerTables::Row::mean() const
{
    double sum = 0;
    for (const Marker& scan : scans)
    {
        sum += scan.value;
    }
    return sum / sizeOf(scans);
}

double MarkerTables::Row::spread() const
{
    const double middle = mean();
    double squares = 0;
    for (const Marker& scan : scans)
    {
        squares += std::pow(scan.value - middle, 2);
    }
    return scans.size() > 1 ? std::sqrt(squares / (sizeOf(scans) - 1)) : NAN;
}

std::string MarkerTables::Row::site(std::string (*shown)(std::string)) const
{
    const auto sumOf = [shown](const std::vector<std::string>& names)
    {
        std::string sum;
        for (const std::string& name : names)
        {
            sum += (sum.empty() ? "" : "+") + shown(name);
        }
        return sum;
    };
    return cfd.from.empty() ? "all"
           : cfd.to.empty() ? sumOf(cfd.from)
                            : sumOf(cfd.from) + '-' + sumOf(cfd.to);
}

std::pair<std::string, double> MarkerTables::Row::usualUnit() const
{
    static const std::map<std::string, std::pair<std::string, double>> units{
        {"m3", {"ml", 1e-6}},
        {"m3/s", {"ml/s", 1e-6}},
        {"J", {"mJ", 1e-3}},
        {"1", {"", 1}}};
    if (cfd.name.find("Drop") != std::string::npos)
    {
        return {"mmHg", 133.322};
    }
    const auto found = units.find(cfd.unit);
    return found != units.end() ? found->second : std::pair(cfd.unit, 1.0);
}

void MarkerTables::add(
    const std::vector<std::vector<Marker>>& scans,
    const std::vector<Marker>& cfd)
{
    for (std::size_t n = 0; n < cfd.size(); ++n)
    {
        Row row{cfd[n], {}};
        for (const std::vector<Marker>& ofSeed : scans)
        {
            row.scans.push_back(ofSeed.at(n));
        }
        if (!std::isnan(row.cfd.value) || !std::isnan(row.scans.front().value))
        {
            rows.push_back(std::move(row));
        }
    }
}

void MarkerTables::write(const std::string& folder, unsigned firstSeed) const
{
    std::string markers;
    std::string curves;
    std::string seeds;
    std::string spreads;
    for (const Row& row : rows)
    {
        const std::string start =
            text(row.site(harmless), ',', row.cfd.name, ',');
        const std::string unit = text(',', row.cfd.unit, '\n');
        const std::string end = text(',', inTable(row.cfd.value), unit);
        markers += text(start, inTable(row.scans.front().value), end);
        for (const auto& [source, marker] :
             {std::pair{"scan", &row.scans.front()}, {"cfd", &row.cfd}})
        {
            for (const auto& [time, value] : marker->curve)
            {
                curves += text(
                    start, source, ',', inTable(time), ',', inTable(value),
                    unit);
            }
        }
        if (row.scans.size() > 1)
        {
            spreads += text(
                start, inTable(row.mean()), ',', inTable(row.spread()), end);
            for (std::size_t n = 0; n < row.scans.size(); ++n)
            {
                seeds += text(
                    start, firstSeed + n, ',', inTable(row.scans[n].value),
                    end);
            }
        }
    }
    const auto store =
        [&](const char* name, const char* columns, const std::string& lines)
    {
        writeAtomically(
            folder + name, [&](std::ostream& out)
            { out << "vessel,marker," << columns << ",unit\n"
                  << lines; });
    };
    store("markers.csv", "scan,cfd", markers);
    if (!curves.empty())
    {
        store("markerCurves.csv", "source,time,value", curves);
    }
    if (!seeds.empty())
    {
        store("markerSeeds.csv", "seed,scan,cfd", seeds);
        store("markerSpread.csv", "mean,deviation,cfd", spreads);
    }
}

bool MarkerTables::plot(
    const std::string& path, const std::string& marker,
    const std::string& label) const
{
    std::ostringstream data;
    std::ostringstream curves;
    int colour = 0;
    for (const Row& row : rows)
    {
        if (row.cfd.name != marker || row.cfd.curve.empty())
        {
            continue;
        }
        const auto [unit, size] = row.usualUnit();
        data << "set ylabel '" << label << " (" << unit << ")'\n$c" << ++colour
             << " << END\n";
        for (const Marker* source : {&row.cfd, &row.scans.front()})
        {
            for (const auto& [time, value] : source->curve)
            {
                data << time << ' ' << inTable(value / size) << '\n';
            }
            data << "\n\n";
        }
        data << "END\n";
        curves << "$c" << colour << " index 0 with lines lw 2 lc " << colour
               << " notitle, $c" << colour << " index 1 with points pt 7 lc "
               << colour << " title '" << row.site(harmless).substr(0, 30)
               << "', ";
    }
    if (colour > 0)
    {
        drawWithGnuplot(
            TemporaryFolder(), 900, 400,
            data.str()
                + "set title 'Dots: MRI. Lines: CFD.'\nset xlabel 'Time "
                  "(s)'\nset grid\nset key outside\nset offsets 0, 0, graph "
                  "0.05, graph 0.05\nplot "
                + curves.str() + "0 lc 'grey' notitle",
            path);
    }
    return colour > 0;
}

std::string MarkerTables::log() const
{
    std::ostringstream log;
    std::string site;
    for (const Row& row : rows)
    {
        if (row.site(harmless) != site)
        {
            site = row.site(harmless);
            log << std::left << std::setw(30) << "Markers of " + site
                << std::right << std::setw(10) << "MRI" << std::setw(10)
                << "CFD\n";
        }
        const auto [unit, size] = row.usualUnit();
        log << "    " << std::left << std::setw(26) << row.cfd.name
            << std::right << std::setw(10) << figureOrDash(row.mean(), size)
            << ' ' << std::setw(8) << figureOrDash(row.cfd.value, size) << ' '
            << unit
            << (row.scans.size() > 1
                    ? " (deviation " + figureOrDash(row.spread(), size) + ")\n"
                    : "\n");
    }
    return log.str();
}

} // namespace mri
