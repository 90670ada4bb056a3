// SPDX-License-Identifier: GPL-2.0-only

// The bands themselves. See reuse-planner.cc for which cell gets which.

#include "ns3/optical-reuse-helper.h"

#include "../model/channel/attribute-value.h"
#include "../model/phy/given-attributes.h"
#include "../model/scene/room/photometry.h"
#include "../model/scene/warning.h"
#include "reuse-devices.h"

#include "ns3/double.h"
#include "ns3/imdd-ofdm.h"
#include "ns3/log.h"
#include "ns3/object-factory.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/optical-materials.h"
#include "ns3/optical-solved-link-source.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalReuseHelper");

namespace
{

using ReuseColours = std::vector<OpticalReuseHelper::Colour>;

/** More would be closer together than an LED's spectrum is wide. */
constexpr unsigned MOST_BUILT_IN_COLOURS = 8;

/** From blue to red LEDs; and within 802.11bb's 800 to 1000 nm, where silicon still works. */
constexpr double FIRST_VISIBLE_NM = 450;
constexpr double FIRST_INFRARED_NM = 800;
constexpr double COLOUR_RANGE_NM = 180;
constexpr double VISIBLE_FWHM_NM = 20;
constexpr double INFRARED_FWHM_NM = 30;

/** A filter is no wider than this, since the LED has nothing beyond and daylight has. */
constexpr double WIDEST_FILTER_NM = 90;

/** An LED with a lower luminous efficacy is infrared. */
constexpr double INFRARED_LM_PER_W = 1;

/** A lamp that moves less than this leaves the plan as good as it was. */
constexpr double SAME_LAMP_PLACE_M = 1e-3;

/** Half of them carry data in ACO-OFDM, which needs four. */
constexpr unsigned LEAST_SUB_BAND_SUBCARRIERS = 8;

/** \return LEDs of the same kind as this one, behind filters that meet half way between them */
ReuseColours
SpreadColours(unsigned count, const optical::Emitter& like)
{
    const bool infrared = optical::EfficacyLmPerW(like) < INFRARED_LM_PER_W;
    const double stepNm = COLOUR_RANGE_NM / (count - 1);
    const double halfNm = std::min(stepNm, WIDEST_FILTER_NM) / 2;
    ReuseColours colours;
    for (unsigned i = 0; i < count; ++i)
    {
        const double nm = (infrared ? FIRST_INFRARED_NM : FIRST_VISIBLE_NM) + i * stepNm;
        const optical::Spectrum::Table filter{{nm - halfNm - 1, 0},
                                              {nm - halfNm + 1, 1},
                                              {nm + halfNm - 1, 1},
                                              {nm + halfNm + 1, 0}};
        colours.push_back({optical::LedSpectrum(nm, infrared ? INFRARED_FWHM_NM : VISIBLE_FWHM_NM),
                           optical::Spectrum(filter)});
    }
    return colours;
}

std::string
NameColour(const optical::Spectrum& spectrum)
{
    const auto& rows = spectrum.GetTable();
    const auto peak = std::max_element(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
        return a.second < b.second;
    });
    return peak == rows.end() ? "white" : std::to_string(std::lround(peak->first)) + " nm";
}

void
Recolour(ImddPhy& phy, const optical::Spectrum& spectrum, const optical::Spectrum& filter)
{
    const Ptr<OpticalLinkTable> table = phy.GetChannel()->GetLinkTable();
    for (const size_t emitter : phy.GetEmitters())
    {
        table->SetEmitterSpectrum(emitter, spectrum);
    }
    for (const size_t detector : phy.GetDetectors())
    {
        table->SetDetectorFilter(detector, filter);
    }
}

