// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MATERIAL_BANDS_H
#define OPTICAL_MATERIAL_BANDS_H

#include "../geometry/surfaces.h"
#include "../solve-plan.h"

namespace ns3::optical
{

/**
 * A scene's distinct materials, and bands of wavelength within which they hardly vary.
 *
 * The room is solved once for each band (Lee, Park and Barry, 2011). Materials that are flat over
 * the light in use make one band, so they cost no more than plain numbers.
 */
class MaterialBands
{
  public:
    /** How one link weighs the wavelengths. */
    struct Weights
    {
        double share;                //!< of the emitter's power that the filter passes
        std::vector<double> bands;   //!< add up to about `share`
        std::vector<double> diffuse; //!< each material's mean reflectivity, times `share`
    };

    MaterialBands(const Scene& scene, const Surfaces& surfaces, const SolvePlan& plan);

    const std::vector<Material>& GetMaterials() const
    {
        return m_materials;
    }

    /** \return the index of the material of one of Surfaces::GetAll() */
    int GetMaterialIndex(size_t surface) const
    {
        return m_materialOfSurface[surface];
    }

    size_t CountBands() const
    {
        return m_reflectivity.size();
    }

    /** \return the share that a material scatters in a band: diffuse plus glossy */
    double GetReflectivity(size_t band, size_t material) const
    {
        return m_reflectivity[band][material];
    }

    Weights Weigh(const Emitter& emitter, const Detector& detector) const;

  private:
    using Values = std::vector<double>;

    void FindMaterials(const Surfaces& surfaces);
    void TabulateMaterials(const Scene& scene, bool forFreeDevices);
    /** \return the link's weight in each cell, normalised as Weights::bands */
    Values WeighCells(const Emitter& emitter, const Detector& detector) const;
    Values WeighAllLinks(const Scene& scene, bool forFreeDevices) const;
    /** \return the weighted mean of the cells from `first` to before `last` */
    Values Average(const Values& weights, size_t first, size_t last) const;
    void ChooseBands(const Values& weights, double allowedVariance);
    double MeanOverRoom(const Values& reflectivity) const;

    std::vector<Material> m_materials;
    std::vector<int> m_materialOfSurface;
    Values m_areaShare;
    double m_firstNm = 0;
    double m_cellNm = 0;
    std::vector<Values> m_cells; //!< [cell of wavelength][material]; none if all are plain numbers
    std::vector<size_t> m_bandOfCell;
    Values m_cellGain;                  //!< of the later reflections, over that of the cell's band
    std::vector<Values> m_reflectivity; //!< [band][material]
};

} // namespace ns3::optical

#endif
