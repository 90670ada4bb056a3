// SPDX-License-Identifier: GPL-2.0-only

#include "mirrors.h"

namespace ns3::optical
{

std::vector<Body>
Unfold(const std::vector<Body>& bodies, const std::vector<Image>& images)
{
    // Every copy is tried on every ray, and deeper images carry little light.
    constexpr int MAX_ORDER = 2;
    std::vector<Body> copies;
    for (const Image& image : images)
    {
        if (image.order <= MAX_ORDER && image.rows[2].z == 1 && image.offset.z == 0)
        {
            for (Body body : bodies)
            {
                const Vec3 foot = image.Place({body.x, body.y, 0});
                body.x = foot.x;
                body.y = foot.y;
                copies.push_back(body);
            }
        }
    }
    return copies;
}

} // namespace ns3::optical
