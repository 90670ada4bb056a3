// SPDX-License-Identifier: GPL-2.0-only

#include "saturation.h"

#include "../waveform/nonlinearity.h"

#include <algorithm>
#include <cmath>

namespace ns3::imdd
{

namespace
{

/**
 * A drive takes milliseconds to make, so ceilings are rounded. The steps are this share of the
 * signal's rms near the mean light, and of their distance from it far away.
 */
constexpr double CEILING_STEP = 0.01;

/** With less of its amplitude left than this, a signal is gone. */
constexpr double LEAST_GAIN = 1e-6;

double
GetDataRms(const ImddDrive& drive)
{
    double sum = 0;
    for (const auto& amplitude : drive.amplitude)
    {
        sum += std::norm(amplitude) * drive.stepHz;
    }
    return std::sqrt(sum);
}

} // namespace

Saturation::Saturation(Ptr<const ImddWaveform> waveform,
                       Ptr<const ImddTransmitter> transmitter,
                       std::shared_ptr<const ImddDrive> drive)
    : m_waveform(waveform),
      m_transmitter(transmitter),
      m_revision(waveform->GetRevision()),
      m_drive(std::move(drive))
{
}

Compression
Saturation::Get(double ceiling) const
{
    if (!(ceiling > 0))
    {
        return {0, nullptr};
    }
    // A frame whose waveform has changed is lost anyway.
    if (std::isinf(ceiling) || m_waveform->GetRevision() != m_revision ||
        (m_drive->nonlinearity && ceiling >= m_drive->nonlinearity->peak))
    {
        return {};
    }
    const double rms = GetDataRms(*m_drive);
    const long step = std::lround(std::asinh((ceiling - 1) / rms) / CEILING_STEP);
    const auto [entry, isNew] = m_known.try_emplace(step);
    Compression& compression = entry->second;
    if (!isNew)
    {
        return compression;
    }
    const double rounded = std::max(0.0, 1 + rms * std::sinh(step * CEILING_STEP));
    ImddDrive drive = m_waveform->GetSaturatedDrive(*m_transmitter, rounded);
    const double gain = GetDataRms(drive) / rms;
    if (gain < LEAST_GAIN)
    {
        return compression = {0, nullptr};
    }
    for (size_t k = 0; k < drive.amplitude.size(); ++k)
    {
        drive.amplitude[k] /= gain;
        drive.distortionW2PerHz[k] /= gain * gain;
        drive.totalW2PerHz[k] /= gain * gain;
    }
    return compression = {gain, std::make_shared<ImddDrive>(std::move(drive))};
}

} // namespace ns3::imdd
