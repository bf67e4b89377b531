#include "tests/support/sofa.h"

#include <mysofa.h>
#include <netcdf.h>

#include <map>
#include <memory>
#include <stdexcept>

namespace scenesound::core::test {
namespace {

class NetcdfWriter {
public:
    using Attributes = std::map<std::string, std::string>;

    explicit NetcdfWriter(const std::filesystem::path& file)
    {
        require(nc_create(file.c_str(), NC_NETCDF4, &file_));
    }

    NetcdfWriter(const NetcdfWriter&) = delete;
    NetcdfWriter& operator=(const NetcdfWriter&) = delete;
    ~NetcdfWriter() { nc_close(file_); }

    void describe(const Attributes& attributes, int variable = NC_GLOBAL) const
    {
        for (const auto& [name, text] : attributes) {
            require(nc_put_att_text(file_, variable, name.c_str(), text.size(), text.c_str()));
        }
    }

    void addDimension(char name, std::size_t size)
    {
        require(nc_def_dim(file_, std::string(1, name).c_str(), size, &dimensions_[name]));
    }

    /// `shape` has a letter for each dimension.
    void addVariable(const char* name, std::string_view shape, const std::vector<double>& values,
                     const Attributes& attributes = {})
    {
        std::vector<int> dimensions;
        for (const char letter : shape) {
            dimensions.push_back(dimensions_.at(letter));
        }
        int variable = 0;
        require(nc_def_var(file_, name, NC_FLOAT, static_cast<int>(dimensions.size()),
                           dimensions.data(), &variable));
        require(nc_def_var_deflate(file_, variable, 0, 1, 1));
        describe(attributes, variable);
        require(nc_put_var_double(file_, variable, values.data()));
    }

private:
    static void require(int status)
    {
        if (status != NC_NOERR) {
            throw std::runtime_error(nc_strerror(status));
        }
    }

    int file_ = 0;
    std::map<char, int> dimensions_;
};

} // namespace

std::vector<EarResponses> readKemar()
{
    int status = 0;
    const std::unique_ptr<MYSOFA_HRTF, void (*)(MYSOFA_HRTF*)> data(
        mysofa_load(SCENESOUND_DEFAULT_HRTF, &status), mysofa_free);
    if (!data) {
        throw std::runtime_error("cannot read " SCENESOUND_DEFAULT_HRTF);
    }

    const auto response = [&data](std::size_t index) {
        const float* first = data->DataIR.values + index * data->N;
        return Signal{{first, first + data->N}, data->DataSamplingRate.values[0]};
    };
    std::vector<EarResponses> measurements;
    for (std::size_t index = 0; index < data->M; ++index) {
        const float* place = data->SourcePosition.values + 3 * index;
        measurements.push_back(
            {place[0], place[1], place[2], {response(2 * index), response(2 * index + 1)}});
    }
    return measurements;
}

void writeSofa(const std::filesystem::path& file, const std::vector<EarResponses>& measurements,
               const std::string& dataType)
{
    std::vector<double> places;
    std::vector<double> samples;
    std::vector<double> delays;
    for (const EarResponses& measured : measurements) {
        places.insert(places.end(), {measured.azimuth, measured.elevation, measured.distance});
        delays.insert(delays.end(), measured.delays.begin(), measured.delays.end());
        for (const Signal& ear : measured.ears) {
            samples.insert(samples.end(), ear.samples.begin(), ear.samples.end());
        }
    }
    const Signal& first = measurements.front().ears[0];

    NetcdfWriter sofa(file);
    sofa.describe({{"Conventions", "SOFA"},
                   {"Version", "1.0"},
                   {"SOFAConventions", "SimpleFreeFieldHRIR"},
                   {"SOFAConventionsVersion", "1.0"},
                   {"APIName", "scenesound's tests"},
                   {"APIVersion", "1"},
                   {"License", "MIT"},
                   {"Title", "A made-up head"},
                   {"RoomType", "free field"},
                   {"DataType", dataType}});
    sofa.addDimension('I', 1);
    sofa.addDimension('C', 3);
    sofa.addDimension('R', 2);
    sofa.addDimension('E', 1);
    sofa.addDimension('N', first.samples.size());
    sofa.addDimension('M', measurements.size());

    const NetcdfWriter::Attributes cartesian{{"Type", "cartesian"}, {"Units", "metre"}};
    const NetcdfWriter::Attributes spherical{{"Type", "spherical"},
                                             {"Units", "degree, degree, metre"}};
    sofa.addVariable("ListenerPosition", "IC", {0, 0, 0}, cartesian);
    sofa.addVariable("ListenerView", "IC", {0, 0, 1}, spherical);
    sofa.addVariable("ListenerUp", "IC", {0, 90, 1});
    sofa.addVariable("ReceiverPosition", "RCI", {0, 0.09, 0, 0, -0.09, 0}, cartesian);
    sofa.addVariable("EmitterPosition", "ECI", {0, 0, 0}, cartesian);
    sofa.addVariable("SourcePosition", "MC", places, spherical);
    sofa.addVariable("Data.IR", "MRN", samples);
    sofa.addVariable("Data.SamplingRate", "I", {first.rate}, {{"Units", "hertz"}});
    sofa.addVariable("Data.Delay", "MR", delays);
}

} // namespace scenesound::core::test
