// SPDX-License-Identifier: GPL-2.0-only

// The attributes that act only under a condition. List one only if that is certain, since a false
// warning is worse than none.

#include "../../model/phy/wifi/wifi-loss-model.h"
#include "../common/shared-flags.h"
#include "settings.h"

#include <algorithm>
#include <regex>

namespace ns3::optical
{
namespace
{

/** What a condition may ask about. Values are matched by regular expressions. */
struct Facts
{
    const Object& object;
    const Settings& settings;
    const NetworkOptions& options;

    bool Is(const char* attribute, const char* value) const
    {
        return std::regex_match(ReadAttribute(object, attribute), std::regex(value));
    }

    /** \return whether some object of the class has this value */
    bool Any(const std::string& type, const char* attribute, const char* value) const
    {
        const auto& objects = settings.GetObjects("ns3::" + type);
        const std::regex pattern(value);
        return std::any_of(objects.begin(), objects.end(), [&](const Ptr<Object>& one) {
            return std::regex_match(ReadAttribute(*one, attribute), pattern);
        });
    }

    bool HasMotion() const
    {
        return options.mobility == "walk" || options.blockers > 0;
    }
};

struct Condition
{
    const char* attributes; //!< a regular expression for Class::Name
    const char* otherwise;
    bool (*holds)(const Facts&);
};

// clang-format off
const Condition CONDITIONS[] = {
    {"Imdd(Transmitter|Receiver)::(Response|Cutoff)", "the response comes from a ResponseFile",
     [](const Facts& f) { return f.Is("ResponseFile", "") || f.Is("PreEmphasis", "[1-9].*"); }},
    {"Imdd(Transmitter|Receiver)::Cutoff", "only a FirstOrder response has a cutoff",
     [](const Facts& f) { return f.Is("Response", "FirstOrder") || f.Is("PreEmphasis", "[1-9].*"); }},
    {"ImddPhy::Mode", "it needs --rate-control=fixed",
     [](const Facts& f) { return f.Is("RateControl", ".*Fixed.*"); }},
    {"ImddPhy::CaptureThreshold", "Capture is off",
     [](const Facts& f) { return f.Is("Capture", "true"); }},
    {"ImddPhy::BusyToneDepth", "no MAC sends a busy tone",
     [](const Facts& f) { return f.Any("OpticalCsmaMac", "BusyTone", "true"); }},
    {"OpticalCsmaMac::MaxBackoffs", "FreezeBackoff is on",
     [](const Facts& f) { return f.Is("FreezeBackoff", "false"); }},
    {"OpticalTdmaMac::ReuseThreshold", "the cells are not Coordinated",
     [](const Facts& f) { return f.Is("Coordinated", "true"); }},
    {"OpticalRoomWalkMobilityModel::(Speed|Pause)|OpticalSolvedLinkSource::RefreshDistance",
     "nothing moves",
     [](const Facts& f) { return f.HasMotion(); }},
    {"OpticalSolvedLinkSource::RefreshAngle", "nothing turns",
     [](const Facts& f) { return f.HasMotion(); }},
    {"OpticalSolvedLinkSource::.*", "--import takes the place of the solver",
     [](const Facts& f) { return f.options.imports.empty(); }},
    {"OpticalRoomWalkMobilityModel::Scene", "the room is that of --scene",
     [](const Facts&) { return false; }},
    {"OpticalHandheldOrientationModel::Sitting.*", "the Activity is Walking",
     [](const Facts& f) { return f.Is("Activity", "Sitting"); }},
    {"OpticalHandheldOrientationModel::Walking.*", "the Activity is Sitting",
     [](const Facts& f) { return f.Is("Activity", "Walking"); }},
    {"(FqCoDel|CoDel|Mq)?QueueDisc::.*", "it needs --queue-disc",
     [](const Facts& f) { return f.options.queueDisc; }},
    {"WifiPhy::(RxNoiseFigure|RxSensitivity|CcaEdThreshold|CcaSensitivity)|"
     "ThresholdPreambleDetectionModel::(MinimumRssi|Threshold)|HeConfiguration::GuardInterval",
     "802.11bb sets it to suit the light",
     [](const Facts&) { return false; }},
    {"StaWifiMac::AssocRequestTimeout", "OpticalWifiRoaming::JoinTimeout takes its place",
     [](const Facts&) { return false; }},
    {"IdealWifiManager::BerThreshold", "it needs --rate-control=ideal",
     [](const Facts& f) { return f.options.wifiManager == "ns3::IdealWifiManager"; }},
    {"OpticalWifiRoaming::(Hysteresis|TimeToTrigger|LinkTimeout)", "roaming is not Enabled",
     [](const Facts& f) { return f.Is("Enabled", "true"); }},
    {"Tcp.*|Rtt.*", "it needs --traffic=tcp",
     [](const Facts& f) { return f.options.traffic == "tcp"; }},
    {"OpticalIndoorPropagationLossModel::.*", "the devices have optics of their own",
     [](const Facts&) { return false; }},
};
// clang-format on

} // namespace

std::string
FindUnmetCondition(const std::string& path,
                   const Object& object,
                   const Settings& settings,
                   const NetworkOptions& options)
{
    if (options.phy == WIFI_PHY && !OpticalWifiLossModel::Heeds(path))
    {
        return "802.11bb has its own PHY and MAC";
    }
    for (const Condition& condition : CONDITIONS)
    {
        if (std::regex_match(path,
                             std::regex("ns3::(" + std::string(condition.attributes) + ")")) &&
            !condition.holds({object, settings, options}))
        {
            return condition.otherwise;
        }
    }
    return "";
}

} // namespace ns3::optical
