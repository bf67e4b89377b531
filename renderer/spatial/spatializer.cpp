#include "renderer/spatial/spatializer.h"

#include "renderer/headphones/bed_filters.h"
#include "renderer/headphones/measured_head.h"
#include "renderer/headphones/spherical_head.h"
#include "renderer/layout/alignment.h"
#include "renderer/spatial/ambisonic_decoders.h"
#include "renderer/spatial/ring_panner.h"
#include "renderer/spatial/vbap_panner.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// In degrees. It lets the square of quad and the 30 and 110 degrees of 5.1 play each other's.
constexpr float farthestStandIn = 26;

/// Height counts half: at home the centre stands under a screen, and the surrounds hang high.
float degreesOff(const Eigen::Vector3f& first, const Eigen::Vector3f& second)
{
    const Eigen::Vector3f squeeze(1, 0.5F, 1);
    const Eigen::Vector3f one = first.cwiseProduct(squeeze);
    const Eigen::Vector3f other = second.cwiseProduct(squeeze);
    const float angle = std::atan2(one.cross(other).norm(), one.dot(other));
    return angle * 180 / std::numbers::pi_v<float>;
}

std::shared_ptr<const Panner> makeVbapPanner(const Directions& speakers)
{
    if (isFlat(speakers)) {
        return std::make_shared<RingPanner>(speakers, PairLaw::Vbap);
    }
    return std::make_shared<VbapPanner>(speakers);
}

/// A ring needs two loudspeakers an order and one more, and a solid one for each harmonic.
std::size_t highestOrderFor(const Directions& speakers)
{
    const std::size_t count = speakers.size();
    const std::size_t order = isFlat(speakers) ? (count - 1) / 2 : degreeOf(count) - 1;
    return std::clamp<std::size_t>(order, 1, highestOrder);
}

/// Lays out the bus and its paths, for each kind of layout.
class SpatializerBuilder {
public:
    SpatializerBuilder(Spatializer& result, double rate) : result_(result), rate_(rate) {}

    void operator()(const MonoOutput& /*layout*/)
    {
        addPanned(std::make_shared<MonoPanner>(), plainOutlets(1, 0));
    }

    void operator()(const StereoOutput& /*layout*/)
    {
        addPanned(std::make_shared<StereoPanner>(), plainOutlets(2, 0));
    }

    void operator()(const AmbixOutput& layout)
    {
        const std::vector<Outlet> outlets = plainOutlets(harmonicCount(layout.order), 0);
        result_.main = addSection(std::make_shared<HarmonicPanner>(layout.order));
        result_.unspatialized = result_.main;
        connect(result_.main, outlets);
        if (layout.raisesUnplaced) {
            result_.unspatialized = addSection(std::make_shared<OverheadPanner>(layout.order));
            connect(result_.unspatialized, outlets);
        }

        for (std::size_t order = 1; order <= highestOrder; ++order) {
            connect(addField(order), outlets);
        }
    }

    void operator()(const SpeakerOutput& layout)
    {
        Directions directions;
        std::vector<Outlet> outlets;
        std::vector<Outlet> subwoofers;
        for (const Loudspeaker& speaker : layout.speakers) {
            (speaker.isSubwoofer() ? subwoofers : outlets)
                .push_back(alignedOutlet(speaker, layout.speakers, rate_));
            if (!speaker.isSubwoofer()) {
                directions.push_back(speaker.direction);
                result_.speakers.emplace_back(speaker.direction.cast<float>());
            }
        }

        if (layout.method == PanningMethod::Vbap) {
            addPanned(makeVbapPanner(directions), outlets);
        } else if (layout.method == PanningMethod::Pairwise) {
            addPairwise(directions, outlets);
        } else {
            addDecoded(layout, directions, outlets);
        }

        if (!subwoofers.empty()) {
            const auto count = static_cast<Eigen::Index>(subwoofers.size());
            result_.lowFrequency = addSection(std::make_shared<MonoPanner>());
            connect(*result_.lowFrequency, subwoofers,
                    DecodingMatrix::Constant(count, 1, 1 / static_cast<double>(count)));
        }
    }

