// SPDX-License-Identifier: GPL-2.0-only

#include "link-survey.h"

#include "../device/room-devices.h"

#include "ns3/boolean.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/** The range of the table of rates, which covers all modes of all waveforms. */
constexpr double LOWEST_SINR_DB = -10;
constexpr size_t SINR_STEPS = 70;

/** Interference 10 dB under the noise is too weak for a receiver to lock to, or to lose a lock. */
constexpr double INAUDIBLE_SNR = 0.1;

/** A SINR that is so near to the SNR, within 0.1 dB, leaves a link's rate as it is. */
constexpr double UNDISTURBED_SHARE = 0.977;

/** A lost ACK costs a whole frame, so its estimated SINR gets a margin of 2 dB. */
constexpr double CONTROL_MARGIN = 1.6;

} // namespace

void
OpticalLinkSurvey::Renew(const OpticalIndoorNetDevice& anyDevice, double minSinrDb)
{
    m_minSinr = std::pow(10, minSinrDb / 10);
    const auto devices = GetDevicesInRoom(anyDevice);
    m_devices.resize(devices.size());
    m_indices.clear();
    for (size_t i = 0; i < devices.size(); ++i)
    {
        const Ptr<ImddPhy> phy = devices[i]->GetPhy();
        m_indices[phy->GetAddress()] = i;
        // The table of rates outlasts the links, unless the modes have changed.
        const double topRateBps = phy->GetFlatRateBps(LOWEST_SINR_DB + SINR_STEPS);
        Device& known = m_devices[i];
        if (known.device != PeekPointer(devices[i]) || known.topRateBps != topRateBps)
        {
            known = {PeekPointer(devices[i]), true, topRateBps};
            known.ratesBps.assign(SINR_STEPS + 1, -1);
        }
        BooleanValue captures;
        phy->GetAttribute("Capture", captures);
        known.captures = captures.Get();
    }
    m_links.assign(devices.size() * devices.size(), {});
}

std::optional<size_t>
OpticalLinkSurvey::Find(Mac48Address address) const
{
    const auto found = m_indices.find(address);
    return found == m_indices.end() ? std::nullopt : std::optional(found->second);
}

double
OpticalLinkSurvey::Measure(size_t from, size_t to)
{
    const auto sender = GetDevice(from).GetPhy();
    const auto receiver = GetDevice(to).GetPhy();
    return m_links[from * m_devices.size() + to].snr =
               sender && receiver ? sender->GetBandSnr(receiver->GetAddress()) : 0;
}

double
OpticalLinkSurvey::GetInterference(size_t interferer, size_t from, size_t to)
{
    double& overlap = m_links[interferer * m_devices.size() + from].overlap;
    if (overlap < 0)
    {
        const auto one = GetDevice(interferer).GetPhy();
        const auto other = GetDevice(from).GetPhy();
        overlap = one && other ? one->GetBandOverlap(other->GetAddress()) : 0;
    }
    return overlap > 0 ? overlap * GetSnr(interferer, to) : 0;
}

double
OpticalLinkSurvey::GetSinr(size_t from, size_t to, double interference)
{
    const double snr = GetSnr(from, to);
    if (snr <= 0)
    {
        return 0;
    }
    double& effective = m_links[from * m_devices.size() + to].effectiveSnr;
    if (effective < 0)
    {
        const auto link =
            GetDevice(from).GetPhy()->GetLinkQuality(GetDevice(to).GetPhy()->GetAddress());
        effective = std::pow(10, link.value_or(ImddLinkQuality()).sinrDb / 10);
    }
    return 1 / (1 / effective + interference / snr);
}

double
OpticalLinkSurvey::GetFlatRateBps(size_t from, double sinr)
{
    const double steps = sinr > 0 ? 10 * std::log10(sinr) - LOWEST_SINR_DB : 0;
    const double position = std::clamp<double>(steps, 0, SINR_STEPS);
    const size_t below = std::min(static_cast<size_t>(position), SINR_STEPS - 1);
    std::vector<double>& ratesBps = m_devices[from].ratesBps;
    for (const size_t step : {below, below + 1})
    {
        if (ratesBps[step] < 0)
        {
            ratesBps[step] = GetDevice(from).GetPhy()->GetFlatRateBps(LOWEST_SINR_DB + step);
        }
    }
    const double slopeBps = ratesBps[below + 1] - ratesBps[below];
    return ratesBps[below] > 0 ? ratesBps[below] + (position - below) * slopeBps : 0;
}

bool
OpticalLinkSurvey::IsUndisturbed(size_t from, size_t to, double interference)
{
    return interference <= 0 ||
           GetSinr(from, to, interference) > UNDISTURBED_SHARE * GetSinr(from, to, 0);
}

bool
OpticalLinkSurvey::Survives(size_t from, size_t to, double interference)
{
    return interference <= INAUDIBLE_SNR ||
           (m_devices[to].captures && GetSnr(from, to) >= m_minSinr * (1 + interference) &&
            GetFlatRateBps(from, GetSinr(from, to, interference) / CONTROL_MARGIN) > 0);
}

double
OpticalLinkSurvey::EstimateRateBps(size_t from, size_t to, double interference)
{
    return GetFlatRateBps(from, GetSinr(from, to, interference));
}

} // namespace ns3
