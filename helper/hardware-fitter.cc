// SPDX-License-Identifier: GPL-2.0-only

#include "hardware-fitter.h"

#include "../model/channel/attribute-text.h"
#include "../model/phy/given-attributes.h"
#include "../model/scene/fail.h"
#include "../model/scene/files/text.h"
#include "users-default.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <algorithm>
#include <cctype>

namespace ns3::optical
{
namespace
{

using Part = HardwareSetting::Part;

bool g_warnOfIdleSettings = true;

struct PartAttribute
{
    std::string fullName; //!< as Config::SetDefault() takes it
    TypeId::AttributeInformation information;
};

/** \return the attributes of the type and of its parents that hold a value, rather than a part */
std::vector<PartAttribute>
ListAttributes(TypeId type)
{
    std::vector<PartAttribute> attributes;
    for (; type.HasParent(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            if (attribute.accessor->HasGetter() && attribute.accessor->HasSetter() &&
                !DynamicCast<const PointerChecker>(attribute.checker))
            {
                attributes.push_back({type.GetAttributeFullName(i), attribute});
            }
        }
    }
    return attributes;
}

/** \return all that a part's keys may name; for the waveform, those of every waveform */
std::vector<PartAttribute>
ListAttributes(Part part)
{
    if (part != Part::WAVEFORM)
    {
        return ListAttributes(part == Part::LED        ? ImddTransmitter::GetTypeId()
                              : part == Part::RECEIVER ? ImddReceiver::GetTypeId()
                                                       : ImddPhy::GetTypeId());
    }
    std::vector<PartAttribute> all;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        if (TypeId::GetRegistered(i).IsChildOf(ImddWaveform::GetTypeId()))
        {
            const auto attributes = ListAttributes(TypeId::GetRegistered(i));
            all.insert(all.end(), attributes.begin(), attributes.end());
        }
    }
    return all;
}

/** \return the attribute of ImddPhy that holds the part */
const char*
GetHolder(Part part)
{
    return part == Part::LED ? "Transmitter" : part == Part::RECEIVER ? "Receiver" : "Waveform";
}

/** \return the direction that this part of a device serves */
Direction
GetLink(Part part, OpticalRole role)
{
    const bool receives = part == Part::RECEIVER || part == Part::DETECTOR;
    return receives == (role == OpticalRole::ACCESS_POINT) ? Direction::UPLINK
                                                           : Direction::DOWNLINK;
}

/** \return a name such as NoiseDensity as a scene writes it: noise_density */
std::string
ToSceneKey(const std::string& name)
{
    std::string key;
    for (const unsigned char c : name)
    {
        key += std::isupper(c) != 0 && !key.empty() ? "_" : "";
        key += static_cast<char>(std::tolower(c));
    }
    return key;
}

/** \return the setting's value as ns-3 spells it \throws Error unless the attribute takes it */
std::string
GetCheckedText(const HardwareSetting& setting, const TypeId::AttributeInformation& attribute)
{
    std::string text = setting.value;
    if (attribute.checker->GetValueTypeName().rfind("ns3::EnumValue", 0) == 0)
    {
        for (const auto& word : SplitAt(attribute.checker->GetUnderlyingTypeInformation(), '|'))
        {
            text = Fold(word) == Fold(text) ? word : text;
        }
    }
    try
    {
        CheckAttributeText(setting.place, *attribute.checker, text);
    }
    catch (const Error& error)
    {
        Fail(error.what(), ". ", attribute.help);
    }
    return text;
}

/** \return whether the value of a part, Type[Name=value] or an object, decides the attribute */
bool
Decides(const AttributeValue& partValue, const std::string& name)
{
    const auto text = dynamic_cast<const StringValue*>(&partValue);
    return !text || text->Get().find('[' + name + '=') != std::string::npos ||
           text->Get().find('|' + name + '=') != std::string::npos;
}

std::string
DescribeArea(double areaM2)
{
    std::ostringstream text;
    text << areaM2 * 1e6 << " mm2";
    return text.str();
}

} // namespace

std::map<std::string, std::string>
FindAttributes(const HardwareSetting& setting)
{
    std::map<std::string, std::string> texts;
    for (const auto& [fullName, attribute] : ListAttributes(setting.part))
    {
        if (setting.Is(setting.part, attribute.name))
        {
            texts[fullName] = GetCheckedText(setting, attribute);
        }
    }
    return texts;
}