/** Give a station a copy of its LEDs and photodiodes for each further colour. */
void
AddColours(ImddPhy& phy, const ReuseColours& downlink, const ReuseColours& uplink)
{
    Recolour(phy, uplink.front().spectrum, downlink.front().filter);
    const Ptr<OpticalLinkTable> table = phy.GetChannel()->GetLinkTable();
    std::vector<ImddBand> bands(downlink.size());
    bands.front() = {nullptr, phy.GetEmitters(), phy.GetDetectors()};
    for (size_t band = 1; band < bands.size(); ++band)
    {
        for (const size_t original : bands.front().emitters)
        {
            bands[band].emitters.push_back(
                phy.AddEmitter(table->GetEmitter(original), table->GetEmitterPlacement(original)));
            table->SetEmitterSpectrum(bands[band].emitters.back(), uplink[band].spectrum);
        }
        for (const size_t original : bands.front().detectors)
        {
            bands[band].detectors.push_back(phy.AddDetector(table->GetDetector(original),
                                                            table->GetDetectorPlacement(original)));
            table->SetDetectorFilter(bands[band].detectors.back(), downlink[band].filter);
        }
    }
    phy.SetBands(bands);
}

Ptr<ImddWaveform>
CopyWaveform(const ImddWaveform& given)
{
    const auto copy = ObjectFactory(given.GetInstanceTypeId().GetName()).Create<ImddWaveform>();
    for (TypeId type = given.GetInstanceTypeId(); type != ImddComponent::GetTypeId();
         type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            const Ptr<AttributeValue> value = attribute.checker->Create();
            if (attribute.accessor->Get(&given, *value))
            {
                copy->SetAttributeFailSafe(attribute.name, *value);
            }
            if (imdd::GivenAttributes::Has(given, attribute.name))
            {
                imdd::GivenAttributes::Add(*copy, attribute.name);
            }
        }
    }
    return copy;
}

/** The planner has seen a lamp at this place, and a script may place its nodes only afterwards. */
void
WarnIfLampHasMoved(Ptr<OpticalLinkTable> table, size_t emitter, optical::Vec3 planned)
{
    if (Length(table->GetEmitter(emitter).position - planned) > SAME_LAMP_PLACE_M)
    {
        optical::WarnOnce("an access point was moved after OpticalReuseHelper::Install(), so the "
                          "plan is that of its old position; place the nodes first");
    }
}

/** Equal runs of subcarriers, which split none of the groups that share an SINR. */
struct SubBandGrid
{
    SubBandGrid(const ImddOfdm& whole, unsigned count)
        : spacingHz(optical::GetAttributeValue<DoubleValue>(whole, "SubcarrierSpacing").Get()),
          topHz(optical::GetAttributeValue<DoubleValue>(whole, "Bandwidth").Get())
    {
        const unsigned group = whole.GetGroupSize();
        const unsigned unused =
            optical::GetAttributeValue<UintegerValue>(whole, "UnusedSubcarriers").Get();
        const auto all = static_cast<unsigned>(std::lround(topHz / spacingHz));
        // A group reaches half its size below the subcarrier at whose frequency it is worked out.
        first = (unused + group / 2 + group - 1) / group * group - group / 2;
        const unsigned groups = (all - std::min(all, first)) / group;
        width = groups / count * group;
        const unsigned most = groups / ((LEAST_SUB_BAND_SUBCARRIERS + group - 1) / group);
        NS_ABORT_MSG_IF(count > most,
                        "a bandwidth of " << topHz / 1e6 << " MHz holds at most " << most
                                          << " sub-bands, not " << count
                                          << "; use fewer sub-bands, a wider band, or colours");
    }

    double spacingHz;
    double topHz;
    unsigned first = 0;
    unsigned width = 0;
};

} // namespace

void
OpticalReuseHelper::SetSubBands(unsigned count)
{
    NS_ABORT_MSG_IF(count == 0, "a reuse plan needs at least one sub-band");
    m_count = count;
    m_colours = false;
}

