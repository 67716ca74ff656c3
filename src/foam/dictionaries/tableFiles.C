// SPDX-License-Identifier: GPL-3.0-or-later

#include "dictionaryFile.H"
#include "files.H"
#include "parseTable.H"
#include "tableFiles.H"

#include "OSspecific.H"

#include <filesystem>
#include <iomanip>

namespace Foam
{
namespace
{

mri::Table parsed(
    const checkedDict& dict, const std::string& contents, const fileName& path,
    const mri::TableFormat& format)
{
    mri::Table table =
        dict.blame([&] { return mri::parseTable(contents, path, format); });
    std::for_each(table.warnings.begin(), table.warnings.end(), warnUser);
    return table;
}

//- In the first of the folders that holds it
fileName findFile(
    const checkedDict& dict, const word& key,
    const std::vector<fileName>& folders)
{
    std::vector<fileName> found;
    for (const fileName& folder : folders)
    {
        const fileName path = dict.path(key, folder);
        if (isFile(path))
        {
            found.push_back(
                isFile(path, false) ? path : fileName(path + ".gz"));
        }
    }
    if (found.empty())
    {
        dict.fail(
            key, "must name a table, but there is no "
                     + dict.path(key, folders.back()));
    }
    if (!std::filesystem::equivalent(found[0].c_str(), found.back().c_str()))
    {
        warnUser(mri::text(found[0], " is read, and not ", found.back(), '.'));
    }
    return found[0];
}

//- The entries of OpenFOAM's csvFile, none of which need be given
mri::TableFormat readFormat(const checkedDict& dict)
{
    constexpr label lastColumn = mri::Table::maxColumns - 1;
    mri::TableFormat format;
    format.nHeaderLines = dict.count("nHeaderLine", 0, mri::Table::maxLines, 0);
    format.mergeSeparators = dict.dict().getOrDefault("mergeSeparators", false);
    if (dict.found("separator"))
    {
        const string separator = dict.dict().get<string>("separator");
        format.separator = separator == "\\t" ? '\t' : separator.c_str()[0];
    }
    if (dict.found("refColumn") || dict.found("componentColumns"))
    {
        format.columns.push_back(dict.count("refColumn", 0, lastColumn, 0));
        for (const label column :
             dict.dict().get<labelList>("componentColumns"))
        {
            if (column < 0 || column > lastColumn)
            {
                dict.fail(
                    "componentColumns",
                    mri::text("must be columns from 0 to ", lastColumn));
            }
            format.columns.push_back(column);
        }
    }
    return format;
}

//- Whether some line opens a list, as "(" or "12 (" does
bool isFoamList(const std::string& contents)
{
    for (auto at = contents.find('('); at != std::string::npos;
         at = contents.find('(', at + 1))
    {
        const auto before =
            at ? contents.find_last_not_of(" \t0123456789", at - 1)
               : std::string::npos;
        if (before == std::string::npos || contents[before] == '\n'
            || contents[before] == '/')
        {
            return true;
        }
    }
    return false;
}

void writeFoamList(std::ostream& out, const mri::Table& table)
{
    out << std::setprecision(17) << "(\n";
    for (const std::vector<double>& row : table.rows)
    {
        out << '(' << row[0] << (row.size() > 2 ? " (" : "");
        for (std::size_t i = 1; i < row.size(); ++i)
        {
            out << ' ' << row[i];
        }
        out << (row.size() > 2 ? "))\n" : ")\n");
    }
    out << ")\n";
}

} // namespace

bool namesFile(const checkedDict& dict, const word& key)
{
    return dict.found(key) && !dict.dict().isDict(key)
           && dict.dict().lookup(key).size() == 1
           && dict.dict().lookup(key)[0].isString();
}

std::vector<std::vector<scalar>> readTableFile(
    const checkedDict& dict, const word& key, std::size_t least,
    std::size_t most, const std::string& form)
{
    const fileName beside = dict.dict().topDict().name().path();
    const fileName path = findFile(dict, key, {beside, beside.path()});
    mri::TableFormat format;
    format.startsWithTime = least > 1;

    mri::Table table = parsed(
        dict, dict.blame([&] { return mri::readText(path); }), path, format);
    const std::size_t width = table.rows[0].size();
    if (table.rows.size() < 2 || width < least || width > most)
    {
        dict.fail(
            key, mri::text(
                     "must have two or more rows, each ", form, ", but ", path,
                     " has ", table.rows.size(), " of ", width, " numbers"));
    }
    return std::move(table.rows);
}

plainTables::plainTables(const checkedDict& dict, fileName caseDir)
    : caseDir_(std::move(caseDir)), dict_(dict.dict())
{
    replaceIn(dict, dict_);
}

fileName plainTables::plainFile(
    const checkedDict& coeffs, const word& type, bool ofVelocity)
{
    // OpenFOAM's own tables are relative to where the program was started
    const fileName path =
        findFile(coeffs, "file", {cwd(), caseDir_ / "constant", caseDir_});
    const std::string contents =
        coeffs.blame([&] { return mri::readText(path); });
    mri::Table table;
    if (type == "csvFile" || !isFoamList(contents))
    {
        table = parsed(coeffs, contents, path, readFormat(coeffs));
        const std::size_t width = table.rows[0].size();
        if (width != 4 && (ofVelocity || width != 2))
        {
            coeffs.fail(
                "file",
                mri::text(
                    "must give a time and three components, but ", path,
                    " gives ", width,
                    " columns. Choose with refColumn and componentColumns"));
        }
        coeffs.doubt("time", table.rows.back()[0], 100, "seconds");
    }

    if (!folder_)
    {
        folder_ = std::make_unique<mri::TemporaryFolder>();
    }
    fileName plain = *folder_ / mri::text(++nFiles_);
    mri::writeAtomically(
        plain,
        [&](std::ostream& out) {
            table.rows.empty() ? void(out << contents)
                               : writeFoamList(out, table);
        });
    return plain;
}

// NOLINTNEXTLINE(misc-no-recursion): readDictionaryFile bounds the nesting
void plainTables::replaceIn(const checkedDict& given, dictionary& copy)
{
    for (const entry& item : given.dict())
    {
        const word& key = item.keyword();
        if (item.isDict())
        {
            replaceIn(checkedDict(item.dict()), copy.subDict(key));
            continue;
        }
        const std::string type =
            item.stream().size() == 1 ? textOf(item.stream()[0]) : "";
        if (type == "csvFile" || type == "tableFile")
        {
            // As "type csvFile;" or "U csvFile;", with or without UCoeffs
            const word coeffs = key + "Coeffs";
            const fileName plain = plainFile(
                checkedDict(given.dict().optionalSubDict(coeffs)), type,
                key == "U"
                    || (key == "type" && given.dict().dictName() == "U"));
            copy.set(key, word("tableFile"));
            (copy.isDict(coeffs) ? copy.subDict(coeffs) : copy)
                .set("file", plain);
        }
    }
}

} // namespace Foam
