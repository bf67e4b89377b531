#include "renderer/acoustics/material.h"

#include "nodes/core/metadata.h"
#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

float shareWithinRange(const Node& node, std::string_view name, double value)
{
    if (!(value >= 0 && value <= 1)) {
        node.warn(node.label() + ": " + std::string(name) + " must be from 0 to 1");
    }
    return value > 0 ? static_cast<float>(std::min(value, 1.0)) : 0;
}

/// A field that is 0 says nothing where a named material has spoken. Otherwise it is taken at its
/// word, but for `refraction`: no wall is proof against sound.
void applyAcousticFields(const Node& properties, bool isNamed, Material& material)
{
    const auto read = [&](std::string_view name) {
        return shareWithinRange(properties, name, properties.get<double>(name));
    };

    if (const float absorption = read("absorption"); absorption > 0 || !isNamed) {
        material.absorption.setConstant(absorption);
    }

    const float diffuse = read("diffuse");
    if (const float both = diffuse + read("specular"); both > 0 || !isNamed) {
        material.scattering.setConstant(both > 0 ? diffuse / both : 0);
    }

    if (const float refraction = read("refraction"); refraction > 0) {
        material.transmission.setConstant(refraction);
    }
}

/// Returns whether the node names a material.
bool applyMaterialName(const Node& metadata, Material& material)
{
    const auto* names = metadata.find<Strings>("value");
    if (metadata.get<std::string>("name") != "material" || names == nullptr || names->empty()) {
        return false;
    }

    const std::optional<Material> named = Material::named(lowerCase(trimmed(names->front())));
    if (!named) {
        metadata.warn("there is no acoustic material named " + inQuotes(names->front()) +
                      "; there are " + Material::names());
        return false;
    }
    material = *named;
    return true;
}

/// For each band, which of so many values holds for it.
std::optional<std::array<std::size_t, bandCount>> spreadOverBands(std::size_t count)
{
    switch (count) {
    case 1:
        return {{0, 0, 0, 0, 0, 0, 0, 0}};
    case 3:
        return {{0, 0, 0, 1, 1, 2, 2, 2}};
    case 6:
        return {{0, 0, 1, 2, 3, 4, 5, 5}};
    case 7:
        return {{0, 0, 1, 2, 3, 4, 5, 6}};
    case 8:
        return {{0, 1, 2, 3, 4, 5, 6, 7}};
    default:
        return std::nullopt;
    }
}

void applyBandValues(const Node& metadata, Material& material)
{
    const auto& name = metadata.get<std::string>("name");
    if (!isOneOf(name, {"absorption", "scattering", "transmission"})) {
        return;
    }

    const Doubles numbers = numbersIn(metadata);
    const auto spread = spreadOverBands(numbers.size());
    if (!spread) {
        metadata.warn(metadata.label() + ": " + name + " needs 1, 3, 6, 7 or 8 numbers, and has " +
                      std::to_string(numbers.size()));
        return;
    }

    Bands& values = name == "absorption"   ? material.absorption
                    : name == "scattering" ? material.scattering
                                           : material.transmission;
    std::ranges::transform(*spread, values.begin(), [&](std::size_t index) {
        return shareWithinRange(metadata, name, numbers[index]);
    });
}

} // namespace

ShapeMaterial::ShapeMaterial(Node& shape)
{
    Node* appearance = actualNodeIn(shape, "appearance");
    Node* properties =
        appearance != nullptr ? actualNodeIn(*appearance, "acousticProperties") : nullptr;
    const bool isEnabled =
        properties != nullptr && properties->type().name() == "AcousticProperties" &&
        properties->type().prototype() == nullptr && properties->get<bool>("enabled");

    Nodes metadata; // The later has the last word.
    for (Node* holder : {&shape, appearance, properties}) {
        if (holder == nullptr) {
            continue;
        }
        sources.push_back(holder);
        if (holder != properties || isEnabled) {
            std::ranges::copy(metadataOf(*holder), std::back_inserter(metadata));
        }
    }
    std::ranges::copy(metadata, std::back_inserter(sources));

    bool isNamed = false;
    for (const Node* entry : metadata) {
        isNamed = applyMaterialName(*entry, material) || isNamed;
    }
    if (isEnabled) {
        applyAcousticFields(*properties, isNamed, material);
    }
    for (const Node* entry : metadata) {
        applyBandValues(*entry, material);
    }
    isStated = isEnabled || isNamed || material != Material::standard();
}

Node* actualNodeIn(const Node& holder, std::string_view field)
{
    Node* const* held = holder.find<Node*>(field);
    return held != nullptr && *held != nullptr ? &(*held)->actual() : nullptr;
}

} // namespace scenesound::core
