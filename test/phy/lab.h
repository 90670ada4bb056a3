// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_LAB_H
#define TEST_PHY_LAB_H

#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/imdd-phy.h"
#include "ns3/object-factory.h"
#include "ns3/optical-given-link-source.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <map>

namespace ns3::lab
{

/** Attributes and their values, as on a command line. */
using Settings = std::map<std::string, std::string>;

/** Front ends without a response, and only white noise: 2 q (1 A), whatever the lamps add. */
inline const Settings WHITE{{"Transmitter", "ns3::ImddTransmitter[Response=Flat]"},
                            {"Receiver",
                             "ns3::ImddReceiver[Response=Flat|Responsivity=1|AmbientCurrent=1|"
                             "AvalancheGain=1|ChannelNoiseFactor=0|Temperature=1]"}};
constexpr double WHITE_A2_PER_HZ = 2 * 1.602177e-19;

/** \return the first settings, with the second on top */
inline Settings
With(const Settings& base, Settings more)
{
    more.insert(base.begin(), base.end());
    return more;
}

/** PHYs on one channel, whose links are given by hand unless there is a scene. */
class Lab
{
  public:
    Lab()
    {
        channel->GetLinkTable()->SetSource(links);
    }

    explicit Lab(const optical::Scene& scene)
    {
        channel->GetLinkTable()->SetScene(scene);
    }

    Lab(const Lab&) = delete;

    ~Lab()
    {
        Simulator::Destroy();
    }

    Ptr<ImddPhy> Add(OpticalRole role,
                     const std::vector<optical::Emitter>& emitters,
                     const std::vector<optical::Detector>& detectors,
                     const Settings& settings = {})
    {
        const auto phy = m_phys.emplace_back(CreateObject<ImddPhy>());
        Set(phy, settings);
        phy->SetChannel(channel, role);
        phy->SetAddress(Mac48Address::Allocate());
        phy->AssignStreams(m_phys.size());
        for (const auto& emitter : emitters)
        {
            phy->AddEmitter(emitter, Place(emitter.position, role));
        }
        for (const auto& detector : detectors)
        {
            phy->AddDetector(detector, Place(detector.position, role));
        }
        return phy;
    }

    /** A PHY with an emitter of 1 W and a detector of 1 cm^2, both of this name. */
    Ptr<ImddPhy> Add(const std::string& name,
                     const Settings& settings = {},
                     OpticalRole role = OpticalRole::STATION)
    {
        return Add(role,
                   {Named<optical::Emitter>(name)},
                   {Named<optical::Detector>(name)},
                   settings);
    }

    template <typename Optics>
    static Optics Named(const std::string& name)
    {
        Optics optics;
        optics.name = name;
        return optics;
    }

    static void Set(Ptr<Object> object, const Settings& settings)
    {
        for (const auto& [name, value] : settings)
        {
            object->SetAttribute(name, StringValue(value));
        }
    }

    static OpticalPlacement Place(const optical::Vec3& at, OpticalRole role)
    {
        OpticalPlacement placement{CreateObject<ConstantPositionMobilityModel>()};
        placement.mobility->SetPosition({at.x, at.y, at.z});
        placement.fixed = role == OpticalRole::ACCESS_POINT;
        return placement;
    }

    Ptr<OpticalIndoorChannel> channel = CreateObject<OpticalIndoorChannel>();
    Ptr<OpticalGivenLinkSource> links = CreateObject<OpticalGivenLinkSource>();

  private:
    std::vector<Ptr<ImddPhy>> m_phys;
};

/** \return the link between two PHYs, which must not be dark */
inline ImddLinkQuality
Quality(Ptr<ImddPhy> from, Ptr<ImddPhy> to, const std::vector<Mac48Address>& interferers = {})
{
    return from->GetLinkQuality(to->GetAddress(), interferers).value();
}

/** \return H(f) of two equal paths this far apart: a null at 1 / (2 delayS), and H(0) = gain */
inline std::function<std::complex<double>(double)>
TwoPaths(double gain, double delayS)
{
    return [=](double hz) {
        return gain * (1.0 + std::polar(1.0, -2 * optical::PI * hz * delayS)) / 2.0;
    };
}

} // namespace ns3::lab

#endif
