// A caller with the settings of the first release, for a library whose settings have grown since.
// They lie just before a page that cannot be read, so a library that reads past them is stopped.

#include <scenesound.h>
#include <scenesound/engine.h>

#include <sys/mman.h>
#include <unistd.h>

#include <iostream>

namespace {

/// Holds a value at the very end of the memory that can be read.
template <typename Value>
class AtPageEnd {
public:
    explicit AtPageEnd(const Value& value)
    {
        auto* boundary = static_cast<char*>(pages_) + pageSize_;
        if (pages_ == MAP_FAILED || mprotect(boundary, pageSize_, PROT_NONE) != 0) {
            throw std::bad_alloc();
        }
        value_ = new (boundary - sizeof(Value)) Value(value);
    }

    AtPageEnd(const AtPageEnd&) = delete;
    AtPageEnd& operator=(const AtPageEnd&) = delete;

    ~AtPageEnd()
    {
        std::destroy_at(value_);
        munmap(pages_, 2 * pageSize_);
    }

    [[nodiscard]] const Value& get() const { return *value_; }

private:
    std::size_t pageSize_ = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    void* pages_ =
        mmap(nullptr, 2 * pageSize_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    Value* value_ = nullptr;
};

void require(bool holds, const char* failure)
{
    if (!holds) {
        throw std::runtime_error(failure);
    }
}

void checkFirstFields()
{
    const AtPageEnd<scenesound::Settings> settings(
        {.output = scenesound::Output::Offline, .rate = 22050, .layout = "5.1"});
    const scenesound::Engine engine("", settings.get());
    require(engine.rate() == 22050 && engine.channels().size() == 6, "the first fields are lost");
}

void checkLastField()
{
    const AtPageEnd<scenesound::Settings> settings(
        {.output = scenesound::Output::Offline, .crossfade = 1'000'000});
    std::string complaint;
    try {
        const scenesound::Engine engine("", settings.get());
    } catch (const scenesound::Error& error) {
        complaint = error.what();
    }
    require(complaint.find("crossfade") != std::string::npos, "the last field is lost");
}

void checkFieldsOfC()
{
    scenesound_settings given = scenesound_default_settings();
    given.output = SCENESOUND_OUTPUT_OFFLINE;
    given.rate = 22050;
    const AtPageEnd settings(given);

    scenesound_engine engine;
    int rate = 0;
    require(scenesound_create(&settings.get(), &engine) == SCENESOUND_OK, "C's are refused");
    scenesound_get_format(engine, &rate, nullptr);
    scenesound_destroy(engine);
    require(rate == 22050, "C's fields are lost");
}

} // namespace

int main()
{
    try {
        checkFirstFields();
        checkLastField();
        checkFieldsOfC();
    } catch (const std::exception& error) {
        std::cerr << "settings of the old layout: " << error.what() << '\n';
        return 1;
    }
}
