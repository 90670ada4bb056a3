// SPDX-License-Identifier: GPL-2.0-only

// Saturated CSMA/CA towards one access point, as a small event model. It follows the manual's
// rules, and shares no code with the module or with ns-3. Reception is by thresholds on the ratio
// of powers; there is no noise, no beacon and no retry limit.

#ifndef OPTICAL_TEST_CSMA_MODEL_H
#define OPTICAL_TEST_CSMA_MODEL_H

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <random>
#include <vector>

namespace csma_model
{

/** Times are in nanoseconds, and ratios in dB of electrical power. */
struct Setup
{
    std::vector<double> powers; //!< of each station at the access point, linear
    bool hidden = false;        //!< whether stations hear only the access point
    double packetThresholdDb = 0;
    int64_t headerEnd = 0; //!< from a frame's start
    int64_t packet = 0;
    int64_t ack = 0;
    std::vector<int64_t> frames; //!< the duration of 1, 2, ... packets, up to the most that fit

    int64_t sifs = 3000;
    int64_t unit = 2000;
    int64_t detection = 1000;
    int64_t roundTrip = 1000;
    unsigned minExponent = 4;
    unsigned maxExponent = 15;
    int64_t maxFrozenUnits = 1024;
    uint64_t window = 64;
    double preambleThresholdDb = -5;
    double captureThresholdDb = 5;
    double headerThresholdDb = -4; //!< BPSK at rate 1/2 needs -1 dB, and it is sent twice
};

class Model
{
  public:
    explicit Model(Setup setup)
        : m_setup(std::move(setup)),
          m_stations(m_setup.powers.size())
    {
        for (size_t i = 0; i < m_stations.size(); ++i)
        {
            BackOff(i);
        }
    }

    /** Count anew for so long. */
    void Run(double seconds)
    {
        frames = failures = 0;
        packets.assign(m_stations.size(), 0);
        const int64_t end = m_now + std::llround(seconds * 1e9);
        while (m_events.begin()->first < end)
        {
            const auto event = m_events.extract(m_events.begin());
            m_now = event.key();
            event.mapped()();
        }
        m_now = end;
    }

    double frames = 0;
    double failures = 0;         //!< frames without an ACK
    std::vector<double> packets; //!< received from each station

  private:
    struct Frame
    {
        size_t sender;
        int64_t start;
        int64_t end;
        double power; //!< at the access point
    };

    struct Station
    {
        std::vector<uint64_t> unconfirmed;
        uint64_t nextSequence = 0;
        unsigned failures = 0;
        bool contending = false;
        int64_t units = 0;
        int64_t notBefore = 0;
        int64_t quietFrom = 0; //!< the end of the last frame that it sensed or sent
        int64_t countFrom = 0;
        uint64_t countId = 0;
    };

    void At(int64_t time, std::function<void()> action)
    {
        m_events.emplace(time, std::move(action));
    }

    int64_t GetAckTimeout() const
    {
        return m_setup.sifs + m_setup.ack + m_setup.roundTrip;
    }

    void BackOff(size_t i)
    {
        Station& s = m_stations[i];
        const unsigned exponent = std::min(m_setup.minExponent + s.failures, m_setup.maxExponent);
        const auto units = static_cast<int64_t>(m_random() % (1U << exponent));
        s.contending = true;
        s.units = units % m_setup.maxFrozenUnits;
        s.notBefore = m_now + (units - s.units) * m_setup.unit;
        Count(i);
    }

    void Count(size_t i)
    {
        Station& s = m_stations[i];
        s.countFrom = std::max(s.notBefore, s.quietFrom + GetAckTimeout() + m_setup.unit);
        At(s.countFrom + s.units * m_setup.unit, [this, i, id = ++s.countId] {
            if (m_stations[i].countId == id)
            {
                Send(i);
            }
        });
    }

    /** A station notices a frame that lasts until then. */
    void Sense(size_t i, int64_t end)
    {
        Station& s = m_stations[i];
        s.quietFrom = std::max(s.quietFrom, end);
        if (s.contending)
        {
            const int64_t counted =
                m_now > s.countFrom ? (m_now - s.countFrom) / m_setup.unit + 1 : 0;
            s.units = std::max<int64_t>(s.units - counted, 0);
            Count(i);
        }
    }

