// SPDX-License-Identifier: GPL-2.0-only

#include "backlog-reporter.h"

#include "mac-header.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalBacklogReporter");

namespace
{

constexpr unsigned EXPONENT_BITS = 5;
constexpr unsigned FINE_MANTISSA_BITS = 11;
constexpr unsigned COARSE_MANTISSA_BITS = 5;

/** Whole numbers in a row, in floating point with a hidden leading bit as in IEEE 754. */
class ReportFields
{
  public:
    void Write(double number, unsigned mantissaBits)
    {
        const double limit = 2U << mantissaBits;
        uint32_t shift = 0;
        double mantissa = std::ceil(number);
        for (; mantissa >= limit && shift < (1U << EXPONENT_BITS) - 2; ++shift)
        {
            mantissa = std::ceil(mantissa / 2);
        }
        // The mantissa's leading bit carries into the exponent.
        const uint32_t code =
            (shift << mantissaBits) + static_cast<uint32_t>(std::min(mantissa, limit - 1));
        for (unsigned bit = 0; bit < EXPONENT_BITS + mantissaBits; ++bit, ++m_position)
        {
            values.at(m_position / 32) |= ((code >> bit) & 1) << (m_position % 32);
        }
    }

    uint64_t Read(unsigned mantissaBits)
    {
        uint64_t code = 0;
        for (unsigned bit = 0; bit < EXPONENT_BITS + mantissaBits; ++bit, ++m_position)
        {
            code |= ((values.at(m_position / 32) >> (m_position % 32)) & 1) << bit;
        }
        const uint64_t shift = std::max<uint64_t>(code >> mantissaBits, 1) - 1;
        return (code - (shift << mantissaBits)) << shift;
    }

    std::array<uint32_t, OpticalMacHeader::REPORT_VALUES> values{};

  private:
    size_t m_position = 0; //!< in bits
};

} // namespace

OpticalBacklogReporter::OpticalBacklogReporter(const OpticalDeviceContext& device,
                                               const OpticalAggregator& aggregator)
    : m_device(device),
      m_aggregator(aggregator)
{
}

void
OpticalBacklogReporter::Append(OpticalControl& control, size_t skip)
{
    const auto accessPoint = m_device.association->GetAccessPoint();
    const OpticalBacklog backlog =
        accessPoint
            ? m_aggregator.GetBacklog(*accessPoint, *m_device.queue->Find(*accessPoint), skip)
            : OpticalBacklog();
    NS_LOG_DEBUG(m_device.name << ": reports a backlog of " << backlog.airtime.As(Time::US));
    m_reportTime = backlog.airtime.IsZero() ? std::nullopt : std::optional(Simulator::Now());

    ReportFields fields;
    fields.Write(backlog.airtime.GetNanoSeconds() / 1e3, FINE_MANTISSA_BITS);
    fields.Write(backlog.minimum.GetNanoSeconds() / 1e3, FINE_MANTISSA_BITS);
    fields.Write(backlog.dataRateBps / 1e3, FINE_MANTISSA_BITS);
    for (const OpticalClassBacklog& waiting : backlog.classes)
    {
        const Time age = waiting.bytes > 0 ? Simulator::Now() - waiting.oldest : Time(0);
        fields.Write(waiting.bytes, COARSE_MANTISSA_BITS);
        fields.Write(age.GetNanoSeconds() / 1e3, COARSE_MANTISSA_BITS);
    }
    control.values.insert(control.values.end(), fields.values.begin(), fields.values.end());
}

std::optional<OpticalBacklog>
OpticalBacklogReporter::Read(const OpticalControl& control, size_t first)
{
    ReportFields fields;
    if (control.values.size() < first + fields.values.size())
    {
        return std::nullopt;
    }
    std::copy_n(control.values.begin() + first, fields.values.size(), fields.values.begin());
    OpticalBacklog backlog;
    backlog.airtime = MicroSeconds(fields.Read(FINE_MANTISSA_BITS));
    backlog.minimum = MicroSeconds(fields.Read(FINE_MANTISSA_BITS));
    backlog.dataRateBps = 1e3 * fields.Read(FINE_MANTISSA_BITS);
    for (OpticalClassBacklog& waiting : backlog.classes)
    {
        waiting.bytes = fields.Read(COARSE_MANTISSA_BITS);
        waiting.oldest = Simulator::Now() - MicroSeconds(fields.Read(COARSE_MANTISSA_BITS));
    }
    return backlog;
}

} // namespace ns3
