#include "services/conference/conference_room.h"

#include "scenegraph/text.h"

#include <algorithm>
#include <cctype>

namespace scenesound::core {

namespace {

/// One word that can be typed.
std::string talkerNameFrom(std::string_view text)
{
    constexpr std::size_t longest = 40;

    std::string name = decodePercentSigns(text).substr(0, longest);
    std::ranges::replace_if(
        name,
        [](char letter) {
            return std::isalnum(static_cast<unsigned char>(letter)) == 0 &&
                   std::string_view("+-.*").find(letter) == std::string_view::npos;
        },
        '_');
    return name.empty() ? "caller" : name;
}

} // namespace

bool ConferenceRoom::Talker::isMeantBy(std::string_view who) const
{
    const std::string lower = lowerCase(who);
    return isOneOf(lower, {lowerCase(name), address, "sip:" + address});
}

template <typename Value>
void ConferenceRoom::wish(Wishes<Value>& wishes, std::string_view who, Value value)
{
    std::erase_if(wishes, [&](const auto& former) { return former.first == who; });
    wishes.emplace_back(who, std::move(value));
    arrange();
}

template <typename Value>
Value ConferenceRoom::wishOf(const Wishes<Value>& wishes, const Talker& talker, Value usual)
{
    const auto newest = std::find_if(wishes.rbegin(), wishes.rend(), [&](const auto& entry) {
        return talker.isMeantBy(entry.first);
    });
    return newest == wishes.rend() ? usual : newest->second;
}

std::string ConferenceRoom::join(std::string_view user, std::string_view host,
                                 std::shared_ptr<Clip> clip, int priority)
{
    const std::string stem = talkerNameFrom(user.empty() ? host : user);
    std::string name = stem;
    for (int number = 2; find(name); ++number) {
        name = stem + "-" + std::to_string(number);
    }

    // A newcomer sits down in the middle, so the others move outwards and none passes another.
    const auto middle = std::next(row_.begin(), (std::ssize(row_) + 1) / 2);
    Talker& talker =
        *row_.emplace(middle, world_.scene(), "ConferenceTalker" + std::to_string(++talkersEver_),
                      std::move(clip));
    talker.name = name;
    talker.address = lowerCase(std::string(user).append("@").append(host));
    talker.priority = priority;
    levels_.add(talker.sound.name());
    arrange();
    return name;
}

void ConferenceRoom::leave(std::string_view name)
{
    if (const auto talker = std::ranges::find(row_, name, &Talker::name); talker != row_.end()) {
        talker->sound.stop();
        talker->leftAt = time_;
        levels_.remove(talker->sound.name());
        leaving_.splice(leaving_.end(), row_, talker);
        arrange();
    }
}

std::vector<std::string> ConferenceRoom::names() const
{
    std::vector<std::string> names;
    for (const Talker& talker : row_) {
        names.push_back(talker.name);
    }
    return names;
}

std::optional<std::string> ConferenceRoom::find(std::string_view who) const
{
    const auto found =
        std::ranges::find_if(row_, [&](const Talker& talker) { return talker.isMeantBy(who); });
    return found == row_.end() ? std::nullopt : std::optional(found->name);
}

std::string ConferenceRoom::describePlace(std::string_view name) const
{
    return std::ranges::find(row_, name, &Talker::name)->placeText;
}

void ConferenceRoom::place(std::string_view who, const std::optional<Seat>& seat)
{
    wish(places_, who, seat ? Place(*seat) : Place());
}

void ConferenceRoom::tie(std::string_view who, std::string_view node)
{
    wish(places_, who, Place(std::make_shared<Avatar>(node, findAvatar(world_.scene(), node))));
}

void ConferenceRoom::setPriority(std::string_view who, int priority)
{
    wish(priorities_, who, priority);
}

void ConferenceRoom::setGain(std::string_view who, double decibels)
{
    wish(gains_, who, std::pow(10, decibels / 20));
}

void ConferenceRoom::arrange()
{
    std::vector<Talker*> seated;
    std::vector<SeatWish> seatWishes;
    for (Talker& talker : row_) {
        levels_.setTrim(talker.sound.name(), wishOf(gains_, talker, 1.0));

        const Place place = wishOf(places_, talker, Place());
        if (const auto* avatar = std::get_if<std::shared_ptr<Avatar>>(&place)) {
            talker.sound.tie((*avatar)->group);
            talker.placeText = "with " + (*avatar)->name;
            continue;
        }
        const Seat* fixed = std::get_if<Seat>(&place);
        seated.push_back(&talker);
        seatWishes.push_back({fixed != nullptr ? std::optional(*fixed) : std::nullopt,
                              wishOf(priorities_, talker, talker.priority)});
    }

    const std::vector<Seat> seats = assignSeats(seatWishes);
    for (std::size_t index = 0; index < seats.size(); ++index) {
        seated[index]->sound.seat(seats[index], time_);
        seated[index]->placeText = seats[index].describe();
    }
}

void ConferenceRoom::prepareStep(double time)
{
    // In seconds: time enough to fade out.
    constexpr double farewell = 0.1;

    time_ = time;
    levels_.advanceTo(time);
    for (Talker& talker : row_) {
        talker.sound.setGain(levels_.gainOf(talker.sound.name()));
        talker.sound.update(time, world_.tree().listener().bodyPose());
    }

    while (!leaving_.empty() && time > leaving_.front().leftAt + farewell) {
        leaving_.front().sound.leave();
        leaving_.pop_front();
    }
}

} // namespace scenesound::core
