// SPDX-License-Identifier: GPL-3.0-or-later

#include "Folder.H"

#include <sys/wait.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>

namespace support
{

namespace fs = std::filesystem;

Folder::Folder(fs::path path) : path_(std::move(path))
{
    fs::create_directories(path_);
}

std::string Folder::read(const std::string& file) const
{
    std::ifstream in(path_ / file, std::ios::binary);
    if (!in)
    {
        throw std::runtime_error(cat("cannot read ", path_ / file));
    }
    return {std::istreambuf_iterator<char>(in), {}};
}

void Folder::write(const std::string& file, const std::string& contents) const
{
    fs::create_directories((path_ / file).parent_path());
    std::ofstream(path_ / file, std::ios::binary) << contents;
}

void Folder::writeFoam(
    const std::string& file, const std::string& body,
    const std::string& type) const
{
    write(
        file,
        cat("FoamFile\n{\n    version 2.0;\n    format ascii;\n    class ",
            type, ";\n    object ", fs::path(file).filename().string(),
            ";\n}\n", body, '\n'));
}

void Folder::replace(
    const std::string& file, const std::string& from,
    const std::string& to) const
{
    std::string contents = read(file);
    const auto at = contents.find(from);
    if (at == std::string::npos)
    {
        throw std::runtime_error(cat("no '", from, "' in ", path_ / file));
    }
    write(file, contents.replace(at, from.size(), to));
}

Outcome Folder::attempt(const std::string& command) const
{
    setenv("TEST_FOLDER", path_.c_str(), 1);
    setenv("TEST_COMMAND", command.c_str(), 1);
    FILE* pipe = popen(
        R"(cd "$TEST_FOLDER" && timeout 900 bash -ec "$TEST_COMMAND" 2>&1 </dev/null)",
        "r");
    Outcome outcome;
    for (int letter = fgetc(pipe); letter != EOF; letter = fgetc(pipe))
    {
        outcome.log += static_cast<char>(letter);
    }
    const int status = pclose(pipe);
    outcome.status =
        WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return outcome;
}

Outcome Folder::run(const std::string& command) const
{
    Outcome outcome = attempt(command);
    if (outcome.status != 0)
    {
        throw std::runtime_error(
            cat(command, " ended with ", outcome.status, ":\n",
                outcome.log.substr(
                    outcome.log.size()
                    - std::min<std::size_t>(outcome.log.size(), 1500))));
    }
    return outcome;
}

std::string Folder::checksum() const
{
    return run("{ find . | sort; find . -type f | sort | xargs -r md5sum; } | "
               "md5sum")
        .log;
}

std::vector<std::vector<double>> Folder::table(const std::string& file) const
{
    std::istringstream in(read(file));
    std::vector<std::vector<double>> rows;
    std::string line;
    std::getline(in, line);
    while (std::getline(in, line))
    {
        std::replace(line.begin(), line.end(), ',', ' ');
        std::istringstream cells(line);
        rows.emplace_back(
            std::istream_iterator<double>(cells),
            std::istream_iterator<double>());
    }
    return rows;
}

Signal Folder::signal() const
{
    Signal values;
    for (const std::vector<double>& row :
         table("postProcessing/mri/signal.csv"))
    {
        values.emplace_back(row.at(7), row.at(8));
    }
    return values;
}

std::vector<Triple> Folder::vectors(const std::string& file) const
{
    std::string body = read(file);
    body = body.substr(body.find('(', body.find("internalField")));
    body.resize(body.find(';'));
    std::replace_if(
        body.begin(), body.end(), [](char c) { return c == '(' || c == ')'; },
        ' ');
    std::istringstream in(body);
    std::vector<Triple> values;
    for (Triple v{}; in >> v[0] >> v[1] >> v[2];)
    {
        values.push_back(v);
    }
    return values;
}

std::vector<std::string> Folder::timesWith(const std::string& file) const
{
    std::vector<std::string> names;
    for (const fs::directory_entry& item : fs::directory_iterator(path_))
    {
        const std::string name = item.path().filename();
        if (std::isdigit(name[0]) && fs::exists(item.path() / file))
        {
            names.push_back(name);
        }
    }
    std::sort(
        names.begin(), names.end(),
        [](const std::string& a, const std::string& b)
        { return std::stod(a) < std::stod(b); });
    return names;
}

namespace
{

fs::path newFolder()
{
    std::string name = fs::temp_directory_path() / "blochTestXXXXXX";
    if (!mkdtemp(name.data()))
    {
        throw std::runtime_error("cannot make " + name);
    }
    return name;
}

} // namespace

Scratch::Scratch() : Folder(newFolder()) {}

Scratch::~Scratch()
{
    std::error_code ignored;
    if (!std::getenv("BLOCH_KEEP_TESTS"))
    {
        fs::remove_all(path(), ignored);
    }
}

std::string onRanks(int nRanks)
{
    return cat(
        "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
        "OMPI_MCA_rmaps_base_oversubscribe=1 mpirun -np ",
        nRanks, ' ');
}

double
largestDifference(const std::vector<Triple>& a, const std::vector<Triple>& b)
{
    double largest = a.size() == b.size() && !a.empty() ? 0 : INFINITY;
    for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
    {
        const double difference =
            std::hypot(a[i][0] - b[i][0], a[i][1] - b[i][1], a[i][2] - b[i][2]);
        largest =
            std::isnan(difference) ? INFINITY : std::max(largest, difference);
    }
    return largest;
}

} // namespace support