void
OpticalReuseHelper::SetColours(unsigned count)
{
    NS_ABORT_MSG_IF(count == 0 || count > MOST_BUILT_IN_COLOURS,
                    "a colour plan has from 1 to " << MOST_BUILT_IN_COLOURS << " colours, not "
                                                   << count
                                                   << ", since the spectra of more LEDs overlap");
    m_count = count;
    m_colours = true;
    m_downlink.clear();
    m_uplink.clear();
}

void
OpticalReuseHelper::SetColours(const std::vector<Colour>& downlink,
                               const std::vector<Colour>& uplink)
{
    NS_ABORT_MSG_IF(downlink.empty() || (!uplink.empty() && uplink.size() != downlink.size()),
                    "a colour plan needs at least one colour, and as many for the uplink as for "
                    "the downlink");
    m_count = downlink.size();
    m_colours = true;
    m_downlink = downlink;
    m_uplink = uplink.empty() ? downlink : uplink;
}

void
OpticalReuseHelper::SetPlan(const std::vector<unsigned>& bands)
{
    m_plan = bands;
}

const std::vector<std::string>&
OpticalReuseHelper::GetBandNames() const
{
    return m_names;
}

std::vector<unsigned>
OpticalReuseHelper::Install(const NetDeviceContainer& accessPoints,
                            const NetDeviceContainer& stations)
{
    NS_ABORT_MSG_IF(m_count == 0,
                    "call SetSubBands() or SetColours() before OpticalReuseHelper::Install()");
    NS_ABORT_MSG_IF(accessPoints.GetN() == 0, "a reuse plan needs at least one access point");
    const NetDeviceContainer devices(accessPoints, stations);
    const Ptr<ImddPhy> first = optical::GetOpticsOf(devices.Get(0));
    for (size_t i = 0; i < devices.GetN(); ++i)
    {
        const Ptr<ImddPhy> phy = optical::GetOpticsOf(devices.Get(i));
        NS_ABORT_MSG_IF(phy->GetChannel() != first->GetChannel() ||
                            devices.Get(i)->GetChannel() != devices.Get(0)->GetChannel() ||
                            (phy->GetRole() == OpticalRole::STATION) != (i >= accessPoints.GetN()),
                        "OpticalReuseHelper::Install() takes the access points of one room, and "
                        "then its stations");
        NS_ABORT_MSG_IF(phy->GetNBands() > 1 || devices.Get(i)->IsInitialized(),
                        "give a device its reuse plan once, and before the run");
    }
    const auto plan = m_plan.empty() ? Plan(GetCoupling(accessPoints), m_count) : m_plan;
    NS_ABORT_MSG_IF(plan.size() != accessPoints.GetN(),
                    "the reuse plan lists " << plan.size() << " bands, but there are "
                                            << accessPoints.GetN()
                                            << " access points; give one band for each");
    const unsigned highest = *std::max_element(plan.begin(), plan.end());
    NS_ABORT_MSG_IF(highest >= m_count,
                    "the reuse plan uses band " << highest << ", but the bands count from 0 to "
                                                << m_count - 1);

    for (size_t i = 0; m_plan.empty() && m_count > 1 && i < plan.size(); ++i)
    {
        const Ptr<OpticalLinkTable> table = first->GetChannel()->GetLinkTable();
        const size_t lamp = optical::GetOpticsOf(accessPoints.Get(i))->GetEmitters().front();
        Simulator::ScheduleNow(&WarnIfLampHasMoved, table, lamp, table->GetEmitter(lamp).position);
    }

    m_names.clear();
    if (!DynamicCast<OpticalIndoorNetDevice>(devices.Get(0)))
    {
        NS_ABORT_MSG_IF(m_colours,
                        "802.11bb separates its cells by channels, and its stations cannot change "
                        "their colour; use sub-bands");
        m_names = optical::InstallWifiChannels(accessPoints, stations, plan, m_count);
        return plan;
    }
    if (m_count == 1 && (!m_colours || m_downlink.empty()))
    {
        m_names = {"whole band"};
        return plan;
    }
    m_colours ? InstallColours(accessPoints, stations, plan) : InstallSubBands(devices);
    for (size_t i = 0; i < plan.size(); ++i)
    {
        const auto device = StaticCast<OpticalIndoorNetDevice>(accessPoints.Get(i));
        NS_LOG_INFO(device->GetName() << ": gets band " << plan[i] << ", " << m_names[plan[i]]);
        device->GetPhy()->Tune(plan[i]);
    }
    return plan;
}

