// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Spins_H
#define mri_Spins_H

#include "scannerEffects.H"

#include <complex>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace mri
{

//- A Property has a value in each cell.
struct Property
{
    double uniform = 0;

    //- This is empty if the property is uniform.
    std::vector<double> values;

    double operator[](Index cell) const
    {
        return values.empty() ? uniform : values[cell];
    }
};

//- Spins describes the material in the mesh, and the scanner's fields there.
struct Spins
{
    Property M0{1, {}};

    //- The relaxation times are in seconds.
    Property T1;
    Property T2;

    //- The offset from the scanner's frequency is in hertz.
    Property offResonance;

    //- The RF field is multiplied by this factor.
    Property transmit{1, {}};

    //- Each receive coil has a sensitivity in each cell. An empty list means
    //  one uniform coil.
    std::vector<std::vector<std::complex<double>>> coils;

    //- This is the initial M in each cell. An empty list means (0, 0, M0).
    std::vector<Vec3> initial;

    //- This gives the M that enters through a boundary face. If it is unset,
    //  (0, 0, M0) enters.
    std::function<Vec3(Index face)> inflow;

    //- The entries of further terms, by name
    std::map<std::string, Property> others{};

    StraySources stray{};
    ContrastAgent agent{};

    //- Whether pulses with no gradient act on the spins before they enter
    bool pulsesReachUpstream = false;

    //- Call visit(property) for each number that varies from cell to cell
    template<class Visitor>
    void forEachProperty(const Visitor& visit)
    {
        visitProperties(*this, visit);
    }

    template<class Visitor>
    void forEachProperty(const Visitor& visit) const
    {
        visitProperties(*this, visit);
    }

    //- Return the spins of the listed cells, in that order. The inflow is kept.
    Spins ofCells(const std::vector<Index>& cells) const;

private:
    template<class Self, class Visitor>
    static void visitProperties(Self& spins, const Visitor& visit)
    {
        for (auto* property :
             {&spins.M0, &spins.T1, &spins.T2, &spins.offResonance,
              &spins.transmit})
        {
            visit(*property);
        }
        for (auto& named : spins.others)
        {
            visit(named.second);
        }
    }
};

} // namespace mri

#endif
