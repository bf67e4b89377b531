#pragma once

#include "scenegraph/node.h"

// The nodes that turn one event into another (X3D 30.4).

namespace scenesound::core {

/// A node that answers each event at its `set_boolean`.
class BooleanReceiver : public Node {
public:
    using Node::Node;

protected:
    void receive(FieldIndex field, FieldValue value) override;
    virtual void answer(bool truth) = 0;

private:
    Field<bool> setBoolean_ = field<bool>("set_boolean");
};

class BooleanFilter : public BooleanReceiver {
public:
    using BooleanReceiver::BooleanReceiver;

private:
    void answer(bool truth) override;

    Field<bool> inputTrue_ = field<bool>("inputTrue");
    Field<bool> inputFalse_ = field<bool>("inputFalse");
    Field<bool> inputNegate_ = field<bool>("inputNegate");
};

class BooleanToggle : public BooleanReceiver {
public:
    using BooleanReceiver::BooleanReceiver;

private:
    void answer(bool truth) override;

    Field<bool> toggle_ = field<bool>("toggle");
};

class IntegerTrigger : public BooleanReceiver {
public:
    using BooleanReceiver::BooleanReceiver;

private:
    void answer(bool truth) override;

    Field<std::int32_t> integerKey_ = field<std::int32_t>("integerKey");
    Field<std::int32_t> triggerValue_ = field<std::int32_t>("triggerValue");
};

/// Answers FALSE as it does TRUE, so that it can follow a BooleanFilter's inputFalse.
class TimeTrigger : public BooleanReceiver {
public:
    using BooleanReceiver::BooleanReceiver;

private:
    void answer(bool truth) override;

    Field<double> triggerTime_ = field<double>("triggerTime");
};

class BooleanTrigger : public Node {
public:
    using Node::Node;

private:
    void receive(FieldIndex field, FieldValue value) override;

    Field<double> setTriggerTime_ = field<double>("set_triggerTime");
    Field<bool> triggerTrue_ = field<bool>("triggerTrue");
};

} // namespace scenesound::core