    void operator()(const BinauralLiteOutput& /*layout*/)
    {
        addHead(std::make_shared<SphericalHead>(rate_));
        addPanned(std::make_shared<StereoPanner>(), plainOutlets(2, Head::latency));
    }

    void operator()(const BinauralOutput& layout)
    {
        addHead(std::make_shared<MeasuredHead>(readSofaFile(layout.hrtf), rate_));
        result_.mostFilteredVoices = layout.filteredVoices;
        result_.unspatialized = addSection(std::make_shared<StereoPanner>());
        connect(result_.unspatialized, plainOutlets(2, Head::latency));

        const BedDesign bed(*result_.head, rate_);
        for (std::size_t order = 1; order <= highestOrder; ++order) {
            const std::size_t firstChannel = addField(order).firstChannel;
            for (FilterPath& path : bed.filters(order)) {
                path.input += firstChannel;
                result_.paths.push_back(std::move(path));
            }
        }
        result_.main = {std::make_shared<HarmonicPanner>(highestOrder),
                        result_.fields.back().firstChannel};
    }

    /// Last of all, for any layout.
    void addWires()
    {
        const std::size_t count = result_.channels.size();
        result_.wired = addSection(std::make_shared<WirePanner>(count));
        connect(result_.wired, plainOutlets(count, result_.latency));
    }

private:
    static std::vector<Outlet> plainOutlets(std::size_t count, std::size_t delay)
    {
        std::vector<Outlet> outlets;
        for (std::size_t channel = 0; channel < count; ++channel) {
            outlets.push_back({channel, 1, delay});
        }
        return outlets;
    }

    BusSection addSection(std::shared_ptr<const Panner> panner)
    {
        const std::size_t firstChannel = result_.busWidth;
        result_.busWidth += panner->width();
        return {std::move(panner), firstChannel};
    }

    BusSection addField(std::size_t order)
    {
        return result_.fields.emplace_back(addSection(std::make_shared<FieldPanner>(order)));
    }

    void addHead(std::shared_ptr<const Head> head)
    {
        result_.head = std::move(head);
        result_.latency = Head::latency;

        const BusSection ears = addSection(std::make_shared<StereoPanner>());
        result_.firstEarChannel = ears.firstChannel;
        connect(ears, plainOutlets(2, 0));
    }

    /// The panner has a channel for each outlet.
    void addPanned(std::shared_ptr<const Panner> panner, const std::vector<Outlet>& outlets)
    {
        result_.main = addSection(std::move(panner));
        result_.unspatialized = result_.main;
        connect(result_.main, outlets);
        addFields(AllradDesign(*result_.main.panner), outlets);
    }

    void addPairwise(const Directions& speakers, const std::vector<Outlet>& outlets)
    {
        const auto rings = std::make_shared<RingPanner>(speakers, PairLaw::Chowning);
        if (rings->suitsArray()) {
            addPanned(rings, outlets);
        } else {
            addPanned(makeVbapPanner(speakers), outlets);
            result_.warning = "the speakers do not stand in rings, so vbap stands in for pairwise";
        }
    }

    /// Voices are mixed as harmonics, and the sum is decoded. Those without a direction go round
    /// the decoder, to play at the same level as under any other panner.
    void addDecoded(const SpeakerOutput& layout, const Directions& speakers,
                    const std::vector<Outlet>& outlets)
    {
        result_.unspatialized = addSection(makeVbapPanner(speakers));
        connect(result_.unspatialized, outlets);

        const AllradDesign allrad(*result_.unspatialized.panner);
        const bool isAllrad = layout.method == PanningMethod::Allrad;
        const std::size_t plainOrder = layout.method == PanningMethod::Ambisonic1 ? 1 : 2;
        const std::size_t order =
            isAllrad ? layout.order.value_or(highestOrderFor(speakers)) : plainOrder;

        result_.main = addSection(std::make_shared<HarmonicPanner>(order));
        connect(result_.main, outlets,
                isAllrad ? allrad.decoder(order) : plainDecoder(speakers, order));
        addFields(allrad, outlets);

        if (!isAllrad && !suitsPlainDecoder(speakers, order)) {
            result_.warning = "the speakers are too few or too uneven for ambisonic" +
                              std::to_string(order) +
                              ", so directions and levels will be off; allrad suits any array";
        }
    }

