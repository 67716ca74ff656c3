// SPDX-License-Identifier: GPL-3.0-or-later

#include "Error.H"
#include "files.H"
#include "foamFile.H"
#include "keptField.H"

#include "OSspecific.H"

#include <filesystem>
#include <fstream>

namespace Foam
{
namespace
{

struct fieldSizes
{
    label nCells = 0;
    label nFaces = 0;

    //- So many faces at the start have no value, and are left out
    label nWithoutValue = 0;

    label hasMassInDimensions = 0;
};

//- The start of a copy. The values of the cells and then of the faces follow.
struct copyHeader
{
    //- Of the key with the sizes, and of the values
    std::size_t hashOfSizes = 0;
    std::size_t hashOfValues = 0;
    fieldSizes sizes;
};

std::size_t hashed(std::size_t before, std::string_view bytes)
{
    return 31 * before + std::hash<std::string_view>()(bytes);
}

//- Reads a stream to its end without ever holding all of it
template<class Visitor>
void forEachChunk(std::istream& in, const Visitor& visit)
{
    constexpr std::streamsize size = 1 << 20;
    std::string chunk(size, '\0');
    while (in.read(chunk.data(), size).gcount() > 0)
    {
        visit(std::string_view(chunk).substr(0, in.gcount()));
    }
}

std::size_t hashedFile(std::size_t hash, const fileName& path)
{
    std::ifstream in(path, std::ios::binary);
    forEachChunk(
        in, [&hash](std::string_view chunk) { hash = hashed(hash, chunk); });
    return hash;
}

template<class Type>
std::string_view bytesOf(const Type* first, label count)
{
    return {reinterpret_cast<const char*>(first), count * sizeof(Type)};
}

//- What follows the header
template<class Type>
std::array<std::string_view, 2>
valuesOf(const rawField<Type>& field, const fieldSizes& sizes)
{
    return {
        bytesOf(field.cells.cdata(), sizes.nCells),
        bytesOf(
            field.faces.cdata() + sizes.nWithoutValue,
            sizes.nFaces - sizes.nWithoutValue)};
}

std::size_t hashOf(const std::array<std::string_view, 2>& values)
{
    return hashed(hashed(0, values[0]), values[1]);
}

//- Whether a text may take some of its values from another file
bool hasDirectives(const fileName& path)
{
    foamFile file(path);
    bool found = false;
    forEachChunk(
        file.stream().stdStream(),
        [&found](std::string_view chunk)
        {
            found = found || chunk.find('#') != std::string_view::npos
                    || chunk.find('$') != std::string_view::npos;
        });
    return found;
}

template<class Type>
void readInto(std::istream& in, Type* first, label count)
{
    in.read(
        reinterpret_cast<char*>(first),
        count * static_cast<std::streamsize>(sizeof(Type)));
}

} // namespace

bool keptField::suits(const fileName& path)
{
    constexpr off_t fewestBytes = 1'000'000;
    return fileSize(onDisk(path)) >= fewestBytes && !needsDecoding(path)
           && foamFile(path).stream().format() == IOstream::ASCII;
}

keptField::keptField(
    const fileName& folder, const fileName& path, const fileName& boundary,
    label nCells, fieldKind kind)
    : source_(path),
      boundary_(boundary),
      hashOfUse_(
          hashed(0, mri::text(path, ' ', nCells, ' ', static_cast<int>(kind))))
{
    copy_ = folder / mri::text(path.name().c_str(), '.', std::hex, hashOfUse_);
    key_ = findKey();
}

std::size_t keptField::findKey() const
{
    return hashedFile(
        hashedFile(hashOfUse_, onDisk(boundary_)), onDisk(source_));
}

template<class Type>
std::optional<rawField<Type>> keptField::load() const
{
    std::ifstream in(copy_, std::ios::binary);
    copyHeader header;
    readInto(in, &header, 1);
    const fieldSizes& sizes = header.sizes;
    if (!in || header.hashOfSizes != hashed(key_, bytesOf(&sizes, 1)))
    {
        return {};
    }
    rawField<Type> field;
    field.cells.resize(sizes.nCells);
    field.faces.resize(sizes.nFaces, rawField<Type>::noValue());
    field.hasMassInDimensions = sizes.hasMassInDimensions != 0;
    readInto(in, field.cells.data(), sizes.nCells);
    readInto(
        in, field.faces.data() + sizes.nWithoutValue,
        sizes.nFaces - sizes.nWithoutValue);
    if (!in || hashOf(valuesOf(field, sizes)) != header.hashOfValues)
    {
        return {};
    }
    return field;
}

template<class Type>
void keptField::keep(const rawField<Type>& field) const
{
    if (hasDirectives(source_) || findKey() != key_)
    {
        return;
    }
    fieldSizes sizes{
        field.cells.size(), field.faces.size(), 0, field.hasMassInDimensions};
    while (sizes.nWithoutValue < sizes.nFaces
           && field.faces[sizes.nWithoutValue] == rawField<Type>::noValue())
    {
        ++sizes.nWithoutValue;
    }
    const std::array<std::string_view, 2> values = valuesOf(field, sizes);
    const copyHeader header{
        hashed(key_, bytesOf(&sizes, 1)), hashOf(values), sizes};

    // The results must still find room
    constexpr std::size_t copiesToSpare = 200;
    std::error_code problem;
    std::filesystem::create_directories(copy_.path().c_str(), problem);
    if (problem
        || std::filesystem::space(copy_.path().c_str(), problem).available
               < copiesToSpare * (values[0].size() + values[1].size()))
    {
        return;
    }
    try
    {
        mri::writeAtomically(
            copy_, [&](std::ostream& out)
            { out << bytesOf(&header, 1) << values[0] << values[1]; });
    }
    catch (const mri::Error&)
    {
        // The text will be parsed again
    }
}

template std::optional<rawField<scalar>> keptField::load() const;
template std::optional<rawField<symmTensor>> keptField::load() const;
template std::optional<rawField<vector>> keptField::load() const;
template void keptField::keep(const rawField<scalar>&) const;
template void keptField::keep(const rawField<symmTensor>&) const;
template void keptField::keep(const rawField<vector>&) const;

} // namespace Foam