bool
ActsOnRole(const HardwareSetting& setting, OpticalRole role)
{
    return setting.ActsOn(GetLink(setting.part, role));
}

Ptr<Object>
GetPart(ImddPhy& phy, Part part)
{
    if (part == Part::PHY)
    {
        return &phy;
    }
    PointerValue held;
    phy.GetAttribute(GetHolder(part), held);
    return held.GetObject();
}

void
CheckHardware(const Hardware& hardware)
{
    FindPreset(hardware.preset);
    for (const auto& setting : hardware.changes)
    {
        if (setting->apply || !FindAttributes(*setting).empty())
        {
            continue;
        }
        std::vector<std::string> keys;
        for (const auto& [fullName, attribute] : ListAttributes(setting->part))
        {
            if (std::count(keys.begin(), keys.end(), ToSceneKey(attribute.name)) == 0)
            {
                keys.push_back(ToSceneKey(attribute.name));
            }
        }
        Fail(setting->place, ": unknown key; ", Suggest(setting->name, {keys.begin(), keys.end()}));
    }
}

HardwareFitter::HardwareFitter(const Hardware& hardware, PhyValues phyValues)
    : m_preset(FindPreset(hardware.preset).name),
      m_settings(RankSettings(hardware)),
      m_phyValues(std::move(phyValues))
{
}

void
HardwareFitter::LeaveIdleSettingsToProgram()
{
    g_warnOfIdleSettings = false;
}

HardwareFitter::Choice
HardwareFitter::Choose(TypeId type, Part part, Direction link, const std::string& name) const
{
    Choice choice;
    for (const auto& setting : m_settings)
    {
        if (setting->ActsOn(link) && setting->Is(part, name))
        {
            constexpr std::array RANKS{Rank::PRESET, Rank::SCENE, Rank::CALL};
            choice = {RANKS.at(setting->origin), setting.get()};
        }
    }
    const auto raise = [&](bool given, Rank rank) {
        choice.rank = given ? std::max(choice.rank, rank) : choice.rank;
    };
    raise(HasUsersDefault(type, name), Rank::DEFAULT);
    if (part == Part::PHY)
    {
        raise(m_phyValues.count(name) > 0, Rank::PHY_ATTRIBUTE);
    }
    else if (const auto given = m_phyValues.find(GetHolder(part)); given != m_phyValues.end())
    {
        raise(Decides(*given->second, name), Rank::PHY_ATTRIBUTE);
    }
    else
    {
        // An object that is ImddPhy's default is shared by all devices, and so must not be changed.
        const auto holder = FindAttribute(name, ImddPhy::GetTypeId(), GetHolder(part)).first;
        const bool text = DynamicCast<const StringValue>(holder.initialValue) != nullptr;
        raise(Decides(*holder.initialValue, name), text ? Rank::DEFAULT : Rank::PHY_ATTRIBUTE);
    }
    return choice;
}

void
HardwareFitter::FitPhy(ImddPhy& phy, OpticalRole role, const Heeds& heeds)
{
    FitPart(phy, Part::PHY, Direction::BOTH, heeds);
    for (const Part part : {Part::WAVEFORM, Part::LED, Part::RECEIVER})
    {
        const Direction link = GetLink(part, role);
        if (const auto object = GetPart(phy, part))
        {
            FitPart(*object, part, link, heeds);
            Yield(*object, part, link);
            if (part == Part::RECEIVER && g_warnOfIdleSettings)
            {
                WarnOfHiddenNoise(*object, link);
            }
        }
    }
}

void
HardwareFitter::FitPart(Object& object, Part part, Direction link, const Heeds& heeds)
{
    const TypeId type = object.GetInstanceTypeId();
    std::vector<std::string> heeded;
    for (const auto& [fullName, attribute] : ListAttributes(type))
    {
        const auto [rank, setting] = Choose(type, part, link, attribute.name);
        if (rank == Rank::PRESET || rank == Rank::SCENE || rank == Rank::CALL)
        {
            object.SetAttribute(attribute.name, StringValue(GetCheckedText(*setting, attribute)));
        }
        if (!heeds(fullName))
        {
            continue;
        }
        heeded.push_back(Fold(attribute.name));
        const bool isHardware = setting || part == Part::LED || part == Part::RECEIVER ||
                                attribute.name == "PowerScale";
        if (rank == Rank::SCENE || rank == Rank::CALL)
        {
            changes.push_back(setting->GetKey() + '=' + setting->value);
            if (part == Part::WAVEFORM)
            {
                imdd::GivenAttributes::Add(object, attribute.name);
            }
        }
        else if (rank > Rank::PRESET && isHardware)
        {
            StringValue value;
            object.GetAttribute(attribute.name, value);
            changes.push_back(HARDWARE_PART_KEYS.at(part) + ('.' + ToSceneKey(attribute.name)) +
                              '=' + value.Get());
        }
    }
    for (const auto& setting : m_settings)
    {
        if (g_warnOfIdleSettings && setting->origin != HardwareSetting::PRESET &&
            setting->part == part &&
            std::count(heeded.begin(), heeded.end(), Fold(setting->name)) == 0)
        {
            warnings.push_back(setting->place + " has no effect on this PHY");
        }
    }
}