    void addFields(const AllradDesign& design, const std::vector<Outlet>& outlets)
    {
        for (std::size_t order = 1; order <= highestOrder; ++order) {
            connect(addField(order), outlets, design.decoder(order));
        }
    }

    /// Leads each channel of the section to the outlet of the same index, as far as both go.
    void connect(const BusSection& section, const std::vector<Outlet>& outlets)
    {
        connect(section, outlets,
                DecodingMatrix::Identity(std::ssize(outlets),
                                         static_cast<Eigen::Index>(section.panner->width())));
    }

    void connect(const BusSection& section, const std::vector<Outlet>& outlets,
                 const DecodingMatrix& gains)
    {
        constexpr double rounding = 1e-7;
        for (Eigen::Index column = 0; column < gains.cols(); ++column) {
            for (Eigen::Index row = 0; row < gains.rows(); ++row) {
                const Outlet& outlet = outlets[static_cast<std::size_t>(row)];
                if (std::abs(gains(row, column)) > rounding) {
                    result_.paths.push_back(
                        {section.firstChannel + static_cast<std::size_t>(column),
                         outlet.channel,
                         outlet.delay,
                         {static_cast<float>(outlet.gain * gains(row, column))}});
                }
            }
        }
    }

    Spatializer& result_;
    double rate_;
};

} // namespace

Spatializer Spatializer::create(const OutputLayout& layout, double rate)
{
    Spatializer result;
    result.channels = channelsOf(layout);
    SpatializerBuilder builder(result, rate);
    std::visit(builder, layout);
    builder.addWires();
    result.firstSendChannel = result.busWidth;
    result.busWidth += sendChannels;
    return result;
}

const BusSection& Spatializer::sectionFor(const ChannelRole& role) const
{
    if (role.wire) {
        return wired;
    }
    if (role.fieldOrder > 0) {
        return fields.at(role.fieldOrder - 1U);
    }
    if (role.isLowFrequency && lowFrequency) {
        return *lowFrequency;
    }
    return role.isSpatialized && (role.usesHrtf || !head) ? main : unspatialized;
}

bool Spatializer::reachesEars(const ChannelRole& role) const
{
    return head && role.isSpatialized && role.usesHrtf && role.fieldOrder == 0 && !role.staysInBed;
}

ChannelRole Spatializer::adopt(ChannelRole role) const
{
    if (speakers.empty() || role.direction.isZero()) {
        return role;
    }

    const auto misfit = [&role](const Eigen::Vector3f& speaker) {
        return degreesOff(speaker, role.direction);
    };
    const auto nearest = std::ranges::min_element(speakers, {}, misfit);
    if (misfit(*nearest) > farthestStandIn) {
        return role;
    }

    // A channel that lies midway between two is better panned.
    const auto rivals = std::ranges::count_if(speakers, [&](const Eigen::Vector3f& speaker) {
        return misfit(speaker) < 1.1F * misfit(*nearest);
    });
    if (rivals <= 1) {
        role.direction = *nearest;
    }
    return role;
}

std::size_t Spatializer::tail() const
{
    std::size_t frames = latency;
    for (const FilterPath& path : paths) {
        frames = std::max(frames, path.reach());
    }
    return std::max(frames, head ? head->reach() : 0) - latency;
}

} // namespace scenesound::core
