// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_INDOOR_PROPAGATION_LOSS_MODEL_H
#define OPTICAL_INDOOR_PROPAGATION_LOSS_MODEL_H

#include "ns3/optical-link-table.h"
#include "ns3/propagation-loss-model.h"

#include <map>

namespace ns3
{

/**
 * The gain of an indoor optical link with all its reflections, between any two mobility models:
 * 10 log10 H(0) in optical dB, or 20 log10 H(0) in electrical dB. No light at all gives -1000 dBm.
 *
 * A mobility model stands for the first of these that there is:
 * 1. the emitter or detector that the link table has on it, so that this agrees with a channel;
 * 2. the scene's transmitter or receiver at whose place it is first seen;
 * 3. a device with the optics of the attributes. It faces as a scene's device of the other kind at
 *    that place does, or else along TxDirection or RxDirection.
 *
 * An OpticalOrientationModel aggregated to the mobility model turns any of them.
 */
class OpticalIndoorPropagationLossModel : public PropagationLossModel
{
  public:
    enum Scale
    {
        OPTICAL,
        ELECTRICAL
    };

    static TypeId GetTypeId();

    /** Make a link table of its own for a room. */
    void SetScene(const optical::Scene& scene);

    /** Use the table of a channel. */
    void SetLinkTable(Ptr<OpticalLinkTable> table);
    Ptr<OpticalLinkTable> GetLinkTable() const;

    /** \return the whole link from one mobility model to another now, for its H(f) */
    OpticalLink GetLink(Ptr<MobilityModel> from, Ptr<MobilityModel> to) const;

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;
    void DoDispose() override;

    void SetSceneFile(std::string path);
    std::string GetSceneFile() const;

    /** Make fixed devices of the scene's transmitters, since those have the best links. */
    void AddAccessPoints() const;

    size_t FindEmitter(Ptr<MobilityModel> mobility) const;
    size_t FindDetector(Ptr<MobilityModel> mobility) const;

    /** \return the optics of the attributes */
    optical::Emitter MakeEmitter() const;
    optical::Detector MakeDetector() const;

    Ptr<OpticalLinkTable> m_table;
    std::string m_sceneFile;
    Scale m_scale = OPTICAL;
    double m_halfPowerAngleDeg = 0;
    double m_areaM2 = 0;
    double m_fovDeg = 0;
    Vector m_txDirection;
    Vector m_rxDirection;
    mutable size_t m_accessPoints = 0; //!< the table's first emitters and detectors
    mutable std::map<Ptr<MobilityModel>, size_t> m_emitters;
    mutable std::map<Ptr<MobilityModel>, size_t> m_detectors;
};

} // namespace ns3

#endif