void
HardwareFitter::Yield(Object& object, Part part, Direction link)
{
    struct Rule
    {
        Part part;
        const char* users;
        const char* presets;
        const char* value;
    };

    constexpr std::array RULES{Rule{Part::LED, "Cutoff", "Response", "FirstOrder"},
                               Rule{Part::RECEIVER, "Cutoff", "Response", "FirstOrder"},
                               Rule{Part::RECEIVER, "AmbientCurrent", "AmbientIlluminance", "0"},
                               Rule{Part::RECEIVER, "AmbientIlluminance", "AmbientCurrent", "0"}};
    const TypeId type = object.GetInstanceTypeId();
    for (const Rule& rule : RULES)
    {
        if (rule.part == part && Choose(type, part, link, rule.users).rank > Rank::PRESET &&
            Choose(type, part, link, rule.presets).rank == Rank::PRESET)
        {
            object.SetAttribute(rule.presets, StringValue(rule.value));
        }
    }
}

void
HardwareFitter::WarnOfHiddenNoise(const Object& receiver, Direction link)
{
    const TypeId type = receiver.GetInstanceTypeId();
    const Choice density = Choose(type, Part::RECEIVER, link, "NoiseDensity");
    DoubleValue value;
    receiver.GetAttribute("NoiseDensity", value);
    if (value.Get() == 0)
    {
        return;
    }
    for (const char* name : {"AmbientCurrent",
                             "AmbientIlluminance",
                             "AvalancheGain",
                             "ExcessNoiseIndex",
                             "Temperature",
                             "Capacitance",
                             "AmplifierBandwidth",
                             "OpenLoopGain",
                             "ChannelNoiseFactor",
                             "Transconductance"})
    {
        const Choice choice = Choose(type, Part::RECEIVER, link, name);
        if (choice.rank > Rank::PRESET && (density.setting || choice.setting))
        {
            warnings.push_back("receiver." + ToSceneKey(name) + " has no effect on the " +
                               (link == Direction::UPLINK ? "uplink" : "downlink") +
                               "'s noise, for which the hardware has a noise_density; set that to "
                               "0 for shot and thermal noise");
        }
    }
}

LinkOptics
HardwareFitter::FitOptics(LinkOptics optics, Direction link, Part part)
{
    const Detector listed = optics.detector;
    const bool responsivityGiven =
        listed.responsivity ||
        Choose(ImddReceiver::GetTypeId(), Part::RECEIVER, link, "Responsivity").rank > Rank::PRESET;
    std::map<std::string, const HardwareSetting*> strongest;
    for (const auto& setting : m_settings)
    {
        const bool yields = setting->origin == HardwareSetting::PRESET && responsivityGiven &&
                            setting->name == "responsivity_a_per_w";
        if (setting->ActsOn(link) && setting->part == part && !yields)
        {
            setting->apply(optics);
            strongest[setting->name] = setting.get();
        }
    }
    for (const auto& [name, setting] : strongest)
    {
        if (setting->origin != HardwareSetting::PRESET)
        {
            changes.push_back(setting->GetKey() + '=' + setting->value);
        }
        else if (name == "area_m2" && link == Direction::DOWNLINK &&
                 listed.areaM2 != optics.detector.areaM2)
        {
            notes.emplace_back("its area replaces the scene's");
            warnings.push_back("the photodiode of " + m_preset + " has " +
                               DescribeArea(optics.detector.areaM2) +
                               ", and replaces the scene's " + DescribeArea(listed.areaM2) +
                               "; for another area set hardware.downlink.detector.area_m2");
        }
    }
    return optics;
}

} // namespace ns3::optical
