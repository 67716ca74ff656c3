// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_pictures_H
#define mri_pictures_H

#include "imageFiles.H"

namespace mri
{

enum class Palette
{
    //- From zero to the limit
    grey,
    speed,

    //- From minus the limit to the limit
    velocity
};

//- One plane of voxels, as a picture shows it. NaN is left dark.
struct View
{
    std::string title;

    //- To the right, and upwards
    std::array<Index, 2> size{};
    std::array<double, 2> spacing{};
    std::vector<float> values;

    double limit = 1;
    Palette palette = Palette::grey;

    //- Lines to draw over it, each from (x, y) to (x, y), from its corner [m]
    std::vector<std::array<double, 4>> wall{};

    //- Names to write over it, each at (x, y) from its corner [m]
    std::vector<std::pair<std::string, std::array<double, 2>>> labels{};

    //- The image's axes that run to the right and upwards
    std::array<int, 2> axes{0, 1};
};

//- A user's name goes into tables and plot scripts, so only harmless characters
//  stay
std::string harmless(std::string name);

//- With read to the right and phase upwards
View middleSlice(const ImageGrid& grid, const Panel& panel);

//- Views in rows, all at one scale
struct Sheet
{
    std::vector<View> views;
    int nColumns = 1;

    //- With names and ticks, in place of a scale bar
    bool hasAxes = false;
};

//- A PNG file. May throw Unavailable.
void writePicture(const std::string& path, const Sheet& sheet);

//- A GIF file of sheets that are laid out alike. May throw Unavailable.
void writeAnimation(const std::string& path, const std::vector<Sheet>& sheets);

} // namespace mri

#endif
