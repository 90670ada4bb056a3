// SPDX-License-Identifier: GPL-2.0-only

#include "emission.h"

#include "../waveform/modulation.h"

#include "ns3/abort.h"

#include <algorithm>

namespace ns3::imdd
{

namespace
{

/** Bounds an assessment's memory where modes or margins keep changing. */
constexpr size_t MAX_ANSWERS = 16;

template <typename Answer>
const Answer&
Remember(std::vector<Answer>& answers, Answer answer)
{
    if (answers.size() == MAX_ANSWERS)
    {
        answers.clear();
    }
    return answers.emplace_back(std::move(answer));
}

} // namespace

void
SetLoss(ImddLinkQuality& quality, double lossPerBit)
{
    quality.packetErrorRate = -std::expm1(-REFERENCE_BITS * lossPerBit);
    quality.dataRateBps = quality.packetErrorRate < 0.9 ? quality.mode.dataRateBps : 0;
}

Emission::Emission(size_t from,
                   bool lamp,
                   Ptr<const ImddWaveform> with,
                   const ImddTransmitter& transmitter)
    : sender(from),
      isLamp(lamp),
      waveform(with),
      waveformRevision(with->GetRevision()),
      modes(with->GetModes()),
      symbolS(with->GetSymbolS()),
      drive(std::make_shared<ImddDrive>(with->GetDrive(transmitter)))
{
    const size_t points = drive->amplitude.size();
    const std::string name = waveform->GetInstanceTypeId().GetName();
    NS_ABORT_MSG_UNLESS(!modes.empty() && modes.front().dataRateBps > 0 && symbolS > 0,
                        name << " needs a mode, a data rate and a symbol duration above 0");
    NS_ABORT_MSG_UNLESS(drive->stepHz > 0 && drive->bandwidthHz > 0 &&
                            drive->distortionW2PerHz.size() == points &&
                            drive->totalW2PerHz.size() == points,
                        name << "::GetDrive() must give a step, a bandwidth, and three vectors of "
                                "one length");
    std::vector<double> hz;
    for (size_t k = 0; k < points; ++k)
    {
        hz.push_back(k * drive->stepHz);
        ledResponse.push_back(transmitter.GetResponse(hz[k]));
        dataW2.push_back(std::norm(drive->amplitude[k]) * drive->stepHz / (k == 0 ? 2 : 1));
    }
    NS_ABORT_MSG_UNLESS(points > 0 && *std::max_element(dataW2.begin(), dataW2.end()) > 0,
                        name << "::GetDrive() gives no signal");
    frequencies = OpticalFrequencies(std::move(hz));
}

void
Emission::AddSource(size_t emitter, double powerW, double delayS)
{
    optical::Response response(ledResponse.size());
    frequencies.AddPath(powerW, delayS, response);
    for (size_t k = 0; k < response.size(); ++k)
    {
        response[k] *= ledResponse[k];
    }
    sources.push_back({emitter, powerW, std::move(response)});
}

bool
Emission::IsCurrent() const
{
    return waveform->GetRevision() == waveformRevision;
}

Assessment::Assessment(std::shared_ptr<const Emission> emission, ImddSignal signal)
    : m_emission(std::move(emission)),
      m_signal(std::move(signal))
{
    m_signal.sinr = m_emission->waveform->GetSinr(m_signal);
}

const Emission&
Assessment::GetEmission() const
{
    return *m_emission;
}

const ImddSignal&
Assessment::GetSignal() const
{
    return m_signal;
}

double
Assessment::GetSinrDb() const
{
    if (!m_sinrDb)
    {
        m_sinrDb = ToDb(m_emission->waveform->GetEffectiveSinr(m_signal));
    }
    return *m_sinrDb;
}

double
Assessment::GetLossPerBit(const ImddMode& mode) const
{
    for (const auto& [known, loss] : m_losses)
    {
        if (known.index == mode.index && known.bits == mode.bits)
        {
            return loss;
        }
    }
    return Remember(m_losses, {mode, m_emission->waveform->GetLossPerBit(m_signal, mode)}).second;
}

ImddMode
Assessment::ChooseMode(double maxLossPerBit, double marginDb) const
{
    for (const Choice& choice : m_choices)
    {
        if (choice.maxLossPerBit == maxLossPerBit && choice.marginDb == marginDb)
        {
            return choice.mode;
        }
    }
    ImddSignal worse = m_signal;
    const double margin = FromDb(marginDb);
    for (size_t k = 0; k < worse.sinr.size(); ++k)
    {
        worse.noiseA2PerHz[k] *= margin;
        worse.sinr[k] /= margin;
    }
    const ImddMode mode = m_emission->waveform->ChooseMode(worse, maxLossPerBit);
    return Remember(m_choices, {maxLossPerBit, marginDb, mode}).mode;
}

} // namespace ns3::imdd
