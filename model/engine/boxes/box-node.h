// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_BOX_NODE_H
#define OPTICAL_BOX_NODE_H

namespace ns3::optical
{

/** BoxTree::Node and its Box in single precision. */
struct BoxNode
{
    float low[3];
    float high[3];
    int skip;
    int box;
    float cosYaw;
    float sinYaw; //!< 0 where the bounds are the box
    float centre[2];
    float half[2];
};

} // namespace ns3::optical

#endif
