// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_runTool_H
#define mri_runTool_H

#include <string>
#include <vector>

namespace mri
{

//- Run a program in a folder, with no shell, and throw if it fails. If it is
//  missing, the error is an Unavailable that names Debian's package for it.
void runTool(
    const std::string& folder, const std::vector<std::string>& command,
    const char* package);

//- A new folder, removed with this object
class TemporaryFolder
{
    std::string path_;

public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const std::string& path() const { return path_; }

    std::string operator/(const std::string& name) const
    {
        return path_ + '/' + name;
    }
};

enum class PictureFormat
{
    png,

    //- A GIF, with a frame for each plot
    animation
};

//- Run a gnuplot script beside its data, and copy its picture to a path.
//  No text of a user's belongs in the script.
void drawWithGnuplot(
    const TemporaryFolder& folder, int width, int height,
    const std::string& script, const std::string& path,
    PictureFormat format = PictureFormat::png);

} // namespace mri

#endif
