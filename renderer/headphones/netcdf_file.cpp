#include "renderer/headphones/netcdf_file.h"

#include "scenegraph/diagnostics.h"

#include <netcdf.h>

namespace scenesound::core {
namespace {

/// A gibibyte of floats.
constexpr double mostNumbersInArray = 1 << 28;

std::mutex netcdfMutex;

void checkNetcdf(int status)
{
    // The system's own errors are positive.
    if (status != NC_NOERR) {
        throw Error(status > 0 ? nc_strerror(status) : "it is no SOFA file, or it is damaged");
    }
}

} // namespace

NetcdfFile::NetcdfFile(const std::filesystem::path& file) : lock_(netcdfMutex)
{
    std::error_code failure;
    if (!std::filesystem::is_regular_file(file, failure)) {
        throw Error(failure ? failure.message() : "it is not a file");
    }

    // The library would fetch a name that looks like a url.
    checkNetcdf(nc_open(std::filesystem::canonical(file).c_str(), NC_NOWRITE, &file_));
}

NetcdfFile::~NetcdfFile()
{
    nc_close(file_);
}

NetcdfFile::Array NetcdfFile::array(const char* name) const
{
    const std::optional<int> variable = find(name);
    if (!variable) {
        return {};
    }

    int rank = 0;
    checkNetcdf(nc_inq_varndims(file_, *variable, &rank));
    std::vector<int> dimensions(static_cast<std::size_t>(rank));
    checkNetcdf(nc_inq_vardimid(file_, *variable, dimensions.data()));

    Array result;
    double count = 1;
    for (const int dimension : dimensions) {
        checkNetcdf(nc_inq_dimlen(file_, dimension, &result.shape.emplace_back()));
        count *= static_cast<double>(result.shape.back());
    }
    if (!(count <= mostNumbersInArray)) {
        throw Error(std::string("its ") + name + " would take over 1 GiB");
    }

    result.values.resize(static_cast<std::size_t>(count));
    if (!result.values.empty()) {
        checkNetcdf(nc_get_var_float(file_, *variable, result.values.data()));
    }
    return result;
}

std::string NetcdfFile::attribute(const char* arrayName, const char* name) const
{
    const std::optional<int> owner = arrayName != nullptr ? find(arrayName) : NC_GLOBAL;
    nc_type type = NC_NAT;
    std::size_t length = 0;
    if (!owner || nc_inq_att(file_, *owner, name, &type, &length) != NC_NOERR) {
        return "";
    }

    std::string text;
    if (type == NC_CHAR) {
        text.resize(length + 1);
        checkNetcdf(nc_get_att_text(file_, *owner, name, text.data()));
        text.resize(text.find('\0'));
    } else if (type == NC_STRING && length == 1) {
        char* value = nullptr;
        checkNetcdf(nc_get_att_string(file_, *owner, name, &value));
        text = value != nullptr ? value : "";
        nc_free_string(1, &value);
    }
    return text;
}

std::optional<int> NetcdfFile::find(const char* arrayName) const
{
    int variable = 0;
    const bool exists = nc_inq_varid(file_, arrayName, &variable) == NC_NOERR;
    return exists ? std::optional(variable) : std::nullopt;
}

} // namespace scenesound::core
