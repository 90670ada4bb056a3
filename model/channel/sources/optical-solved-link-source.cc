// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-solved-link-source.h"

#include "../compat.h"
#include "../or-abort.h"
#include "solved-room.h"

#include "ns3/abort.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalSolvedLinkSource);

struct OpticalSolvedLinkSource::State
{
    const OpticalLinkTable* table = nullptr;
    std::optional<optical::Geometry> geometry;
    std::unique_ptr<SolvedRoom> room; //!< null for the line of sight alone
};

TypeId
OpticalSolvedLinkSource::GetTypeId()
{
    using Self = OpticalSolvedLinkSource;
    static TypeId tid =
        TypeId("ns3::OpticalSolvedLinkSource")
            .SetParent<OpticalLinkSource>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<Self>()
            .AddAttribute(
                "Coupling",
                "The model of the reflections: one that conserves energy, the point coupling of "
                "Schulze's paper, or Jungnickel's integrating sphere.",
                EnumValue(CONSERVING),
                MakeOpticalEnumAccessor(&Self::m_coupling),
                MakeEnumChecker(CONSERVING, "conserving", POINT, "point", JUNGNICKEL, "jungnickel"))
            .AddAttribute("Accuracy",
                          "How finely surfaces and frequencies are sampled. A finer setting takes "
                          "longer, and has a smaller error.",
                          EnumValue(DEFAULT),
                          MakeOpticalEnumAccessor(&Self::m_accuracy),
                          MakeEnumChecker(DEFAULT, "default", FAST, "fast", FINE, "fine"))
            .AddAttribute(
                "Resolution",
                "The number of patches per metre along a surface; 0 lets Accuracy decide.",
                DoubleValue(0),
                MakeDoubleAccessor(&Self::m_resolution),
                MakeDoubleChecker<double>(0))
            .AddAttribute("Bounces",
                          "The largest number of reflections on a path: 0 for only the line of "
                          "sight, and -1 for no limit.",
                          IntegerValue(-1),
                          MakeIntegerAccessor(&Self::m_bounces),
                          MakeIntegerChecker<int32_t>(-1))
            .AddAttribute("Threads",
                          "How many threads solve the room; 0 for one on each core. With more than "
                          "one, a second thread also works ahead for moving devices. Results do "
                          "not depend on it.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_threads),
                          MakeUintegerChecker<uint32_t>(0, 1024))
            .AddAttribute("UseCache",
                          "Whether the solved room is kept on disk. Results do not depend on it.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_useCache),
                          MakeBooleanChecker())
            .AddAttribute("RefreshDistance",
                          "How far a device, or a person near it, moves before its reflections are "
                          "computed again, in metres.",
                          DoubleValue(0.03),
                          MakeDoubleAccessor(&Self::m_refreshDistanceM),
                          MakeDoubleChecker<double>(0, 10))
            .AddAttribute(
                "RefreshAngle",
                "How far a device turns before its reflections are computed again, in degrees.",
                DoubleValue(2),
                MakeDoubleAccessor(&Self::m_refreshAngleDeg),
                MakeDoubleChecker<double>(0, 90))
            .AddAttribute(
                "CrowdCoarsening",
                "Saves run time in a crowd. With eight people or more, a device's rays are divided "
                "by this factor, RefreshDistance is multiplied by it, and RefreshAngle by its "
                "square root. With fewer people the factor is closer to 1.",
                DoubleValue(4),
                MakeDoubleAccessor(&Self::m_crowdCoarsening),
                MakeDoubleChecker<double>(1, 16))
            .AddTraceSource(
                "EmitterRefresh",
                "An emitter's reflections are computed for a new position and direction.",
                MakeTraceSourceAccessor(&Self::m_emitterRefreshTrace),
                "ns3::OpticalSolvedLinkSource::RefreshTracedCallback")
            .AddTraceSource(
                "DetectorRefresh",
                "A detector's reflections are computed for a new position and direction.",
                MakeTraceSourceAccessor(&Self::m_detectorRefreshTrace),
                "ns3::OpticalSolvedLinkSource::RefreshTracedCallback");
    return tid;
}

