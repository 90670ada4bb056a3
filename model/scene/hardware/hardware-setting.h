// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_HARDWARE_SETTING_H
#define OPTICAL_HARDWARE_SETTING_H

#include "ns3/optical-scene.h"

#include <functional>

namespace ns3::optical
{

/** The downlink joins an access point's LED to a station's receiver; the uplink, the others. */
enum class Direction
{
    BOTH,
    DOWNLINK,
    UPLINK
};

/** The optics of one direction. Several detectors are alike but for where they face. */
struct LinkOptics
{
    /** \return where each detector faces in the device's frame, whose z is the device's axis */
    std::vector<Vec3> GetAxes() const;

    Emitter emitter{};
    Detector detector{};
    std::vector<Vec3> directions{{0, 0, 1}};
    unsigned ring = 0; //!< further detectors, spread evenly round the axis
    double ringTiltDeg = 45;
};

/** One key of a preset, or one change to it. */
struct HardwareSetting
{
    /** By rising precedence. ns-3's defaults, where a user has set them, rank between the last two.
     */
    enum Origin
    {
        PRESET,
        SCENE,
        CALL
    };

    /** The first two are optics. The keys of the others are attributes, which only ns-3 knows. */
    enum Part
    {
        EMITTER,
        DETECTOR,
        LED,
        RECEIVER,
        WAVEFORM,
        PHY
    };

    bool ActsOn(Direction link) const
    {
        return direction == Direction::BOTH || direction == link;
    }

    /** \return whether it is this key, in any spelling */
    bool Is(Part ofPart, std::string_view key) const;

    /** \return the whole key, such as "uplink.emitter.power_w" */
    std::string GetKey() const;

    Origin origin = PRESET;
    Direction direction = Direction::BOTH;
    Part part = EMITTER;
    std::string name{};
    std::string value{};                      //!< for people, and for an attribute
    std::string place{};                      //!< begins a message about it
    std::function<void(LinkOptics&)> apply{}; //!< for optics only
};

using HardwareSettings = std::vector<std::shared_ptr<const HardwareSetting>>;

/** The keys of the parts, in their order. */
constexpr std::array<const char*, 6> HARDWARE_PART_KEYS =
    {"emitter", "detector", "led", "receiver", "waveform", "phy"};

struct HardwarePreset
{
    std::string name;
    std::string note; //!< what it is, for every output
    HardwareSettings settings;
};

/** \throws Error that suggests a known name */
const HardwarePreset& FindPreset(const std::string& name);

/** \return the first with the changes of the second, and with its preset unless that is empty */
Hardware Overlay(Hardware base, const Hardware& over);

/** \return the preset's settings and the changes, such that a later one beats an earlier one */
HardwareSettings RankSettings(const Hardware& hardware);

} // namespace ns3::optical

#endif
