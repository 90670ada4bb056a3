// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_HARDWARE_FITTER_H
#define OPTICAL_HARDWARE_FITTER_H

#include "../model/scene/hardware/hardware-setting.h"

#include "ns3/imdd-phy.h"

#include <map>

namespace ns3::optical
{

/** \throws Error, with the place of the change, unless each names an attribute and a valid value */
void CheckHardware(const Hardware& hardware);

/** \return the attributes that a setting names, as "ns3::ImddPhy::Mode", with ns-3's text for it */
std::map<std::string, std::string> FindAttributes(const HardwareSetting& setting);

/** \return whether the setting is one for devices of this role */
bool ActsOnRole(const HardwareSetting& setting, OpticalRole role);

/** \return the PHY itself, or its part; null if it has none */
Ptr<Object> GetPart(ImddPhy& phy, HardwareSetting::Part part);

/**
 * Applies hardware to one device, and decides what beats what. From the strongest down:
 * SetPhyAttribute(), Hardware::Change(), a default of ns-3 that the user has set, the scene's
 * changes, and the preset. It changes no default itself, so helpers do not disturb each other.
 */
class HardwareFitter
{
  public:
    /** What SetPhyAttribute() was given, by the attribute's name. */
    using PhyValues = std::map<std::string, Ptr<const AttributeValue>>;

    /** Whether an attribute, such as "ns3::ImddPhy::Mode", acts on the device. */
    using Heeds = std::function<bool(const std::string&)>;

    HardwareFitter(const Hardware& hardware, PhyValues phyValues);

    /** For a program that itself warns of all settings without effect, so that none comes twice. */
    static void LeaveIdleSettingsToProgram();

    /** Set the attributes of a new PHY and of its parts. */
    void FitPhy(ImddPhy& phy, OpticalRole role, const Heeds& heeds);

    /**
     * \param optics as the scene lists or implies them
     * \return those with the settings of the emitter or of the detector
     */
    LinkOptics FitOptics(LinkOptics optics, Direction link, HardwareSetting::Part part);

    std::vector<std::string> changes; //!< as "key=value": where the device differs from the preset
    std::vector<std::string> notes;   //!< where the preset has replaced what the scene says
    std::vector<std::string> warnings;

  private:
    /** Who has set an attribute, by rising precedence. */
    enum class Rank
    {
        NOBODY,
        PRESET,
        SCENE,
        DEFAULT,
        CALL,
        PHY_ATTRIBUTE
    };

    struct Choice
    {
        Rank rank = Rank::NOBODY;
        const HardwareSetting* setting = nullptr; //!< the strongest one, also if it has lost
    };

    Choice Choose(TypeId type,
                  HardwareSetting::Part part,
                  Direction link,
                  const std::string& name) const;
    void FitPart(Object& object, HardwareSetting::Part part, Direction link, const Heeds& heeds);

    /** Let a setting of the preset give way, where it would hide one of the user's. */
    void Yield(Object& object, HardwareSetting::Part part, Direction link);
    void WarnOfHiddenNoise(const Object& receiver, Direction link);

    std::string m_preset;
    HardwareSettings m_settings;
    PhyValues m_phyValues;
};

} // namespace ns3::optical

#endif
