// SPDX-License-Identifier: GPL-2.0-only

#include "../channel/channel-fixture.h"
#include "lab.h"

#include "ns3/log.h"

#include <iostream>
#include <sstream>

using namespace ns3;
using namespace ns3::lab;

namespace
{

const std::vector<std::string> PHY_LOG_COMPONENTS{"ImddPhy",
                                                  "ImddDeviceOptics",
                                                  "ImddFrameTransmitter",
                                                  "ImddFrameReceiver",
                                                  "ImddInterferenceTracker",
                                                  "ImddFrameDecoder",
                                                  "ImddRateSelector",
                                                  "ImddRateControl",
                                                  "ImddPlainRateControls",
                                                  "ImddAdaptiveRateControl",
                                                  "ImddSinrFeedback",
                                                  "ImddComponent",
                                                  "ImddWaveform",
                                                  "ImddOfdm",
                                                  "ImddDcoOfdm",
                                                  "ImddAcoOfdm",
                                                  "ImddSingleCarrier",
                                                  "ImddOok",
                                                  "ImddPam",
                                                  "ImddFrontEnd",
                                                  "ImddTransmitter",
                                                  "ImddReceiver",
                                                  "OpticalWifiLossModel"};

/** Collects what some log components print while it lives. */
class PhyLogCapture
{
  public:
    explicit PhyLogCapture(std::vector<std::string> components)
        : m_components(std::move(components)),
          m_before(std::clog.rdbuf(m_text.rdbuf()))
    {
        for (const std::string& name : m_components)
        {
            LogComponentEnable(name.c_str(), LOG_LEVEL_ALL);
        }
    }

    PhyLogCapture(const PhyLogCapture&) = delete;

    ~PhyLogCapture()
    {
        for (const std::string& name : m_components)
        {
            LogComponentDisable(name.c_str(), LOG_LEVEL_ALL);
        }
        std::clog.rdbuf(m_before);
    }

    std::string GetText() const
    {
        return m_text.str();
    }

  private:
    std::vector<std::string> m_components;
    std::ostringstream m_text;
    std::streambuf* m_before;
};

/** Two hidden stations "a" and "c" on flat links to "b", in white noise and without clipping. */
struct LoggedCell : public Lab
{
    explicit LoggedCell(std::vector<std::string> components = {"ImddPhy", "ImddPlainRateControls"})
        : log(std::move(components))
    {
    }

    /** The signal is a tenth of the mean light, in 245 subcarriers; the responsivity is 1 A/W. */
    void SetSnrDb(const std::string& from, double snrDb)
    {
        const double noiseA2 = WHITE_A2_PER_HZ * 245 * 195312.5;
        links->SetGain(from, "b", 10 * std::sqrt(noiseA2 * std::pow(10, snrDb / 10)), 10e-9);
    }

    void Send(Ptr<ImddPhy> from, const ImddMode& mode)
    {
        from->Send({Create<Packet>(1500)}, b->GetAddress(), mode);
    }

    /** "a" sends, and "c" starts in the middle of its payload. */
    void Overlap(const ImddMode& mode)
    {
        Send(a, mode);
        Simulator::Stop(MicroSeconds(40));
        Simulator::Run();
        Send(c, c->GetBaseMode());
        Simulator::Run();
    }

    static std::string Name(Ptr<ImddPhy> phy)
    {
        std::ostringstream text;
        text << phy->GetAddress();
        return text.str();
    }

    std::string FindLine(const std::string& part) const
    {
        const std::string text = log.GetText();
        const size_t at = text.find(part);
        BOOST_TEST_REQUIRE(at != std::string::npos, "no '" << part << "' in:\n" << text);
        return text.substr(at, text.find('\n', at) - at);
    }

    std::string FindLoss(Ptr<ImddPhy> from) const
    {
        return FindLine(Name(b) + " loses 1 of 1 MPDUs from " + Name(from));
    }

    static bool Has(const std::string& line, const std::string& part)
    {
        return line.find(part) != std::string::npos;
    }

    static void CheckNumber(const std::string& line, const std::string& label, double expected)
    {
        BOOST_TEST_REQUIRE(Has(line, label), "no '" << label << "' in: " << line);
        BOOST_TEST(std::abs(std::stod(line.substr(line.find(label) + label.size())) - expected) <
                       0.1,
                   line);
    }

