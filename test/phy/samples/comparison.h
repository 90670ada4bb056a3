// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_COMPARISON_H
#define TEST_PHY_COMPARISON_H

#include "../lab.h"
#include "schemes.h"

#include "ns3/nstime.h"

// The links on which the tests and the manual set the PHY beside the sample-level simulation.

namespace ns3::lab
{

/** \return those that are compared in every room, with flat front ends */
inline std::vector<Scheme>
GetSchemes()
{
    using W = Waveform;
    std::vector<Scheme> schemes{Ofdm(W::DCO_OFDM, W::UNCODED, 2),
                                Ofdm(W::DCO_OFDM, W::UNCODED, 4),
                                Ofdm(W::ACO_OFDM, W::UNCODED, 3),
                                Ofdm(W::DCO_OFDM, W::CONVOLUTIONAL, 2),
                                Ofdm(W::DCO_OFDM, W::CONVOLUTIONAL, 5),
                                Ofdm(W::DCO_OFDM, W::LDPC, 4)};
    for (const W::Kind kind : {W::UNEQUALISED, W::LINEAR, W::DECISION_FEEDBACK})
    {
        schemes.push_back(Pulses(kind, 1));
        schemes.push_back(Pulses(kind, 2));
    }
    return schemes;
}

/** The bundled scenes, and their names in the manual; no file means a flat channel. */
inline const std::vector<std::pair<std::string, std::string>> ROOMS{
    {"", "flat"},
    {"schulze-a.json", "room A"},
    {"barry-d.json", "room D"},
    {"seminar.json", "seminar room"}};

/**
 * Emitters of 1 W each, sending as one to a detector. An SNR only stands for a density of the
 * noise: it is the square of their undimmed mean photocurrent over the noise in 50 MHz.
 */
class Comparison
{
  public:
    /** The SNR at which an error floor is read. */
    static constexpr double FLOOR_DB = 60;

    /** \param pair the one transmitter and receiver of this number; else all, and the first */
    explicit Comparison(const std::string& file, std::optional<size_t> pair = std::nullopt)
    {
        if (file.empty())
        {
            m_lab = std::make_unique<Lab>();
            m_lab->links->SetGain("tx", "rx", 1e-5);
            m_sender = m_lab->Add("tx");
            m_receiver = m_lab->Add("rx");
            m_detector = 1;
            return;
        }
        auto scene = optical::ReadScene(OPTICAL_SOURCE_DIR "/examples/scenes/" + file);
        m_lab = std::make_unique<Lab>(scene);
        Lab::Set(m_lab->channel->GetLinkTable()->GetSource(), {{"Accuracy", "fast"}});
        auto& all = scene.transmitters;
        std::swap(all.front(), all.at(pair.value_or(0)));
        m_lamps = all.size();
        m_emitters = pair ? 1 : m_lamps;
        const auto idle = pair ? all.begin() + 1 : all.end();
        m_sender = m_lab->Add(OpticalRole::ACCESS_POINT, {all.begin(), idle}, {});
        m_lab->Add(OpticalRole::ACCESS_POINT, {idle, all.end()}, {});
        m_receiver = m_lab->Add(OpticalRole::STATION, {}, {scene.receivers.at(pair.value_or(0))});
    }

    /** Only on the flat channel. */
    void SetResponse(std::function<std::complex<double>(double)> response)
    {
        m_lab->links->SetResponse("tx", "rx", std::move(response));
    }

    double GetNoiseA2PerHz(double snrDb) const
    {
        return std::pow(GetCurrentA(0, m_emitters), 2) / samplelevel::BAND_HZ *
               std::pow(10, -snrDb / 10);
    }

    /** \param target if above 0, the PHY loads bits for this packet error rate */
    ImddLinkQuality GetQuality(const Scheme& scheme, double snrDb, double target = 0)
    {
        const auto part = [](const char* name, double cutoffHz, const std::string& more) {
            return Join(name,
                        cutoffHz > 0 ? Join("[Cutoff=", cutoffHz) : "[Response=Flat",
                        more,
                        ']');
        };
        const bool pulses = scheme.link.waveform.kind >= Waveform::UNEQUALISED;
        const double symbolNs = pulses ? 1e9 / samplelevel::BAND_HZ : 5440;
        const std::string more = target > 0 ? "|BitLoading=true]" : "]";
        const Settings sender{
            {"Waveform", scheme.type + "[" + scheme.waveform.substr(1) + more},
            {"Transmitter", part("ns3::ImddTransmitter", scheme.ledHz, scheme.transmitter)},
            {"PreambleDuration", Join(std::max(1000.0, scheme.link.training * symbolNs), "ns")},
            {"RateControl", target > 0 ? "Ideal" : "Fixed"},
            {"TargetErrorRate", Join(target > 0 ? target : 1e-3)},
            {"Mode", Join(scheme.mode)}};
        if (sender != m_settings)
        {
            m_settings = sender;
            Lab::Set(m_sender, sender);
        }
        const std::string noise =
            Join("|NoiseDensity=", scheme.avalanche ? 0 : GetNoiseA2PerHz(snrDb));
        Lab::Set(
            m_receiver,
            {{"Receiver", part("ns3::ImddReceiver", scheme.receiverHz, scheme.receiver + noise)}});
        return Quality(m_sender, m_receiver);
    }

