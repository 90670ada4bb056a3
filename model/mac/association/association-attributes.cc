// SPDX-License-Identifier: GPL-2.0-only

// OpticalAssociation's attributes, and how a room comes to have one controller.

#include "../../channel/part-attribute.h"

#include "ns3/double.h"
#include "ns3/optical-association-controller.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalAssociation);

TypeId
OpticalAssociation::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalAssociation")
            .SetParent<Object>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalAssociation>()
            .AddAttribute(
                "Policy",
                "What says which access point the station wants.",
                StringValue("ns3::OpticalStrongestSignalPolicy"),
                optical::MakePartAccessor(&OpticalAssociation::m_policy),
                optical::MakePartChecker<OpticalAssociationPolicy>("OpticalAssociation::Policy"))
            .AddAttribute("Controller",
                          "What can assign, move and refuse the stations. A room has one.",
                          StringValue("ns3::OpticalAssociationController"),
                          optical::MakePartAccessor(&OpticalAssociation::m_controller),
                          optical::MakePartChecker<OpticalAssociationController>(
                              "OpticalAssociation::Controller"))
            .AddAttribute("Hysteresis",
                          "By how much another access point's SNR or signal power must be higher, "
                          "in electrical dB.",
                          DoubleValue(3),
                          MakeDoubleAccessor(&OpticalAssociation::m_hysteresisDb),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("TimeToTrigger",
                          "For how long it must be so, before a handover begins.",
                          TimeValue(MilliSeconds(80)),
                          MakeTimeAccessor(&OpticalAssociation::m_timeToTrigger),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("ScanTime",
                          "How long a station without an access point collects beacons.",
                          TimeValue(MilliSeconds(45)),
                          MakeTimeAccessor(&OpticalAssociation::m_scanTime),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("LinkTimeout",
                          "An access point that has not been heard for so long is lost.",
                          TimeValue(MilliSeconds(150)),
                          MakeTimeAccessor(&OpticalAssociation::m_linkTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("JoinTimeout",
                          "How long a station asks to join. An access point that has not answered "
                          "by then is the last choice for ten times as long.",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&OpticalAssociation::m_joinTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute(
                "RefusalTime",
                "For how long a station does not ask an access point that has refused it.",
                TimeValue(Seconds(1)),
                MakeTimeAccessor(&OpticalAssociation::m_refusalTime),
                MakeTimeChecker(MilliSeconds(1), Seconds(1e6)))
            .AddTraceSource("Refused",
                            "The controller has not let the station have this access point.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_refusedTrace),
                            "ns3::OpticalAssociation::AccessPointTracedCallback")
            .AddTraceSource("Joined",
                            "An access point has accepted the station, also in a handover.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_joinedTrace),
                            "ns3::OpticalAssociation::AccessPointTracedCallback")
            .AddTraceSource("JoinFailed",
                            "An access point has not answered, also in a handover.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_joinFailedTrace),
                            "ns3::OpticalAssociation::AccessPointTracedCallback")
            .AddTraceSource("LinkLost",
                            "The station has lost this access point, and has no other yet.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_linkLostTrace),
                            "ns3::OpticalAssociation::AccessPointTracedCallback")
            .AddTraceSource("Handover",
                            "The station has joined another access point than the one before.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_handoverTrace),
                            "ns3::OpticalAssociation::HandoverTracedCallback")
            .AddTraceSource("HandoverFailed",
                            "Such an access point has not answered.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_handoverFailedTrace),
                            "ns3::OpticalAssociation::HandoverTracedCallback");
    return tid;
}

double
OpticalAssociation::GetHysteresisDb() const
{
    return m_hysteresisDb;
}

Time
OpticalAssociation::GetTimeToTrigger() const
{
    return m_timeToTrigger;
}

Time
OpticalAssociation::GetLinkTimeout() const
{
    return m_linkTimeout;
}

OpticalAssociationPolicy&
OpticalAssociation::GetPolicy() const
{
    NS_ABORT_MSG_UNLESS(m_policy, "OpticalAssociation::Policy must not be null");
    return *m_policy;
}

void
OpticalAssociation::ShareController(const std::vector<Ptr<OpticalAssociation>>& room)
{
    const TypeId plain = OpticalAssociationController::GetTypeId();
    Ptr<OpticalAssociationController> chosen;
    for (const auto& association : room)
    {
        const auto own = association->m_controller;
        NS_ABORT_MSG_UNLESS(own, "OpticalAssociation::Controller must not be null");
        const TypeId type = own->GetInstanceTypeId();
        if (!chosen || (chosen->GetInstanceTypeId() == plain && type != plain))
        {
            chosen = own;
        }
        NS_ABORT_MSG_IF(type != plain && type != chosen->GetInstanceTypeId(),
                        "A room has one OpticalAssociation::Controller, but its devices name "
                            << chosen->GetInstanceTypeId().GetName() << " and " << type.GetName());
    }
    for (const auto& association : room)
    {
        association->m_controller = chosen;
        if (association->m_shared != chosen)
        {
            if (association->m_shared)
            {
                association->m_shared->Remove(association->m_device);
            }
            association->m_shared = chosen;
            chosen->Add(association->m_device);
        }
    }
}

} // namespace ns3
