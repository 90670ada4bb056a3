// SPDX-License-Identifier: GPL-2.0-only

#include "coarse-exchange.h"

#include <Eigen/Cholesky>
#include <cmath>

namespace ns3::optical
{
namespace
{

/** A series is cut after so many reflections. The rest adds under 1% at a reflectivity of 0.9. */
constexpr unsigned MOST_COARSE_BOUNCES = 50;

} // namespace

CoarseExchange::CoarseExchange(const std::vector<Element>& elements,
                               AlignedVector<float> landings,
                               std::optional<unsigned> bounces)
    : m_scale(elements.size()),
      m_matrix(std::move(landings)),
      m_bounces(bounces)
{
    const auto size = static_cast<Eigen::Index>(elements.size());
    Eigen::Map<Eigen::MatrixXf> matrix(m_matrix.data(), size, size);
    const Eigen::VectorXf landed = matrix.colwise().sum();
    Eigen::VectorXf raysPerM2(size);
    for (Eigen::Index i = 0; i < size; ++i)
    {
        raysPerM2[i] = static_cast<float>(elements[i].rays / std::max(elements[i].areaM2, 1e-12));
    }
    for (Eigen::Index from = 0; from < size; ++from)
    {
        for (Eigen::Index to = from; to < size; ++to)
        {
            matrix(to, from) =
                (matrix(to, from) + matrix(from, to)) / (raysPerM2[from] + raysPerM2[to]);
            matrix(from, to) = matrix(to, from);
        }
    }
    Eigen::Map<Eigen::VectorXf> scale(m_scale.data(), size);
    for (Eigen::Index i = 0; i < size; ++i)
    {
        // Equation (41): an element passes on that share of its light which its own rays have.
        const Element& element = elements[i];
        const double areaM2 =
            landed[i] > 0 ? matrix.col(i).sum() * (element.rays - element.rayless) / landed[i]
                          : element.areaM2;
        scale[i] = areaM2 > 0 ? static_cast<float>(std::sqrt(element.reflectivity / areaM2)) : 0;
    }
    matrix = scale.asDiagonal() * matrix * scale.asDiagonal();
    if (m_bounces)
    {
        return;
    }
    const Eigen::LLT<Eigen::MatrixXf> factors(Eigen::MatrixXf::Identity(size, size) - matrix);
    if (factors.info() == Eigen::Success)
    {
        matrix = factors.matrixLLT();
    }
    else
    {
        m_bounces = MOST_COARSE_BOUNCES; // noise among mirrors has made light
    }
}

std::vector<float>
CoarseExchange::Spread(const std::vector<float>& incident) const
{
    const auto size = static_cast<Eigen::Index>(m_scale.size());
    const Eigen::Map<const Eigen::MatrixXf> matrix(m_matrix.data(), size, size);
    const Eigen::Map<const Eigen::VectorXf> scale(m_scale.data(), size);
    const Eigen::VectorXf first =
        scale.cwiseProduct(Eigen::Map<const Eigen::VectorXf>(incident.data(), size));
    Eigen::VectorXf all = first;
    if (m_bounces)
    {
        for (unsigned order = 2; order <= std::min(*m_bounces, MOST_COARSE_BOUNCES); ++order)
        {
            all = first + matrix * all;
        }
    }
    else
    {
        matrix.triangularView<Eigen::Lower>().solveInPlace(all);
        matrix.triangularView<Eigen::Lower>().transpose().solveInPlace(all);
    }
    all = scale.cwiseProduct(all - first).cwiseMax(0);
    return {all.data(), all.data() + size};
}

} // namespace ns3::optical
