// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_PART_ATTRIBUTE_H
#define IMDD_PART_ATTRIBUTE_H

#include "forwarding-accessor.h"

#include "ns3/abort.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

// An attribute that points to a part of a PHY, and may be given as a type's name. A plain pointer
// attribute would make the object when a default or a factory is set: one for all PHYs, and deaf
// to the defaults that are set after it. These keep the name until each PHY is made.

namespace ns3::imdd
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
        const std::string name = text->Get().substr(0, text->Get().find('['));
        TypeId type;
        const bool known = TypeId::LookupByNameFailSafe(name, &type) && type.HasConstructor();
        NS_ABORT_MSG_UNLESS(
            known && (type == GetPointeeTypeId() || type.IsChildOf(GetPointeeTypeId())),
            "ImddPhy::" << m_name << " must name a kind of " << GetPointeeTypeId().GetName()
                        << ", not '" << name << "'");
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
        PointerValue part;
        NS_ABORT_MSG_UNLESS(
            part.DeserializeFromString(text->Get(), nullptr),
            "'" << text->Get()
                << "' has an attribute that is unknown or out of range; the form is "
                   "Type[Name=value|Name=value]");
        return m_inner->Set(object, part);
    }
};

} // namespace ns3::imdd

#endif
