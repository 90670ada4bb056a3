// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FIELD_H
#define OPTICAL_FIELD_H

#include "plan.h"

#include "ns3/optical-room-field.h"

namespace ns3::optical
{

/** A RoomField as the engine itself sees it. */
class Field : public RoomField
{
  public:
    /** The scene must be valid. */
    static std::unique_ptr<Field> Make(const Scene& scene, const Plan& plan);

    virtual size_t CountPatches() const = 0;
};

std::unique_ptr<Field> MakePatchField(const Scene& scene, const Plan& plan);
std::unique_ptr<Field> MakeJungnickelField(const Scene& scene, const Plan& plan);

} // namespace ns3::optical

#endif