    Settings settings = With(WHITE, {{"Waveform", "ns3::ImddDcoOfdm[Bias=10|Headroom=10]"}});
    Ptr<ImddPhy> a = Add("a", settings);
    Ptr<ImddPhy> b = Add("b", settings, OpticalRole::ACCESS_POINT);
    Ptr<ImddPhy> c = Add("c", settings);
    PhyLogCapture log;
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(phy_log, LoggedCell)

BOOST_AUTO_TEST_CASE(a_rate_choice_gives_the_peer_the_snr_the_margin_and_the_rate)
{
    SetSnrDb("a", 25);
    const ImddMode mode = a->GetMode(b->GetAddress(), 2);
    const std::string line = FindLine(Name(a) + " chooses for " + Name(b));
    CheckNumber(line, "mode ", mode.index);
    CheckNumber(line, "(", mode.dataRateBps / 1e6);
    const std::string reason = FindLine(Name(a) + " fits the mode for " + Name(b));
    CheckNumber(reason, "SNR of ", 25);
    CheckNumber(reason, "margin of ", 10);
}

BOOST_AUTO_TEST_CASE(a_choice_without_an_snr_says_why)
{
    a->GetMode(c->GetAddress());
    FindLine("no light reaches");
    Set(a, {{"RateControl", "Feedback"}});
    a->GetMode(b->GetAddress());
    FindLine("reported no SINR");
    Set(a, {{"RateControl", "Fixed"}});
    a->GetMode(b->GetAddress());
    FindLine("RateControl is Fixed");
}

BOOST_AUTO_TEST_CASE(a_weak_preamble_gives_its_snr)
{
    SetSnrDb("a", -10);
    Send(a, a->GetBaseMode());
    Simulator::Run();
    BOOST_TEST((Has(FindLoss(a), "weak-preamble") && Has(FindLoss(a), "interferers: none")));
    CheckNumber(FindLoss(a), "band SNR ", -10);
}

BOOST_AUTO_TEST_CASE(a_collision_names_the_other_sender_and_the_sinr)
{
    SetSnrDb("a", 20);
    SetSnrDb("c", 20);
    Overlap(a->GetMode(b->GetAddress()));
    const double sinrDb = 10 * std::log10(100.0 / 101);
    BOOST_TEST(Has(FindLoss(a), "payload-error"));
    CheckNumber(FindLoss(a), "worst SINR ", sinrDb);
    CheckNumber(FindLoss(a), "interferers: " + Name(c) + " (SNR ", 20);
    BOOST_TEST(Has(FindLoss(c), "receiving (locked to " + Name(a)));
    CheckNumber(FindLoss(c), "present SINR ", sinrDb);
}

BOOST_AUTO_TEST_CASE(a_captured_frame_names_the_stronger_one)
{
    SetSnrDb("a", 10);
    SetSnrDb("c", 30);
    Overlap(a->GetBaseMode());
    BOOST_TEST(Has(FindLoss(a), "captured"));
    CheckNumber(FindLoss(a), "interferers: " + Name(c) + " (SNR ", 30);
    CheckNumber(FindLine("receives 1 of 1 MPDUs from " + Name(c)),
                "SINR of ",
                10 * std::log10(1000.0 / 11));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_CASE(logging_in_every_component_of_the_phy_changes_no_outcome)
{
    const auto run = [](const std::vector<std::string>& components) {
        LoggedCell cell(components);
        std::string fates;
        const auto record = +[](std::string* all, const ImddFrame&, const ImddRxInfo& info) {
            *all += info.received[0] ? '+' : '-';
        };
        cell.b->SetReceiveCallback(MakeBoundCallback(record, &fates));
        cell.SetSnrDb("a", 20);
        const ImddMode mode = cell.a->GetMode(cell.b->GetAddress());
        for (int step = 0; step < 40; ++step)
        {
            cell.SetSnrDb("c", -10 + step / 2.0);
            cell.Overlap(mode);
        }
        BOOST_TEST(cell.log.GetText().empty() == components.empty());
        return fates;
    };
    const std::string quiet = run({});
    BOOST_TEST((LoggedCell::Has(quiet, "+") && LoggedCell::Has(quiet, "-")));
    BOOST_TEST(run(PHY_LOG_COMPONENTS) == quiet);
}
