// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PART_ATTRIBUTE_H
#define OPTICAL_PART_ATTRIBUTE_H

#include "attribute-text.h"
#include "forwarding-accessor.h"
#include "or-abort.h"

#include "ns3/pointer.h"
#include "ns3/string.h"

// An attribute that points to a part of an object, and may be given as Type[Name=value]. A plain
// pointer attribute would make the part when a default or a factory is set: one for all objects,
// and deaf to the defaults that are set after it. These keep the text until each object is made.

namespace ns3::optical
{

class PartChecker : public PointerChecker
{
  public:
    PartChecker(std::string name, Ptr<const AttributeChecker> pointer)
        : m_name(std::move(name)),
          m_pointer(DynamicCast<const PointerChecker>(pointer))
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        const auto text = dynamic_cast<const StringValue*>(&value);
        if (!text)
        {
            return m_pointer->Check(value);
        }
        OrAbort([&] { ParseObjectText(m_name, GetPointeeTypeId(), text->Get()); });
        return true;
    }

    TypeId GetPointeeTypeId() const override
    {
        return m_pointer->GetPointeeTypeId();
    }

    std::string GetValueTypeName() const override
    {
        return m_pointer->GetValueTypeName();
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return m_pointer->HasUnderlyingTypeInformation();
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_pointer->GetUnderlyingTypeInformation();
    }

    Ptr<AttributeValue> Create() const override
    {
        return m_pointer->Create();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return m_pointer->Copy(source, destination);
    }

  private:
    std::string m_name;
    Ptr<const PointerChecker> m_pointer;
};

class PartAccessor : public ForwardingAccessor
{
  public:
    using ForwardingAccessor::ForwardingAccessor;

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const auto text = dynamic_cast<const StringValue*>(&value);
        if (!text)
        {
            return m_inner->Set(object, value);
        }
        const ObjectFactory factory = ParseObjectText("", Object::GetTypeId(), text->Get());
        return m_inner->Set(object, PointerValue(factory.Create()));
    }
};

template <typename Class, typename Part>
Ptr<const AttributeAccessor>
MakePartAccessor(Ptr<Part> Class::*member)
{
    return Create<PartAccessor>(MakePointerAccessor(member));
}

/** \param name of the attribute, for messages */
template <typename Part>
Ptr<const AttributeChecker>
MakePartChecker(const std::string& name)
{
    return Create<PartChecker>(name, MakePointerChecker<Part>());
}

} // namespace ns3::optical

#endif
