// SPDX-License-Identifier: GPL-2.0-only

#include "../../scene/fail.h"
#include "../geometry/room-statistics.h"
#include "../room-field.h"
#include "../transport/material-bands.h"

namespace ns3::optical
{
namespace
{

/** A smaller loss at each reflection is only the rounding of a mean. */
constexpr double LEAST_SPHERE_LOSS = 1e-12;

/** The pose does not matter, only the optics. */
struct SphereView : View
{
    Emitter emitter;
    Detector detector;
};

/**
 * The integrating sphere of Jungnickel et al., equations (12), (15) and (16): one first-order
 * low-pass for the whole room, from the area and mean reflectivity of its shell.
 */
class JungnickelField : public RoomField
{
  public:
    JungnickelField(const Scene& scene, const Surfaces& surfaces, SolvePlan plan)
        : m_scene(scene),
          m_plan(std::move(plan)),
          m_bands(scene, surfaces, m_plan)
    {
        const std::vector<Surface>& all = surfaces.GetAll();
        double areaM2 = 0;
        for (const Surface& surface : all)
        {
            areaM2 += surface.encloses ? surface.areaM2 : 0;
        }
        if (areaM2 <= 0 && m_plan.Reaches(1))
        {
            Fail("Jungnickel's model needs the walls of a room, but the light lands only on "
                 "obstacles; use conserving coupling");
        }
        const double freeTimeS = GetMeanFreeTimeS(surfaces);
        for (size_t band = 0; band < m_bands.CountBands(); ++band)
        {
            Response& response = m_perM2.emplace_back(m_plan.grid.frequenciesHz.size());
            if (!m_plan.Reaches(1))
            {
                continue;
            }
            double rho = 0;
            for (size_t i = 0; i < all.size(); ++i)
            {
                const double reflected =
                    m_bands.GetReflectivity(band, m_bands.GetMaterialIndex(i)) +
                    all[i].material.specular;
                rho += all[i].encloses ? reflected * all[i].areaM2 / areaM2 : 0;
            }
            if (rho > 1 - LEAST_SPHERE_LOSS)
            {
                Fail("light never fades in Jungnickel's model, because all walls of this room are "
                     "perfect mirrors; lower \"specular\"");
            }
            for (size_t i = 0; i < response.size() && rho > 0; ++i)
            {
                const double omega = 2 * PI * m_plan.grid.frequenciesHz[i];
                response[i] = rho / (1 - rho) / areaM2 /
                              std::complex(1.0, -omega * freeTimeS / std::log(rho));
                if (const auto bounces = m_plan.GetBounces(i))
                {
                    // The exponential of equation (14) ends when it has fallen by rho^L, which
                    // gives equation (46).
                    response[i] *=
                        1.0 - std::polar(std::pow(rho, *bounces), -omega * freeTimeS * *bounces);
                }
            }
        }
    }

    size_t CountPatches() const override
    {
        return 0;
    }

    const FrequencyGrid& GetGrid() const override
    {
        return m_plan.grid;
    }

    std::shared_ptr<const View> GetTransmitter(size_t index, size_t /* rays */) const override
    {
        return Look(m_scene.transmitters.at(index), {});
    }

    std::shared_ptr<const View> GetReceiver(size_t index, size_t /* rays */) const override
    {
        return Look(m_scene.receivers.at(index), {});
    }

    std::shared_ptr<const View> Look(const Emitter& emitter, size_t /* rays */) const override
    {
        auto view = std::make_shared<SphereView>();
        view->emitter = emitter;
        return view;
    }

    std::shared_ptr<const View> Look(const Detector& detector, size_t /* rays */) const override
    {
        auto view = std::make_shared<SphereView>();
        view->detector = detector;
        return view;
    }

    Response GetDiffuse(const View& emitter,
                        const View& detector,
                        const Shadows& /* shadows */) const override
    {
        const Detector& optics = dynamic_cast<const SphereView&>(detector).detector;
        const auto bands =
            m_bands.Weigh(dynamic_cast<const SphereView&>(emitter).emitter, optics).bands;
        // In even light a concentrator's gain n^2 / sin^2(fov) acts on the share sin^2(fov).
        const double areaM2 =
            optics.areaM2 * optics.filterGain * std::pow(optics.concentratorIndex.value_or(1), 2);
        Response response(m_plan.grid.frequenciesHz.size());
        for (size_t band = 0; band < bands.size(); ++band)
        {
            for (size_t i = 0; i < response.size(); ++i)
            {
                response[i] += areaM2 * bands[band] * m_perM2[band][i];
            }
        }
        return response;
    }

  private:
    Scene m_scene;
    SolvePlan m_plan;
    MaterialBands m_bands;
    std::vector<Response> m_perM2; //!< for each band, the response of a square metre
};

} // namespace

std::unique_ptr<RoomField>
MakeJungnickelField(const Scene& scene, const SolvePlan& plan)
{
    return std::make_unique<JungnickelField>(scene, *MakeSurfaces(scene), plan);
}

} // namespace ns3::optical
