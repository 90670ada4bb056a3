// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-orientation-model.h"

#include "ns3/abort.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalOrientationModel);
NS_OBJECT_ENSURE_REGISTERED(OpticalFixedOrientationModel);

Vector
OpticalOrientation::Rotate(const Vector& v) const
{
    const double forward = v.x * std::cos(tiltRad) - v.z * std::sin(tiltRad);
    const double up = v.x * std::sin(tiltRad) + v.z * std::cos(tiltRad);
    return {forward * std::cos(headingRad) - v.y * std::sin(headingRad),
            forward * std::sin(headingRad) + v.y * std::cos(headingRad),
            up};
}

TypeId
OpticalOrientationModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalOrientationModel")
            .SetParent<Object>()
            .SetGroupName("OpticalIndoor")
            .AddTraceSource("Turn",
                            "The orientation jumps.",
                            MakeTraceSourceAccessor(&OpticalOrientationModel::m_turnTrace),
                            "ns3::OpticalOrientationModel::TracedCallback");
    return tid;
}

Vector
OpticalOrientationModel::GetDirection() const
{
    return GetOrientation().Rotate({0, 0, 1});
}

int64_t
OpticalOrientationModel::AssignStreams(int64_t /* stream */)
{
    return 0;
}

void
OpticalOrientationModel::NotifyTurn() const
{
    m_turnTrace(this);
}

TypeId
OpticalFixedOrientationModel::GetTypeId()
{
    Vector (OpticalFixedOrientationModel::*getDirection)() const =
        &OpticalOrientationModel::GetDirection;
    static TypeId tid =
        TypeId("ns3::OpticalFixedOrientationModel")
            .SetParent<OpticalOrientationModel>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalFixedOrientationModel>()
            .AddAttribute(
                "Direction",
                "The normal of the device, of any length but zero.",
                VectorValue(Vector(0, 0, 1)),
                MakeVectorAccessor(&OpticalFixedOrientationModel::SetDirection, getDirection),
                MakeVectorChecker());
    return tid;
}

void
OpticalFixedOrientationModel::SetDirection(const Vector& direction)
{
    const double level = std::hypot(direction.x, direction.y);
    const double length = std::hypot(level, direction.z);
    NS_ABORT_MSG_UNLESS(length > 0 && std::isfinite(length),
                        "the Direction of an orientation model must be finite and not zero");
    m_orientation.tiltRad = std::atan2(level, direction.z);
    if (level > 0)
    {
        m_orientation.headingRad = std::atan2(-direction.y, -direction.x);
    }
    NotifyTurn();
}

OpticalOrientation
OpticalFixedOrientationModel::GetOrientation() const
{
    return m_orientation;
}

} // namespace ns3