    void SenseAtAll(int64_t end)
    {
        for (size_t i = 0; i < m_stations.size(); ++i)
        {
            Sense(i, end);
        }
    }

    void Send(size_t i)
    {
        Station& s = m_stations[i];
        while (s.unconfirmed.size() < m_setup.frames.size() &&
               (s.unconfirmed.empty() || s.nextSequence - s.unconfirmed[0] < m_setup.window))
        {
            s.unconfirmed.push_back(s.nextSequence++);
        }
        const Frame frame{i,
                          m_now,
                          m_now + m_setup.frames[s.unconfirmed.size() - 1],
                          m_setup.powers[i]};
        s.contending = false;
        s.quietFrom = std::max(s.quietFrom, frame.end);
        const auto old = [&](const Frame& f) { return f.end < m_now - m_setup.frames.back(); };
        m_air.erase(std::remove_if(m_air.begin(), m_air.end(), old), m_air.end());
        m_air.push_back(frame);
        At(m_now + m_setup.detection, [this, frame] { Detect(frame); });
        At(frame.end, [this, frame] { End(frame); });
    }

    /** \return the frame's power over that of all others which overlap this time */
    double GetSirDb(const Frame& frame, int64_t from, int64_t to) const
    {
        double others = 1e-30;
        for (const Frame& f : m_air)
        {
            others += f.sender != frame.sender && f.start < to && f.end > from ? f.power : 0;
        }
        return 10 * std::log10(frame.power / others);
    }

    bool HasHeader(const Frame& frame) const
    {
        return GetSirDb(frame, frame.start, frame.start + m_setup.headerEnd) >=
               m_setup.headerThresholdDb;
    }

    void Detect(const Frame& frame)
    {
        if (!m_setup.hidden)
        {
            SenseAtAll(frame.end);
        }
        const double sirDb = GetSirDb(frame, m_now - 1, m_now);
        const bool held = m_now < m_locked.end &&
                          (m_now < m_locked.start + m_setup.headerEnd || HasHeader(m_locked));
        if (m_now >= m_ackEnd &&
            sirDb >= (held ? m_setup.captureThresholdDb : m_setup.preambleThresholdDb))
        {
            m_locked = frame;
        }
    }

    void End(const Frame& frame)
    {
        Station& s = m_stations[frame.sender];
        const size_t sent = s.unconfirmed.size();
        if (m_locked.sender == frame.sender && m_locked.end == m_now && HasHeader(frame))
        {
            std::vector<uint64_t> lost;
            int64_t from = frame.start + m_setup.headerEnd;
            for (const uint64_t sequence : s.unconfirmed)
            {
                if (GetSirDb(frame, from, from + m_setup.packet) < m_setup.packetThresholdDb)
                {
                    lost.push_back(sequence);
                }
                from += m_setup.packet;
            }
            s.unconfirmed = lost;
        }
        const bool answered = s.unconfirmed.size() < sent;
        packets[frame.sender] += static_cast<double>(sent - s.unconfirmed.size());
        frames += 1;
        failures += answered ? 0 : 1;
        s.failures = answered ? 0 : s.failures + 1;
        if (answered)
        {
            // The access point is deaf while it answers, and loses what it has just locked to.
            m_ackEnd = m_now + m_setup.sifs + m_setup.ack;
            At(m_now + m_setup.sifs + m_setup.detection, [this] { SenseAtAll(m_ackEnd); });
        }
        At(m_now + GetAckTimeout(), [this, i = frame.sender] { BackOff(i); });
    }

    Setup m_setup;
    std::vector<Station> m_stations;
    std::multimap<int64_t, std::function<void()>> m_events;
    std::vector<Frame> m_air;
    Frame m_locked{};
    int64_t m_ackEnd = 0;
    int64_t m_now = 0;
    std::mt19937 m_random{1}; // NOLINT(cert-msc32-c,cert-msc51-cpp): a test must repeat
};

} // namespace csma_model

#endif
