// SPDX-License-Identifier: GPL-3.0-or-later

#include "html.H"

#include "Error.H"
#include "files.H"
#include "runTool.H"

#include <filesystem>

namespace mri
{

std::string escaped(std::string words)
{
    constexpr const char* special = "&<>\"'";
    for (std::size_t at = words.find_first_of(special); at != std::string::npos;
         at = words.find_first_of(special, at + 1))
    {
        words.replace(at, 1, text("&#", int{words[at]}, ';'));
    }
    return words;
}

std::string tableRow(const std::vector<std::string>& cells, const char* tag)
{
    std::string row = "<tr>";
    for (const std::string& cell : cells)
    {
        row += text('<', tag, '>', cell, "</", tag, '>');
    }
    return row + "</tr>\n";
}

std::string embeddedFigure(const std::string& path, const std::string& caption)
{
    const TemporaryFolder folder;
    runTool(
        folder.path(), {"base64", "-w", "0", std::filesystem::absolute(path)},
        "coreutils");
    return text(
        "<figure><img alt=\"", escaped(caption),
        "\" src=\"data:image/png;base64,", readText(folder / "log"),
        "\"><figcaption>", escaped(caption), "</figcaption></figure>\n");
}

std::string page(const std::string& title, const std::string& body)
{
    return text(
        R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.45 sans-serif; color: #1c1e21; background: white;
    max-width: 72em; margin: 1em auto; padding: 0 1em; overflow-wrap: anywhere }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em }
table { border-collapse: collapse; display: block; overflow-x: auto }
td, th { text-align: left; padding: 0.2em 1.4em 0.2em 0;
    border-bottom: 1px solid #eee; overflow-wrap: normal }
.numbers td + td + td, .numbers th + th + th { text-align: right }
.warnings li { background: #fff3d6; margin: 0.3em 0; padding: 0.2em 0.5em }
pre { overflow-x: auto; font-size: 14px }
figure { margin: 1.2em 0; break-inside: avoid }
figcaption { color: #555 }
img { max-width: 100% }
</style>
<title>)",
        escaped(title), "</title>\n</head>\n<body>\n<h1>", escaped(title),
        "</h1>\n", body, "</body>\n</html>\n");
}

} // namespace mri
