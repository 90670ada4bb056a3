// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/imdd-front-end.h"
#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddTransmitter");

NS_OBJECT_ENSURE_REGISTERED(ImddTransmitter);

TypeId
ImddTransmitter::GetTypeId()
{
    static TypeId tid =
        AddResponseAttributes(TypeId("ns3::ImddTransmitter"), 50e6)
            .AddConstructor<ImddTransmitter>()
            .AddAttribute("PreEmphasis",
                          "Up to where a first-order response is made flat, in Hz, at the cost of "
                          "the low frequencies; 0 for none.",
                          DoubleValue(0),
                          Watch(MakeDoubleAccessor(&ImddTransmitter::m_preEmphasisHz)),
                          MakeDoubleChecker<double>(0, 1e12));
    return tid;
}

// The orders and cutoffs are those of the TGbb model's driver and LED.
ImddTransmitter::ImddTransmitter()
    : ImddFrontEnd({2, 260e3}, {8, 234e6})
{
    NS_LOG_FUNCTION(this);
}

std::complex<double>
ImddTransmitter::GetPreEmphasis(double frequencyHz) const
{
    if (m_preEmphasisHz == 0)
    {
        return 1;
    }
    NS_ABORT_MSG_IF(m_preEmphasisHz < GetCutoffHz(),
                    "ImddTransmitter::PreEmphasis is "
                        << m_preEmphasisHz << " Hz; it must be 0, or at least the Cutoff of "
                        << GetCutoffHz() << " Hz");
    return std::complex<double>(1, frequencyHz / GetCutoffHz()) /
           std::complex<double>(1, frequencyHz / m_preEmphasisHz);
}

} // namespace ns3
