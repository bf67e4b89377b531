#include "renderer/spatial/field_decoder.h"

#include "renderer/headphones/bed_filters.h"
#include "renderer/headphones/measured_head.h"
#include "renderer/spatial/harmonics.h"
#include "renderer/spatial/spatializer.h"

namespace scenesound::core {

FieldDecoder FieldDecoder::create(const OutputLayout& layout, std::size_t order, double rate)
{
    if (const auto* binaural = std::get_if<BinauralOutput>(&layout)) {
        const MeasuredHead head(readSofaFile(binaural->hrtf), rate);
        return {order, BedDesign(head, rate).filters(order), Head::latency};
    }

    FieldDecoder decoder;
    if (const auto* ambix = std::get_if<AmbixOutput>(&layout)) {
        decoder.order = std::min(order, ambix->order);
        for (std::size_t channel = 0; channel < harmonicCount(decoder.order); ++channel) {
            decoder.paths.push_back({channel, channel, 0, {1}});
        }
        return decoder;
    }

    const Spatializer spatializer = Spatializer::create(layout, rate);
    decoder.order = std::min(order, highestOrder);
    decoder.latency = spatializer.latency;

    const std::size_t first = spatializer.fields.at(decoder.order - 1).firstChannel;
    for (const FilterPath& path : spatializer.paths) {
        if (path.input >= first && path.input < first + harmonicCount(decoder.order)) {
            decoder.paths.push_back({path.input - first, path.output, path.delay, path.taps});
        }
    }
    return decoder;
}

} // namespace scenesound::core