void
OpticalReuseHelper::InstallSubBands(const NetDeviceContainer& devices)
{
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const Ptr<ImddPhy> phy = optical::GetOpticsOf(*device);
        PointerValue waveform;
        phy->GetAttribute("Waveform", waveform);
        const auto whole = waveform.Get<ImddOfdm>();
        NS_ABORT_MSG_UNLESS(whole,
                            "only OFDM can be split into sub-bands: pulses fill the band from 0 Hz "
                            "upwards. Use colours with "
                                << waveform.GetObject()->GetInstanceTypeId().GetName());
        const SubBandGrid grid(*whole, m_count);
        std::vector<ImddBand> bands;
        std::vector<std::string> names;
        for (unsigned band = 0; band < m_count; ++band)
        {
            const unsigned low = grid.first + band * grid.width;
            const double highHz = (low + grid.width) * grid.spacingHz;
            const auto part = CopyWaveform(*whole);
            part->SetAttribute("UnusedSubcarriers", UintegerValue(low));
            part->SetAttribute("Bandwidth", DoubleValue(highHz));
            part->SetAttribute("DistortionBandwidth", DoubleValue(grid.topHz));
            bands.push_back({part});
            std::ostringstream name;
            name << std::fixed << std::setprecision(1) << low * grid.spacingHz / 1e6 << "-"
                 << highHz / 1e6 << " MHz";
            names.push_back(name.str());
        }
        NS_ABORT_MSG_IF(!m_names.empty() && names != m_names,
                        "sub-bands need the same Bandwidth and subcarriers in all devices of the "
                        "room, in the uplink as in the downlink; make them equal, or use colours");
        m_names = names;
        phy->SetBands(bands);
    }
}

void
OpticalReuseHelper::InstallColours(const NetDeviceContainer& accessPoints,
                                   const NetDeviceContainer& stations,
                                   const std::vector<unsigned>& plan)
{
    const Ptr<OpticalLinkTable> table =
        optical::GetOpticsOf(accessPoints.Get(0))->GetChannel()->GetLinkTable();
    NS_ABORT_MSG_UNLESS(DynamicCast<OpticalSolvedLinkSource>(table->GetSource()),
                        "given responses do not change with the colour; use sub-bands");
    const auto choose = [&](const ReuseColours& given, const NetDeviceContainer& senders) {
        const size_t led = optical::GetOpticsOf(senders.Get(0))->GetEmitters().front();
        return given.empty() ? SpreadColours(m_count, table->GetEmitter(led)) : given;
    };
    const ReuseColours downlink = choose(m_downlink, accessPoints);
    const ReuseColours uplink = choose(m_uplink, stations.GetN() > 0 ? stations : accessPoints);
    for (const Colour& colour : downlink)
    {
        m_names.push_back(NameColour(colour.spectrum));
    }
    for (size_t i = 0; i < plan.size(); ++i)
    {
        const Ptr<ImddPhy> phy = optical::GetOpticsOf(accessPoints.Get(i));
        Recolour(*phy, downlink[plan[i]].spectrum, uplink[plan[i]].filter);
        phy->SetBands(std::vector<ImddBand>(m_count)); // its own optics, under its band's number
    }
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        AddColours(*optical::GetOpticsOf(*station), downlink, uplink);
    }
}

} // namespace ns3
