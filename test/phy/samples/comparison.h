// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_COMPARISON_H
#define TEST_PHY_COMPARISON_H

#include "../lab.h"
#include "sample-level.h"

// The links on which the tests and the manual set the PHY beside the sample-level simulation.

namespace ns3::lab
{

struct Scheme
{
    bool IsCoded() const
    {
        return waveform.code != samplelevel::Waveform::UNCODED;
    }

    /** \return the error rate, of bits or of packets, at which the two are compared */
    double GetTarget() const
    {
        return IsCoded() ? 0.1 : 1e-3;
    }

    double GetToleranceDb() const
    {
        return IsCoded() ? 1 : 0.5;
    }

    std::string name;
    samplelevel::Waveform waveform;
    std::string type; //!< the same waveform for the PHY
    unsigned mode = 0;
};

inline std::vector<Scheme>
GetSchemes()
{
    using W = samplelevel::Waveform;
    const std::string coded = "ns3::ImddDcoOfdm[Code=Convolutional]";
    std::vector<Scheme> schemes{
        {"DCO-OFDM 4-QAM", {W::DCO_OFDM, 2}, "ns3::ImddDcoOfdm[Code=None]", 2},
        {"DCO-OFDM 64-QAM", {W::DCO_OFDM, 6}, "ns3::ImddDcoOfdm[Code=None]", 4},
        {"ACO-OFDM 16-QAM", {W::ACO_OFDM, 4, W::UNCODED, 2, 4}, "ns3::ImddAcoOfdm[Code=None]", 3},
        {"DCO-OFDM 4-QAM convolutional 1/2", {W::DCO_OFDM, 2, W::CONVOLUTIONAL_1_2}, coded, 2},
        {"DCO-OFDM 16-QAM convolutional 3/4", {W::DCO_OFDM, 4, W::CONVOLUTIONAL_3_4}, coded, 5},
        {"DCO-OFDM 16-QAM LDPC 1/2", {W::DCO_OFDM, 4, W::LDPC_1_2}, "ns3::ImddDcoOfdm", 4}};
    for (const auto& [kind, name, value] : {std::tuple{W::UNEQUALISED, "unequalised", "None"},
                                            {W::LINEAR, "linear", "Linear"},
                                            {W::DECISION_FEEDBACK, "DFE", "DecisionFeedback"}})
    {
        const auto attributes = std::string("[SymbolRate=50e6|Equaliser=") + value + "]";
        schemes.push_back({std::string("OOK ") + name, {kind, 1}, "ns3::ImddOok" + attributes, 0});
        schemes.push_back(
            {std::string("4-PAM ") + name, {kind, 2}, "ns3::ImddPam" + attributes, 1});
    }
    return schemes;
}

/** The bundled scenes, and their names in the manual; no file means a flat channel. */
inline const std::vector<std::pair<std::string, std::string>> ROOMS{
    {"", "flat"},
    {"schulze-a.json", "room A"},
    {"barry-d.json", "room D"},
    {"seminar.json", "seminar room"}};

/** All of a scene's transmitters, sending as one to its first receiver, in white noise. */
class Comparison
{
  public:
    /** The SNR at which an error floor is read. */
    static constexpr double FLOOR_DB = 60;

    explicit Comparison(const std::string& file)
    {
        if (file.empty())
        {
            m_lab = std::make_unique<Lab>();
            m_lab->links->SetGain("tx", "rx", 1e-6);
            m_sender = m_lab->Add("tx", WHITE);
            m_receiver = m_lab->Add("rx", WHITE);
            m_detector = 1;
            return;
        }
        const auto scene = optical::ReadScene(OPTICAL_SOURCE_DIR "/examples/scenes/" + file);
        m_lab = std::make_unique<Lab>(scene);
        Lab::Set(m_lab->channel->GetLinkTable()->GetSource(), {{"Accuracy", "fast"}});
        m_sender = m_lab->Add(OpticalRole::ACCESS_POINT, scene.transmitters, {}, WHITE);
        m_receiver = m_lab->Add(OpticalRole::STATION, {}, {scene.receivers.front()}, WHITE);
        m_emitters = scene.transmitters.size();
    }

    /** Only on the flat channel. */
    void SetResponse(std::function<std::complex<double>(double)> response)
    {
        m_lab->links->SetResponse("tx", "rx", std::move(response));
    }

    double GetModelErrorRate(const Scheme& scheme, double snrDb)
    {
        const double currentA =
            std::sqrt(std::pow(10, snrDb / 10) * WHITE_A2_PER_HZ * samplelevel::BAND_HZ);
        Lab::Set(m_sender,
                 {{"Waveform", scheme.type},
                  {"RateControl", "Fixed"},
                  {"Mode", std::to_string(scheme.mode)},
                  {"PowerScale", std::to_string(currentA / Sum({0}).front().real())}});
        const ImddLinkQuality quality = Quality(m_sender, m_receiver);
        return scheme.IsCoded() ? quality.packetErrorRate : quality.bitErrorRate;
    }

    /** \return the SNR at which an error rate falls to the target; nothing if it has a floor */
    static std::optional<double> FindSnrDb(const std::function<double(double)>& errorRate,
                                           double target,
                                           double low = 0,
                                           double high = FLOOR_DB)
    {
        if (errorRate(high) > target)
        {
            return std::nullopt;
        }
        while (high - low > 0.03)
        {
            (errorRate((low + high) / 2) > target ? low : high) = (low + high) / 2;
        }
        return (low + high) / 2;
    }

    std::optional<double> FindModelSnrDb(const Scheme& scheme)
    {
        return FindSnrDb([&](double snrDb) { return GetModelErrorRate(scheme, snrDb); },
                         scheme.GetTarget());
    }

    /** \return enough to place the curve: more where it is shallow, as on a notch */
    int CountPackets(const Scheme& scheme, double snrDb)
    {
        const double fall =
            GetModelErrorRate(scheme, snrDb + scheme.GetToleranceDb()) / scheme.GetTarget();
        return scheme.IsCoded() ? (fall > 0.3 ? 300 : 30) : (fall > 0.7 ? 100 : 15);
    }

    std::unique_ptr<samplelevel::Link> Simulate(const Scheme& scheme, int packets, double snrDb)
    {
        const auto channel = [this](const std::vector<double>& hz) {
            optical::Response response = Sum(hz);
            const double gain = response.front().real();
            for (auto& value : response)
            {
                value /= gain;
            }
            return response;
        };
        return samplelevel::Link::Make(scheme.waveform,
                                       channel,
                                       packets * samplelevel::PACKET_BITS,
                                       snrDb);
    }

  private:
    /** \return H(f) of all emitters together, each of which has 1 W */
    optical::Response Sum(const std::vector<double>& hz) const
    {
        const OpticalFrequencies frequencies(hz);
        optical::Response sum(hz.size());
        for (size_t emitter = 0; emitter < m_emitters; ++emitter)
        {
            const auto response = m_lab->channel->GetLinkTable()
                                      ->GetLink(emitter, m_detector)
                                      .GetResponse(frequencies);
            std::transform(sum.begin(), sum.end(), response.begin(), sum.begin(), std::plus<>());
        }
        return sum;
    }

    std::unique_ptr<Lab> m_lab;
    Ptr<ImddPhy> m_sender;
    Ptr<ImddPhy> m_receiver;
    size_t m_emitters = 1;
    size_t m_detector = 0;
};

} // namespace ns3::lab

#endif