    double GetModelErrorRate(const Scheme& scheme, double snrDb)
    {
        const ImddLinkQuality quality = GetQuality(scheme, snrDb);
        return scheme.countsPackets ? quality.packetErrorRate : quality.bitErrorRate;
    }

    /** \return where a falling error rate meets the target; nothing if it stays above */
    static std::optional<double> FindCrossing(const std::function<double(double)>& errorRate,
                                              double target,
                                              double low,
                                              double high)
    {
        if (errorRate(high) > target)
        {
            return std::nullopt;
        }
        while (high - low > 0.01)
        {
            (errorRate((low + high) / 2) > target ? low : high) = (low + high) / 2;
        }
        return (low + high) / 2;
    }

    std::optional<double> FindModelSnrDb(const Scheme& scheme, double highDb = FLOOR_DB)
    {
        const auto errorRate = [&](double snrDb) { return GetModelErrorRate(scheme, snrDb); };
        return FindCrossing(errorRate, scheme.GetTarget(), -10, highDb);
    }

    /** \return enough to place the curve: more where it is shallow, as on a notch */
    int CountPackets(const Scheme& scheme, double snrDb)
    {
        const double fall =
            GetModelErrorRate(scheme, snrDb + scheme.GetToleranceDb()) / scheme.GetTarget();
        return scheme.countsPackets ? (fall > 0.3 ? 300 : 30) : (fall > 0.7 ? 100 : 15);
    }

    /** \return the samples' error rate at each SNR */
    std::vector<double> Simulate(const Scheme& scheme, int packets, std::vector<double> snrsDb)
    {
        samplelevel::Link link = scheme.link;
        link.channel = [&](const std::vector<double>& hz) {
            return Filter(Sum(hz, 0, m_emitters), hz, scheme.ledHz);
        };
        link.receiver = [&](const std::vector<double>& hz) {
            return Filter(optical::Response(hz.size(), 1), hz, scheme.receiverHz);
        };
        link.otherCurrentA = AMBIENT_A + GetCurrentA(m_emitters, m_lamps);
        if (scheme.avalanche)
        {
            link.noiseShape = [currentA = AMBIENT_A + GetCurrentA(0, m_lamps)](double hz) {
                return GetAvalancheNoiseA2PerHz(currentA, hz);
            };
        }
        for (double& value : snrsDb)
        {
            value = scheme.avalanche ? 1 : GetNoiseA2PerHz(value);
        }
        std::vector<double> rates;
        for (const auto& [bitErrorRate, lost] : samplelevel::Simulate(link, packets, snrsDb))
        {
            rates.push_back(scheme.countsPackets ? 1.0 * lost / packets : bitErrorRate);
        }
        return rates;
    }

  private:
    // The default receiver's figures, for a detector of 1 cm^2.
    static constexpr double AMPERES_PER_WATT = 0.53;
    static constexpr double AMBIENT_A = 1e-7;

    static double GetAvalancheNoiseA2PerHz(double currentA, double hz)
    {
        const double kT = 1.380649e-23 * 295;
        const double feedbackOhm = 10 / (2 * optical::PI * 100e6 * 112e-12);
        const double fet = 4 * kT * 1.5 * std::pow(2 * optical::PI * hz * 112e-12, 2) / 30e-3;
        return 2 * 1.602177e-19 * currentA * std::pow(50, 0.2) +
               (4 * kT / feedbackOhm + fet) / 2500;
    }

    static optical::Response Filter(optical::Response gains,
                                    const std::vector<double>& hz,
                                    double cutoffHz)
    {
        for (size_t k = 0; k < hz.size() && cutoffHz > 0; ++k)
        {
            gains[k] /= std::complex<double>(1, hz[k] / cutoffHz);
        }
        return gains;
    }

    /** \return the gain from the light of these emitters to the photocurrent, in A/W */
    optical::Response Sum(const std::vector<double>& hz, size_t first, size_t end) const
    {
        const OpticalFrequencies frequencies(hz);
        optical::Response sum(hz.size());
        for (size_t emitter = first; emitter < end; ++emitter)
        {
            const auto response = m_lab->channel->GetLinkTable()
                                      ->GetLink(emitter, m_detector)
                                      .GetResponse(frequencies);
            for (size_t k = 0; k < sum.size(); ++k)
            {
                sum[k] += AMPERES_PER_WATT * response[k];
            }
        }
        return sum;
    }

    double GetCurrentA(size_t first, size_t end) const
    {
        return Sum({0}, first, end).front().real();
    }

    std::unique_ptr<Lab> m_lab;
    Ptr<ImddPhy> m_sender;
    Ptr<ImddPhy> m_receiver;
    Settings m_settings;   //!< that the sender has
    size_t m_emitters = 1; //!< that send
    size_t m_lamps = 1;    //!< those, and the idle ones
    size_t m_detector = 0;
};

} // namespace ns3::lab

#endif
