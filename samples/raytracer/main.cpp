// A ray tracer that gets its scene and its sound from scenesound, and writes both to a movie.
//
//     raytracer scenes/thunder.x3dv -o thunder.mp4 --duration 6

#include "movie_writer.h"
#include "ray_tracer.h"

#include <scenesound/engine.h>

#include <cstdio>
#include <iostream>

namespace {

constexpr const char* usage = "usage: raytracer SCENE -o FILE.mp4 [--duration 10] [--size 640x360] "
                              "[--fps 25] [--viewpoint NAME]";

struct Options {
    std::string scene;
    std::string output;
    std::optional<std::string> viewpoint;
    double duration = 10;
    int width = 640;
    int height = 360;
    int framesPerSecond = 25;
};

/// Returns whether it knows the option, and can read its value.
bool readOption(std::string_view name, const char* value, Options& options)
{
    char rest = 0;
    if (name == "-o") {
        options.output = value;
    } else if (name == "--viewpoint") {
        options.viewpoint = value;
    } else if (name == "--duration") {
        return std::sscanf(value, "%lf%c", &options.duration, &rest) == 1 && options.duration > 0 &&
               options.duration < 1e6;
    } else if (name == "--fps") {
        return std::sscanf(value, "%3d%c", &options.framesPerSecond, &rest) == 1 &&
               options.framesPerSecond > 0;
    } else if (name == "--size") {
        const auto isFit = [](int side) { return side >= 16 && side % 2 == 0; };
        return std::sscanf(value, "%4dx%4d%c", &options.width, &options.height, &rest) == 2 &&
               isFit(options.width) && isFit(options.height);
    } else {
        return false;
    }
    return true;
}

std::optional<Options> readOptions(std::span<char*> arguments)
{
    Options options;
    for (std::size_t index = 1; index < arguments.size(); ++index) {
        const std::string_view word = arguments[index];
        if (word == "--help") {
            return std::nullopt;
        }
        if (!word.starts_with('-') && options.scene.empty()) {
            options.scene = word;
        } else if (++index == arguments.size() || !readOption(word, arguments[index], options)) {
            std::cerr << "raytracer: " << word
                      << " is unknown, or has no fitting value; sizes are even\n";
            return std::nullopt;
        }
    }
    return options.scene.empty() || options.output.empty() ? std::nullopt : std::optional(options);
}

void film(const Options& options)
{
    scenesound::Engine engine(
        options.scene, {.output = scenesound::Output::Offline, .viewpoint = options.viewpoint});
    const auto tracer = std::make_shared<raytracer::RayTracer>(options.width, options.height);
    engine.attach(tracer);

    raytracer::MovieWriter movie(options.output, options.width, options.height,
                                 options.framesPerSecond, engine.rate());
    const auto frames =
        static_cast<std::size_t>(std::ceil(options.duration * options.framesPerSecond));
    std::size_t soundLeft = frames * static_cast<std::size_t>(engine.rate()) /
                            static_cast<std::size_t>(options.framesPerSecond);

    std::vector<float> sound;
    const auto addSound = [&](std::size_t soundFrames) {
        sound.resize(2 * soundFrames);
        engine.render(sound);
        movie.addSound(sound);
        soundLeft -= soundFrames;
    };

    for (std::size_t frame = 0; frame < frames; ++frame) {
        engine.advanceTo(static_cast<double>(frame) / options.framesPerSecond);
        movie.addPicture(tracer->picture());
        addSound(engine.readyFrames());
    }
    addSound(soundLeft);
    movie.finish();

    std::cerr << "raytracer: wrote " << options.output << ": " << frames << " frames, of which "
              << tracer->tracedFrames() << " had to be traced\n";
}

} // namespace

int main(int argumentCount, char** arguments)
try {
    const auto options = readOptions({arguments, static_cast<std::size_t>(argumentCount)});
    if (!options) {
        std::cerr << usage << '\n';
        return 2;
    }
    film(*options);
} catch (const std::exception& error) {
    std::cerr << "raytracer: " << error.what() << '\n';
    return 1;
}
