// SPDX-License-Identifier: GPL-3.0-or-later

#include "PulseqExtensions.H"

namespace mri
{

void PulseqExtensions::readOne(
    const std::string& name, const Row& link, Extras& extras,
    std::vector<const Row*>& increments)
{
    const auto find = [&](std::size_t nColumns) -> const Row&
    {
        const Row& row = file_.find("extension " + name, link[2], link);
        file_.expectColumns(row, nColumns, name);
        return row;
    };
    if (name == "LABELSET")
    {
        labels_[find(2).word] = file_.whole(find(2), 1, -1e9, 1e9, "a label");
    }
    else if (name == "LABELINC")
    {
        increments.push_back(&find(2));
    }
    else if (name == "TRIGGERS")
    {
        const Row& row = find(5);
        extras.triggerEnd =
            std::max(extras.triggerEnd, 1e-6 * (row[3] + row[4]));
        extras.waitsAt = row[1] == 2 ? 1e-6 * row[3] : extras.waitsAt;
    }
    else if (name == "DELAYS")
    {
        const Row& row = find(4);
        hints_.insert(row.word);
        if (settings_.softDelays.count(row.word))
        {
            extras.duration =
                std::abs(row[3]) < 1e-9
                    ? -1
                    : blockRaster_
                          * std::round(
                              (settings_.softDelays.at(row.word) / row[3]
                               + 1e-6 * row[2])
                              / blockRaster_);
            if (*extras.duration < 0)
            {
                file_.fail(
                    row.line, "the soft delay ", row.word,
                    " would make its block last ", *extras.duration,
                    " s; its limit is ", -1e-6 * row[2] * row[3], " s");
            }
        }
    }
    else if (name == "ROTATIONS")
    {
        const Row& row = find(5);
        const double size =
            std::hypot(std::hypot(row[1], row[2]), row[3], row[4]);
        if (size < 1e-6)
        {
            file_.fail(
                row.line, "a rotation must be a quaternion that is not zero");
        }
        extras.rotation = {
            row[1] / size, row[2] / size, row[3] / size, row[4] / size};
    }
    else if (name == "RF_SHIMS")
    {
        file_.fail(
            file_.find("extension " + name, link[2], link).line,
            "RF_SHIMS belongs to parallel transmit (pTx), which is not "
            "supported");
    }
    else
    {
        const auto required = file_.definitions.find("RequiredExtensions");
        if (required != file_.definitions.end()
            && (' ' + required->second.word + ' ').find(' ' + name + ' ')
                   != std::string::npos)
        {
            file_.fail(
                required->second.line, "the required extension ", name,
                " is not supported");
        }
        warnings_.insert(text(
            file_.name, ": the extension ", name,
            " is not known, and is skipped."));
    }
}

PulseqExtensions::Extras PulseqExtensions::read(const Row& row)
{
    Extras extras;
    std::vector<const Row*> increments;
    std::set<double> visited;
    for (const Row* from = &row;
         file_.version >= 13 && from->numbers.back() != 0;)
    {
        const Row& link = file_.find("EXTENSIONS", from->numbers.back(), *from);
        file_.expectColumns(link, 4, "[EXTENSIONS]");
        if (!visited.insert(link[0]).second || visited.size() > 1000)
        {
            file_.fail(
                link.line, "the list of extensions runs in a circle, or has "
                           "more than 1000 items");
        }
        if (!file_.extensionNames.count(link[1]))
        {
            file_.fail(
                link.line, "there is no extension with the number ", link[1]);
        }
        readOne(file_.extensionNames.at(link[1]), link, extras, increments);
        from = &link;
    }
    for (const Row* increment : increments)
    {
        int& value = labels_[increment->word];
        value += file_.whole(
            *increment, 1, -1e9 - value, 1e9 - value, "a label's increment");
    }
    return extras;
}

void PulseqExtensions::label(Readout& readout) const
{
    const auto value = [this](const char* name)
    { return labels_.count(name) ? labels_.at(name) : 0; };
    readout.counters = {value("LIN"), value("PAR"), value("SLC"),
                        value("ECO"), value("PHS"), value("SET"),
                        value("REP"), value("AVG"), value("SEG")};
    readout.kind = value("NOISE")                  ? Readout::Kind::noise
                   : value("NAV")                  ? Readout::Kind::navigator
                   : value("OFF")                  ? Readout::Kind::off
                   : value("REF") && !value("IMA") ? Readout::Kind::calibration
                                                   : Readout::Kind::imaging;
    readout.calibrates = value("IMA");
}

void PulseqExtensions::checkSoftDelays() const
{
    for (const auto& [hint, value] : settings_.softDelays)
    {
        if (!hints_.count(hint))
        {
            file_.fail(
                0, "there is no soft delay ", hint,
                "; the file has: ", joined(hints_));
        }
    }
}

} // namespace mri