OpticalSolvedLinkSource::OpticalSolvedLinkSource()
    : m_state(std::make_unique<State>())
{
}

OpticalSolvedLinkSource::~OpticalSolvedLinkSource() = default;

void
OpticalSolvedLinkSource::SetSettings(const optical::SolverSettings& settings)
{
    m_coupling = static_cast<CouplingChoice>(settings.coupling);
    m_accuracy = static_cast<AccuracyChoice>(settings.accuracy);
    m_resolution = settings.resolution.value_or(0);
    m_bounces = settings.bounces
                    ? static_cast<int32_t>(std::min<uint32_t>(*settings.bounces, INT32_MAX))
                    : -1;
    m_threads = settings.threads;
    m_useCache = settings.useCache;
    m_progress = settings.progress;
}

optical::SolverSettings
OpticalSolvedLinkSource::GetSettings() const
{
    optical::SolverSettings settings;
    settings.coupling = static_cast<optical::Coupling>(m_coupling);
    settings.accuracy = static_cast<optical::Accuracy>(m_accuracy);
    if (m_resolution != 0)
    {
        settings.resolution = m_resolution;
    }
    if (m_bounces >= 0)
    {
        settings.bounces = m_bounces;
    }
    settings.threads = m_threads;
    settings.useCache = m_useCache;
    settings.progress = m_progress;
    return settings;
}

void
OpticalSolvedLinkSource::SetUp(OpticalLinkTable& table)
{
    NS_ABORT_MSG_UNLESS(table.GetScene(),
                        "the optical channel has no scene; call SetScene() before devices are "
                        "installed");
    if (!m_state->table)
    {
        m_state->table = &table;
        m_state->geometry.emplace(*table.GetScene());
    }
    NS_ABORT_MSG_UNLESS(m_state->table == &table,
                        "each link table needs an OpticalSolvedLinkSource of its own");

    std::unique_ptr<SolvedRoom> room;
    if (m_bounces != 0)
    {
        room = std::make_unique<SolvedRoom>(table, *m_state->geometry, GetSettings());
    }
    if (room && m_state->room ? !room->IsLike(*m_state->room) : room != m_state->room)
    {
        m_state->room = std::move(room);
        NotifyChange();
    }
}

OpticalLink
OpticalSolvedLinkSource::GetLink(OpticalLinkTable& table, size_t emitter, size_t detector)
{
    const optical::Emitter& from = table.GetEmitter(emitter);
    const optical::Detector& to = table.GetDetector(detector);
    const std::vector<optical::Body>& bodies = table.GetBodies();
    OpticalLink link;
    optical::DirectLight direct = m_state->geometry->GetDirectLight(from, to, bodies);
    link.los = direct.los;
    link.losParts = std::move(direct.parts);
    link.blocked = direct.blocked;
    if (m_state->room)
    {
        const RefreshLimits limits{m_refreshDistanceM,
                                   optical::Radians(m_refreshAngleDeg),
                                   m_crowdCoarsening};
        link.diffuse =
            OrAbort([&] { return m_state->room->GetDiffuse(table, emitter, detector, limits); });
    }
    return link;
}

bool
OpticalSolvedLinkSource::IsSettled(size_t emitter, size_t detector) const
{
    return !m_state->room || m_state->room->IsSettled(emitter, detector);
}

void
OpticalSolvedLinkSource::Refresh(OpticalLinkTable& table)
{
    if (m_state->room)
    {
        m_state->room->Refresh(
            table,
            {m_refreshDistanceM, optical::Radians(m_refreshAngleDeg), m_crowdCoarsening},
            m_emitterRefreshTrace,
            m_detectorRefreshTrace);
    }
}

} // namespace ns3
