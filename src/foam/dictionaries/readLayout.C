// SPDX-License-Identifier: GPL-3.0-or-later

#include "readLayout.H"

#include "GradientEcho.H"

namespace Foam
{
namespace
{

std::vector<mri::Index>
wholeNumbers(const checkedDict& dict, const word& key, const numberRange& range)
{
    std::vector<mri::Index> list;
    for (const scalar value :
         dict.found(key) ? dict.numbers(key, range) : std::vector<scalar>())
    {
        if (value != std::floor(value))
        {
            dict.fail(key, "must be whole numbers");
        }
        list.push_back(static_cast<mri::Index>(value));
    }
    return list;
}

void readKinds(const checkedDict& dict, mri::Sequence& sequence)
{
    using kind = mri::Readout::Kind;
    for (const auto& [key, meaning] :
         {std::pair{"image", kind::imaging},
          {"calibration", kind::calibration},
          {"navigator", kind::navigator},
          {"noise", kind::noise},
          {"off", kind::off}})
    {
        const std::vector<mri::Index> ends =
            wholeNumbers(dict, key, {0, sequence.nReadouts() - 1.0});
        if (ends.size() % 2 != 0 || !std::is_sorted(ends.begin(), ends.end()))
        {
            dict.fail(
                key, "must be ranges of readouts, rising, as (first last first "
                     "last ...)");
        }
        for (std::size_t n = 0; n < ends.size(); n += 2)
        {
            sequence.hints.kinds.push_back({ends[n], ends[n + 1], meaning});
        }
    }
}

} // namespace

void readLayout(const checkedDict& dict, mri::Sequence& sequence)
{
    dict.allow(
        {"fieldOfView", "matrix", "centre", "sets", "average", "image",
         "calibration", "navigator", "noise", "off"});
    mri::LayoutHints& hints = sequence.hints;
    if (dict.found("fieldOfView"))
    {
        const std::vector<scalar> view =
            dict.numbers("fieldOfView", {1e-6, 10});
        if (view.size() != 3)
        {
            dict.fail(
                "fieldOfView",
                "must be three lengths, as in a file's definition FOV");
        }
        sequence.fieldOfView = {view[0], view[1], view[2]};
    }
    const std::vector<mri::Index> matrix =
        wholeNumbers(dict, "matrix", {1, mri::maxMatrix});
    if (dict.found("matrix") && (matrix.size() < 2 || matrix.size() > 3))
    {
        dict.fail("matrix", "must be (read phase) or (read phase slice)");
    }
    std::copy(matrix.begin(), matrix.end(), hints.matrix.begin());
    if (dict.found("centre"))
    {
        hints.centre = dict.vec("centre");
        dict.doubt("centre", maxMag(*hints.centre), 1, "metres");
    }
    hints.sets = wholeNumbers(dict, "sets", {0, 63});
    hints.averages = dict.flag("average", false);
    readKinds(dict, sequence);
}

} // namespace Foam
