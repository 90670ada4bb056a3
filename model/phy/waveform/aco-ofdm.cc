// SPDX-License-Identifier: GPL-2.0-only

#include "clipping.h"
#include "modulation.h"
#include "ofdm.h"

#include "ns3/double.h"
#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddAcoOfdm");

NS_OBJECT_ENSURE_REGISTERED(ImddAcoOfdm);

TypeId
ImddAcoOfdm::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ImddAcoOfdm")
            .SetParent<ImddOfdm>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<ImddAcoOfdm>()
            .AddAttribute("Headroom",
                          "From darkness up to saturation, in standard deviations of the signal "
                          "before it is clipped.",
                          DoubleValue(4),
                          Watch(MakeDoubleAccessor(&ImddAcoOfdm::m_headroom)),
                          MakeDoubleChecker<double>(0.1, 1000));
    return tid;
}

ImddAcoOfdm::ImddAcoOfdm()
    : ImddOfdm(2)
{
}

ImddDrive
ImddAcoOfdm::GetDrive(const ImddTransmitter& transmitter) const
{
    std::vector<double> shares;
    ImddDrive drive = GetUnitDrive(transmitter, shares);
    const imdd::Clipping whole(0, m_headroom);
    // The odd subcarriers hold half of the signal as if it were clipped evenly on both sides.
    const imdd::Clipping odd(-m_headroom, m_headroom);
    NS_LOG_INFO("clipping at " << m_headroom << " standard deviations leaves a distortion of "
                               << imdd::ToDb(odd.distortion)
                               << " dB against the unclipped signal, on the odd subcarriers");
    const std::vector<double> wholeSpread = whole.Spread(shares);
    const std::vector<double> oddSpread = odd.Spread(shares);
    const double perHz = 1 / (drive.stepHz * whole.mean * whole.mean);
    for (size_t k = 0; k < shares.size(); ++k)
    {
        drive.amplitude[k] *= whole.gain / whole.mean;
        drive.distortionW2PerHz[k] = oddSpread[k] / 2 * perHz;
        drive.totalW2PerHz[k] = std::norm(drive.amplitude[k]) / 2 + wholeSpread[k] * perHz;
    }
    return drive;
}

} // namespace ns3
