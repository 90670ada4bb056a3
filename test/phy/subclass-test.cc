// SPDX-License-Identifier: GPL-2.0-only

// Each bundled waveform as the base of a user's, on public headers alone.

#include "lab.h"

#include "ns3/imdd-ofdm.h"
#include "ns3/imdd-single-carrier.h"
#include "ns3/pointer.h"

#include <boost/test/unit_test.hpp>
#include <tuple>

using namespace ns3;
using namespace ns3::lab;

namespace
{

/** A waveform whose receiver loses half of the SINR at each frequency. */
template <typename Base>
class Halved : public Base
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId(("Halved" + Base::GetTypeId().GetName().substr(5)).c_str())
                                .SetParent(Base::GetTypeId())
                                .template AddConstructor<Halved>();
        return tid;
    }

    std::vector<double> GetSinr(const ImddSignal& signal) const override
    {
        std::vector<double> sinr = Base::GetSinr(signal);
        for (double& value : sinr)
        {
            value /= 2;
        }
        return sinr;
    }

    unsigned changes = 0;

  protected:
    void NotifyChange() override
    {
        ++changes;
        Base::NotifyChange();
    }
};

using BundledWaveforms = std::tuple<ImddDcoOfdm, ImddAcoOfdm, ImddOok, ImddPam>;

} // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(a_bundled_waveform_can_be_subclassed, Base, BundledWaveforms)
{
    Lab lab;
    lab.links->SetGain("*", "*", 1e-6);
    const auto a = lab.Add("a", {{"Waveform", Base::GetTypeId().GetName()}});
    const auto b = lab.Add("b");
    const double plainDb = Quality(a, b).sinrDb;

    a->SetAttribute("Waveform", StringValue(Halved<Base>::GetTypeId().GetName()));
    BOOST_CHECK_SMALL(plainDb - Quality(a, b).sinrDb - 3.01, 0.1);
    PointerValue waveform;
    a->GetAttribute("Waveform", waveform);
    BOOST_TEST(waveform.Get<Halved<Base>>()->changes > 0); // by the base class's attributes
}
