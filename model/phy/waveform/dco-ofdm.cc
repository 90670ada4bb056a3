// SPDX-License-Identifier: GPL-2.0-only

#include "clipping.h"
#include "modulation.h"
#include "ofdm.h"

#include "ns3/double.h"
#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddDcoOfdm");

NS_OBJECT_ENSURE_REGISTERED(ImddDcoOfdm);

TypeId
ImddDcoOfdm::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ImddDcoOfdm")
            .SetParent<ImddOfdm>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<ImddDcoOfdm>()
            .AddAttribute("Bias",
                          "From darkness up to the bias, in standard deviations of the signal.",
                          DoubleValue(3),
                          Watch(MakeDoubleAccessor(&ImddDcoOfdm::m_bias)),
                          MakeDoubleChecker<double>(0.1, 1000))
            .AddAttribute("Headroom",
                          "From the bias up to saturation, in standard deviations of the signal.",
                          DoubleValue(3),
                          Watch(MakeDoubleAccessor(&ImddDcoOfdm::m_headroom)),
                          MakeDoubleChecker<double>(0.1, 1000));
    return tid;
}

ImddDcoOfdm::ImddDcoOfdm()
    : ImddOfdm(1)
{
}

ImddDrive
ImddDcoOfdm::GetDrive(const ImddTransmitter& transmitter) const
{
    std::vector<double> shares;
    ImddDrive drive = GetUnitDrive(transmitter, shares);
    const imdd::Clipping clipping(-m_bias, m_headroom);
    NS_LOG_INFO("clipping " << m_bias << " standard deviations below the bias and " << m_headroom
                            << " above it leaves a distortion of "
                            << imdd::ToDb(clipping.distortion)
                            << " dB against the unclipped signal");
    const std::vector<double> spread = clipping.Spread(shares);
    for (size_t k = 0; k < shares.size(); ++k)
    {
        drive.amplitude[k] *= clipping.gain / clipping.mean;
        drive.distortionW2PerHz[k] = spread[k] / (drive.stepHz * clipping.mean * clipping.mean);
        drive.totalW2PerHz[k] = std::norm(drive.amplitude[k]) + drive.distortionW2PerHz[k];
    }
    return drive;
}

} // namespace ns3
