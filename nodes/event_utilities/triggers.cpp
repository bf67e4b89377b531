#include "nodes/event_utilities/triggers.h"

namespace scenesound::core {

void BooleanReceiver::receive(FieldIndex field, FieldValue value)
{
    if (field == setBoolean_) {
        answer(std::get<bool>(value));
    } else {
        Node::receive(field, std::move(value));
    }
}

void BooleanFilter::answer(bool truth)
{
    emit(truth ? inputTrue_ : inputFalse_, truth);
    emit(inputNegate_, !truth);
}

void BooleanToggle::answer(bool truth)
{
    if (truth) {
        emit(toggle_, !get(toggle_));
    }
}

void IntegerTrigger::answer(bool truth)
{
    if (truth) {
        emit(triggerValue_, get(integerKey_));
    }
}

void TimeTrigger::answer(bool /*truth*/)
{
    emit(triggerTime_, events().now());
}

void BooleanTrigger::receive(FieldIndex field, FieldValue value)
{
    if (field == setTriggerTime_) {
        emit(triggerTrue_, true);
    } else {
        Node::receive(field, std::move(value));
    }
}

} // namespace scenesound::core
