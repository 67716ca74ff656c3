// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "runTool.H"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace mri
{

//- As a C list, which ends in null
static std::vector<char*> pointersTo(std::vector<std::string>& words)
{
    std::vector<char*> pointers(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        pointers[i] = words[i].data();
    }
    return pointers;
}

void runTool(
    const std::string& folder, const std::vector<std::string>& command,
    const char* package)
{
    std::vector<std::string> words = command;
    const std::vector<char*> arguments = pointersTo(words);

    // OpenFOAM's tools take the current folder from PWD
    std::vector<std::string> variables{"PWD=" + folder};
    for (char** variable = environ; *variable; ++variable)
    {
        if (std::string_view(*variable).substr(0, 4) != "PWD=")
        {
            variables.emplace_back(*variable);
        }
    }

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    posix_spawn_file_actions_addopen(
        &actions, STDOUT_FILENO, "log", O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    pid_t child = 0;
    const int problem = posix_spawnp(
        &child, arguments[0], &actions, nullptr, arguments.data(),
        pointersTo(variables).data());
    posix_spawn_file_actions_destroy(&actions);
    if (problem != 0)
    {
        throw Unavailable(
            "cannot run ", command[0], "; on Debian, install the package ",
            package);
    }

    int status = 0;
    if (waitpid(child, &status, 0) != child || status != 0)
    {
        const std::string log = readText(folder + "/log");
        throw Error(
            "", command[0], " failed: ",
            log.substr(log.size() - std::min<std::size_t>(log.size(), 1000)));
    }
}

TemporaryFolder::TemporaryFolder()
    : path_(std::filesystem::temp_directory_path() / "blochXXXXXX")
{
    if (!mkdtemp(path_.data()))
    {
        failToWrite(path_);
    }
}

TemporaryFolder::~TemporaryFolder()
{
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void drawWithGnuplot(
    const TemporaryFolder& folder, int width, int height,
    const std::string& script, const std::string& path, PictureFormat format)
{
    const bool png = format == PictureFormat::png;
    writeAtomically(
        folder / "script",
        [&](std::ostream& out)
        {
            if (!png)
            {
                out << "if (strstrt(GPVAL_TERMINALS, ' gif ') == 0) { exit }\n";
            }
            out << "set terminal "
                << (png ? "pngcairo" : "gif animate delay 15")
                << " noenhanced size " << width << ',' << height
                << " font ',11'\nset output 'picture'\n"
                << script << '\n';
        });
    runTool(folder.path(), {"gnuplot", "script"}, "gnuplot-nox");

    // gnuplot does not report a full disk
    std::ifstream in(folder / "picture", std::ios::binary);
    if (!in && !png)
    {
        throw Unavailable("this gnuplot cannot write GIF files");
    }
    const std::string picture(std::istreambuf_iterator<char>(in), {});
    if (picture.size() < 8
        || (png ? picture.compare(picture.size() - 8, 4, "IEND") != 0
                : picture.back() != ';'))
    {
        throw Error(
            "gnuplot could not write its picture in ", folder.path(),
            "; is that disk full?");
    }
    writeAtomically(path, [&](std::ostream& out) { out << picture; });
}

} // namespace mri
