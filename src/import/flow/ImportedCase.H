// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ImportedCase_H
#define mri_ImportedCase_H

#include "Vec3.H"

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace mri
{

//- What blochImport's options choose
struct ImportOptions
{
    //- Metres, m/s, seconds and pascals in a unit or a step of the file
    std::optional<double> scale;
    std::optional<double> velocityScale;
    std::optional<double> timeScale;
    std::optional<double> pressureScale;

    //- The name of its array
    std::optional<std::string> velocity;

    //- Whether to take values on points where there are also some on cells
    bool prefersPoints = false;

    //- See AveragedPoints
    std::optional<bool> pointsAreAveraged;

    bool takesLatestOnly = false;

    //- Whether the files that are numbered like the given one are left out
    bool takesFileAlone = false;

    bool ignoresDisplacement = false;

    //- Whether points that coincide stay apart, as at a wall with no thickness
    bool separatesPoints = false;

    //- Whether parts that seem solid are kept
    bool keepsAllParts = false;

    //- An edge that is sharper parts the boundary [degrees]
    double featureAngle = 40;
};

struct ImportedPatch
{
    enum class Kind : std::uint8_t
    {
        opening,
        noSlipWall,
        slipWall,

        //- The front and the back of a 2D mesh
        lids
    };

    std::string name;
    Kind kind;
    Index start = 0;
    Index size = 0;
};

//- The mesh as OpenFOAM stores it, in metres
struct ImportedMesh
{
    const std::vector<Vec3>& points;
    const std::vector<Index>& cornerStart;
    const std::vector<Index>& corners;
    const std::vector<Index>& owners;
    const std::vector<Index>& neighbours;
    const std::vector<ImportedPatch>& patches;
};

//- The fields of one time. SI units.
struct ImportedTime
{
    struct Scalar
    {
        std::string name;

        //- Powers of mass, length and time
        std::array<int, 3> dimensions;

        std::vector<double> inCells;
    };

    //- Of its folder
    std::string name;

    //- Empty unless the mesh moves
    std::vector<Vec3> points;

    std::vector<Vec3> velocity;

    //- For each face of the boundary; NaN where the result has none
    std::vector<Vec3> boundaryVelocity;

    //- Through each face; empty if it is not known
    std::vector<double> flux;

    std::vector<Scalar> scalars;
};

//- Takes what is imported
class ImportedCase
{
public:
    virtual ~ImportedCase() = default;

    //- A line for the log
    virtual void tell(const std::string& line) = 0;

    virtual void addMesh(const ImportedMesh& mesh) = 0;
    virtual void addTime(const ImportedTime& time) = 0;
};

//- Read the result of another solver into a case
void importFlow(
    const std::string& path, const ImportOptions& options,
    ImportedCase& target);

} // namespace mri

#endif
