#include "tests/support/hosts.h"

#include "tests/support/studio.h"

namespace scenesound::core::test {

Settings offlineSettings()
{
    return {.output = Output::Offline, .layout = "mono", .onWarning = [](const Message& message) {
                FAIL_CHECK(message.text);
            }};
}

Signal renderFor(scenesound::Engine& engine, double duration)
{
    Signal heard = constant(0, duration, engine.rate());
    engine.render(heard.samples);
    return heard;
}

std::string publicErrorOf(const std::function<void()>& action)
{
    try {
        action();
    } catch (const scenesound::Error& error) {
        return error.what();
    }
    return "no error";
}

scenesound_settings CHost::usualSettings()
{
    scenesound_settings settings = scenesound_default_settings();
    settings.output = SCENESOUND_OUTPUT_OFFLINE;
    settings.layout = "mono";
    settings.no_limiter = 1;
    settings.on_warning = [](const char* message, void*) { FAIL_CHECK(std::string(message)); };
    return settings;
}

CHost::CHost(const scenesound_settings& settings)
{
    std::size_t channels = 0;
    must(scenesound_create(&settings, &engine));
    must(scenesound_get_format(engine, nullptr, &channels));
    heard.resize(channels);
}

scenesound_source CHost::add(const Signal& clip) const
{
    scenesound_buffer buffer;
    scenesound_source source;
    must(scenesound_buffer_create(engine, clip.samples.data(), clip.samples.size(), 1,
                                  static_cast<int>(clip.rate), &buffer));
    must(scenesound_add_buffer_source(engine, nullptr, buffer, &source));
    must(scenesound_buffer_destroy(buffer));
    return source;
}

scenesound_source CHost::addTone(double hertz) const
{
    scenesound_source source;
    must(scenesound_add_tone_source(engine, nullptr, hertz, &source));
    return source;
}

scenesound_source CHost::addSteady() const
{
    const scenesound_source source = add(constant(1, 0.1));
    must(scenesound_source_set_loop(source, 1));
    must(scenesound_source_play(source));
    return source;
}

const Signal& CHost::render(double duration)
{
    const auto frames = static_cast<std::size_t>(std::llround(duration * 48000));
    std::vector<float> samples(frames * heard.size());
    must(scenesound_render(engine, samples.data(), frames));
    appendBlock(heard, samples);
    return heard.front();
}

std::vector<double> CHost::settle()
{
    render(0.25);
    std::vector<double> last(heard.size());
    std::ranges::transform(heard, last.begin(),
                           [](const Signal& channel) { return channel.samples.back(); });
    return last;
}

double CHost::time() const
{
    double time = 0;
    must(scenesound_get_time(engine, &time));
    return time;
}

void must(scenesound_result result)
{
    if (result != SCENESOUND_OK) {
        FAIL(std::string(scenesound_last_error()));
    }
}

} // namespace scenesound::core::test
