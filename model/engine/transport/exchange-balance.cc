// SPDX-License-Identifier: GPL-2.0-only

// If n rays pass between two patches that send d and e rays a square metre, their gain is
// n / (d + e). Chance leaves each row's sum a little off its area. The likeliest matrix without
// that fault has the same form, with other densities (Vardi, 1985). So a gain that rests on many
// rays is not disturbed for the sake of a patch that has sent few.

#include "../numerics/work.h"
#include "exchange-matrix.h"

namespace ns3::optical
{
namespace
{

/**
 * Rounds of Newton's method, each row for itself. Half a step would suit an error that all rows
 * share, and a whole one an error of one row alone. What the rounds leave goes on the diagonal.
 */
constexpr int BALANCE_ROUNDS = 4;
constexpr double BALANCE_STEP = 0.75;
/** A density changes by at most this factor in a round, since its row may have had few rays. */
constexpr double MAX_DENSITY_CHANGE = 2;
/** A better mirror or clearer glass gets no diagonal, which would be divided by almost 0. */
constexpr double MAX_BALANCED_PASSED = 0.99;

/** What a pass over the matrix reads of a column. */
struct BalancedColumn
{
    float raysPerM2;
    float kept; //!< what mirrors and glass pass on counts where it ends
};

} // namespace

void
BalanceExchange(ExchangeMatrix& exchange,
                const std::vector<PatchTally>& tallies,
                const SolverSettings& settings)
{
    const size_t size = exchange.GetSize();
    std::vector<BalancedColumn> columns(size);
    for (size_t i = 0; i < size; ++i)
    {
        columns[i] = {static_cast<float>(tallies[i].raysPerM2),
                      static_cast<float>(1 - tallies[i].passed)};
    }
    std::vector<BalancedColumn> next = columns;
    std::vector<float> cutBack(size); // of a row that sends too much
    for (int round = 0; round <= BALANCE_ROUNDS; ++round)
    {
        columns = next;
        ForEachPatch(settings, nullptr, size, [&](size_t i, unsigned) {
            const float own = columns[i].raysPerM2;
            double sentM2 = tallies[i].escaped / own;
            double slope = sentM2 / own;
            for (const Entry* e = exchange.rows[i].first; e != exchange.rows[i].end; ++e)
            {
                const float rayM2 = 1 / (own + columns[e->column].raysPerM2);
                const float gainM2 = e->gain * columns[e->column].kept * rayM2;
                sentM2 += gainM2;
                slope += gainM2 * rayM2;
            }
            const double step = slope > 0 ? (sentM2 - exchange.areaM2[i]) / slope : 0;
            next[i].raysPerM2 = static_cast<float>(std::clamp(own + BALANCE_STEP * step,
                                                              own / MAX_DENSITY_CHANGE,
                                                              own * MAX_DENSITY_CHANGE));
            cutBack[i] =
                static_cast<float>(exchange.areaM2[i] / std::max(exchange.areaM2[i], sentM2));
        });
    }
    ForEachPatch(settings, nullptr, size, [&](size_t i, unsigned) {
        const float own = columns[i].raysPerM2;
        const float ownCut = cutBack[i];
        double sentM2 = tallies[i].escaped / own;
        for (Entry* e = exchange.rows[i].first; e != exchange.rows[i].end; ++e)
        {
            e->gain *= std::min(ownCut, cutBack[e->column]) / (own + columns[e->column].raysPerM2);
            sentM2 += e->gain * columns[e->column].kept;
        }
        if (tallies[i].passed < MAX_BALANCED_PASSED)
        {
            exchange.rows[i].first->gain =
                static_cast<float>(std::max(0.0, exchange.areaM2[i] - sentM2) / columns[i].kept);
        }
    });
}

} // namespace ns3::optical
