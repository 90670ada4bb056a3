// SPDX-License-Identifier: GPL-2.0-only

#include "../channel/compat.h"
#include "../channel/part-attribute.h"
#include "rate/rate-selector.h"
#include "reception/frame-receiver.h"
#include "transmission/frame-transmitter.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/imdd-phy.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(ImddPhy);

TypeId
ImddPhy::GetTypeId()
{
    using imdd::OpticsSettings;
    using imdd::RateSettings;
    using imdd::ReceptionSettings;
    using imdd::TransmissionSettings;
    using optical::MakePartAccessor;
    using optical::MakePartChecker;
    static const auto optics = imdd::SettingOf(&ImddPhy::m_optics);
    static const auto transmission = imdd::SettingOf(&ImddPhy::m_frameTransmitter);
    static const auto reception = imdd::SettingOf(&ImddPhy::m_frameReceiver);
    static const auto rate = imdd::SettingOf(&ImddPhy::m_rateSelector);
    static TypeId tid =
        TypeId("ns3::ImddPhy")
            .SetParent<ImddComponent>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<ImddPhy>()
            .AddAttribute("Waveform",
                          "What it sends: ns3::ImddDcoOfdm, ns3::ImddAcoOfdm, ns3::ImddOok, "
                          "ns3::ImddPam, or one of your own.",
                          StringValue("ns3::ImddDcoOfdm"),
                          Watch(optics(MakePartAccessor(&OpticsSettings::waveform))),
                          MakePartChecker<ImddWaveform>("ImddPhy::Waveform"))
            .AddAttribute("Transmitter",
                          "The LED and its driver.",
                          StringValue("ns3::ImddTransmitter"),
                          Watch(optics(MakePartAccessor(&OpticsSettings::transmitter))),
                          MakePartChecker<ImddTransmitter>("ImddPhy::Transmitter"))
            .AddAttribute("Receiver",
                          "The photodiode and its amplifier.",
                          StringValue("ns3::ImddReceiver"),
                          Watch(optics(MakePartAccessor(&OpticsSettings::receiver))),
                          MakePartChecker<ImddReceiver>("ImddPhy::Receiver"))
            .AddAttribute("PowerScale",
                          "Multiplies the optical power of each emitter.",
                          DoubleValue(1),
                          Watch(optics(MakeDoubleAccessor(&OpticsSettings::powerScale))),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("IdleLight",
                          "Whether an access point shines, and so causes shot noise, also while it "
                          "sends nothing. Stations never do.",
                          BooleanValue(true),
                          Watch(optics(MakeBooleanAccessor(&OpticsSettings::idleLight))),
                          MakeBooleanChecker())
            .AddAttribute("FullDuplex",
                          "Whether the uplink has a wavelength of its own. Both ends must agree.",
                          BooleanValue(false),
                          Watch(optics(MakeBooleanAccessor(&OpticsSettings::fullDuplex))),
                          MakeBooleanChecker())
            .AddAttribute("Combining",
                          "What is made of several detectors.",
                          EnumValue(MAXIMAL_RATIO),
                          Watch(optics(MakeOpticalEnumAccessor(&OpticsSettings::combining))),
                          MakeEnumChecker(MAXIMAL_RATIO,
                                          "MaximalRatio",
                                          SELECTION,
                                          "Selection",
                                          EQUAL_GAIN,
                                          "EqualGain"))
            .AddAttribute("PreambleDuration",
                          "At least the DetectionTime.",
                          TimeValue(NanoSeconds(5440)),
                          Watch(optics(MakeTimeAccessor(&OpticsSettings::preambleDuration))),
                          MakeTimeChecker(NanoSeconds(1), Seconds(1)))
            .AddAttribute("HeaderBits",
                          "Sent in the base mode.",
                          UintegerValue(168),
                          transmission(MakeUintegerAccessor(&TransmissionSettings::headerBits)),
                          MakeUintegerChecker<unsigned>(1, 65535))
            .AddAttribute("DetectionTime",
                          "From a signal's arrival to its being sensed.",
                          TimeValue(MicroSeconds(1)),
                          Watch(reception(MakeTimeAccessor(&ReceptionSettings::detectionTime))),
                          MakeTimeChecker(NanoSeconds(1), Seconds(1)))
            .AddAttribute("PreambleThreshold",
                          "The SINR over the whole band, in dB, from which a frame is locked to.",
                          DoubleValue(-5),
                          reception(MakeDoubleAccessor(&ReceptionSettings::preambleThresholdDb)),
                          MakeDoubleChecker<double>(-30, 200))
            .AddAttribute("CcaThreshold",
                          "The SNR over the whole band, in dB, from which a frame keeps the medium "
                          "busy although the PHY has not locked to it.",
                          DoubleValue(0),
                          reception(MakeDoubleAccessor(&ReceptionSettings::ccaThresholdDb)),
                          MakeDoubleChecker<double>(-30, 200))
            .AddAttribute("SensingHold",
                          "For how long carrier sense may use old values of the lamps' light, and "
                          "of a moving link whose reflections alone are 10 dB above its "
                          "thresholds. Decoding never does.",
                          TimeValue(MilliSeconds(100)),
                          reception(MakeTimeAccessor(&ReceptionSettings::sensingHold)),
                          MakeTimeChecker(Time(), Seconds(1)))
            .AddAttribute("Capture",
                          "Whether the SINR decides about frames that overlap. If not, any overlap "
                          "with an audible frame is fatal, as textbooks assume.",
                          BooleanValue(true),
                          reception(MakeBooleanAccessor(&ReceptionSettings::capture)),
                          MakeBooleanChecker())
            .AddAttribute("CaptureThreshold",
                          "The SINR over the whole band, in dB, from which a new frame takes over "
                          "from the one that is being received.",
                          DoubleValue(5),
                          reception(MakeDoubleAccessor(&ReceptionSettings::captureThresholdDb)),
                          MakeDoubleChecker<double>(0, 200))
            .AddAttribute("BusyToneDepth",
                          "The busy tone's amplitude over the mean optical power.",
                          DoubleValue(0.1),
                          transmission(MakeDoubleAccessor(&TransmissionSettings::busyToneDepth)),
                          MakeDoubleChecker<double>(1e-6, 1))
            .AddAttribute("RateControl",
                          "How the mode for a peer is chosen. Auto is Adaptive under every "
                          "OpticalMac, and Ideal where no MAC tells the PHY of outcomes.",
                          EnumValue(AUTO),
                          rate(MakeOpticalEnumAccessor(&RateSettings::rateControl)),
                          MakeEnumChecker(AUTO,
                                          "Auto",
                                          ADAPTIVE,
                                          "Adaptive",
                                          IDEAL,
                                          "Ideal",
                                          FEEDBACK,
                                          "Feedback",
                                          FIXED,
                                          "Fixed"))
            .AddAttribute("RatePolicy",
                          "An ImddRateControl of your own, in place of RateControl.",
                          PointerValue(),
                          rate(MakePartAccessor(&RateSettings::policy)),
                          MakePartChecker<ImddRateControl>("ImddPhy::RatePolicy"))
            .AddAttribute("Mode",
                          "The index of the mode when RateControl is Fixed.",
                          UintegerValue(0),
                          rate(MakeUintegerAccessor(&RateSettings::fixedMode)),
                          MakeUintegerChecker<unsigned>(0, 255))
            .AddAttribute("TargetErrorRate",
                          "The share of 1500-byte payloads that a chosen mode may lose.",
                          DoubleValue(1e-3),
                          rate(MakeDoubleAccessor(&RateSettings::targetErrorRate)),
                          MakeDoubleChecker<double>(1e-9, 0.5))
            .AddAttribute(
                "RetryMargin",
                "How much lower the SINR is taken to be for each failure in a row, in dB.",
                DoubleValue(5),
                rate(MakeDoubleAccessor(&RateSettings::retryMarginDb)),
                MakeDoubleChecker<double>(0, 100))
            .AddAttribute("FeedbackDelay",
                          "With Feedback, from the end of a frame until its sender knows its SINR.",
                          TimeValue(MilliSeconds(1)),
                          rate(MakeTimeAccessor(&RateSettings::feedbackDelay)),
                          MakeTimeChecker(Time(), Seconds(10)))
            .AddTraceSource("State",
                            "It begins to idle, to receive, to send or to be off.",
                            MakeTraceSourceAccessor(&ImddPhy::m_stateTrace),
                            "ns3::ImddPhy::StateTracedCallback")
            .AddTraceSource("TxBegin",
                            "A frame starts.",
                            MakeTraceSourceAccessor(&ImddPhy::m_txBeginTrace),
                            "ns3::ImddPhy::FrameTracedCallback")
            .AddTraceSource("RxEnd",
                            "A frame for this PHY has been followed to its end.",
                            MakeTraceSourceAccessor(&ImddPhy::m_rxEndTrace),
                            "ns3::ImddPhy::RxEndTracedCallback")
            .AddTraceSource("RxDrop",
                            "An MPDU for this PHY is lost, and why.",
                            MakeTraceSourceAccessor(&ImddPhy::m_rxDropTrace),
                            "ns3::ImddPhy::DropTracedCallback")
            .AddTraceSource("SinrSpectrum",
                            "With RxEnd: the linear SINR at each frequency, in the frame's worst "
                            "stretch; 0 where there is no data.",
                            MakeTraceSourceAccessor(&ImddPhy::m_sinrSpectrumTrace),
                            "ns3::ImddPhy::SpectrumTracedCallback");
    return tid;
}

} // namespace ns3
