// SPDX-License-Identifier: GPL-2.0-only

// Every test of ns-3's version is in this file or, if it needs Wi-Fi's headers, in wifi-compat.h.

#ifndef OPTICAL_COMPAT_H
#define OPTICAL_COMPAT_H

#include "ns3/enum.h"
#include "ns3/optical-config.h"

/** Declares that a SpectrumPropagationLossModel uses no random streams, where ns-3 asks. */
#if OPTICAL_NS3_MINOR >= 41
#define OPTICAL_SPECTRUM_LOSS_STREAMS                                                              \
    int64_t DoAssignStreams(int64_t) override                                                      \
    {                                                                                              \
        return 0;                                                                                  \
    }
#else
#define OPTICAL_SPECTRUM_LOSS_STREAMS
#endif

/** 802.11ax at 5 GHz, and how a WifiPhyHelper is given its channel. */
#if OPTICAL_NS3_MINOR >= 36
#define OPTICAL_WIFI_STANDARD WIFI_STANDARD_80211ax
#define OPTICAL_WIFI_SET_CHANNEL(helper, number, widthMhz)                                         \
    (helper).Set("ChannelSettings",                                                                \
                 StringValue("{" + std::to_string(number) + ", " + std::to_string(widthMhz) +      \
                             ", BAND_5GHZ, 0}"))
#else
#define OPTICAL_WIFI_STANDARD WIFI_STANDARD_80211ax_5GHZ
#define OPTICAL_WIFI_SET_CHANNEL(helper, number, widthMhz)                                         \
    (helper).Set("Frequency", UintegerValue(5000 + 5 * (number))),                                 \
        (helper).Set("ChannelWidth", UintegerValue(widthMhz))
#endif

namespace ns3
{

/** What a SpectrumPropagationLossModel is handed, and the spectrum in it. */
#if OPTICAL_NS3_MINOR >= 37
using OpticalSpectrumSignal = struct SpectrumSignalParameters;
#define OPTICAL_SPECTRUM_OF(signal) ((signal)->psd)
#else
using OpticalSpectrumSignal = class SpectrumValue;
#define OPTICAL_SPECTRUM_OF(signal) (signal)
#endif

/**
 * MakeEnumAccessor() for a member of plain enum type; before 3.41 an enum class will not do.
 * EnumValue(x) and MakeEnumChecker(x, "x", ...) are portable as they are.
 */
template <typename Enum, typename Class>
Ptr<const AttributeAccessor>
MakeOpticalEnumAccessor(Enum Class::*member)
{
#if OPTICAL_NS3_MINOR >= 41
    return MakeEnumAccessor<Enum>(member);
#else
    return MakeEnumAccessor(member);
#endif
}

/** The same for a setter and a getter. */
template <typename Enum, typename Class>
Ptr<const AttributeAccessor>
MakeOpticalEnumAccessor(void (Class::*set)(Enum), Enum (Class::*get)() const)
{
#if OPTICAL_NS3_MINOR >= 41
    return MakeEnumAccessor<Enum>(set, get);
#else
    return MakeEnumAccessor(set, get);
#endif
}

} // namespace ns3

#endif
