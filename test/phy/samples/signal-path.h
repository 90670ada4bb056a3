// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_SIGNAL_PATH_H
#define TEST_PHY_SIGNAL_PATH_H

#include "sample-level.h"

#include <itpp/base/matfunc.h>
#include <itpp/base/specmat.h>

namespace samplelevel
{

itpp::vec Convolve(const itpp::vec& taps, const itpp::vec& samples);

/** From the LED's light to the output of the receiver's filter, without noise. */
class SignalPath
{
  public:
    /** \param delay in samples, of any fraction */
    SignalPath(const Link& link, double rateHz, double delay = 0);

    /** Add a filter of these taps to the receiver. */
    void Append(const itpp::vec& taps);

    /** \return the current less its mean, where the light is at its mean before and after */
    itpp::vec Pass(const itpp::vec& lightW, double meanW) const;

    /** \return the impulse response of it all, while nothing saturates */
    const itpp::vec& GetTaps() const;

    /** \return that of the receiver, through which the noise passes */
    const itpp::vec& GetReceiverTaps() const;

  private:
    const Link& m_link;
    itpp::vec m_channel;
    itpp::vec m_receiver;
    itpp::vec m_whole;
};

std::vector<Errors> SimulateOfdm(const Link& link, int packets, const std::vector<double>& noise);
std::vector<Errors> SimulatePam(const Link& link, int packets, const std::vector<double>& noise);

} // namespace samplelevel

#endif
