// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_CROWD_KEYS_H
#define OPTICAL_CROWD_KEYS_H

#include "key-poses.h"

namespace ns3
{

/** \return the furthest that anyone who was there before has moved, in metres */
double MeasureLargestMoveM(const People& before, const std::vector<optical::Body>& now);

/**
 * The places of the people for which the later reflections are solved, as KeyPoses are for a
 * device.
 *
 * A crowd serves while everyone is within a limit of their place in it. A new one stands a little
 * ahead, so that people walk up to their places and then past them, and it lasts longer. It is
 * mostly chosen some time before it is needed, so that a second thread can solve it meanwhile.
 *
 * Only Keep() changes later answers.
 */
class CrowdKeys
{
  public:
    /** \param before the people at the last Keep() */
    std::shared_ptr<People> Find(const People& before, const People& now, double limitM) const;

    /**
     * Build on a crowd that Find() has found.
     * \return the one that will probably follow it, if that is chosen now
     */
    std::shared_ptr<People> Keep(const std::shared_ptr<People>& found,
                                 const People& before,
                                 const People& now,
                                 double limitM);

  private:
    std::shared_ptr<People> m_kept = MakePeople({});
    std::shared_ptr<People> m_next;
};

} // namespace ns3

#endif
