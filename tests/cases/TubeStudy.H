// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_TubeStudy_H
#define blochFoam_TubeStudy_H

// Flows through a round tube that are known in closed form, and scans of them.

#include "foamCases.H"

#include <gtest/gtest.h>

#include <map>

namespace support
{

//- Womersley's flow on top of Poiseuille's. SI units.
struct Womersley
{
    static constexpr double radius = 5e-3;
    static constexpr double density = 1060;
    static constexpr double nu = 2.5e-5;
    static constexpr double period = 0.48;
    static constexpr double omega = 2 * oracle::pi / period;

    //- Of the steady part on the axis, and the amplitude of -dp/dz
    static constexpr double steadySpeed = 0.12;
    static constexpr double drive = 3000;

    static std::complex<double> bessel0(std::complex<double> z)
    {
        std::complex<double> sum = 0;
        std::complex<double> term = 1;
        for (int n = 1; n < 30; ++n)
        {
            sum += term;
            term *= -z * z / (4.0 * n * n);
        }
        return sum;
    }

    static double speed(double r, double time)
    {
        const std::complex<double> k =
            std::polar(std::sqrt(omega / nu), 0.75 * oracle::pi);
        return steadySpeed * (1 - r * r / (radius * radius))
               + (drive / (density * omega)
                  * (1.0 - bessel0(k * r) / bessel0(k * radius))
                  * std::polar(1.0, omega * time - oracle::pi / 2))
                     .real();
    }

    static double slope(double r, double time)
    {
        return (speed(r + 1e-7, time) - speed(r - 1e-7, time)) / 2e-7;
    }

    //- -dp/dz
    static double gradient(double time)
    {
        return 4 * density * nu * steadySpeed / (radius * radius)
               + drive * std::cos(omega * time);
    }
};

class TubeStudy : public testing::Test
{
protected:
    Scratch top;
    Folder flow = top / "flow";
    Folder mri = top / "mri";

    Folder results() const { return mri / "postProcessing/mri"; }

    static constexpr double length = 0.024;

    //- With these the tube has another component on each axis of the image
    const std::string oblique = "geometry { read (2 3 6); phase (3 -6 2); }\n";

    //- Along z, about the origin, with the radius at each end [m]
    void makeTube(double first, double last, double nu, int nAlong = 12) const
    {
        std::string vertices;
        std::string arcs;
        for (int n = 0; n < 16; ++n)
        {
            const bool isOuter = n % 8 >= 4;
            const double size = (n < 8 ? first : last) * (isOuter ? 1 : 0.6);
            const auto at = [&](double quarters)
            {
                const double angle = quarters * oracle::pi / 2;
                return vec(
                    {size * std::cos(angle), size * std::sin(angle),
                     (n < 8 ? -0.5 : 0.5) * length});
            };
            vertices += at(n % 4);
            arcs += isOuter ? cat(
                        "arc ", n, ' ', n / 4 * 4 + (n + 1) % 4, ' ',
                        at(n % 4 + 0.5), '\n')
                            : "";
        }
        std::string blocks =
            cat("hex (0 1 2 3 8 9 10 11) (10 10 ", nAlong,
                ") simpleGrading (1 1 1)\n");
        std::array<std::string, 2> ends{"(0 1 2 3)", "(8 9 10 11)"};
        for (int n = 0; n < 4; ++n)
        {
            const auto corners = [n](int end)
            {
                return cat(
                    end + n, ' ', end + n + 4, ' ', end + (n + 1) % 4 + 4, ' ',
                    end + (n + 1) % 4);
            };
            blocks +=
                cat("hex (", corners(0), ' ', corners(8), ") (6 10 ", nAlong,
                    ") simpleGrading (0.4 1 1)\n");
            ends = {
                ends[0] + '(' + corners(0) + ')',
                ends[1] + '(' + corners(8) + ')'};
        }
        writeSystem(flow);
        flow.writeFoam(
            "system/blockMeshDict",
            cat("vertices (", vertices, "); blocks (", blocks, "); edges (",
                arcs, "); boundary (low { type patch; faces (", ends[0],
                "); } high { type patch; faces (", ends[1],
                "); }); defaultPatch { name walls; type wall; }"));
        flow.writeFoam("constant/transportProperties", cat("nu ", nu, ';'));
        flow.run("blockMesh");
    }

    void writeVelocity(const std::string& time, const VectorFunction& velocity)
    {
        centres_ = centres_.empty() ? cellCentres(flow) : centres_;
        writeVectors(
            flow, time + "/U", centres_, velocity,
            "walls { type noSlip; } \"(low|high)\" { type zeroGradient; }");
    }

    static double radiusOf(const Triple& r) { return std::hypot(r[0], r[1]); }

    static double poiseuille(const Triple& r)
    {
        return 0.4 * (1 - std::pow(radiusOf(r) / Womersley::radius, 2));
    }

    void makePoiseuille()
    {
        makeTube(Womersley::radius, Womersley::radius, 3.5e-6);
        writeVelocity(
            "1",
            [](const Triple& r) {
                return Triple{0, 0, poiseuille(r)};
            });
    }

    void makeWomersley()
    {
        makeTube(Womersley::radius, Womersley::radius, Womersley::nu, 8);
        for (int n = 0; n < 32; ++n)
        {
            const double time = Womersley::period * n / 32;
            writeVelocity(
                cat(std::round(1e3 * time) / 1e3),
                [time](const Triple& r) {
                    return Triple{0, 0, Womersley::speed(radiusOf(r), time)};
                });
        }
    }

    //- The blood forgets a pulse at once, so that it is bright everywhere
    void scan(
        const std::string& sequence, bool pulsates = false,
        const std::string& properties = "") const
    {
        writeMri(
            mri, cat("type phaseContrast; flipAngle 10; ", sequence),
            {0.004, 0.004},
            cat("case \"../flow\"; ",
                pulsates
                    ? cat("type transient; period ", Womersley::period, ';')
                    : "type steady;"),
            "maxStates 3; pointsPerVoxel 24; history reuse;");
        mri.replace("constant/mriProperties", "spins", properties + "\nspins");
        mri.run("blochFoam");
    }

    //- 4 mm before and after the middle
    const std::string planes =
        "planes { first { centre (0 0 -0.004); normal (0 0 1); } second { "
        "centre (0 0 0.004); normal (0 0 -1); } }";

    //- The two numbers of each row, by "vessel,marker"
    std::map<std::string, std::array<double, 2>>
    markers(const std::string& file = "images/markers.csv") const
    {
        std::istringstream in(results().read(file));
        std::map<std::string, std::array<double, 2>> rows;
        std::string line;
        std::getline(in, line);
        while (std::getline(in, line))
        {
            const std::size_t first = line.find(',', line.find(',') + 1);
            rows[line.substr(0, first)] = {
                std::stod(line.substr(first + 1)),
                std::stod(line.substr(line.find(',', first + 1) + 1))};
        }
        return rows;
    }

private:
    std::vector<Triple> centres_;
};

} // namespace support

#endif
