// SPDX-License-Identifier: GPL-2.0-only

// Whether the devices of a scene stand where they were meant to.

#ifndef OPTICAL_PLACEMENT_H
#define OPTICAL_PLACEMENT_H

#include "../../scene/models/model-fit.h"
#include "surfaces.h"

namespace ns3::optical
{

/** \param scene must be valid \return the wrong units and axes, the misplaced devices, and the
 * extents that do not fit */
std::vector<Doubt> ListDoubts(const Scene& scene);

/**
 * \param others devices that are meant to reach it
 * \param sealedIsCertain a dark receiver is a true result, but a lost lamp spoils all others
 * \return the doubt of a device that is sealed in, or outside a model
 */
std::optional<Doubt> DoubtPlace(const Surfaces& surfaces,
                                const Stance& device,
                                const std::vector<Stance>& others,
                                bool sealedIsCertain);

/** \return the doubt of a lamp whose extent must be shrunk to fit into the room */
std::optional<Doubt> DoubtExtent(const Surfaces& surfaces, const Emitter& lamp);

/**
 * Validate() a scene, and print each of its doubts as a warning, once.
 * \param refuses whether to throw an Error for a doubt that is certain
 */
void CheckScene(const Scene& scene, bool refuses = true);

/** CheckScene(), with the name of the scene's file in front of an Error. */
void CheckSceneOfFile(const Scene& scene, const std::string& file);

/** A place in the open part of a room, and the share of the light from it that escapes. */
struct Openness
{
    Vec3 position;
    double escapedShare;
};

Openness MeasureOpenness(const Surfaces& surfaces);

} // namespace ns3::optical

#endif
