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

//- A number in each cell
struct Property
{
    double uniform = 0;

    //- Empty if the property is uniform
    std::vector<double> values;

    double operator[](Index cell) const
    {
        return values.empty() ? uniform : values[cell];
    }
};

//- What fills the mesh, and how the scanner sees it
struct Spins
{
    Property M0{1, {}};

    //- [s]
    Property T1;
    Property T2;

    //- [Hz]
    Property offResonance;

    //- Factor on the RF field
    Property transmit{1, {}};

    //- Sensitivity of each receive coil in each cell; none is one uniform coil
    std::vector<std::vector<std::complex<double>>> coils;

    //- M at the start in each cell; if empty, (0, 0, M0)
    std::vector<Vec3> initial;

    //- M that enters through a boundary face; if unset, (0, 0, M0)
    std::function<Vec3(Index face)> inflow;

    //- The entries of further terms, by name
    std::map<std::string, Property> others{};

    StraySources stray{};
    ContrastAgent agent{};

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

    //- The spins of some cells, in a new order. The inflow is kept.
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
